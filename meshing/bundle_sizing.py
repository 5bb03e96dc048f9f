"""The cell sizes of a bundle's two meshes. They share their layers along the tubes."""

import math
from itertools import pairwise

import numpy as np

from ..geometry.bundle import Bundle
from .cells import Array
from .wall_spacing import WALL_FUNCTION_Y_PLUS, friction_reynolds

RING_GROWTH = 1.33
LAYER_GROWTH = 0.4


def nozzle_side(bore: float) -> float:
    """A shell nozzle is meshed as a square duct of its own area."""
    return bore * math.sqrt(math.pi) / 2


def _geometric(first: float, depth: float, growth: float) -> list[float]:
    """Distances from a wall up to `depth`, with a first step of about `first`."""
    count = max(1, round(math.log1p((growth - 1) * depth / first) / math.log(growth)))
    steps = growth ** np.arange(count)
    # The wall cell keeps its size, for that sets y+.
    steps[1:] *= (depth / first - 1) / max(steps[1:].sum(), 1e-9)
    return [0.0, *(np.cumsum(steps)[:-1] * first).tolist(), depth]


def bore_radii(
    bore: float, reynolds: float, refinement: float, *, laminar: bool
) -> tuple[float, ...]:
    """From the wall to the axis. A turbulent wall cell stays in the logarithmic layer."""
    units = friction_reynolds(reynolds)
    first = min(0.25, max(2 * WALL_FUNCTION_Y_PLUS / units, min(0.06, 300 / units)))
    first = 0.04 / refinement if laminar else first
    depths = _geometric(first, 1.0, RING_GROWTH ** (1 / refinement))
    return tuple(float(f"{bore / 2 * (1 - depth):.6g}") for depth in depths)


def shell_radii(bundle: Bundle, first: float, refinement: float) -> tuple[float, ...]:
    """From a third of the way across the gap between tubes, in to the tube's wall."""
    field, radius = bundle.field, bundle.field.tube.outer_diameter / 2
    # Polygons reach 2.4% further than their circles.
    to_shell = field.shell_diameter / 2 - field.outermost
    gap = min(field.pitch / 2, to_shell * 0.99) / 1.024 - radius
    depth = min(0.6 * gap, 0.4 * radius)
    depths = _geometric(min(first, depth), depth, 1.5 ** (1 / refinement))
    return tuple(float(f"{radius + depth:.6g}") for depth in reversed(depths))


def _spread(
    stations: list[float], anchors: list[tuple[float, float]], largest: float, growth: float
) -> Array:
    """Levels through every station, with steps that grow away from each (place, step) anchor."""
    levels = [np.array(stations[:1])]
    for start, end in pairwise(stations):
        z = np.linspace(start, end, 2001)
        step = np.min(
            [np.full_like(z, largest), *(size + growth * abs(z - at) for at, size in anchors)],
            axis=0,
        )
        cells = np.append(0, np.cumsum(np.diff(z) * 2 / (step[1:] + step[:-1])))
        count = max(1, round(cells[-1]))
        levels.append(np.interp(np.arange(1, count + 1) * cells[-1] / count, cells, z))
    return np.concatenate(levels)


def heated_levels(bundle: Bundle, refinement: float, *, shell_flow: bool) -> Array:
    bore, heated, sheet = bundle.field.tube.bore, bundle.heated_length, bundle.tube_sheet
    stations, anchors = (
        [0.0, heated],
        [(-sheet, bore / 5), (0.0, bore / 2), (heated + sheet, bore / 2)],
    )
    if shell_flow:
        for _, z, nozzle in bundle.shell_nozzles:
            side = nozzle_side(nozzle)
            stations += [z - side / 2, z + side / 2]
            anchors += [(z + offset * side, side / 2) for offset in (-0.5, 0, 0.5)]
    anchors = [(at, size / refinement) for at, size in anchors]
    largest = max(2.5 * bore, heated / 40) / refinement
    return _spread(sorted(stations), anchors, largest, LAYER_GROWTH / refinement)


def inside_levels(bundle: Bundle, refinement: float, *, shell_flow: bool) -> Array:
    bore, heated, sheet = bundle.field.tube.bore, bundle.heated_length, bundle.tube_sheet
    stations = sorted({0.0, heated, *(round(z, 12) for z, _ in bundle.outline)})
    anchors = [(-sheet, bore / 5 / refinement), (heated + sheet, bore / 2 / refinement)]
    largest = max(bundle.nozzles.tube_inlet, bundle.nozzles.tube_outlet) / 3 / refinement
    before, after = (
        _spread(part, anchors, max(largest, bore / refinement), LAYER_GROWTH / refinement)
        for part in ([z for z in stations if z <= 0], [z for z in stations if z >= heated])
    )
    middle = heated_levels(bundle, refinement, shell_flow=shell_flow)
    return np.concatenate([before[:-1], middle, after[1:]])
