"""Properties by name: CoolProp for pure fluids, thermo for mixtures and what CoolProp lacks.

Both take seconds to import, so only planning comes here. Jobs get finished tables.
"""

import difflib
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .fluid import Fluid
from .sides import Condensing

TABLE_POINTS = 41
_DRY_AIR = {"7727-37-9": 0.7812, "7782-44-7": 0.2096, "7440-37-1": 0.0092}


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


class Pure(Substance):
    """A fluid of CoolProp's."""

    def __init__(self, name: str) -> None:
        import CoolProp

        self.name, self.description = name, f"{name} (CoolProp)"
        self._inputs = CoolProp
        self._state = CoolProp.AbstractState("HEOS", name)

    def at(self, temperature: float, pressure: float) -> Any:
        self._state.update(self._inputs.PT_INPUTS, pressure, temperature)
        return self._state

    def saturated(self, temperature: float, quality: float) -> Any:
        self._state.update(self._inputs.QT_INPUTS, quality, temperature)
        return self._state

    def saturation_pressure(self, temperature: float) -> float:
        low, high = self._state.Tmin(), self._state.T_critical()
        if not low < temperature < high:
            raise PropertyError(
                f"{self.name.lower()} condenses only between {celsius(low)} and {celsius(high)}"
            )
        return float(f"{self.saturated(temperature, 1.0).p():.8g}")

    def lowest_temperature(self) -> float:
        return float(self._state.Tmin()) - 0.02

    def saturation_temperature(self, pressure: float) -> float | None:
        if (
            not self._state.keyed_output(self._inputs.iP_triple)
            < pressure
            < self._state.p_critical()
        ):
            return None
        self._state.update(self._inputs.PQ_INPUTS, pressure, 1.0)
        return float(self._state.T())

    def is_gas(self, temperature: float, pressure: float) -> bool:
        if pressure >= self._state.p_critical():
            return bool(temperature > self._state.T_critical())
        return temperature > (self.saturation_temperature(pressure) or 0.0)

    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        if temperature > self._state.Tmax() * 1.5:
            raise ValueError(f"its equation of state ends at {celsius(self._state.Tmax())}")
        temperature = max(temperature, self._state.Tmin() + 0.01)
        saturation = self.saturation_temperature(pressure)
        if saturation and gas and temperature < saturation + 0.01:
            state = self.saturated(temperature, 1.0)
            density = state.rhomass() * pressure / state.p()
            transport = state.viscosity(), state.conductivity()
            # Held, since that of colder vapour would put a sharp peak in the table.
            capacity = self.saturated(saturation, 1.0).cpmass()
            return Properties(density, transport[0], capacity, transport[1])
        if saturation and not gas and temperature > saturation - 0.01:
            state = self.saturated(min(temperature, 0.95 * self._state.T_critical()), 0.0)
        else:
            state = self.at(temperature, pressure)
        return Properties(state.rhomass(), state.viscosity(), state.cpmass(), state.conductivity())

    def speed_of_sound(self, temperature: float, pressure: float) -> float:
        return float(self.at(temperature, pressure).speed_sound())

    def has_transport(self) -> bool:
        state = self.at(1.2 * self._state.T_critical(), 1e3)
        try:
            return bool(state.viscosity() > 0 and state.conductivity() > 0)
        except ValueError:
            return False


class Blend(Substance):
    """A mixture, or a single chemical, of thermo's. Fractions are by moles."""

    def __init__(self, fractions: Mapping[str, float]) -> None:
        from thermo import Mixture

        self._mixture = Mixture(list(fractions), zs=list(fractions.values()))
        self.description = " + ".join(self._mixture.names) + " (thermo)"

    def _vapour_pressures(self, temperature: float) -> list[float]:
        mixture = self._mixture
        return [
            math.inf if critical and temperature >= critical else curve(temperature) or 1e-300
            for curve, critical in zip(mixture.VaporPressures, mixture.Tcs, strict=True)
        ]

    def phase_change(self, pressure: float, gas: bool) -> float | None:
        """The dew point of the gas, or the bubble point of the liquid, by Raoult's law."""
        from scipy.optimize import bisect

        def excess(temperature: float) -> float:
            parts = zip(self._mixture.zs, self._vapour_pressures(temperature), strict=True)
            if gas:
                return 1 - sum(z * pressure / vapour for z, vapour in parts)
            return min(sum(z * vapour / pressure for z, vapour in parts), 1e9) - 1

        if excess(100.0) * excess(1500.0) > 0:
            return None
        return float(bisect(excess, 100.0, 1500.0, xtol=1e-4))

    def saturation_temperature(self, pressure: float) -> float | None:
        return self.phase_change(pressure, True) if len(self._mixture.zs) == 1 else None

    def is_gas(self, temperature: float, pressure: float) -> bool:
        dew, bubble = self.phase_change(pressure, True), self.phase_change(pressure, False)
        if dew is None or temperature >= dew:
            return True
        if bubble is None or temperature > bubble:
            raise PropertyError(
                f"{self.description} is partly liquid at {celsius(temperature)}: "
                f"its dew point at this pressure is {celsius(dew)}"
            )
        return False

    def lowest_temperature(self) -> float:
        return float(self._mixture.Tms[0] or 1.0) if len(self._mixture.zs) == 1 else 1.0

    def properties(self, temperature: float, pressure: float, gas: bool) -> Properties:
        mixture, phase = self._mixture, "Gas" if gas else "Liquid"

        def value(name: str) -> float:
            model = getattr(mixture, f"{name}{phase}Mixture")
            return float(model(temperature, pressure, mixture.zs, mixture.ws))

        molar_mass = mixture.MW / 1e3
        return Properties(
            molar_mass / value("Volume"),
            value("Viscosity"),
            value("HeatCapacity") / molar_mass,
            value("ThermalConductivity"),
        )

    def speed_of_sound(self, temperature: float, pressure: float) -> float:
        if not self.is_gas(temperature, pressure):
            return math.inf
        density, _, capacity, _ = self.properties(temperature, pressure, True)
        ratio = capacity / (capacity - 8314.46 / self._mixture.MW)
        return math.sqrt(ratio * pressure / density)


def _plain(name: str) -> str:
    return name.casefold().replace(" ", "").replace("_", "").replace("-", "")


@cache
def _coolprop_names() -> dict[str, str]:
    from CoolProp import CoolProp

    names = {"steam": "Water", "watervapour": "Water", "watervapor": "Water"}
    for fluid in CoolProp.FluidsList():
        names |= {_plain(alias): fluid for alias in [*CoolProp.get_aliases(fluid), fluid]}
    return names


def _registry_numbers(name: str) -> dict[str, float]:
    """The CAS numbers that make up a name, with their mole fractions."""
    if known := _coolprop_names().get(_plain(name)):
        from CoolProp.CoolProp import get_fluid_param_string

        return _DRY_AIR if known == "Air" else {get_fluid_param_string(known, "CAS"): 1.0}
    from chemicals.identifiers import search_chemical

    try:
        if not name.strip():
            raise ValueError
        return {search_chemical(name.replace("_", " ")).CASs: 1.0}
    except (ValueError, LookupError):
        close = difflib.get_close_matches(_plain(name), _coolprop_names(), n=1)
        hint = f"did you mean {close[0]!r}? Otherwise " if close else ""
        raise PropertyError(
            f"unknown fluid {name!r}; {hint}use a name that CoolProp or thermo knows, such as "
            "water, air or methane, or define it under `fluids`"
        ) from None


@cache
def substance(name: str) -> Substance:
    if (known := _coolprop_names().get(_plain(name))) and (pure := Pure(known)).has_transport():
        return pure
    return mixture({name: 1.0})


def mixture(fractions: Mapping[str, float]) -> Substance:
    parts: dict[str, float] = {}
    for name, fraction in sorted(fractions.items()):
        for number, share in _registry_numbers(name).items():
            parts[number] = parts.get(number, 0.0) + share * fraction / sum(fractions.values())
    try:
        return Blend(parts)
    except ValueError as error:
        raise PropertyError(f"no properties are known for {', '.join(fractions)}") from error


def condensable(name: str) -> Pure:
    vapour = substance(name)
    if not isinstance(vapour, Pure):
        raise PropertyError(f"condensation needs a pure fluid of CoolProp's, and {name} is not one")
    return vapour


@cache
def condensing(name: str, pressure: float, coldest: float) -> Condensing:
    """A vapour condensing at a pressure, on a wall no colder than `coldest`."""
    vapour = condensable(name)
    saturation = vapour.saturation_temperature(pressure)
    if saturation is None:
        raise PropertyError(
            f"{vapour.name.lower()} does not condense at {pressure / 1e6:.5g} MPa; "
            "the pressure must lie between its triple point and its critical point"
        )
    liquid_enthalpy = vapour.saturated(saturation, 0.0).hmass()
    state = vapour.saturated(saturation, 1.0)
    values = (saturation, state.hmass() - liquid_enthalpy, state.rhomass(), state.viscosity())
    temperature, latent, density, viscosity = (float(f"{value:.8g}") for value in values)
    critical = round(state.p_critical())
    low = max(min(coldest, saturation - 1), vapour.lowest_temperature())
    liquid = vapour.table(low, saturation, pressure, gas=False)
    return Condensing(
        "condensing", pressure, temperature, latent, density, viscosity, critical, liquid
    )
