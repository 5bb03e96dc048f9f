"""The temperature condition that a tube's surroundings put on the wall that the stream wets."""

from collections.abc import Callable
from typing import Any

import numpy as np
from foamlib import FoamFieldFile

from ..meshing.cells import Array
from ..physics.exchanger import Exchanger
from ..physics.fluid import Fluid
from ..physics.sides import Condensing, Convection, HeatFlux, WallTemperature
from .fields import Condition, Snapshot, fixed
from .stream_case import outlet_temperature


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


def update_film(
    fields: Snapshot, exchanger: Exchanger, patch: str, wall: Callable[[float], Condition]
) -> None:
    """Make a condensing film's coefficient that of the duty in these fields.

    The first fields get it too, so that a rerun by hand has the converged value.
    """
    if isinstance(exchanger.outside, Condensing):
        stream = exchanger.stream
        coefficient = wall(stream.heat_gained(outlet_temperature(fields, stream.fluid)))["h"]
        for folder in (fields.folder.with_name("0"), fields.folder):
            FoamFieldFile(folder / "T")["boundaryField", patch, "h"] = coefficient


def face_conductance(fluid: Fluid, wall: Array, behind: Array, alphat: Any) -> Array:
    """The effective conductivity from a face to its cell. The solver diffuses enthalpy."""
    rise, at_wall = wall - behind, fluid.heat_capacity(wall)
    gained = fluid.enthalpy(wall) - fluid.enthalpy(behind)
    capacity = np.divide(gained, rise, out=np.array(at_wall), where=np.abs(rise) > 1e-6)
    return np.asarray((fluid.conductivity(wall) / at_wall + alphat) * capacity)
