"""What can be on one side of a tube's wall.

A `resistance` is that of one metre of tube, in K·m/W, from the wetted inner surface to the
surroundings' temperature, when the whole tube passes `duty` watts.
"""

import math
from dataclasses import dataclass
from typing import Literal

from .condensation import Film, horizontal_film, vertical_film
from .duct import Duct
from .fluid import Fluid


@dataclass(frozen=True)
class Stream:
    fluid: Fluid
    mass_flow: float
    temperature: float
    pressure: float


@dataclass(frozen=True)
class WallTemperature:
    """The temperature of the surface that the stream wets."""

    kind: Literal["wall_temperature"]
    temperature: float

    def resistance(self, duct: Duct, duty: float) -> float:
        return 0.0


@dataclass(frozen=True)
class HeatFlux:
    """Into the stream, over the area πDL of the plain bore."""

    kind: Literal["heat_flux"]
    flux: float


@dataclass(frozen=True)
class Convection:
    """A film coefficient on the tube's outer surface, to surroundings at one temperature."""

    kind: Literal["coefficient"]
    coefficient: float
    temperature: float

    def resistance(self, duct: Duct, duty: float) -> float:
        return duct.wall_resistance + 1 / (self.coefficient * duct.outer_surface)


@dataclass(frozen=True)
class Condensing:
    """A saturated vapour that leaves as saturated liquid."""

    kind: Literal["condensing"]
    pressure: float
    temperature: float
    latent_heat: float
    vapour_density: float
    liquid: Fluid

    def film(self, temperature: float) -> Film:
        liquid = self.liquid
        return Film(
            float(liquid.density(temperature)),
            self.vapour_density,
            float(liquid.viscosity(temperature)),
            float(liquid.conductivity(temperature)),
            float(liquid.prandtl(temperature)),
        )

    def coefficient(self, duct: Duct, duty: float) -> float:
        """The mean film coefficient that goes with a duty."""
        duty = max(duty, 1e-9)
        condensate, drop = duty / self.latent_heat, 0.0
        # The film's temperature depends on its coefficient, but weakly.
        for _ in range(3):
            film = self.film(self.temperature - drop / 2)
            if duct.vertical:
                coefficient = vertical_film(film, condensate / (math.pi * duct.outer_diameter))
            else:
                coefficient = horizontal_film(film, condensate / duct.length)
            drop = duty / (coefficient * duct.outer_surface * duct.length)
        return coefficient

    def resistance(self, duct: Duct, duty: float) -> float:
        return duct.wall_resistance + 1 / (self.coefficient(duct, duty) * duct.outer_surface)


Surroundings = WallTemperature | HeatFlux | Convection | Condensing
