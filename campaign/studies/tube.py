"""`model: tube`: its keys, and the jobs of one case."""

from functools import partial
from typing import Annotated

from ...geometry.jobs import TubeSolid
from ...geometry.tube import Tube
from ...meshing.tube_sizing import finite_mesh
from ...physics.correlations.periodic_law import prandtl_grid, reynolds_grid
from ...physics.exchanger.arrangement import Exchanger
from ...physics.exchanger.sides import Condensing, Convection
from ...post.jobs import MarchedCase, PeriodicCase, TubeCase, TubePictures
from ...solver_cases.foam.turbulence import MODELS
from ...solver_cases.jobs import PeriodicHeat, TubeRun
from ..building.duty import Rated, read_sides, settle
from ..building.streams import Inflow
from ..reading.problems import Refusal
from ..reading.values import Length, one_of
from ..sections.sides import SideSection
from .periodic import periodic_flow
from .study import CfdStudy, Parts, PlannedCase, check_memory, refuse_fins, regime_warnings


def periodic_points(
    tube: Tube,
    rated: Rated,
    turbulence: str,
    refinement: float,
) -> tuple[PeriodicCase, ...]:
    """The periodic cases that span a march's range of Re and Pr."""
    reynolds, prandtl = rated.flow_range()
    flows = [
        periodic_flow(tube, value, turbulence, refinement)
        for value in reynolds_grid(min(reynolds), max(reynolds))
    ]
    return tuple(
        PeriodicCase(PeriodicHeat(flow, value), tube.shape)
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
        refuse_fins(parts.tube)
        tube = parts.tube.geometry()
        duct = parts.tube.duct(self.length, vertical=self.orientation != "horizontal")
        sides = read_sides(self.inside, self.outside, (duct.bore_area, None), parts.fluids)
        if not isinstance(sides[0], Inflow):
            raise Refusal(
                f"inside.{self.inside.kind}", "this model needs a stream here, with `fluid`"
            )
        join = partial(Exchanger, duct, developed_inlet=self.inlet == "developed")
        marches = not tube.plain and self.domain == "auto"
        rated = settle(sides, join, solved_by="march" if marches else "mesh")
        exchanger, outside = rated.exchanger, rated.exchanger.outside
        reynolds, _ = rated.flow_range()
        turbulence = self.turbulence_in(tube, reynolds[0])

        warnings = rated.warnings()
        warnings += regime_warnings(turbulence, min(reynolds), max(reynolds), plain=not tube.period)
        assumptions = [*rated.fluids(), f"The flow enters with a {self.inlet} velocity profile."]
        if isinstance(outside, Condensing | Convection):
            assumptions += parts.tube.assumptions()
        if isinstance(outside, Condensing) and self.orientation is None:
            assumptions.append("The tube is vertical, which sets the film of condensate.")

        if marches:
            points = periodic_points(tube, rated, turbulence, self.refinement)
            assumptions.append(
                "A shaped tube's result is a 1D march on f and Nu from periodic CFD. The effects "
                "of the inlet and of the wall's temperature on them are a plain tube's, by "
                "correlation. `domain: 3d` solves the whole tube instead."
            )
            marched = MarchedCase(exchanger, points)
            return PlannedCase(
                marched, None, (TubeSolid(tube, self.length),), warnings, assumptions, turbulence
            )

        whole = self.domain == "3d"
        # Rounded, so that cases with one inlet share their mesh and their developed flow.
        inlet_reynolds = float(f"{reynolds[0]:.3g}")
        layer = MODELS[turbulence].wall_layer
        mesh = finite_mesh(tube, self.length, inlet_reynolds, layer, self.refinement, whole=whole)
        check_memory(
            "domain", mesh.cell_count, "use `auto`, a shorter tube or a coarser resolution"
        )
        developed = periodic_flow(tube, inlet_reynolds, turbulence, self.refinement)
        case = TubeCase(TubeRun(mesh, exchanger, turbulence, developed))
        return PlannedCase(case, TubePictures(case), (), warnings, assumptions, turbulence)


STUDY = TubeStudy
