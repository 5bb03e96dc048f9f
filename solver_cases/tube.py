"""`model: tube`: rhoSimpleFoam through one tube, with properties that follow the temperature."""

from pathlib import Path

import numpy as np

from ..meshing.cells import Array
from ..meshing.output import load_mesh
from ..physics.rating import rate
from ..physics.sides import Condensing
from .developed import carry_over
from .dictionaries import Relaxation, copy_mesh, schemes, write_dictionary
from .driver import Case, solve, upstream_fault
from .fields import NO_SLIP, ZERO_GRADIENT, Condition, Snapshot, fixed, write_field
from .heated_wall import outlet_temperature, update_film, wall_condition
from .jobs import RunRecord, TubeRun
from .thermophysics import real_fluid, temperature_limits
from .turbulence import CALCULATED, MODELS, SPEED_POWERS, TURBULENT_PRANDTL


class TubeCase(Case):
    application = "rhoSimpleFoam"

    def __init__(self, job: TubeRun, results: Path) -> None:
        super().__init__(results / job.folder)
        self.job, self.results = job, results
        self.mesh = load_mesh(results / job.mesh.folder)
        self.relaxations = (Relaxation(0.9, 0.9, 0.999), Relaxation(0.7, 0.6, 0.98, 0.7, stretch=3))
        self.stretch = 41
        self.tolerances = {
            "pressure drop": (1e-3, 0.0),
            "temperature change": (5e-4, 0.01),
            "wall temperature change": (1e-3, 0.01),
        }

    def _wall(self, duty: float) -> Condition:
        job = self.job
        wetted = float(self.mesh.areas("wall").sum()) / job.mesh.share
        return wall_condition(job.exchanger, wetted, duty)

    def _inlet(self, start: dict[str, Array], speed: float, density: float) -> dict[str, Array]:
        job, mesh, model = self.job, self.mesh, MODELS[self.job.turbulence]
        inlet = {name: start[name][mesh.beside("inlet")] for name in ("U", *model.transported)}
        if not job.exchanger.developed_inlet:
            inlet = {"U": np.tile([0.0, 0, speed], (len(inlet["U"]), 1))}
            inlet |= model.inlet(speed, 0.05, job.exchanger.duct.bore)
        carried = density * float(inlet["U"][:, 2] @ mesh.areas("inlet")) / job.mesh.share
        return inlet | {"U": inlet["U"] * job.exchanger.stream.mass_flow / carried}

    def write(self) -> None:
        job, stream, model = self.job, self.job.exchanger.stream, MODELS[self.job.turbulence]
        constant = self.folder / "constant"
        copy_mesh(self.results / job.mesh.folder, constant)
        write_dictionary(constant / "thermophysicalProperties", real_fluid(stream.fluid))
        write_dictionary(constant / "turbulenceProperties", model.properties())
        write_dictionary(constant / "fvOptions", temperature_limits(stream.fluid))
        write_dictionary(self.folder / "system/fvSchemes", schemes())

        density = float(stream.fluid.density(stream.temperature))
        speed = stream.mass_flow / (density * job.exchanger.duct.bore_area)
        developed = carry_over(job.developed, self.results, job.mesh, self.mesh)
        start = {name: values * speed ** SPEED_POWERS[name] for name, values in developed.items()}
        inlet = self._inlet(start, speed, density)
        estimate = rate(job.exchanger)
        remaining = 1 - self.mesh.centres[:, 2] / job.exchanger.duct.length

        def write(name: str, values: object, at_inlet: Condition, wall: Condition) -> None:
            at_outlet = {"p": fixed(0.0), "nut": CALCULATED, "alphat": CALCULATED}
            conditions = {"inlet": at_inlet, "outlet": at_outlet.get(name, ZERO_GRADIENT)}
            write_field(self.folder / "0" / name, self.mesh, values, conditions | {"wall": wall})

        write("U", start["U"], fixed(inlet["U"]), NO_SLIP)
        pressure = (
            density * (start["p"] - start["p"].mean()) + estimate.inside.losses["tubes"] * remaining
        )
        write("p", pressure, ZERO_GRADIENT, ZERO_GRADIENT)
        write("T", stream.temperature, fixed(stream.temperature), self._wall(estimate.duty))
        for name in model.transported:
            write(name, start[name], fixed(inlet[name]), model.walls[name])
        if model.walls:
            write("nut", start["nut"], CALCULATED, model.walls["nut"])
            alphat = density * start["nut"] / TURBULENT_PRANDTL
            write("alphat", alphat, CALCULATED, model.thermal_wall())

    def watch(self, iteration: int) -> dict[str, float]:
        fields, stream = (
            Snapshot(self.folder / str(iteration), self.mesh),
            self.job.exchanger.stream,
        )
        return {
            "pressure drop": fields.area_mean("p", "inlet") - fields.area_mean("p", "outlet"),
            "temperature change": outlet_temperature(fields, stream.fluid) - stream.temperature,
            # With the last, this fixes the Nusselt number.
            "wall temperature change": fields.area_mean("T", "wall") - stream.temperature,
        }

    def adjust(self, iteration: int) -> None:
        if isinstance(self.job.exchanger.outside, Condensing):
            fields, stream = (
                Snapshot(self.folder / str(iteration), self.mesh),
                self.job.exchanger.stream,
            )
            duty = stream.heat_gained(outlet_temperature(fields, stream.fluid))
            update_film(self.folder, iteration, "wall", self._wall(duty))


def perform(job: TubeRun, results: Path) -> RunRecord:
    return upstream_fault(results, job.mesh, job.developed) or solve(TubeCase(job, results))
