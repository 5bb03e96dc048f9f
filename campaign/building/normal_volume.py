"""A gas's flow as a volume at normal or standard conditions."""

from contextlib import suppress

from ...physics.exchanger.vapours import GAS_CONSTANT, molar_mass
from ...physics.properties.substance import PropertyError, Substance, celsius
from ..reading.problems import Refusal
from ..reading.unit_names import ATMOSPHERE

RAREFIED = 1e3
"""A pressure at which any vapour is an ideal gas."""


def normal_density(key: str, substance: Substance, reference: float, vapour: float | None) -> float:
    """At one atmosphere and the `reference` temperature.

    `vapour` is a temperature at which the substance is known to be a gas, if there is one.
    """
    with suppress(PropertyError):
        if substance.is_gas(reference, ATMOSPHERE):
            return substance.table(reference, reference, ATMOSPHERE, True).densities[0]
    if vapour is None:
        raise Refusal(
            key,
            f"is a gas's volume at {celsius(reference)} and 101.325 kPa, and this fluid has no "
            "density as a gas there; give its `mass_flow`",
        )
    # Steam and wet flue gas would condense there, so their normal volume only counts moles.
    return molar_mass(substance, vapour, RAREFIED) * ATMOSPHERE / (GAS_CONSTANT * reference)
