"""What a job is expected to take. Times are for one core, and good to a factor of about three."""

from ..solver_cases.jobs import BankRun, BundleRun, PeriodicFlow, PeriodicHeat, TubeRun
from ..storage.jobs import Job

BYTES_PER_CELL = 2500
SECONDS_PER_CELL_AND_ITERATION = 4e-6
SECONDS_PER_CELL_TO_MESH_OR_MEASURE = 2e-5


def cells(job: Job) -> int:
    """Of the largest mesh that the job builds on."""
    own = getattr(job, "cell_count", None)
    return own if own is not None else max(map(cells, job.needs()), default=0)


def _iterations(job: Job) -> int:
    match job:
        case PeriodicFlow():
            return 900
        case PeriodicHeat():
            return 50
        case TubeRun():
            return 300
        case BundleRun():
            return 250 if len(job.regions) == 1 or job.regions[0].mesh.bundle.baffles else 900
        case BankRun():
            return 8000 if job.mesh.whole else 500
    return 0


def seconds(job: Job) -> float:
    if iterations := _iterations(job):
        return 2 + cells(job) * iterations * SECONDS_PER_CELL_AND_ITERATION
    return (3 if job.stage == "pictures" else 0.5) + cells(
        job
    ) * SECONDS_PER_CELL_TO_MESH_OR_MEASURE
