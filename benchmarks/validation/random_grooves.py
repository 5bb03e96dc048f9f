"""Seeded random grooves, which must all settle without a retry."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

COUNT, SEED = 40, 0


def config() -> dict:
    random, tubes, studies = np.random.default_rng(SEED), {}, {}
    for number in range(COUNT):
        depth, pitch = random.uniform(1.5, 6), random.uniform(40, 150)
        # In a bore of 100 mm. No flank is steeper than about 45°.
        width = max(pitch * random.uniform(0.2, 0.8), 3 * depth)
        sizes = {"depth": depth, "pitch": pitch, "width": width}
        groove = {name: f"{size:.3g} mm" for name, size in sizes.items()}
        reynolds, prandtl = np.exp(random.uniform(np.log([4e3, 0.7]), np.log([2e5, 100])))
        name = f"groove_{number}"
        groove["starts"] = int(random.integers(1, 5))
        tubes[name] = {"outer_diameter": "104 mm", "wall": "2 mm", "corrugation": groove}
        flow = {"reynolds": float(f"{reynolds:.2g}"), "prandtl": float(f"{prandtl:.2g}")}
        studies[name] = {"model": "periodic", "tube": name, **flow}
    return {"tubes": tubes, "studies": studies}


def random_grooves(summary: pd.DataFrame, results: Path) -> str:
    runs = [
        folder
        for folder in json.loads((results / "plan.json").read_text())["steps"]
        if folder.startswith("runs")
    ]
    retried = sum(
        json.loads((results / run / "record.json").read_text())["retried"] for run in runs
    )
    return (
        f"{(summary.status == 'ok').sum()} of {len(summary)} are `ok`, and {retried} of their "
        f"{len(runs)} runs needed the retry. The median case takes "
        f"{summary.solver_seconds.median():.0f} s of one core, and the slowest "
        f"{summary.solver_seconds.max():.0f} s."
    )
