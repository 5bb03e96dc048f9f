"""What can be on one side of a tube's wall."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..properties.fluid import Array, Fluid
from .wet_gas import WATER_MOLAR_MASS, Humid, WetGas


@dataclass(frozen=True)
class Moisture:
    """The water in a wet gas, in equilibrium at each temperature of the gas's table."""

    enthalpies: tuple[float, ...]
    """Of gas and condensate together, for a kilogram of the inflow."""
    gas_shares: tuple[float, ...]
    """The part of the inflow's mass that is still gas."""
    vapour_fractions: tuple[float, ...]
    water: "Condensing"
    parts: WetGas | None = None
    """None where nothing is cold enough to condense it."""
    latent_heats: tuple[float, ...] = ()
    """What a kilogram gives up as it condenses at each dew point. The condensate goes along at the
    gas's dew point, so this counts the cooling of all that has condensed before."""


@dataclass(frozen=True)
class Stream:
    fluid: Fluid
    mass_flow: float
    temperature: float
    pressure: float
    moisture: Moisture | None = None

    @cached_property
    def _enthalpies(self) -> tuple[Array, Array]:
        """Of a wet gas in equilibrium, carried far past both ends as a fluid's are."""
        assert self.moisture is not None
        temperatures = np.array([0.0, *self.fluid.temperatures, 1e5])
        capacities = np.array(self.fluid.heat_capacities)[[0, -1]]
        before, after = np.diff(temperatures)[[0, -1]] * capacities
        own = self.moisture.enthalpies
        return temperatures, np.array([own[0] - before, *own, own[-1] + after])

    def enthalpy(self, temperature: Any) -> Any:
        """In J/kg, latent heat included."""
        if self.moisture is None:
            return self.fluid.enthalpy(temperature)
        return np.interp(temperature, *self._enthalpies)

    def temperature_after(self, heat: Any) -> Any:
        """Once the whole stream has gained so many watts, if it is then in equilibrium."""
        enthalpy = self.enthalpy(self.temperature) + heat / self.mass_flow
        if self.moisture is None:
            return self.fluid.temperature(enthalpy)
        return np.interp(enthalpy, *self._enthalpies[::-1])

    def gas_share(self, temperature: Any) -> Any:
        shares = self.moisture.gas_shares if self.moisture else None
        return np.interp(temperature, self.fluid.temperatures, shares) if shares else 1.0

    def vapour_fraction(self, temperature: Any) -> Any:
        fractions = self.moisture.vapour_fractions if self.moisture else None
        return np.interp(temperature, self.fluid.temperatures, fractions) if fractions else 0.0

    def flowing(self, bulk: Array, vapour: Array | None = None) -> tuple[Fluid | Humid, Any, Any]:
        """The fluid in each cell, its mass flow, and its mole fraction of water vapour. A wet gas
        is in equilibrium unless that fraction is given."""
        if vapour is None or self.moisture is None or self.moisture.parts is None:
            return self.fluid, self.mass_flow * self.gas_share(bulk), self.vapour_fraction(bulk)
        dry_mass, entering = self.moisture.parts.dry_molar_mass, self.moisture.vapour_fractions[-1]
        now, at_first = (dry_mass + WATER_MOLAR_MASS * y / (1 - y) for y in (vapour, entering))
        return Humid(self.moisture.parts, vapour), self.mass_flow * now / at_first, vapour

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
class FlowingVapour:
    """What it takes to follow a condensing vapour along its way."""

    glide: tuple[float, ...]
    """How far it is below its dew point, at even parts of its heat."""
    pressures: tuple[float, ...]
    """Rising to the inlet's."""
    dew_points: tuple[float, ...]
    heat_capacity: float
    conductivity: float
    speed_of_sound: float


@dataclass(frozen=True)
class Condensing:
    """A saturated vapour that leaves as saturated liquid. Its values are those at the inlet."""

    kind: Literal["condensing"]
    pressure: float
    temperature: float
    latent_heat: float
    vapour_density: float
    vapour_viscosity: float
    critical_pressure: float
    liquid: Fluid
    flowing: FlowingVapour | None = None
    """None where it is taken to have one temperature."""

    @property
    def glide(self) -> float:
        """From its dew point to its bubble point."""
        return self.flowing.glide[-1] if self.flowing else 0.0

    def at_one_temperature(self) -> "Condensing":
        return replace(self, temperature=self.temperature - self.glide / 2, flowing=None)


Surroundings = WallTemperature | HeatFlux | Convection | Condensing
Side = Stream | Surroundings
