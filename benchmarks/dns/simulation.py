"""One tube on one grid, advanced in time at a constant flow."""

import ctypes
import math

import numpy as np

from . import wall
from .grid import AXIAL, TEMPERATURE, Grid
from .groove import Groove
from .kernel import FIELDS, PRANDTLS, Flow, Means, compiled, new_field

# The Runge-Kutta scheme is stable to 2.51 for diffusion, and to 1.73 for convection in a uniform
# stream. The Courant number here is that of the single fastest cell, which the fluid soon leaves.
COURANT, DIFFUSION_NUMBER = 2.0, 2.2
# Each drive is nudged by these parts of its mean's error, and of that mean's last change.
_RESTORING, _DAMPING = 0.02, 0.3


class Simulation:
    def __init__(self, groove: Groove, reynolds: float, grid: Grid, start: list[np.ndarray]):
        self.grid, self.reynolds = grid, reynolds
        self.fields = [new_field(grid) for _ in range(FIELDS)]
        self._rates = [new_field(grid) for _ in range(FIELDS)]
        self._drags = [new_field(grid) for _ in range(FIELDS)]
        self._pressure = new_field(grid)
        self._flow, self._kernel = Flow(grid.angle, grid.step), compiled(grid)
        for field, prandtl in enumerate((1, 1, 1, *PRANDTLS)):
            drag = wall.drag(groove, grid, field)
            self._flow.diffusivity[field] = 1 / (reynolds * prandtl)
            self._drags[field][:] = drag / (reynolds * prandtl)
            self.fields[field][:] = np.where(drag < wall.SOLID, start[field], 0)
        self._share_memory()
        self._call("prepare_pressure")
        self._call("project")
        self._pressure.base[:] = 0
        flow = self._measure().flow
        for velocity in self.fields[:TEMPERATURE]:
            velocity.base[:] /= flow
        self._means = self._measure()
        self._goals = self._held()
        self._longest_step = self._diffusion_limit()

    def _share_memory(self) -> None:
        grid, flow = self.grid, self._flow
        walled = np.any([drag.any(axis=(1, 2)) for drag in self._drags], axis=0)
        thicknesses, walled = np.append(grid.thicknesses, 0), np.append(walled, 0)
        columns = (grid.faces, grid.centres, thicknesses, grid.gaps, grid.waves, walled)
        self._rings = np.column_stack(columns)
        flow.rings, flow.pressure = self._rings.ctypes.data, self._pressure.ctypes.data
        flow.value[:] = [field.ctypes.data for field in self.fields]
        flow.rate[:] = [field.ctypes.data for field in self._rates]
        flow.drag[:] = [field.ctypes.data for field in self._drags]

    def _call(self, name: str, *arguments: object) -> None:
        getattr(self._kernel, name)(ctypes.byref(self._flow), *arguments)

    def _measure(self) -> Means:
        means = Means()
        self._call("measure", ctypes.byref(means))
        return means

    def _held(self) -> np.ndarray:
        """The flow and the mean temperatures, which the drives keep as they were at the start."""
        return np.array([self._means.flow, *self._means.temperature])

    def _diffusion_limit(self) -> float:
        grid = self.grid
        around = (np.where(grid.waves, grid.waves + 1, 2 / grid.angle) / grid.centres)[:-1]
        stiffness = np.max(4 / grid.thicknesses**2 + around**2) + 4 / grid.step**2
        return DIFFUSION_NUMBER / (stiffness * max(self._flow.diffusivity))

    def advance(self, duration: float) -> list[float]:
        """Returns the means over that time of f, of Nu at each Prandtl number, and of the swirl."""
        drives = np.ctypeslib.as_array(self._flow.drive)[AXIAL:]
        supplied, mixing_cup = np.zeros(len(drives)), np.zeros(len(PRANDTLS))
        first, left, swirl = self._held(), duration, 0.0
        while left > 1e-9:
            before = self._held()
            if not (np.isfinite(before).all() and self._means.crossing_rate < 1e5):
                raise ArithmeticError("the simulation diverged")
            longest = min(COURANT / self._means.crossing_rate, self._longest_step)
            step = left / math.ceil(left / longest)
            self._call("advance", ctypes.c_double(step))
            self._means, left = self._measure(), left - step
            supplied += drives * step
            mixing_cup += np.array(self._means.carried) * step
            swirl += self._means.swirl * step
            now = self._held()
            drives += (_RESTORING * (self._goals - now) + _DAMPING * (before - now)) / step
        # What the fluid has stored meanwhile did not go to the wall.
        gradient, *heats = supplied - (self._held() - first)
        nusselts = np.array(heats) / mixing_cup * self.reynolds * np.array(PRANDTLS) / 4
        return [float(2 * gradient / duration), *nusselts.tolist(), swirl / duration]
