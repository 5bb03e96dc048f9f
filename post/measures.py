"""Integrals over the patches of a solution."""

from typing import Any

import numpy as np
import pyvista as pv

from ..meshing.cells import Array
from ..meshing.polymesh import dot
from ..physics.fluid import Fluid


def area_mean(patch: pv.PolyData, values: Any) -> float:
    return float(np.average(values, weights=patch["area"]))


def mixing_cup_temperature(patch: pv.PolyData, fluid: Fluid) -> float:
    return float(fluid.temperature(np.average(fluid.enthalpy(patch["T"]), weights=patch["phi"])))


def energy_outflow(patch: pv.PolyData, fluid: Fluid, datum: float) -> float:
    """Enthalpy above that at `datum`, and kinetic energy, carried out through a patch, in W."""
    specific = fluid.enthalpy(patch["T"]) - fluid.enthalpy(datum) + dot(patch["U"], patch["U"]) / 2
    return float(patch["phi"] @ specific)


def conducted_heat(patch: pv.PolyData, conductivity: Any, heat_capacity: Any) -> Array:
    """Heat conducted into the fluid through each face, in W."""
    if "alphat" in patch.cell_data:
        conductivity = conductivity + patch["alphat"] * heat_capacity
    gradient = (patch["T"] - patch["T behind"]) / patch["distance"]
    return np.asarray(conductivity * gradient * patch["area"])


def fluid_heat(patch: pv.PolyData, fluid: Fluid) -> Array:
    """`conducted_heat` in a real fluid, in which the solver diffuses enthalpy."""
    rise = patch["T"] - patch["T behind"]
    wall_capacity = fluid.heat_capacity(patch["T"])
    gained = fluid.enthalpy(patch["T"]) - fluid.enthalpy(patch["T behind"])
    capacity = np.divide(gained, rise, out=np.array(wall_capacity), where=np.abs(rise) > 1e-6)
    return conducted_heat(
        patch, fluid.conductivity(patch["T"]) * capacity / wall_capacity, capacity
    )


def y_plus(wall: pv.PolyData, kinematic_viscosity: Any) -> dict[str, float]:
    """Of the cell centres next to a wall, as columns of the summary."""
    velocity = wall["U behind"]
    slip = np.linalg.norm(
        velocity - dot(velocity, wall["normal"])[:, None] * wall["normal"], axis=1
    )
    effective = kinematic_viscosity + (wall["nut"] if "nut" in wall.cell_data else 0.0)
    values = np.sqrt(effective * slip * wall["distance"]) / kinematic_viscosity
    return {"y_plus_mean": area_mean(wall, values), "y_plus_max": float(values.max())}
