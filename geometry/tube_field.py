"""A bundle's tubes in their shell, and how they are shared among the passes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..physics.exchanger.arrangement import Layout
from . import layouts
from .shapes.form import Array, ShapeError, mm
from .tube import Tube

# Over the tubes' outer diameter. TEMA's least pitch is 1.25; below this the mesh cannot fit.
MIN_PITCH = 1.05
MAX_TUBES = 20_000


@dataclass(frozen=True)
class TubeField:
    """The tubes in their shell, seen from the end."""

    tube: Tube
    shell_diameter: float
    layout: Layout
    pitch: float
    count: int | None = None
    outer_tube_radius: float | None = None
    passes: int = 1

    def __post_init__(self) -> None:
        width, room = self.tube.width, self.shell_diameter / 2 - MIN_PITCH * self.tube.width / 2
        if self.pitch < MIN_PITCH * width:
            raise ShapeError(
                "pitch",
                f"tubes {mm(width)} across {'overlap' if self.pitch < width else 'all but touch'} "
                f"at this pitch; it must be at least {mm(MIN_PITCH * width)}",
            )
        if room < 0:
            raise ShapeError("shell_diameter", f"is too small for even one tube {mm(width)} across")
        if self.count is None and 3 * ((self.outer_tube_radius or 0) / self.pitch) ** 2 > MAX_TUBES:
            raise ShapeError(
                "outer_tube_radius", f"holds more than the limit of {MAX_TUBES:,} tubes"
            )
        if self.outer_tube_radius and self.outer_tube_radius > room:
            raise ShapeError(
                "outer_tube_radius",
                f"puts tubes outside the shell, or against it; it can be at most {mm(room)}",
            )
        if self.passes > 1:
            self._check_passes()
        if self.outermost > (self.outer_tube_radius or room) * (1 + 1e-6):
            most = len(layouts.within(self.layout, self.pitch, self.outer_tube_radius or room))
            where = "`outer_tube_radius`" if self.outer_tube_radius else "the shell"
            raise ShapeError(
                "count",
                f"puts tubes outside {where}: their centres reach {mm(self.outermost)} from the "
                f"axis. About {most} fit at this pitch",
            )

    def _check_passes(self) -> None:
        if self.passes not in (2, 4):
            raise ShapeError("passes", "must be 1, 2 or 4 for CFD; `model: rating` takes more")
        if self.layout == "concentric":
            raise ShapeError("layout", "has no straight lanes for the plates between passes")
        if len(set(self.pass_at(self.centres[:, 0]).tolist())) < self.passes:
            raise ShapeError("passes", "is more than these tubes can make in whole rows")

    @cached_property
    def _plan(self) -> tuple[Array, tuple[float, ...]]:
        radius = self.outer_tube_radius or 0.0
        if self.passes > 1:
            return layouts.in_passes(self.layout, self.pitch, self.passes, self.count, radius)
        if self.count is None:
            return layouts.within(self.layout, self.pitch, radius), ()
        return layouts.nearest(self.layout, self.pitch, self.count), ()

    @property
    def centres(self) -> Array:
        return self._plan[0]

    @property
    def partitions(self) -> tuple[float, ...]:
        """The x of each plate between two passes. They stand in the two headers by turns."""
        return self._plan[1]

    def pass_at(self, x: Array) -> NDArray[np.intp]:
        """Counted from 0. Even passes flow up the axis."""
        return np.searchsorted(self.partitions, x)

    @property
    def outermost(self) -> float:
        return float(np.hypot(*self.centres.T).max())
