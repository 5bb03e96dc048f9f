"""A shell-and-tube bundle with one pass, in metres.

The axis is z, and the inside stream flows up it: nozzle, conical header, tube sheet, tubes, and
the same again. z is 0 where the heated length starts. The shell's stream enters from +x at the
far end, and leaves towards −x at the near one.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import layouts
from .layouts import Layout
from .tube import Array, ShapeError, Tube, mm

# Over the tubes' outer diameter. TEMA's least pitch is 1.25; below this the mesh cannot fit.
MIN_PITCH = 1.05
MAX_CONE_ANGLE = 60.0
MAX_TUBES = 20_000


@dataclass(frozen=True)
class Nozzles:
    """Bores."""

    tube_inlet: float
    tube_outlet: float
    shell_inlet: float
    shell_outlet: float


@dataclass(frozen=True)
class TubeField:
    """The tubes in their shell, seen from the end."""

    tube: Tube
    shell_diameter: float
    layout: Layout
    pitch: float
    count: int | None = None
    outer_tube_radius: float | None = None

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
        if self.outermost > (self.outer_tube_radius or room) * (1 + 1e-6):
            most = len(layouts.within(self.layout, self.pitch, self.outer_tube_radius or room))
            where = "`outer_tube_radius`" if self.outer_tube_radius else "the shell"
            raise ShapeError(
                "count",
                f"puts tubes outside {where}: their centres reach {mm(self.outermost)} from the "
                f"axis. About {most} fit at this pitch",
            )

    @cached_property
    def centres(self) -> Array:
        if self.count is None:
            return layouts.within(self.layout, self.pitch, self.outer_tube_radius or 0.0)
        return layouts.nearest(self.layout, self.pitch, self.count)

    @property
    def outermost(self) -> float:
        return float(np.hypot(*self.centres.T).max())


@dataclass(frozen=True)
class Bundle:
    field: TubeField
    heated_length: float
    tube_sheet: float
    header_length: float
    nozzles: Nozzles

    def __post_init__(self) -> None:
        shell = self.field.shell_diameter
        for name in ("tube_inlet", "tube_outlet"):
            bore = getattr(self.nozzles, name)
            if bore > shell:
                raise ShapeError(f"nozzles.{name}", f"does not fit; it can be at most {mm(shell)}")
            shortest = (shell - bore) / 2 / math.tan(math.radians(MAX_CONE_ANGLE))
            if self.header_length < shortest:
                raise ShapeError(
                    "headers.length",
                    f"is too short for the cone from a {mm(bore)} nozzle; it must be at least "
                    f"{mm(shortest)}",
                )
        widest = min(0.7 * shell, self.heated_length / 3)
        for name in ("shell_inlet", "shell_outlet"):
            if getattr(self.nozzles, name) > widest:
                raise ShapeError(
                    f"nozzles.{name}", f"does not fit on the shell; it can be at most {mm(widest)}"
                )

    @property
    def cone_length(self) -> float:
        """Two thirds of the header, or more where the cone would be steeper than 45°."""
        narrowing = self.field.shell_diameter - min(
            self.nozzles.tube_inlet, self.nozzles.tube_outlet
        )
        cone = max(2 / 3 * self.header_length, narrowing / 2)
        return cone if cone < 0.95 * self.header_length else self.header_length

    @cached_property
    def outline(self) -> list[tuple[float, float]]:
        """z and radius along the inside stream's vessel. Each nozzle is one bore long."""
        shell = self.field.shell_diameter / 2

        def end(bore: float) -> list[tuple[float, float]]:
            header = self.tube_sheet + self.header_length
            cone = header - self.cone_length
            return [
                (self.tube_sheet, shell),
                (cone, shell),
                (header, bore / 2),
                (header + bore, bore / 2),
            ]

        entry = [(-z, radius) for z, radius in reversed(end(self.nozzles.tube_inlet))]
        return entry + [(self.heated_length + z, r) for z, r in end(self.nozzles.tube_outlet)]

    @property
    def shell_nozzles(self) -> list[tuple[int, float, float]]:
        """The inlet's and the outlet's side (±x), z and bore. Each stands out by one bore."""
        inlet, outlet = self.nozzles.shell_inlet, self.nozzles.shell_outlet
        return [(1, self.heated_length - inlet, inlet), (-1, outlet, outlet)]
