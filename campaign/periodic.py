"""`model: periodic`: its keys, and the jobs of one case."""

import math
from dataclasses import replace
from typing import Annotated

from ..geometry.tube import Tube, mm
from ..meshing.quality import MAX_NON_ORTHOGONALITY
from ..meshing.tube_sizing import periodic_mesh
from ..physics.duct import Shape
from ..post.jobs import PeriodicCase, TubePictures
from ..solver_cases.jobs import PeriodicFlow, PeriodicHeat
from .problems import Refusal
from .study import CfdStudy, Parts, PlannedCase, check_memory, regime_warnings, wall_layer
from .values import one_of, plain_number


def check_slope(tube: Tube) -> None:
    """The cells follow the wall, so its slope is their non-orthogonality."""
    steepest = math.tan(math.radians(MAX_NON_ORTHOGONALITY - 3))
    if groove := tube.corrugation:
        round_the_tube = groove.starts * groove.pitch / (math.pi * (tube.bore - groove.depth))
        narrowest = math.pi * groove.depth * math.hypot(1, round_the_tube) / steepest
        if groove.width < narrowest:
            raise Refusal(
                "tube.corrugation.width",
                f"the groove's flanks are too steep to mesh; at this depth and pitch it must be "
                f"at least {mm(narrowest)} wide",
            )
    elif tube.oval and tube.oval.twist:
        major, minor = tube.semi_axes
        shortest = 2 * math.pi * 1.2 * (major - minor) / steepest
        if tube.oval.twist < shortest:
            raise Refusal(
                "tube.oval.twist", f"is too tight to mesh; it must be at least {mm(shortest)}"
            )


def periodic_flow(
    tube: Tube, reynolds: float, turbulence: str, refinement: float, *, whole: bool = False
) -> PeriodicFlow:
    check_slope(tube)
    layer, start = wall_layer(turbulence), None
    if whole:
        start = periodic_flow(tube, reynolds, turbulence, refinement)
    elif tube.period and refinement > 0.5:
        start = periodic_flow(tube, reynolds, turbulence, 0.5 if refinement <= 1 else 1.0)
    mesh = periodic_mesh(tube, reynolds, layer, refinement, whole=whole)
    key = "domain" if whole else "tube.corrugation.width"
    check_memory(key, mesh.cell_count, "use the wedge, a wider groove or a coarser resolution")
    return PeriodicFlow(mesh, reynolds, turbulence, start)


class PeriodicStudy(CfdStudy):
    tube: str
    reynolds: Annotated[float, plain_number(1, 1e7, "20000")]
    prandtl: Annotated[float, plain_number(0.01, 1e5, "0.7")]
    domain: Annotated[str, one_of("auto", "3d")] = "auto"

    def plan(self, parts: Parts) -> PlannedCase:
        tube, turbulence = parts.tube.geometry(), self.turbulence_at(self.reynolds)

        def run(tube: Tube, *, whole: bool) -> PeriodicHeat:
            flow = periodic_flow(tube, self.reynolds, turbulence, self.refinement, whole=whole)
            return PeriodicHeat(flow, self.prandtl)

        plain = None
        if not tube.plain:
            plain = PeriodicCase(
                run(replace(tube, corrugation=None, oval=None), whole=False), Shape()
            )
        case = PeriodicCase(run(tube, whole=self.domain == "3d"), parts.tube.shape(), plain)
        warnings = regime_warnings(turbulence, self.reynolds, self.reynolds, plain=not tube.period)
        if turbulence != "laminar" and self.prandtl < 0.3:
            warnings.append("The turbulent Prandtl number of 0.85 does not hold for liquid metals.")
        if turbulence == "laminar" and tube.period and self.reynolds * self.prandtl > 1e4:
            warnings.append(
                "In laminar flow through a shaped tube with Re·Pr above 10,000, Nu depends on the "
                "mesh, by tens of percent at 200,000. Compare it with `resolution: fine`."
            )
        return PlannedCase(case, TubePictures(case), warnings=warnings, turbulence=turbulence)
