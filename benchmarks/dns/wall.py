"""The immersed wall: a drag that holds the solid at zero, and puts the wall at its true distance.

Where a point's neighbour is in the solid, the wall is some fraction of the way to it. A straight
line through zero at the wall would give that neighbour (1 - 1/fraction) times the point's value.
The neighbour holds zero instead, so the difference is added to the Laplacian as a drag.
"""

import numpy as np

from .grid import RADIAL, Grid
from .groove import Groove

SOLID = 1e20
_BISECTIONS = 24
_ROUND_OFF = 1e-12


def _excess(groove: Groove, points: list[np.ndarray], reach: tuple[float, float]) -> np.ndarray:
    """1/fraction - 1 towards the neighbour that is `reach` away in angle and along the tube."""

    def solid(fraction, at):
        radius, angle, position = at
        wall = groove.wall_radius(angle + fraction * reach[0], position + fraction * reach[1])
        return radius >= wall - _ROUND_OFF

    cut = solid(1, points) & ~solid(0, points)
    beside = [coordinate[cut] for coordinate in points]
    low, high = np.zeros(cut.sum()), np.ones(cut.sum())
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        inside = solid(middle, beside)
        low, high = np.where(inside, low, middle), np.where(inside, middle, high)
    excess = np.zeros(cut.shape)
    excess[cut] = 1 / high - 1
    return excess


def drag(groove: Groove, grid: Grid, field: int) -> np.ndarray:
    """At each of a field's points, over its diffusivity."""
    radii, angles, positions = grid.points(field)
    angle, position = np.meshgrid(angles, positions, indexing="ij")
    wall = groove.wall_radius(angle, position)
    reaches, cells = grid.gaps[1:], grid.thicknesses
    if field == RADIAL:
        reaches, cells = grid.thicknesses, grid.gaps[:-1]
    result = np.zeros(grid.shape)
    for ring in np.flatnonzero(radii + reaches > wall.min()):
        radius, reach = radii[ring], reaches[ring]
        fraction = np.clip((wall - radius) / reach, _ROUND_OFF, 1)
        total = (1 / fraction - 1) * (radius + reach / 2) / (radius * reach * cells[ring])
        points = [np.full_like(angle, radius), angle, position]
        for side in (-1, 1):
            total += _excess(groove, points, (side * grid.angle, 0)) / (radius * grid.angle) ** 2
            total += _excess(groove, points, (0, side * grid.step)) / grid.step**2
        result[ring] = np.where(radius >= wall - _ROUND_OFF, SOLID, total)
    return result
