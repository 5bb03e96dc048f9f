# From one config to one report. `tubecfd run` starts this workflow. So does `snakemake --cores 2`,
# which runs config.yaml into results/ unless given `--config campaign=FILE out=DIR`.

import sys

from tubecfd.campaign.plan import open_plan
from tubecfd.campaign.progress import Progress

RESULTS, PLAN = open_plan(config)
PYTHON = sys.executable
WORKER = [PYTHON, "-m", "tubecfd.storage.workers"]
PROGRESS = Progress(RESULTS, PLAN)


workdir: RESULTS


rule all:
    input:
        "report.html",
        "summary.csv",
        PLAN.records(),


include: "geometry/rules.smk"
include: "meshing/rules.smk"
include: "solver_cases/rules.smk"
include: "post/rules.smk"


onstart:
    # Snakemake 9's rate limiter starts an endless timer for each job that ends, and after a few
    # hundred jobs those take a quarter of a core.
    workflow.scheduler.job_rate_limiter = None
    PROGRESS.start()


onsuccess:
    PROGRESS.stop()


onerror:
    PROGRESS.stop()
