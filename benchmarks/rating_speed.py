"""`python benchmarks/rating_speed.py`: the time of one rating, and of a sweep of 1,000."""

import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import yaml

from tubecfd import api
from tubecfd.campaign.config import load_campaign
from tubecfd.physics.rating.model import rate

EXAMPLES = Path(__file__).parents[1] / "examples"


def milliseconds(work) -> float:
    work()
    return 1e3 * statistics.median(timeit.repeat(work, number=1, repeat=7))


def ratings_of(name: str) -> dict:
    config = yaml.safe_load((EXAMPLES / f"{name}.yaml").read_text(encoding="utf-8"))
    return config | {
        "studies": {k: v for k, v in config["studies"].items() if v["model"] == "rating"}
    }


def main() -> None:
    for name in ("glycol_heater", "ammonia_condenser", "ethanol_air_cooler"):
        path = EXAMPLES / f"{name}.yaml"
        alone = milliseconds(partial(rate, load_campaign(path).targets[0].cases[0].exchanger))
        whole = milliseconds(partial(api.rate, ratings_of(name)))
        print(
            f"{name}: one rating {alone:.0f} ms; api.rate, with sizing, {whole:.0f} ms", flush=True
        )

    config = ratings_of("glycol_heater")
    study = config["studies"]["heater"]
    study["inside"]["mass_flow"] = [f"{3000 + 50 * step} kg/h" for step in range(40)]
    study["outside"]["temperature"] = [f"{140 + step} degC" for step in range(25)]
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "sweep.yaml").write_text(yaml.safe_dump(config))
        began = time.monotonic()
        command = [Path(sys.executable).with_name("tubecfd"), "run", "sweep.yaml", "--cores", "2"]
        subprocess.run(command, cwd=scratch, check=True, capture_output=True)
        print(f"1,000 ratings with sizing, by `tubecfd run`: {time.monotonic() - began:.0f} s")


if __name__ == "__main__":
    main()
