"""`model: bundle`: only the heat in its tubes has a known error."""

from dataclasses import replace

from ....physics.exchanger.sides import Stream
from ....solver_cases.foam.turbulence import BUNDLE_MODELS
from ...jobs import BundleCase, ShapedBundleCase
from ...listing import Row
from .. import known_errors as known
from ..case_errors import CaseErrors, of_model, of_properties, on_points, state_of
from ..spans import Errors

_HEADERS = "the losses in nozzles and headers have not been validated"
_SHELL = "the flow in a shell has not been validated against measurements"


def _without_friction(errors: Errors) -> Errors:
    if not errors.spans:
        return errors
    (note,) = Errors.unknown(_HEADERS, " for a bundle's pressure drop").notes
    return Errors({"nusselt": errors.spans["nusselt"]}, (*errors.notes, note))


def _plain(case: BundleCase, row: Row) -> CaseErrors:
    run, sides = case.run, {}
    for region in run.regions:
        if region.mesh.side == "outside":
            return CaseErrors({"outside": Errors.unknown(_SHELL)})
        state, model = state_of(row), BUNDLE_MODELS[region.turbulence]
        errors = of_model(region.mesh.bundle.field.tube, model.name, state)
        refinement = region.mesh.refinement
        if model.walls:
            errors += known.of_mesh("plain bundle", refinement) + of_properties(state)
        else:
            # It was measured against one tube, which has its own mesh's error.
            errors += known.of_mesh("laminar bundle", refinement)
            errors += known.of_mesh("laminar tube", refinement)
        sides["inside"] = _without_friction(errors)
    return CaseErrors(sides, run.exchanger)


def _shaped(case: ShapedBundleCase, row: Row) -> CaseErrors:
    # The shell's coefficient is a correlation's here, and its pressure drop gets no bar.
    errors = _without_friction(on_points(case.points, row))
    if errors.spans and isinstance(case.exchanger.outside, Stream):
        errors = replace(errors, notes=errors.notes + Errors.unknown(_SHELL, " outside").notes)
    return CaseErrors({"inside": errors}, case.exchanger)


def errors(case: BundleCase | ShapedBundleCase, row: Row) -> CaseErrors:
    return _plain(case, row) if isinstance(case, BundleCase) else _shaped(case, row)
