"""The 1D march's results as the columns, profiles and warnings of a case."""

import math

from ..physics.duct import Duct
from ..physics.march import March
from ..physics.sides import Condensing, Stream, Surroundings


def columns(rated: March) -> dict[str, float]:
    return {
        "friction_factor": rated.friction_factor,
        "nusselt": rated.nusselt,
        "outlet_temperature_K": rated.outlet_temperature,
        "pressure_drop_Pa": rated.pressure_drop,
        "duty_W": abs(rated.duty),
    }


def beside(values: dict[str, float]) -> dict[str, float]:
    """Name columns as the 1D companions of an answer: `duty_W` becomes `duty_1d_W`."""
    renamed = {}
    for name, value in values.items():
        stem, _, unit = name.rpartition("_")
        renamed[f"{stem}_1d_{unit}" if unit in ("K", "Pa", "W") else f"{name}_1d"] = value
    return renamed


def profiles(rated: March, suffix: str = "") -> dict[str, list[float]]:
    names = ("position", "bulk_temperature", "wall_temperature", "local_nusselt", "pressure")
    return {name + suffix: getattr(rated, name).tolist() for name in names}


def inlet_facts(duct: Duct, stream: Stream, tubes: int = 1) -> dict[str, float]:
    viscosity = float(stream.fluid.viscosity(stream.temperature))
    return {
        "reynolds": 4 * stream.mass_flow / tubes / (math.pi * duct.bore * viscosity),
        "prandtl": float(stream.fluid.prandtl(stream.temperature)),
        "tube_count": tubes,
        "area_m2": tubes * duct.outer_surface * duct.length,
        "inlet_temperature_K": stream.temperature,
        "mass_flow_kg_s": stream.mass_flow,
    }


def steam_columns(
    outside: Surroundings, duct: Duct, duty: float, tubes: int = 1
) -> dict[str, float]:
    if not isinstance(outside, Condensing):
        return {}
    return {
        "steam_flow_kg_s": duty / outside.latent_heat,
        "steam_temperature_K": outside.temperature,
        "steam_coefficient_W_m2K": outside.coefficient(duct, duty / tubes),
    }
