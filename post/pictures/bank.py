"""Pictures of a bank: its mesh, its surface, and the flow between the rows."""

from pathlib import Path
from typing import Any

import numpy as np

from ...solver_cases.bank.unsteady import UNSTEADY_PART
from ...solver_cases.jobs import BankRun
from ..jobs import BankCase, BankPictures, PictureRecord
from ..measuring.bank import open_bank
from ..measuring.integrals import fluid_heat
from ..measuring.solution import Solution
from .rendering import aim, draw_if_ok, paint, picture

ALONG_TUBES, UP = (0.0, 0.0, 1.0), (0.0, 1.0, 0.0)


def _section(run: BankRun, solved: Solution, start: float, end: float) -> Any:
    """The last layer of cells along the tubes, between two values of x."""
    levels, x = run.mesh.levels, solved.cells["centre"][:, 0]
    part = solved.cells.extract_cells(np.flatnonzero((x > start) & (x < end)))
    return part.slice("z", origin=(0, 0, (levels[-1] + levels[-2]) / 2))


def _draw_mesh(run: BankRun, solved: Solution, path: Path) -> str:
    strip = run.mesh.strip
    part = _section(run, solved, -2 * strip.radius, strip.bank.longitudinal_pitch + strip.radius)
    with picture(path, (1100, 480)) as plotter:
        plotter.add_mesh(
            part, color="#eef3f8", show_edges=True, edge_color="#27415c", lighting=False
        )
        aim(plotter, ALONG_TUBES, UP, 0.95)
    return f"The mesh at the first row. It has {solved.mesh.cell_count:,} cells in all."


def _draw_surface(run: BankRun, solved: Solution, path: Path) -> str:
    wall, strip = solved.patch("tubes"), run.mesh.strip
    name = "heat flux, kW/m²"
    values = np.abs(fluid_heat(wall, run.stream.fluid)) / wall["area"] / 1e3
    if strip.fins:
        name, values = "temperature, °C", wall["T"] - 273.15
    wall.cell_data[name] = values
    with picture(path, (1100, 480)) as plotter:
        paint(plotter, wall.extract_surface(algorithm=None).clean(), name, "inferno")
        aim(plotter, (-0.15, 0.25, 1.0) if strip.fins else (-0.35, 0.9, 0.6), UP, 0.7)
    return "The meshed part of the tubes' surface. The flow comes from the left."


def _draw_fields(run: BankRun, solved: Solution, path: Path) -> str:
    strip = run.mesh.strip
    plane = _section(run, solved, -3 * strip.radius, strip.centres[-1, 0] + 8 * strip.radius)
    if not run.mesh.whole:
        plane = plane.merge(plane.reflect(UP, point=(0, 0, 0)), merge_points=False)
    shown = {
        "speed, m/s": (np.linalg.norm(plane["U"], axis=1), "viridis"),
        "temperature, °C": (plane["T"] - 273.15, "inferno"),
        "pressure above the outlet, Pa": (plane["p"], "cividis"),
    }
    with picture(path, (1200, 810), shape=(3, 1)) as plotter:
        for index, (name, (values, colours)) in enumerate(shown.items()):
            plotter.subplot(index, 0)
            own = plane.copy()
            own.cell_data[name] = values
            paint(plotter, own, name, colours)
            aim(plotter, ALONG_TUBES, UP, 0.7)
    when = " at the last instant" if solved.fields.folder.parent.name == UNSTEADY_PART else ""
    where = ", midway between two fins" if strip.fins else ""
    mirror = "" if run.mesh.whole else " The strip that was solved is drawn with its mirror image."
    return f"The flow across the solved rows{when}{where}.{mirror}"


def _draw(case: BankCase, results: Path, folder: Path) -> dict[str, str]:
    solved = open_bank(case.run, results)
    drawers = {"mesh.png": _draw_mesh, "surface.png": _draw_surface, "fields.png": _draw_fields}
    return {name: draw(case.run, solved, folder / name) for name, draw in drawers.items()}


def perform(job: BankPictures, results: Path) -> PictureRecord:
    return draw_if_ok(_draw, job.case, results, results / job.folder)
