"""`model: tube`: its keys, and the jobs of one case."""

import math
from typing import Annotated

from ..geometry.jobs import TubeSolid
from ..meshing.tube_sizing import finite_mesh
from ..physics.duct import Duct
from ..physics.march import March
from ..physics.periodic_law import prandtl_grid, reynolds_grid
from ..physics.sides import Condensing, Convection, Stream
from ..post.jobs import MarchedCase, PeriodicCase, TubeCase, TubePictures
from ..solver_cases.jobs import PeriodicHeat, TubeRun
from .periodic import periodic_flow
from .sides import SideSection
from .streams import Inflow, through_tube, tube_warnings
from .study import CfdStudy, Parts, PlannedCase, check_memory, regime_warnings, wall_layer
from .tubes import TubeSection
from .values import Length, one_of


def flow_range(duct: Duct, stream: Stream, rated: March) -> tuple[list[float], list[float]]:
    """Re and Pr at the inlet and along the tube."""
    temperatures = [stream.temperature, *rated.bulk_temperature, rated.outlet_temperature]
    reynolds = 4 * stream.mass_flow / (math.pi * duct.bore * stream.fluid.viscosity(temperatures))
    return reynolds.tolist(), stream.fluid.prandtl(temperatures).tolist()


def periodic_points(
    tube: TubeSection,
    reynolds: list[float],
    prandtl: list[float],
    turbulence: str,
    refinement: float,
) -> tuple[PeriodicCase, ...]:
    """The periodic cases that span a march's range of Re and Pr."""
    flows = [
        periodic_flow(tube.geometry(), value, turbulence, refinement)
        for value in reynolds_grid(min(reynolds), max(reynolds))
    ]
    return tuple(
        PeriodicCase(PeriodicHeat(flow, value), tube.shape())
        for flow in flows
        for value in prandtl_grid(min(prandtl), max(prandtl))
    )


class TubeStudy(CfdStudy):
    tube: str
    length: Length
    inside: SideSection
    outside: SideSection
    orientation: Annotated[str, one_of("vertical", "horizontal")] | None = None
    inlet: Annotated[str, one_of("developed", "uniform")] = "developed"
    domain: Annotated[str, one_of("auto", "3d")] = "auto"

    def plan(self, parts: Parts) -> PlannedCase:
        tube = parts.tube.geometry()
        duct = parts.tube.duct(self.length, vertical=self.orientation != "horizontal")
        inflow = Inflow.read("inside", self.inside, duct.bore_area, parts.find_fluid)
        outside = self.outside.surroundings("outside", inflow.temperature)
        stream, rated = through_tube(inflow, duct, outside)
        reynolds, prandtl = flow_range(duct, stream, rated)
        turbulence, uniform = self.turbulence_at(reynolds[0]), self.inlet == "uniform"

        warnings = tube_warnings(inflow, duct, stream, rated)
        warnings += regime_warnings(turbulence, min(reynolds), max(reynolds), plain=not tube.period)
        assumptions = [inflow.described(), f"The flow enters with a {self.inlet} velocity profile."]
        if isinstance(outside, Condensing | Convection):
            assumptions += parts.tube.assumptions()
        if isinstance(outside, Condensing) and self.orientation is None:
            assumptions.append("The tube is vertical, which sets the film of condensate.")

        if not tube.plain and self.domain == "auto":
            points = periodic_points(parts.tube, reynolds, prandtl, turbulence, self.refinement)
            assumptions.append(
                "A shaped tube's result is a 1D march on f and Nu from periodic CFD. The effects "
                "of the inlet and of the wall's temperature on them are a plain tube's, by "
                "correlation. `domain: 3d` solves the whole tube instead."
            )
            marched = MarchedCase(duct, stream, outside, uniform, points)
            return PlannedCase(
                marched, None, (TubeSolid(tube, self.length),), warnings, assumptions
            )

        whole = self.domain == "3d"
        # Rounded, so that cases with one inlet share their mesh and their developed flow.
        inlet_reynolds = float(f"{reynolds[0]:.3g}")
        layer = wall_layer(turbulence)
        mesh = finite_mesh(tube, self.length, inlet_reynolds, layer, self.refinement, whole=whole)
        check_memory(
            "domain", mesh.cell_count, "use `auto`, a shorter tube or a coarser resolution"
        )
        developed = periodic_flow(tube, inlet_reynolds, turbulence, self.refinement)
        case = TubeCase(TubeRun(mesh, duct, stream, outside, turbulence, developed, uniform))
        return PlannedCase(case, TubePictures(case), (), warnings, assumptions)
