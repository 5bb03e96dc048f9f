"""A row's result with its uncertainty, and the table that ships with the package."""

import csv
import json
from dataclasses import asdict
from pathlib import Path

import numpy as np

from .rows import ROWS, Row
from .running import history_file

TABLE = Path(__file__).parents[2] / "post/judging/evidence/dns.csv"
RESULTS = ("friction_factor", "nusselt_0.7", "nusselt_4")
QUANTITIES = (*RESULTS, "performance_factor_0.7", "performance_factor_4")
"""The last two are Nu/f^⅓, of which only the uncertainty is tabled."""
BLOCKS = 4
SAFETY, ORDER = 1.25, 1.5


def _block_means(folder: Path, sectors: int) -> np.ndarray:
    """Each quantity over stretches that are long enough to be nearly independent."""
    history = np.array(json.loads(history_file(folder, sectors).read_text())["history"])
    f, *nusselts, _ = np.transpose([part.mean(0) for part in np.array_split(history, BLOCKS)])
    return np.array([f, *nusselts, *(nusselts / np.cbrt(f))])


def _uncertainties(row: Row, blocks: list[np.ndarray]) -> np.ndarray:
    """As fractions: the grid convergence index, with twice the standard error of the mean."""
    coarse, middle, fine = (np.log(block.mean(1)) for block in blocks[-3:])
    ratio = row.sectors[-1] / row.sectors[-2]
    # The last change may be small by chance, but cannot truly shrink faster than at second order.
    change = np.maximum(abs(fine - middle), abs(middle - coarse) / ratio**2)
    of_mean = np.log(blocks[-1]).std(1, ddof=1) / np.sqrt(BLOCKS)
    return np.hypot(SAFETY * change / (ratio**ORDER - 1), 2 * of_mean)


def line(name: str, folder: Path) -> dict[str, object]:
    row = ROWS[name]
    grids = [row.grid(sectors) for sectors in row.sectors]
    blocks = [_block_means(folder, sectors) for sectors in row.sectors]
    found = {"row": name, **asdict(row.groove), "reynolds": row.reynolds}
    found |= {"length": f"{grids[-1].length:g}", "averaged": row.times(row.sectors[-1])[1]}
    for suffix, grid, means in zip(
        ("", "_middle", "_coarse"), grids[::-1], blocks[::-1], strict=True
    ):
        found["grid" + suffix] = "x".join(map(str, grid.shape))
        found |= {q + suffix: f"{v:.4g}" for q, v in zip(RESULTS, means.mean(1), strict=False)}
        if not suffix:
            doubts = zip(QUANTITIES, _uncertainties(row, blocks), strict=True)
            found |= {f"{q}_uncertainty": f"{value:.3f}" for q, value in doubts}
    return found


def stored() -> dict[str, dict[str, str]]:
    with TABLE.open(encoding="utf-8") as file:
        return {entry["row"]: entry for entry in csv.DictReader(file)}


def store(new: dict[str, object]) -> None:
    lines = stored() | {new["row"]: new}
    with TABLE.open("w", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(new), lineterminator="\n")
        writer.writeheader()
        writer.writerows(lines[name] for name in sorted(lines) if name in ROWS)
