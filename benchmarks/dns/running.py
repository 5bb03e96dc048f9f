"""Solving a row grid after grid. What each grid gave is kept, and is not solved again."""

import json
import time
from pathlib import Path

import numpy as np

from . import start
from .rows import Row
from .simulation import Simulation


def history_file(folder: Path, sectors: int) -> Path:
    """For each D/U that was averaged: f, Nu at each Prandtl number, and the swirl."""
    return folder / f"{sectors}.json"


def _first_fields(row: Row, sectors: int, folder: Path) -> list[np.ndarray]:
    if sectors == row.sectors[0]:
        return start.disturbed(row.grid(sectors), swirling=row.groove.starts > 0)
    coarser = row.sectors[row.sectors.index(sectors) - 1]
    fields = list(np.load(folder / f"{coarser}.npy"))
    return start.interpolated(fields, row.grid(coarser), row.grid(sectors))


def solve(row: Row, folder: Path, grids: int | None = None) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for sectors in row.sectors[:grids]:
        if history_file(folder, sectors).exists():
            continue
        began, (settling, averaging) = time.process_time(), row.times(sectors)
        fields = _first_fields(row, sectors, folder)
        simulation = Simulation(row.groove, row.reynolds, row.grid(sectors), fields)
        history = []
        for elapsed in range(1, settling + averaging + 1):
            history.append(simulation.advance(1))
            values = " ".join(f"{value:8.4g}" for value in history[-1])
            print(f"{folder.name} on {sectors} sectors, t = {elapsed:2}: {values}", flush=True)
        np.save(folder / f"{sectors}.npy", simulation.fields)
        kept = {"history": history[settling:], "seconds": round(time.process_time() - began)}
        history_file(folder, sectors).write_text(json.dumps(kept))
