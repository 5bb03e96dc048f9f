"""Which known errors bear on a case, for each flow model."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from typing import Any

from ..geometry.tube import Tube
from ..meshing.jobs import REFINEMENT
from ..meshing.tube_sizing import periodic_mesh
from ..physics.choice import Choice
from ..physics.exchanger import Exchanger
from ..physics.plain_tubes import friction_property_factor, nusselt_property_factor
from ..physics.sides import Stream
from ..physics.tube_flow import LAMINAR_LIMIT, TRIPPED_LIMIT, TURBULENT_LIMIT, TubeFlow
from ..solver_cases.jobs import BankRun, PeriodicFlow
from ..solver_cases.turbulence import BUNDLE_MODELS, MODELS
from . import known_errors as known
from .jobs import (
    BankCase,
    BundleCase,
    MarchedCase,
    PeriodicCase,
    RatingCase,
    ShapedBundleCase,
    TubeCase,
)
from .listing import Row
from .spans import NONE, Errors

_HEADERS = "the losses in nozzles and headers have not been validated"
_SHELL = "the flow in a shell has not been validated against measurements"


@dataclass(frozen=True)
class CaseErrors:
    sides: dict[str, Errors]
    """Of each side that rests on CFD; and as `ratios`, of a tube over its plain twin."""
    exchanger: Exchanger | None = None
    """Through which they reach the results, unless these are f and Nu themselves."""
    choice: Choice = field(default_factory=Choice)
    target: float | None = None


def _state(row: Row) -> TubeFlow:
    assert row.record.tube_state is not None
    return row.record.tube_state


def _of_model(tube: Tube, model: str, state: TubeFlow) -> Errors:
    laminar_up_to = TRIPPED_LIMIT if tube.period else LAMINAR_LIMIT
    if laminar_up_to * 1.005 < state.reynolds < TURBULENT_LIMIT * 0.995:
        return Errors.unknown("no model has been validated in the transition")
    if (model == "laminar") != (state.reynolds < TURBULENT_LIMIT * 0.995):
        return Errors.unknown(f"the real flow is {'not ' * (model == 'laminar')}laminar")
    if model == "laminar":
        return NONE
    at = {"reynolds": state.reynolds, "prandtl": state.prandtl}
    if groove := tube.corrugation:
        sizes = {name: getattr(groove, name) / tube.bore for name in ("depth", "pitch", "width")}
        return known.in_groove(model, at | sizes | {"starts": groove.starts})
    if tube.plain:
        return known.in_plain_tube(model, at)
    return Errors.unknown("no turbulence model has been validated in an oval tube")


def _of_mesh(row: Row, kind: str, refinement: float) -> Errors:
    """A grid study's own error is added later, result by result."""
    return NONE if row.entry.grid else known.of_mesh(kind, refinement)


def _refinement(flow: PeriodicFlow) -> float:
    def misfit(refinement: float) -> float:
        layer = MODELS[flow.turbulence].wall_layer
        mesh = periodic_mesh(flow.mesh.solid.tube, flow.reynolds, layer, refinement)
        return abs(mesh.rings - flow.mesh.rings) + abs(mesh.layers - flow.mesh.layers)

    return min(REFINEMENT.values(), key=misfit)


def _in_period(case: PeriodicCase, row: Row) -> Errors:
    run, own = case.run, row.record.mesh_errors
    tube, laminar = run.mesh.solid.tube, run.turbulence == "laminar"
    kind = "spiral" if tube.period else "plain"
    if laminar:
        kind = "laminar spiral" if tube.period else "laminar"
    mesh = _of_mesh(row, f"{kind} periodic", _refinement(run.flow))
    if laminar and tube.period and own and not row.entry.grid:
        mesh = Errors.either_way(own["friction_factor"], own["nusselt"])
    return _of_model(tube, run.turbulence, _state(row)) + mesh


def _of_properties(state: TubeFlow) -> Errors:
    """Half of what the correlations make of the wall's temperature, which no DNS here has."""
    friction, nusselt = (
        abs(math.log(factor(state))) / 2
        for factor in (friction_property_factor, nusselt_property_factor)
    )
    note = "The error bar is wider as the properties vary: the validation's are constant."
    return Errors.either_way(friction, nusselt, *[note] * (max(friction, nusselt) > 0.02))


def _periodic(case: PeriodicCase, row: Row) -> CaseErrors:
    sides = {"inside": _in_period(case, row)}
    if case.plain:
        sides["ratios"] = sides["inside"] + -_in_period(case.plain, row)
    return CaseErrors(sides)


def _tube(case: TubeCase, row: Row) -> CaseErrors:
    run, state = case.run, _state(row)
    tube, laminar = run.mesh.solid.tube, run.turbulence == "laminar"
    kind = "shaped" if not tube.plain else "laminar" if laminar else "plain"
    errors = _of_model(tube, run.turbulence, state)
    errors += _of_mesh(row, f"{kind} tube", _refinement(run.developed))
    if not (laminar or run.exchanger.developed_inlet):
        # No model here knows where the new boundary layer turns turbulent.
        entry = state.length ** (-2 / 3)
        note = "The error bar is wider for a uniform inlet: the validation's flow is developed."
        errors += Errors.either_way(entry, entry, note)
        if run.turbulence == "LaunderSharmaKE":
            errors += Errors.unknown(
                "LaunderSharmaKE keeps a uniform inlet's flow laminar too long"
            )
    return CaseErrors(
        {"inside": errors + (NONE if laminar else _of_properties(state))}, run.exchanger
    )


def _on_points(points: Sequence[PeriodicCase], row: Row) -> Errors:
    state = _state(row)
    models = {point.run.turbulence: point for point in points}
    errors = reduce(or_, (_in_period(point, row) for point in models.values()))
    solved = [{"reynolds": p.run.flow.reynolds, "prandtl": p.run.prandtl} for p in points]
    at = {"reynolds": state.reynolds, "prandtl": state.prandtl}
    errors += known.widened(at, known.limits_of(list(solved), at), "periodic study's")
    # The march takes a plain tube's inlet, whose part in the whole falls with the length.
    (march,) = known.evidence("march", "spiral")
    part = march["length"] / state.length
    inlet = Errors.either_way(
        abs(march["pressure_drop_error"]) * part, abs(march["duty_error"]) * part
    )
    return errors + inlet + _of_properties(state)


def _marched(case: MarchedCase, row: Row) -> CaseErrors:
    return CaseErrors({"inside": _on_points(case.points, row)}, case.exchanger)


def _without_friction(errors: Errors) -> Errors:
    if not errors.spans:
        return errors
    (note,) = Errors.unknown(_HEADERS, " for a bundle's pressure drop").notes
    return Errors({"nusselt": errors.spans["nusselt"]}, (*errors.notes, note))


def _bundle(case: BundleCase, row: Row) -> CaseErrors:
    run, sides = case.run, {}
    for region in run.regions:
        if region.mesh.side == "outside":
            return CaseErrors({"outside": Errors.unknown(_SHELL)})
        state, model = _state(row), BUNDLE_MODELS[region.turbulence]
        errors = _of_model(region.mesh.bundle.field.tube, model.name, state)
        errors += known.of_mesh(
            f"{'plain' if model.walls else 'laminar'} bundle", region.mesh.refinement
        )
        if model.walls:
            errors += _of_properties(state)
            if not state.gas and abs(math.log(state.viscosity_ratio)) > 0.2:
                errors += Errors.unknown(
                    "wall functions are out by up to a quarter in a liquid whose viscosity varies"
                )
        sides["inside"] = _without_friction(errors)
    return CaseErrors(sides, run.exchanger)


def _shaped_bundle(case: ShapedBundleCase, row: Row) -> CaseErrors:
    # The shell's coefficient is a correlation's here, and its pressure drop gets no bar.
    errors = _without_friction(_on_points(case.points, row))
    if errors.spans and isinstance(case.exchanger.outside, Stream):
        errors = replace(errors, notes=errors.notes + Errors.unknown(_SHELL, " outside").notes)
    return CaseErrors({"inside": errors}, case.exchanger)


def _across(run: BankRun, row: Row) -> Errors:
    strip, state = run.mesh.strip, row.record.outer_state
    assert state is not None
    if strip.fins or not strip.tube.plain:
        return Errors.unknown("only banks of plain tubes have been validated")
    if run.mesh.whole == strip.bank.staggered:
        return Errors.unknown("a bank has been validated only with `wakes: auto`")
    layout = "staggered" if strip.bank.staggered else "inline"
    at = {"reynolds": state.reynolds, "prandtl": state.prandtl}
    for name in ("transverse_pitch", "longitudinal_pitch"):
        at[name] = getattr(strip.bank, name) / strip.tube.outer_diameter
    errors = known.across_bank(layout, run.turbulence, at)
    if run.mesh.refinement == REFINEMENT["medium"]:
        return errors
    return errors + _of_mesh(row, f"{layout} bank", run.mesh.refinement)


def _bank(case: BankCase, row: Row) -> CaseErrors:
    return CaseErrors({"outside": _across(case.run, row)}, case.run.exchanger)


def _rating(case: RatingCase, row: Row) -> CaseErrors:
    sides = {"inside": _on_points(case.points, row)} if case.points else {}
    if case.banks:
        sides["outside"] = _across(case.banks[0].run, row)
    return CaseErrors(sides, case.exchanger, case.choice, case.target)


BY_CASE: dict[type, Callable[[Any, Row], CaseErrors]] = {
    PeriodicCase: _periodic,
    TubeCase: _tube,
    MarchedCase: _marched,
    BundleCase: _bundle,
    ShapedBundleCase: _shaped_bundle,
    BankCase: _bank,
    RatingCase: _rating,
}
