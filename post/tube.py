"""`model: tube`: temperatures, pressure drop, duty and profiles from the solved fields."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..meshing.cells import Array
from ..physics.films import tube_states
from ..physics.inside import estimates
from ..solver_cases.jobs import TubeRun
from . import measures, one_dimensional, verdict
from .jobs import CaseRecord, TubeCase
from .solution import Solution

# A temperature difference under this, in K, is too small to measure a coefficient or a duty by.
SMALLEST_DIFFERENCE = 0.01


def _profiles(run: TubeRun, solved: Solution, wall_heat: Array) -> dict[str, Array]:
    """Means over each layer of cells."""
    fluid, grid, wall = run.exchanger.stream.fluid, solved.cells, solved.patch("wall")

    def total(values: Array) -> Array:
        return np.asarray(values).reshape(run.mesh.layers, -1).sum(axis=1)

    def mean(values: Array, weights: Array) -> Array:
        return total(values * weights) / total(weights)

    carried = fluid.density(grid["T"]) * grid["U"][:, 2] * grid["volume"]
    bulk = fluid.temperature(mean(fluid.enthalpy(grid["T"]), carried))
    surface = mean(wall["T"], wall["area"])
    steps = np.diff(np.unique(grid.points[:, 2]))
    heat_per_length = total(wall_heat) / run.mesh.share / steps
    measurable = np.abs(surface - bulk) > SMALLEST_DIFFERENCE
    position = mean(grid["centre"][:, 2], grid["volume"])
    nusselt = np.zeros(0)
    if measurable.any():
        driving = (math.pi * fluid.conductivity(bulk) * (surface - bulk))[measurable]
        # Once the stream has reached the wall's temperature, the last measurable value holds.
        nusselt = np.interp(position, position[measurable], heat_per_length[measurable] / driving)
    return {
        "position": position,
        "step": steps,
        "bulk_temperature": bulk,
        "wall_temperature": surface,
        "local_nusselt": nusselt,
        "pressure": mean(grid["p"], grid["volume"]),
    }


def _measure(run: TubeRun, solved: Solution, record: CaseRecord) -> CaseRecord:
    stream, fluid, duct, share = (
        run.exchanger.stream,
        run.exchanger.stream.fluid,
        run.exchanger.duct,
        run.mesh.share,
    )
    inlet, outlet, wall = (solved.patch(name) for name in ("inlet", "outlet", "wall"))
    wall_heat = measures.fluid_heat(wall, fluid)
    along = _profiles(run, solved, wall_heat)

    mass_flow = -float(inlet["phi"].sum()) / share
    leaving = measures.mixing_cup_temperature(outlet, fluid)
    duty = (
        sum(measures.energy_outflow(p, fluid, stream.temperature) for p in (inlet, outlet)) / share
    )
    # At a low Péclet number some heat is conducted back out through the inlet.
    supplied = float(wall_heat.sum() + measures.fluid_heat(inlet, fluid).sum()) / share
    smallest_duty = mass_flow * fluid.heat_capacity(leaving) * SMALLEST_DIFFERENCE

    drop = measures.area_mean(inlet, inlet["p"]) - measures.area_mean(outlet, outlet["p"])
    flux = mass_flow / duct.bore_area
    acceleration = flux**2 * (1 / fluid.density(leaving) - 1 / fluid.density(stream.temperature))
    heads = (
        flux**2 / (2 * duct.bore) * (along["step"] / fluid.density(along["bulk_temperature"])).sum()
    )
    answer = {
        "friction_factor": float((drop - acceleration) / heads),
        "outlet_temperature_K": leaving,
        "pressure_drop_Pa": drop,
        "duty_W": abs(duty),
        **one_dimensional.steam_columns(run.exchanger, duty),
    }
    if len(along["local_nusselt"]):
        answer["nusselt"] = float(np.average(along["local_nusselt"], weights=along["step"]))
    checks = {
        "energy_imbalance": float(abs(supplied - duty) / max(abs(duty), smallest_duty)),
        "mass_imbalance": abs(float(outlet["phi"].sum()) / share / mass_flow - 1),
        "reynolds_error": abs(mass_flow / stream.mass_flow - 1),
        **measures.y_plus(wall, fluid.viscosity(wall["T"]) / fluid.density(wall["T"])),
    }

    bulk, surface = (
        np.average(along[name], weights=along["step"], keepdims=True)
        for name in ("bulk_temperature", "wall_temperature")
    )
    record = verdict.balanced(record, answer, checks)
    if record.status != "ok":
        return record
    return replace(
        record,
        estimates=estimates(tube_states(run.exchanger, bulk, surface)[0]),
        profiles=record.profiles | {name: values.tolist() for name, values in along.items()},
        warnings=verdict.wall_warnings(run.turbulence, checks["y_plus_mean"]),
    )


def perform(job: TubeCase, results: Path) -> CaseRecord:
    run = job.run
    record = one_dimensional.beside(verdict.from_runs(results, run.mesh, [run]), run.exchanger)
    if record.status != "ok":
        return record
    return _measure(run, Solution.open(results, run, run.mesh), record)
