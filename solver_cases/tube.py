"""`model: tube`: rhoSimpleFoam through one tube, with properties that follow the temperature."""

from pathlib import Path

import numpy as np

from ..meshing.grid.cells import Array
from ..meshing.output import load_mesh
from ..physics.rating.model import rate
from .driver import Case, solve, upstream_fault
from .foam.dictionaries import Relaxation, schemes, write_dictionary
from .foam.fields import Snapshot
from .foam.turbulence import MODELS, SPEED_POWERS
from .heated_wall import first_condition, update_film
from .jobs import RunRecord, TubeRun, needs_film_properties
from .periodic.developed import carry_over
from .stream_case import watch_stream, write_stream_case
from .wall_function import take_film_properties


class TubeCase(Case):
    application = "rhoSimpleFoam"

    def __init__(self, job: TubeRun, results: Path) -> None:
        super().__init__(results / job.folder)
        self.job, self.results = job, results
        self.mesh = load_mesh(results / job.mesh.folder)
        self.relaxations = (
            Relaxation(0.9, 0.9, 0.999),
            Relaxation(0.7, 0.6, 0.98, 0.7, patience=3),
        )
        self.interval, self.recovery = 41, MODELS[job.turbulence].recovery
        self.tolerances = {
            "pressure drop": (1e-3, 0.0),
            "temperature change": (5e-4, 0.01),
            "wall temperature change": (1e-3, 0.01),
        }

    def _inlet(self, start: dict[str, Array], speed: float, density: float) -> dict[str, Array]:
        job, mesh, model = self.job, self.mesh, MODELS[self.job.turbulence]
        inlet = {name: start[name][mesh.beside("inlet")] for name in ("U", *model.transported)}
        if not job.exchanger.developed_inlet:
            inlet = {"U": np.tile([0.0, 0, speed], (len(inlet["U"]), 1))}
            inlet |= model.inlet(speed, 0.05, job.exchanger.duct.bore)
        carried = density * float(inlet["U"][:, 2] @ mesh.areas("inlet")) / job.mesh.share
        return inlet | {"U": inlet["U"] * job.exchanger.stream.mass_flow / carried}

    def write(self) -> None:
        job, stream, duct = self.job, self.job.exchanger.stream, self.job.exchanger.duct
        density = float(stream.fluid.density(stream.temperature))
        speed = stream.mass_flow / (density * duct.bore_area)
        developed = carry_over(job.developed, self.results, job.mesh, self.mesh)
        start = {name: values * speed ** SPEED_POWERS[name] for name, values in developed.items()}
        estimate = rate(job.exchanger)
        ahead = estimate.inside.losses["tubes"] * (1 - self.mesh.centres[:, 2] / duct.length)
        wetted_area = float(self.mesh.areas("wall").sum()) / job.mesh.share
        write_dictionary(self.folder / "system/fvSchemes", schemes())
        write_stream_case(
            self.folder,
            (self.results / job.mesh.folder, self.mesh),
            stream,
            MODELS[job.turbulence],
            start | {"p": density * (start["p"] - start["p"].mean()) + ahead},
            self._inlet(start, speed, density),
            {"wall": first_condition(job.exchanger, wetted_area, estimate.duty)},
        )

    def _at(self, iteration: int) -> Snapshot:
        return Snapshot(self.folder / str(iteration), self.mesh)

    def watch(self, iteration: int) -> dict[str, float]:
        return watch_stream(self._at(iteration), self.job.exchanger.stream, "wall")

    def adjust(self, iteration: int) -> None:
        if needs_film_properties(MODELS[self.job.turbulence], stream := self.job.exchanger.stream):
            take_film_properties(self._at(iteration), stream.fluid, "wall")
        update_film(self._at(iteration), self.job.exchanger, "wall", self.job.mesh.share)


def perform(job: TubeRun, results: Path) -> RunRecord:
    return upstream_fault(results, job.mesh, job.developed) or solve(TubeCase(job, results))
