"""`model: periodic`: its own errors, and its plain twin's."""

from ...jobs import PeriodicCase
from ...listing import Row
from ..case_errors import CaseErrors, in_period


def errors(case: PeriodicCase, row: Row) -> CaseErrors:
    sides = {"inside": in_period(case, row)}
    if case.plain:
        sides["ratios"] = sides["inside"] + -in_period(case.plain, row)
    return CaseErrors(sides)
