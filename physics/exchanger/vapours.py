"""The sides that condense: a saturated vapour, and a gas that carries water vapour."""

from functools import cache, lru_cache

import numpy as np

from ..properties.fluid import Fluid
from ..properties.names import condensable, substance
from ..properties.pure_fluids import Pure
from ..properties.substance import TABLE_POINTS, PropertyError, Substance, celsius
from .sides import Condensing, Moisture

WATER_MOLAR_MASS = 0.018015268
GAS_CONSTANT = 8.314462618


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


def _water() -> Pure:
    water = substance("water")
    assert isinstance(water, Pure)
    return water


def saturated_fraction(temperature: float, pressure: float) -> float:
    """The mole fraction of vapour that saturates a gas; 1 or more above water's boiling point."""
    return float(_water().saturated(min(max(temperature, 273.17), 640.0), 1.0).p()) / pressure


def molar_mass(dry: Substance, temperature: float, pressure: float) -> float:
    return (
        dry.properties(temperature, pressure, True).density * GAS_CONSTANT * temperature / pressure
    )


def humidity(fraction: float, dry_molar_mass: float) -> float:
    """Kilograms of vapour to one of dry gas."""
    return fraction / (1 - fraction) * WATER_MOLAR_MASS / dry_molar_mass


@lru_cache(maxsize=64)
def wet_tables(
    dry: Substance, fraction: float, low: float, high: float, pressure: float
) -> tuple[Fluid, Moisture]:
    """An ideal mixture that enters with a mole `fraction` of vapour, and is never supersaturated.

    Viscosity mixes by Herning and Zipperer's rule, and conductivity by Friend and Adler's.
    """
    if low < 273.16:
        raise PropertyError(f"a wet gas would frost at {celsius(low)}, which is not modelled")
    water = _water()
    # The enthalpy has a corner at the dew point, so stretch the table to put a node there.
    dew = water.saturation_temperature(fraction * pressure) or 0.0
    if 1 <= (steps := int((dew - low) / (high - low) * (TABLE_POINTS - 1))) < TABLE_POINTS:
        high = low + (dew - low) * (TABLE_POINTS - 1) / steps
    gas = dry.table(low, high, pressure, True)
    temperatures = np.array(gas.temperatures)
    vapour = np.minimum(fraction, [saturated_fraction(t, pressure) for t in temperatures])
    rows = []
    for temperature, x in zip(temperatures.tolist(), vapour.tolist(), strict=True):
        # Just short of saturation, where CoolProp could not tell the phase.
        state = water.at(temperature, 0.999 * x * pressure)
        row = (state.viscosity(), state.conductivity(), state.cpmass(), state.hmass())
        rows.append((*row, water.saturated(min(temperature, 640.0), 0.0).hmass()))
    viscosity, conductivity, capacity, steam, liquid = np.array(rows).T

    dry_mass = molar_mass(dry, high, pressure)
    carried = np.array([humidity(x, dry_mass) for x in vapour])
    entering = humidity(fraction, dry_mass)

    def mixed(of_gas: tuple[float, ...], of_vapour: np.ndarray, power: float) -> np.ndarray:
        weights = ((1 - vapour) * dry_mass**power, vapour * WATER_MOLAR_MASS**power)
        return np.asarray(
            (weights[0] * of_gas + weights[1] * of_vapour) / (weights[0] + weights[1])
        )

    def column(values: np.ndarray) -> tuple[float, ...]:
        return tuple(float(f"{value:.9g}") for value in values)

    fluid = Fluid(
        True,
        gas.temperatures,
        column(np.array(gas.densities) * (1 - vapour) * (1 + carried)),
        column(mixed(gas.viscosities, viscosity, 1 / 2)),
        column(mixed(gas.heat_capacities, capacity, 1)),
        column(mixed(gas.conductivities, conductivity, 1 / 3)),
        gas.saturation_temperature,
    )
    enthalpy = gas.enthalpy(temperatures) + carried * steam + (entering - carried) * liquid
    return fluid, Moisture(
        column(enthalpy / (1 + entering)),
        column((1 + carried) / (1 + entering)),
        column(vapour),
        condensing("water", float(f"{max(fraction * pressure, 700.0):.6g}"), low),
    )
