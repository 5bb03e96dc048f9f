"""The temperature condition that a tube's surroundings put on the wall that the stream wets."""

from pathlib import Path

import numpy as np
from foamlib import FoamFieldFile

from ..physics.duct import Duct
from ..physics.fluid import Fluid
from ..physics.sides import HeatFlux, Stream, Surroundings, WallTemperature
from .fields import Condition, Snapshot, fixed


def wall_condition(
    outside: Surroundings, duct: Duct, wetted_area: float, duty: float, start: float
) -> Condition:
    """The condition for one tube whose meshed wall has `wetted_area` and passes `duty`."""
    if isinstance(outside, WallTemperature):
        return fixed(outside.temperature)
    condition = {"type": "externalWallHeatFluxTemperature", "kappaMethod": "fluidThermo"}
    if isinstance(outside, HeatFlux):
        flux = outside.flux * np.pi * duct.bore * duct.length / wetted_area
        return condition | {"mode": "flux", "q": ("uniform", flux), "value": start}
    coefficient = duct.length / (outside.resistance(duct, duty) * wetted_area)
    ambient = ("constant", outside.temperature)
    return condition | {
        "mode": "coefficient",
        "h": ("uniform", coefficient),
        "Ta": ambient,
        "value": start,
    }


def update_film(case: Path, iteration: int, patch: str, condition: Condition) -> None:
    """Put a new coefficient in the latest fields, and in the first ones for a rerun by hand."""
    for time in (0, iteration):
        FoamFieldFile(case / str(time) / "T")["boundaryField", patch, "h"] = condition["h"]


def outlet_temperature(fields: Snapshot, fluid: Fluid, patch: str = "outlet") -> float:
    """The mixing-cup temperature: that of the flow's mean enthalpy."""
    enthalpy = fluid.enthalpy(fields.patch("T", patch))
    return float(fluid.temperature(np.average(enthalpy, weights=fields.patch("phi", patch))))


def heat_gained(stream: Stream, outlet: float) -> float:
    return stream.mass_flow * float(
        stream.fluid.enthalpy(outlet) - stream.fluid.enthalpy(stream.temperature)
    )
