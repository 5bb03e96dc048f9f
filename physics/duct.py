"""A tube as the correlations see it."""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Shape:
    """A tube's form, with lengths over the bore of the plain tube that it was made from."""

    kind: Literal["plain", "spiral", "oval", "twisted"] = "plain"
    depth: float = 0.0
    pitch: float = 0.0
    starts: int = 1
    aspect: float = 1.0
    major_axis: float = 1.0
    twist: float = 0.0

    @property
    def hydraulic_diameter(self) -> float:
        """For an oval this is also its flow area over the round bore's: the perimeter is kept."""
        return self.aspect * self.major_axis**2


@dataclass(frozen=True)
class Duct:
    bore: float
    outer_diameter: float
    length: float
    conductivity: float
    outer_surface: float
    """The true outer area, in m² a metre."""
    shape: Shape
    vertical: bool = True

    @property
    def bore_area(self) -> float:
        return math.pi * self.bore**2 / 4

    @property
    def wall_resistance(self) -> float:
        """Of one metre, in K·m/W."""
        return math.log(self.outer_diameter / self.bore) / (2 * math.pi * self.conductivity)
