"""`model: bundle`: rhoSimpleFoam through the tubes, and through the shell if it has a stream."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..meshing.output import load_mesh
from ..meshing.polymesh import PolyMesh
from ..physics.rating import Rating, SideRating, rate
from ..physics.sides import Stream
from .dictionaries import Relaxation, schemes, write_dictionary
from .driver import Case, solve, upstream_fault
from .fields import Condition, Snapshot, fixed
from .heated_wall import first_condition, supply, update_film, wetted
from .jobs import BundleRun, Region, RunRecord
from .steel import Steel
from .stream_case import watch_stream, write_stream_case
from .turbulence import BUNDLE_MODELS


@dataclass(frozen=True)
class _Fluid:
    region: Region
    stream: Stream
    mesh: PolyMesh
    folder: Path
    estimate: SideRating

    def at(self, iteration: int) -> Snapshot:
        return Snapshot(self.folder / str(iteration), self.mesh)


def _inside_start(fluid: _Fluid, rated: Rating) -> dict[str, Any]:
    """Plug flow that fills each section, at the 1D model's temperatures and pressures."""
    bundle, stream, (x, y, z) = fluid.region.mesh.bundle, fluid.stream, fluid.mesh.centres.T
    outline = np.array(bundle.outline).T
    radius = np.interp(z, *outline)
    in_tubes = np.abs(z - bundle.heated_length / 2) < bundle.heated_length / 2 + bundle.tube_sheet
    bores = len(bundle.field.centres) * bundle.field.tube.flow_area
    temperature = np.interp(z, rated.position, rated.inside.bulk, left=stream.temperature)
    density = stream.fluid.density(temperature)
    speed = stream.mass_flow / (density * np.where(in_tubes, bores, np.pi * radius**2))
    widening = (np.interp(z + 1e-6, *outline) - radius) / 1e-6 / radius
    assert rated.tube is not None
    return {
        "U": speed[:, None] * np.column_stack([x * widening, y * widening, np.ones_like(z)]),
        "p": np.interp(z, rated.position, rated.tube.pressure),
        "T": temperature,
    }


def _outside_start(fluid: _Fluid, rated: Rating) -> dict[str, Any]:
    temperature = np.interp(fluid.mesh.centres[:, 2], rated.position, rated.outside.bulk)
    return {"U": [0.0, 0.0, 0.0], "p": 0.0, "T": temperature}


class BundleCase(Case):
    application = "rhoSimpleFoam"
    # Across the tubes, so that each rank has whole tubes and little to exchange.
    split_axis = 0
    max_stretches = 30
    # A calmer relaxation does not still the nozzles' jets, and triples the time.
    calms_when_swinging = False

    def __init__(self, job: BundleRun, results: Path) -> None:
        super().__init__(results / job.folder)
        self.job, self.results, self.rated = job, results, rate(job.exchanger)
        self.fluids = [
            _Fluid(
                region,
                getattr(job.exchanger, region.mesh.side),
                load_mesh(results / region.mesh.folder),
                self.folder / region.mesh.side,
                getattr(self.rated, region.mesh.side),
            )
            for region in job.regions
        ]
        # The shell's flow takes far longer to find its way between the tubes, and is cheaper.
        self.parts = {fluid.folder: pace for fluid, pace in zip(self.fluids, (1, 4), strict=False)}
        self.relaxations = (
            Relaxation(0.85, 0.8, 0.999),
            Relaxation(0.6, 0.5, 0.98, 0.7, stretch=3),
        )
        self.stretch = 31
        # Multigrid alone stalls on the long cells in the tubes; inside PCG it takes half the time.
        multigrid = {"preconditioner": "GAMG", "smoother": "DIC", "nVcycles": 1, "relTol": 0}
        limit = {"tolerance": 1e-12, "relTol": 0.15, "maxIter": 20}
        self.solvers = {"p": {"solver": "PCG", "preconditioner": multigrid, **limit}}
        # Looser than a single tube's: the jets from the nozzles never come wholly to rest.
        limits = {"pressure drop": (2e-2, 0.0), "temperature change": (3e-3, 0.01)}
        limits |= {"wall temperature change": (5e-3, 0.01), "spread of the flow": (5e-3, 1e-3)}
        self.tolerances = limits | {
            f"shell's {name}": (2 * t, f) for name, (t, f) in limits.items()
        }
        self.tolerances["ratio of the duties"] = (1e-2, 0.0)

    def _first_wall(self, fluid: _Fluid) -> Condition:
        if len(self.fluids) == 1:
            area = float(fluid.mesh.areas("tubes").sum()) / fluid.region.mesh.share
            return first_condition(self.job.exchanger, area, self.rated.duty)
        z = fluid.mesh.face_centres[fluid.mesh.patches["tubes"].faces, 2]
        return fixed(np.interp(z, self.rated.position, fluid.estimate.wall))

    def write(self) -> None:
        for fluid, first in zip(self.fluids, (_inside_start, _outside_start), strict=False):
            region, stream, mesh = fluid.region, fluid.stream, fluid.mesh
            model, opening = (
                BUNDLE_MODELS[region.turbulence],
                mesh.face_areas[mesh.patches["inlet"].faces],
            )
            area = float(mesh.areas("inlet").sum())
            density = float(stream.fluid.density(stream.temperature))
            speed = stream.mass_flow * region.mesh.share / (density * area)
            inlet = model.inlet(speed, region.intensity, region.hydraulic_diameter)
            # Smaller eddies than the inlet's to start with: those would not fit between tubes.
            eddies = model.inlet(speed, 0.05, self.job.exchanger.duct.bore)
            write_dictionary(fluid.folder / "system/fvSchemes", schemes(coarse=True))
            write_stream_case(
                fluid.folder,
                (self.results / region.mesh.folder, mesh),
                stream,
                model,
                first(fluid, self.rated) | eddies,
                inlet | {"U": (-speed * opening.sum(axis=0) / area).tolist()},
                {"tubes": self._first_wall(fluid)},
            )

    def watch(self, iteration: int) -> dict[str, float]:
        inside, *shell = self.fluids
        fields, bundle = inside.at(iteration), inside.region.mesh.bundle
        watched = watch_stream(fields, inside.stream, "tubes")
        x, y, z = inside.mesh.centres.T
        carried = (
            fields.cells("U")[:, 2] * inside.mesh.volumes * ((z > 0) & (z < bundle.heated_length))
        )
        watched["spread of the flow"] = float(np.average(np.hypot(x, y), weights=carried))
        for fluid in shell:
            outer = watch_stream(fluid.at(iteration), fluid.stream, "tubes")
            watched |= {f"shell's {name}": value for name, value in outer.items()}
            gained, lost = (
                f.stream.heat_gained(f.stream.temperature + change["temperature change"])
                for f, change in ((inside, watched), (fluid, outer))
            )
            watched["ratio of the duties"] = -lost / gained if gained else 1.0
        return watched

    def adjust(self, iteration: int) -> None:
        inside, written = self.fluids[0], [fluid.at(iteration) for fluid in self.fluids]
        if len(self.fluids) == 1:
            update_film(written[0], self.job.exchanger, "tubes", inside.region.mesh.share)
            return
        surfaces = []
        for fluid, fields in zip(self.fluids, written, strict=True):
            surface = wetted(fields, fluid.stream.fluid, "tubes")
            film = fluid.estimate.coefficient * fluid.mesh.areas("tubes")
            surfaces.append(replace(surface, conductance=np.minimum(film, surface.conductance)))
        steel = Steel(inside.mesh, self.job.exchanger.duct, inside.region.mesh.sides)
        walls = steel.exchange((surfaces[0], surfaces[1]))
        for fluid, fields, wall in zip(self.fluids, written, walls, strict=True):
            supply(fields, fluid.stream.fluid, "tubes", wall)


def perform(job: BundleRun, results: Path) -> RunRecord:
    faults = (upstream_fault(results, region.mesh) for region in job.regions)
    return next(filter(None, faults), None) or solve(BundleCase(job, results))
