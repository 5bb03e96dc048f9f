"""What can be on one side of a tube's wall."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..properties.fluid import Fluid


@dataclass(frozen=True)
class Moisture:
    """The water in a wet gas, in equilibrium at each temperature of the gas's table."""

    enthalpies: tuple[float, ...]
    """Of gas and condensate together, for a kilogram of the inflow."""
    gas_shares: tuple[float, ...]
    """The part of the inflow's mass that is still gas."""
    vapour_fractions: tuple[float, ...]
    water: "Condensing"


@dataclass(frozen=True)
class Stream:
    fluid: Fluid
    mass_flow: float
    temperature: float
    pressure: float
    moisture: Moisture | None = None

    def enthalpy(self, temperature: Any) -> Any:
        """In J/kg, latent heat included."""
        if self.moisture is None:
            return self.fluid.enthalpy(temperature)
        return np.interp(temperature, self.fluid.temperatures, self.moisture.enthalpies)

    def gas_share(self, temperature: Any) -> Any:
        shares = self.moisture.gas_shares if self.moisture else None
        return np.interp(temperature, self.fluid.temperatures, shares) if shares else 1.0

    def vapour_fraction(self, temperature: Any) -> Any:
        fractions = self.moisture.vapour_fractions if self.moisture else None
        return np.interp(temperature, self.fluid.temperatures, fractions) if fractions else 0.0

    def heat_gained(self, outlet: float) -> float:
        return self.mass_flow * float(self.enthalpy(outlet) - self.enthalpy(self.temperature))


@dataclass(frozen=True)
class WallTemperature:
    """The temperature of the surface that the stream wets."""

    kind: Literal["wall_temperature"]
    temperature: float


@dataclass(frozen=True)
class HeatFlux:
    """Into the stream, over the area πDL of the plain surface that it wets."""

    kind: Literal["heat_flux"]
    flux: float


@dataclass(frozen=True)
class Convection:
    """A film coefficient on this side's surface, to surroundings at one temperature."""

    kind: Literal["coefficient"]
    coefficient: float
    temperature: float


@dataclass(frozen=True)
class Condensing:
    """A saturated vapour that leaves as saturated liquid."""

    kind: Literal["condensing"]
    pressure: float
    temperature: float
    latent_heat: float
    vapour_density: float
    vapour_viscosity: float
    critical_pressure: float
    liquid: Fluid


Surroundings = WallTemperature | HeatFlux | Convection | Condensing
Side = Stream | Surroundings
