"""The temperature condition that a tube's surroundings put on the wall that the stream wets."""

from pathlib import Path

import numpy as np
from foamlib import FoamFieldFile

from ..physics.exchanger import Exchanger
from ..physics.fluid import Fluid
from ..physics.sides import Condensing, Convection, HeatFlux, WallTemperature
from .fields import Condition, Snapshot, fixed


def wall_condition(exchanger: Exchanger, wetted_area: float, duty: float) -> Condition:
    """For tubes whose meshed walls have `wetted_area` and pass `duty`, both in all."""
    outside, duct, start = exchanger.outside, exchanger.duct, exchanger.stream.temperature
    metres = exchanger.tubes * duct.length
    if isinstance(outside, WallTemperature):
        return fixed(outside.temperature)
    condition = {
        "type": "externalWallHeatFluxTemperature",
        "kappaMethod": "fluidThermo",
        "value": start,
    }
    if isinstance(outside, HeatFlux):
        flux = outside.flux * np.pi * duct.bore * metres / wetted_area
        return condition | {"mode": "flux", "q": ("uniform", flux)}
    if isinstance(outside, Condensing):
        film = outside.coefficient(duct, duty / exchanger.tubes, exchanger.stack)
    else:
        assert isinstance(outside, Convection)
        film = outside.coefficient
    resistance = duct.wall_resistance + 1 / (film * duct.outer_surface)
    coefficient = ("uniform", metres / (resistance * wetted_area))
    return condition | {
        "mode": "coefficient",
        "h": coefficient,
        "Ta": ("constant", outside.temperature),
    }


def update_film(case: Path, iteration: int, patch: str, condition: Condition) -> None:
    """Put a new coefficient in the latest fields, and in the first ones for a rerun by hand."""
    for time in (0, iteration):
        FoamFieldFile(case / str(time) / "T")["boundaryField", patch, "h"] = condition["h"]


def outlet_temperature(fields: Snapshot, fluid: Fluid, patch: str = "outlet") -> float:
    """The mixing-cup temperature: that of the flow's mean enthalpy."""
    enthalpy = fluid.enthalpy(fields.patch("T", patch))
    return float(fluid.temperature(np.average(enthalpy, weights=fields.patch("phi", patch))))
