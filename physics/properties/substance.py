"""A source of fluid properties, from which tables are made."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from .fluid import Fluid

TABLE_POINTS = 41


class PropertyError(ValueError):
    """A fluid that is unknown, or asked for where its properties are not."""


class Properties(NamedTuple):
    density: float
    viscosity: float
    heat_capacity: float
    conductivity: float


def celsius(temperature: float) -> str:
    return f"{temperature - 273.15:.1f} °C"


class Substance(ABC):
    description: str

    @abstractmethod
    def saturation_temperature(self, pressure: float) -> float | None:
        """None where there is no single one, as above the critical pressure."""

    @abstractmethod
    def is_gas(self, temperature: float, pressure: float) -> bool: ...

    @abstractmethod
    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        """Those of one phase, continued past saturation: a wall may be beyond it."""

    @abstractmethod
    def speed_of_sound(self, temperature: float, pressure: float) -> float: ...

    def phase_change(self, pressure: float, gas: bool) -> float | None:
        """The temperature at which this phase starts to condense or to boil."""
        return self.saturation_temperature(pressure)

    def lowest_temperature(self) -> float:
        return 1.0

    @cache  # noqa: B019 (a sweep asks for one table many times, and substances are few)
    def table(self, low: float, high: float, pressure: float, gas: bool) -> Fluid:
        temperatures = np.linspace(low, high, TABLE_POINTS).round(6).tolist()
        rows = []
        for temperature in temperatures:
            try:
                row = self.properties(temperature, pressure, gas)
                if not all(0 < value < math.inf for value in row):
                    raise ValueError("the library returns no value")
            except (ValueError, TypeError, ArithmeticError) as error:
                raise PropertyError(
                    f"the properties of {self.description} are not known at "
                    f"{celsius(temperature)} and {pressure / 1e3:.6g} kPa: {error}"
                ) from error
            rows.append([float(f"{value:.8g}") for value in row])
        density, viscosity, capacity, conductivity = zip(*rows, strict=True)
        change = self.phase_change(pressure, gas)
        return Fluid(
            gas,
            tuple(temperatures),
            density,
            viscosity,
            capacity,
            conductivity,
            change and round(change, 5),
        )


@dataclass(frozen=True)
class Constant(Substance):
    values: Properties
    description = "a fluid of constant properties"

    def saturation_temperature(self, pressure: float) -> None:
        return None

    def is_gas(self, temperature: float, pressure: float) -> bool:
        # To the correlations a gas is a fluid whose density follows its temperature.
        return False

    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        return self.values

    def speed_of_sound(self, temperature: float, pressure: float) -> float:
        """That of a diatomic gas if it is as light as one; a liquid's is not a limit here."""
        density = self.values.density
        return math.sqrt(1.4 * pressure / density) if density < 100 else math.inf
