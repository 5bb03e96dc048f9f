"""Fields to start from: a disturbed profile, or a simulation on another grid."""

import math

import numpy as np
from scipy.ndimage import map_coordinates

from .grid import AXIAL, SWIRL, TEMPERATURE, Grid
from .groove import RADIUS

_WAVES = 24


def disturbed(grid: Grid, *, swirling: bool, seed: int = 0) -> list[np.ndarray]:
    """A turbulent profile with large random waves on it, which break down within a few D/U."""
    random = np.random.default_rng(seed)
    radius, angle, position = np.meshgrid(*grid.points(TEMPERATURE), indexing="ij", sparse=True)
    outward = radius / RADIUS
    profile = 1.36 * (1 - outward) ** 0.2 * np.tanh((RADIUS - radius) / 0.02)
    fields = [np.zeros(grid.shape) for _ in range(TEMPERATURE)]
    for velocity in fields:
        for wave in range(_WAVES):
            along = 2 * math.pi / grid.length * math.ceil(random.uniform(0, 2 * grid.length))
            round_phase, axial_phase = random.uniform(0, 2 * math.pi, 2)
            size = 0.3 * outward**2 * (1 - outward**4) * np.cos(random.uniform(0, 40) * radius)
            around = np.cos((2 + wave % 9) * angle + round_phase)
            velocity += size * around * np.cos(along * position + axial_phase)
    fields[AXIAL] += profile
    fields[SWIRL] += 0.1 * swirling * profile * outward
    return fields + [np.broadcast_to(profile**power, grid.shape) for power in (1, 0.4)]


def interpolated(fields: list[np.ndarray], source: Grid, target: Grid) -> list[np.ndarray]:
    moved = []
    for field, values in enumerate(fields):
        old, new = source.points(field), target.points(field)
        indices = (
            np.interp(new[0], old[0], np.arange(len(old[0]))),
            (new[1] - old[1][0]) / source.angle,
            (new[2] - old[2][0]) / source.step,
        )
        where = np.meshgrid(*indices, indexing="ij")
        moved.append(map_coordinates(values, where, order=1, mode="grid-wrap"))
    return moved
