"""The shape of a tube: plain, spirally corrugated, or oval. Lengths are in metres."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class ShapeError(ValueError):
    """A shape that cannot be made. `key` is the dimension to blame."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def mm(length: float) -> str:
    return f"{length * 1e3:.5g} mm"


@dataclass(frozen=True)
class Corrugation:
    """A right-handed groove pressed through the wall: a raised cosine along the axis."""

    depth: float
    pitch: float
    width: float
    starts: int = 1

    def __post_init__(self) -> None:
        if self.width > self.pitch:
            raise ShapeError(
                "corrugation.width",
                f"grooves {mm(self.width)} wide overlap; "
                f"the width can be at most the pitch, {mm(self.pitch)}",
            )


@dataclass(frozen=True)
class Oval:
    """The bore flattened into an ellipse of the same perimeter; `twist` is one full turn."""

    aspect: float
    twist: float | None = None


@dataclass(frozen=True)
class Tube:
    """A tube along z. Its wall depends on angle and z through one number, the `phase`."""

    outer_diameter: float
    wall: float
    corrugation: Corrugation | None = None
    oval: Oval | None = None

    def __post_init__(self) -> None:
        if self.bore <= 0:
            raise ShapeError(
                "wall",
                f"a wall of {mm(self.wall)} leaves no bore; "
                f"it must be under half the outer diameter, {mm(self.outer_diameter / 2)}",
            )
        if self.corrugation and self.oval:
            raise ShapeError("oval", "a tube is corrugated or oval, not both; remove one")
        if self.corrugation and self.corrugation.depth >= self.bore / 2:
            raise ShapeError(
                "corrugation.depth",
                f"a groove {mm(self.corrugation.depth)} deep reaches the axis; "
                f"it must be under half the bore, {mm(self.bore / 2)}",
            )

    @property
    def bore(self) -> float:
        """The inner diameter of the plain tube from which this one was made."""
        return self.outer_diameter - 2 * self.wall

    @property
    def width(self) -> float:
        """The diameter of the smallest circle that the tube passes through."""
        return 2 * (self.semi_axes[0] + self.wall) if self.oval else self.outer_diameter

    @property
    def plain(self) -> bool:
        return self.corrugation is None and self.oval is None

    @property
    def lobes(self) -> int:
        """How often the cross-section repeats round the axis."""
        return self.corrugation.starts if self.corrugation else 2 if self.oval else 1

    @property
    def period(self) -> float | None:
        """The shortest length after which the wall repeats; None if it never changes."""
        if self.corrugation:
            return self.corrugation.pitch
        return self.oval.twist / 2 if self.oval and self.oval.twist else None

    @cached_property
    def semi_axes(self) -> tuple[float, float]:
        aspect = self.oval.aspect if self.oval else 1.0
        # The trapezoid rule is exact to rounding for a smooth periodic integrand.
        t = np.linspace(0, 2 * np.pi, 512, endpoint=False)
        major = self.bore / 2 / float(np.hypot(np.sin(t), aspect * np.cos(t)).mean())
        return major, major * aspect

    def phase(self, angle: Array, z: Array | float) -> Array:
        """Position within one period of the wall, from 0 to 1."""
        along = z / self.period if self.period else 0.0
        return np.mod(along - self.lobes * angle / (2 * np.pi), 1.0)

    def inner_radius(self, angle: Array, z: Array | float) -> Array:
        phase = self.phase(angle, z)
        if groove := self.corrugation:
            across = np.clip((phase - 0.5) * groove.pitch / groove.width, -0.5, 0.5)
            return self.bore / 2 - groove.depth * np.cos(np.pi * across) ** 2
        major, minor = self.semi_axes
        return (
            major * minor / np.hypot(minor * np.cos(np.pi * phase), major * np.sin(np.pi * phase))
        )

    def outline(self, count: int, *, outer: bool = False) -> Array:
        """Points (x, y) round the inner or outer wall at z = 0."""
        angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
        around = np.column_stack([np.cos(angle), np.sin(angle)])
        thickness = self.wall if outer else 0.0
        if self.oval:
            normal = around / self.semi_axes
            normal /= np.linalg.norm(normal, axis=1, keepdims=True)
            return around * self.semi_axes + thickness * normal
        return around * (self.inner_radius(angle, 0.0) + thickness)[:, None]

    def surface_per_length(self, *, outer: bool = False) -> float:
        """The true area of the inner or outer wall, in m² a metre."""
        points = self.outline(2048 * self.lobes, outer=outer)
        edges = np.roll(points, -1, axis=0) - points
        turn = 2 * math.pi / (self.period * self.lobes) if self.period else 0.0
        # A screw motion tilts each strip of wall by how fast the radius changes along it.
        tilt = turn * np.einsum("ij,ij->i", points + edges / 2, edges)
        return float(np.hypot(np.linalg.norm(edges, axis=1), tilt).sum())

    @property
    def flow_area(self) -> float:
        angle = np.linspace(0, 2 * np.pi, 2048 * self.lobes, endpoint=False)
        return float(np.pi * np.mean(self.inner_radius(angle, 0.0) ** 2))
