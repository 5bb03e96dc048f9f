"""Turning a side that is not a stream into what the stream finds there."""

from ...physics.exchanger import sides, vapours
from ...physics.properties import names
from ...physics.properties.substance import PropertyError, celsius
from ..reading.problems import Refusal
from ..sections.sides import SideSection, SteamSection


def _vapour(keys: SteamSection, name: str, key: str, coldest: float) -> sides.Condensing:
    """`key` is this section's own, for the messages."""
    try:
        pure = names.condensable(name)
    except PropertyError as error:
        raise Refusal(f"{key}.fluid", str(error)) from error
    key += ".pressure" if keys.pressure else ".temperature"
    try:
        needed = pure.saturation_pressure(keys.temperature) if keys.temperature else 0.0
        vapour = vapours.condensing(name, keys.pressure or needed, coldest)
    except PropertyError as error:
        raise Refusal(key, str(error)) from error
    if keys.temperature and abs(vapour.temperature - keys.temperature) > 1:
        raise Refusal(
            key,
            f"at this pressure {name} condenses at {celsius(vapour.temperature)}; to "
            f"condense at {celsius(keys.temperature)} it needs {needed / 1e6:.4g} MPa",
        )
    if vapour.temperature <= coldest:
        raise Refusal(
            key,
            f"this {name} condenses at {celsius(vapour.temperature)}, so it cannot heat a "
            f"stream that enters at {celsius(coldest)}; it needs a higher pressure",
        )
    return vapour


def surroundings(keys: SideSection, side: str, inlet_temperature: float) -> sides.Surroundings:
    """What this side is to a stream on the other, which enters at `inlet_temperature`."""
    if keys.wall_temperature is not None:
        return sides.WallTemperature("wall_temperature", keys.wall_temperature)
    if keys.heat_flux is not None:
        return sides.HeatFlux("heat_flux", keys.heat_flux)
    if keys.coefficient and keys.temperature:
        return sides.Convection("coefficient", keys.coefficient, keys.temperature)
    if keys.condensing:
        return _vapour(
            keys.condensing, keys.condensing.fluid, f"{side}.condensing", inlet_temperature
        )
    assert keys.steam is not None
    return _vapour(keys.steam, "steam", f"{side}.steam", inlet_temperature)
