"""`model: bundle`: its keys, and the jobs of one case."""

import math
from dataclasses import replace
from functools import partial
from typing import Annotated

from ..geometry.jobs import BundleSolid
from ..geometry.layouts import smallest_sector
from ..meshing.bundle_sizing import bore_radii, shell_radii
from ..meshing.jobs import BundleMesh
from ..physics.exchanger import Exchanger
from ..physics.sides import Condensing, Convection, Stream
from ..physics.tube_flow import LAMINAR_LIMIT
from ..post.jobs import BundleCase, BundlePictures, ShapedBundleCase
from ..solver_cases.jobs import BundleRun, Region
from ..solver_cases.turbulence import BUNDLE_MODELS
from .bundles import Apparatus
from .duty import Rated, read_sides, settle
from .problems import Refusal
from .sides import SideSection
from .study import CfdStudy, Parts, PlannedCase, check_memory, regime_warnings
from .tube import periodic_points
from .values import Length, one_of, plain_number


class InletSection(SideSection):
    """A side whose stream may also give its turbulence at the inlet."""

    stream_options = ("turbulence_intensity", "hydraulic_diameter")

    turbulence_intensity: Annotated[float, plain_number(1e-4, 0.5, "5 %")] | None = None
    hydraulic_diameter: Length | None = None


def inlet_areas(apparatus: Apparatus) -> tuple[float, float]:
    """Those to which a `velocity` refers: one pass's bores, and the shell's inlet nozzle."""
    bores = apparatus.duct.bore_area * apparatus.tubes / apparatus.passes
    return bores, math.pi * apparatus.geometry.nozzles.shell_inlet**2 / 4


class BundleStudy(CfdStudy):
    turbulence: Annotated[str, one_of("auto", *BUNDLE_MODELS)] = "auto"
    bundle: str
    inside: InletSection
    outside: InletSection

    def _rated(self, apparatus: Apparatus, parts: Parts) -> Rated:
        nozzles = apparatus.geometry.nozzles
        shell = replace(apparatus.shell, nozzles=(nozzles.shell_inlet, nozzles.shell_outlet))
        join = partial(
            Exchanger, apparatus.duct, tubes=apparatus.tubes, around=shell, developed_inlet=False
        )
        sides = read_sides(self.inside, self.outside, inlet_areas(apparatus), parts.find_fluid)
        return settle(sides, join, vapour_may_condense=True)

    def _model_at(self, reynolds: float) -> str:
        if self.turbulence != "auto":
            return self.turbulence
        return "laminar" if reynolds <= LAMINAR_LIMIT else "kEpsilon"

    def _run(self, apparatus: Apparatus, rated: Rated) -> BundleRun:
        bundle, exchanger, solid = (
            apparatus.geometry,
            rated.exchanger,
            BundleSolid(apparatus.geometry),
        )
        shell = exchanger.outside if isinstance(exchanger.outside, Stream) else None
        degrees = 180 if shell else smallest_sector(bundle.field.centres, bundle.field.pitch)

        def region(side: InletSection, mesh: BundleMesh, model: str, nozzle: float) -> Region:
            return Region(
                mesh, model, side.turbulence_intensity or 0.05, side.hydraulic_diameter or nozzle
            )

        # y+ goes by the wall's viscosity, which in a heated gas is well above the inlet's.
        fluid, ends = (
            exchanger.stream.fluid,
            [exchanger.stream.temperature, rated.rating.inside.wall.mean()],
        )
        at_inlet, at_wall = fluid.viscosity(ends) / fluid.density(ends)
        # Rounded, so that cases with nearly one flow share their mesh.
        reynolds = float(f"{rated.flow_range()[0][0] * (at_inlet / at_wall) ** 0.75:.2g}")
        model = self._model_at(rated.flow_range()[0][0])
        radii = bore_radii(
            exchanger.duct.bore, reynolds, self.refinement, laminar=model == "laminar"
        )
        mesh = BundleMesh(solid, "inside", degrees, radii, self.refinement, shell is not None)
        regions = [region(self.inside, mesh, model, bundle.nozzles.tube_inlet)]
        if shell:
            nozzle = bundle.nozzles.shell_inlet
            viscosity = float(shell.fluid.viscosity(shell.temperature))
            model = self._model_at(4 * shell.mass_flow / (math.pi * nozzle * viscosity))
            first = exchanger.duct.outer_diameter / 40 / self.refinement
            radii = shell_radii(bundle, first, self.refinement)
            regions.append(
                region(self.outside, replace(mesh, side="outside", radii=radii), model, nozzle)
            )
        run = BundleRun(exchanger, tuple(regions))
        check_memory("resolution", run.cell_count, "use fewer tubes or a coarser resolution")
        return run

    def plan(self, parts: Parts) -> PlannedCase:
        if parts.tube.fins:
            raise Refusal("tube.fins", "fins are rated only in a `bank`, by `model: rating`")
        assert parts.bundle is not None
        for key, unmeshed in [
            ("baffles", parts.bundle.baffles),
            ("passes", parts.bundle.passes > 1),
        ]:
            if unmeshed:
                raise Refusal(
                    f"bundle.{key}",
                    "`model: bundle` takes one pass and no baffles; use `model: rating`",
                )
        if self.inside.fluid is None:
            raise Refusal(
                f"inside.{self.inside.kind}", "this model needs a stream here, with `fluid`"
            )
        apparatus = parts.bundle.apparatus(parts.tube)
        rated = self._rated(apparatus, parts)
        outside, plain_tube = rated.exchanger.outside, parts.tube.geometry().plain
        reynolds = rated.flow_range()[0]

        unused: tuple[str, ...] = () if isinstance(outside, Stream) else ("nozzles.shell",)
        unused += () if isinstance(outside, Condensing) else ("orientation",)
        assumptions = [*rated.fluids(), *apparatus.assumptions(*unused)]
        assumptions.append(
            "The headers are cones to axial nozzles, and the tube sheets pass no heat."
        )
        if isinstance(outside, Condensing | Convection | Stream):
            assumptions += parts.tube.assumptions()
        if isinstance(outside, Stream):
            assumptions.append("The shell's nozzles are meshed as square ducts of their own area.")
        model = self._model_at(reynolds[0])
        warnings = rated.warnings() + regime_warnings(
            model, min(reynolds), max(reynolds), plain=plain_tube
        )
        if plain_tube:
            case = BundleCase(self._run(apparatus, rated))
            return PlannedCase(case, BundlePictures(case), (), warnings, assumptions)

        plain = parts.bundle.apparatus(
            parts.tube.model_copy(update={"corrugation": None, "oval": None})
        )
        twin = BundleCase(self._run(plain, self._rated(plain, parts)))
        resolved = "laminar" if model == "laminar" else "kOmegaSST"
        points = periodic_points(parts.tube, rated, resolved, self.refinement)
        assumptions.append(
            f"The shaped tubes are not meshed. Their f and Nu come from periodic CFD ({resolved}), "
            "and the outside's coefficient from a correlation. The share of the flow in each tube, "
            "the losses in nozzles and headers, and the pictures are those of the plain bundle."
        )
        shaped = ShapedBundleCase(rated.exchanger, twin, points)
        return PlannedCase(
            shaped, BundlePictures(twin), (BundleSolid(apparatus.geometry),), warnings, assumptions
        )
