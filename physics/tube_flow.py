"""The state of the flow in a tube, in the numbers that correlations take."""

import math
from dataclasses import dataclass, field

from .duct import Duct, Shape
from .sides import Stream

LAMINAR_LIMIT = 2300.0
TURBULENT_LIMIT = 4000.0


@dataclass(frozen=True)
class TubeFlow:
    """Re, Nu and f are on the plain bore D, and on the velocity 4Q/πD², whatever the shape."""

    reynolds: float
    prandtl: float
    shape: Shape = field(default_factory=Shape)
    length: float = math.inf
    """Heated length over bore. Nusselt numbers are means over it."""
    uniform_flux: bool = True
    developed_inlet: bool = True
    heating: bool = True
    gas: bool = False
    prandtl_ratio: float = 1.0
    """This and the next two ratios are bulk over wall."""
    viscosity_ratio: float = 1.0
    temperature_ratio: float = 1.0

    @property
    def graetz(self) -> float:
        return self.reynolds * self.prandtl / self.length

    @property
    def depth(self) -> float:
        return self.shape.depth

    @property
    def pitch(self) -> float:
        return self.shape.pitch

    @property
    def helix_angle(self) -> float:
        """Between the groove and the axis, in degrees."""
        return math.degrees(math.atan2(math.pi, self.shape.starts * self.shape.pitch))

    @property
    def twist_ratio(self) -> float:
        return self.shape.twist / self.shape.major_axis


def flow_states(
    duct: Duct, stream: Stream, bulk: list[float], wall: list[float], **kind: bool
) -> list[TubeFlow]:
    """The state at each pair of bulk and wall temperatures. `stream` is that of one tube."""
    fluid = stream.fluid
    viscosity, prandtl = fluid.viscosity(bulk), fluid.prandtl(bulk)
    columns = (
        4 * stream.mass_flow / (math.pi * duct.bore * viscosity),
        prandtl,
        prandtl / fluid.prandtl(wall),
        viscosity / fluid.viscosity(wall),
    )
    return [
        TubeFlow(
            Re,
            Pr,
            duct.shape,
            duct.length / duct.bore,
            heating=T_wall >= T,
            gas=fluid.gas,
            prandtl_ratio=Pr_ratio,
            viscosity_ratio=mu_ratio,
            temperature_ratio=T / T_wall,
            **kind,
        )
        for T, T_wall, Re, Pr, Pr_ratio, mu_ratio in zip(
            bulk, wall, *(column.tolist() for column in columns), strict=True
        )
    ]
