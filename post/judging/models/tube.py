"""`model: tube`: the model's error, and those of the inlet and of varying properties."""

from ...jobs import MarchedCase, TubeCase
from ...listing import Row
from ..case_errors import (
    CaseErrors,
    of_mesh,
    of_model,
    of_properties,
    on_points,
    refinement_of,
    state_of,
)
from ..spans import NONE, Errors


def errors(case: TubeCase | MarchedCase, row: Row) -> CaseErrors:
    if isinstance(case, MarchedCase):
        return CaseErrors({"inside": on_points(case.points, row)}, case.exchanger)
    run, state = case.run, state_of(row)
    tube, laminar = run.mesh.solid.tube, run.turbulence == "laminar"
    kind = "shaped" if not tube.plain else "laminar" if laminar else "plain"
    found = of_model(tube, run.turbulence, state)
    found += of_mesh(row, f"{kind} tube", refinement_of(run.developed))
    if not (laminar or run.exchanger.developed_inlet):
        # No model here knows where the new boundary layer turns turbulent.
        entry = state.length ** (-2 / 3)
        note = "The error bar is wider for a uniform inlet: the validation's flow is developed."
        found += Errors.either_way(entry, entry, note)
        if run.turbulence == "LaunderSharmaKE":
            found += Errors.unknown("LaunderSharmaKE keeps a uniform inlet's flow laminar too long")
    return CaseErrors(
        {"inside": found + (NONE if laminar else of_properties(state))}, run.exchanger
    )
