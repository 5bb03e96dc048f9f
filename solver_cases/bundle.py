"""`model: bundle`: rhoSimpleFoam through the tubes, and through the shell if it has a stream."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from foamlib import FoamFieldFile

from ..meshing.cells import Array
from ..meshing.output import load_mesh
from ..meshing.polymesh import PolyMesh
from ..physics.rating import Rating, SideRating, rate
from ..physics.sides import Stream
from .dictionaries import Relaxation
from .driver import Case, solve, upstream_fault
from .fields import Condition, Snapshot, fixed
from .heated_wall import face_conductance, update_film, wall_condition
from .jobs import BundleRun, Region, RunRecord
from .steel import Steel, Surface
from .stream_case import watch_stream, write_stream_case
from .turbulence import MODELS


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
        self.parts = [fluid.folder for fluid in self.fluids]
        self.relaxations = (
            Relaxation(0.85, 0.8, 0.999),
            Relaxation(0.6, 0.5, 0.98, 0.7, stretch=3),
        )
        self.stretch = 31
        limits = {"pressure drop": (5e-3, 0.0), "temperature change": (2e-3, 0.01)}
        limits |= {"wall temperature change": (5e-3, 0.01), "spread of the flow": (2e-3, 1e-3)}
        self.tolerances = limits | {
            f"shell's {name}": (2 * t, f) for name, (t, f) in limits.items()
        }
        self.tolerances["ratio of the duties"] = (5e-3, 0.0)

    def _wall(self, duty: float) -> Condition:
        inside = self.fluids[0]
        wetted = float(inside.mesh.areas("tubes").sum()) / inside.region.mesh.share
        return wall_condition(self.job.exchanger, wetted, duty)

    def _first_wall(self, fluid: _Fluid) -> Condition:
        if len(self.fluids) == 1:
            return self._wall(self.rated.duty)
        z = fluid.mesh.face_centres[fluid.mesh.patches["tubes"].faces, 2]
        return fixed(np.interp(z, self.rated.position, fluid.estimate.wall))

    def write(self) -> None:
        for fluid, first in zip(self.fluids, (_inside_start, _outside_start), strict=False):
            region, stream, mesh = fluid.region, fluid.stream, fluid.mesh
            model, opening = MODELS[region.turbulence], mesh.face_areas[mesh.patches["inlet"].faces]
            area = float(mesh.areas("inlet").sum())
            density = float(stream.fluid.density(stream.temperature))
            speed = stream.mass_flow * region.mesh.share / (density * area)
            inlet = model.inlet(speed, region.intensity, region.hydraulic_diameter)
            # Smaller eddies than the inlet's to start with: those would not fit between tubes.
            eddies = model.inlet(speed, 0.05, self.job.exchanger.duct.bore)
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
        if len(self.fluids) == 1:
            update_film(self.fluids[0].at(iteration), self.job.exchanger, "tubes", self._wall)
            return
        surfaces, cell_conductances = zip(
            *(self._surface(f, iteration) for f in self.fluids), strict=True
        )
        inside = self.fluids[0]
        steel = Steel(inside.mesh, self.job.exchanger.duct, inside.region.mesh.sides)
        walls = steel.exchange((surfaces[0], surfaces[1]))
        for fluid, wall, cell in zip(self.fluids, walls, cell_conductances, strict=True):
            condition: Any = {
                "type": "mixed",
                "refValue": wall.ambient,
                "refGradient": 0.0,
                "valueFraction": wall.conductance / (wall.conductance - cell),
                "value": wall.temperature,
            }
            # In the first fields too, so that a rerun by hand has the converged walls.
            for time in (0, iteration):
                FoamFieldFile(fluid.folder / str(time) / "T")["boundaryField", "tubes"] = condition

    def _surface(self, fluid: _Fluid, iteration: int) -> tuple[Surface, Array]:
        fields, mesh = fluid.at(iteration), fluid.mesh
        wall, behind = fields.patch("T", "tubes"), fields.cells("T")[mesh.beside("tubes")]
        eddies = fields.patch("alphat", "tubes") if fields.has("alphat") else 0.0
        cell = face_conductance(fluid.stream.fluid, wall, behind, eddies)
        cell *= mesh.areas("tubes") / mesh.wall_distance("tubes")
        film = np.minimum(fluid.estimate.coefficient * mesh.areas("tubes"), cell)
        return Surface(wall, cell * (wall - behind), film), cell


def perform(job: BundleRun, results: Path) -> RunRecord:
    faults = (upstream_fault(results, region.mesh) for region in job.regions)
    return next(filter(None, faults), None) or solve(BundleCase(job, results))
