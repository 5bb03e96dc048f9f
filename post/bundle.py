"""`model: bundle`: both streams' results, each tube's flow, and where the pressure is lost."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from ..geometry.layouts import fold
from ..meshing.jobs import BundleMesh
from ..physics.sides import Stream
from ..solver_cases.jobs import BundleRun
from ..solver_cases.turbulence import BUNDLE_MODELS
from . import measures, one_dimensional, verdict
from .jobs import BundleCase, CaseRecord
from .solution import Solution

MAX_IMBALANCE_BETWEEN_STREAMS = 0.02


def _by_tube(meshed: BundleMesh, solved: Solution, stream: Stream) -> dict[str, list[float]]:
    """Each tube's flow over the mean, and its outlet temperature; for all, not just the sector."""
    mesh, bundle = solved.mesh, meshed.bundle
    centres, inner = bundle.field.centres, len(mesh.neighbour)
    exit_plane = bundle.heated_length + bundle.tube_sheet
    faces = np.flatnonzero(np.abs(mesh.face_centres[:inner, 2] - exit_plane) < 1e-9)
    tree = KDTree(centres)
    tube = tree.query(mesh.face_centres[faces, :2])[1]
    flux = solved.fields.face_fluxes()[faces]
    enthalpy = stream.fluid.enthalpy(solved.cells["T"][mesh.owner[faces]])
    image = tree.query(fold(centres, math.radians(meshed.degrees)))[1]
    flow, area, energy = (
        np.bincount(tube, values, len(centres))[image]
        for values in (flux, mesh.face_areas[faces, 2], flux * enthalpy)
    )
    return {
        "tube_x": centres[:, 0].tolist(),
        "tube_y": centres[:, 1].tolist(),
        "tube_flow": (flow / area / np.mean(flow / area)).tolist(),
        "tube_outlet_temperature": stream.fluid.temperature(energy / flow).tolist(),
    }


def _pressure_split(meshed: BundleMesh, solved: Solution, total: float) -> dict[str, float]:
    """Static pressure over the nozzles with their cones, the heated length, and the rest."""
    grid, bundle = solved.cells, meshed.bundle
    z, layer = np.unique(grid.points[solved.mesh.cells.corners[:, 0], 2], return_inverse=True)
    middle = (z + np.append(z[1:], grid.bounds[5])) / 2
    pressure = np.bincount(layer, grid["p"] * grid["volume"]) / np.bincount(layer, grid["volume"])
    stations = [bundle.outline[2][0], 0.0, bundle.heated_length, bundle.outline[-3][0]]
    entered, start, end, leaving = np.interp(stations, middle, pressure).tolist()
    parts = {"nozzles": total - entered + leaving, "tubes": start - end}
    parts["headers"] = total - sum(parts.values())
    return {f"pressure_drop_{name}_Pa": value for name, value in parts.items()}


def tube_columns(tubes: dict[str, list[float]]) -> dict[str, float]:
    return {
        "least_tube_flow": min(tubes["tube_flow"]),
        "greatest_tube_flow": max(tubes["tube_flow"]),
        "coldest_tube_K": min(tubes["tube_outlet_temperature"]),
        "hottest_tube_K": max(tubes["tube_outlet_temperature"]),
    }


def open_side(run: BundleRun, results: Path, index: int) -> Solution:
    mesh = run.regions[index].mesh
    return Solution.open(results, run, mesh, part=mesh.side)


def _measure(run: BundleRun, results: Path, record: CaseRecord) -> CaseRecord:
    exchanger, region, solved = run.exchanger, run.regions[0], open_side(run, results, 0)
    flow = measures.throughflow(solved, exchanger.stream, "tubes", region.mesh.share)
    tubes = _by_tube(region.mesh, solved, exchanger.stream)
    answer = {
        "outlet_temperature_K": flow.outlet_temperature,
        "pressure_drop_Pa": flow.pressure_drop,
        "inside_pressure_drop_Pa": flow.pressure_drop,
        "duty_W": abs(flow.duty),
        **_pressure_split(region.mesh, solved, flow.pressure_drop),
        **tube_columns(tubes),
        **one_dimensional.steam_columns(exchanger, flow.duty),
    }
    checks, limit = flow.checks, verdict.MAX_ENERGY_IMBALANCE
    warnings = verdict.wall_warnings(
        BUNDLE_MODELS[region.turbulence], checks["y_plus_mean"], " in the tubes"
    )
    if isinstance(stream := exchanger.outside, Stream):
        region, limit = run.regions[1], MAX_IMBALANCE_BETWEEN_STREAMS
        shell = measures.throughflow(open_side(run, results, 1), stream, "tubes", region.mesh.share)
        answer["outside_outlet_temperature_K"] = shell.outlet_temperature
        answer["outside_pressure_drop_Pa"] = shell.pressure_drop
        checks = checks | {
            name: max(checks[name], shell.checks[name]) for name in checks if "y_plus" not in name
        }
        between = abs(flow.duty + shell.duty) / max(abs(flow.duty), 1e-9)
        checks["energy_imbalance"] = max(checks["energy_imbalance"], between)
        checks["outside_y_plus_mean"] = shell.checks["y_plus_mean"]
        warnings += verdict.wall_warnings(
            BUNDLE_MODELS[region.turbulence], shell.checks["y_plus_mean"], " in the shell"
        )
        saturation = stream.fluid.saturation_temperature
        if stream.fluid.gas and saturation and shell.outlet_temperature < saturation:
            warnings.append(
                "In the CFD the shell's vapour leaves "
                f"{saturation - shell.outlet_temperature:.0f} K below saturation, uncondensed."
            )
    record = verdict.balanced(record, answer, checks, limit)
    if record.status != "ok":
        return record
    return replace(record, profiles=record.profiles | tubes, warnings=warnings)


def perform(job: BundleCase, results: Path) -> CaseRecord:
    run = job.run
    record = one_dimensional.beside(verdict.from_runs(results, run.needs(), [run]), run.exchanger)
    return _measure(run, results, record) if record.status == "ok" else record
