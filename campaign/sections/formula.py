"""The config's `correlations`: the user's own formulas."""

import sys
from typing import Annotated, Any, Self, cast, get_args

from pydantic import PlainValidator, model_validator

from ...physics.correlations.formula import VARIABLES, Formula, FormulaError, Gives, parse
from ..reading.problems import Refusal, suggest
from ..reading.units import number
from ..reading.values import COEFFICIENT, Section, one_of, plain_number

Tolerance = Annotated[float, plain_number(1e-4, 1, "10 %")]


def _limits(given: object) -> tuple[float, float]:
    if not isinstance(given, list) or len(given) != 2:
        raise ValueError("must be [lowest, highest]; write ~ for an end that is open")
    read = number(-1e30, 1e30, "1e4")
    ends = (-sys.float_info.max, sys.float_info.max)
    low, high = (
        end if text in (None, "inf", ".inf") else read(text)
        for text, end in zip(given, ends, strict=True)
    )
    if low > high:
        raise ValueError("has its lowest value above its highest")
    return low, high


class CorrelationSection(Section):
    sweepable = False

    formula: str
    gives: Annotated[str, one_of(*get_args(Gives), aliases={"nu": "nusselt", "h": "coefficient"})]
    side: Annotated[str, one_of(*VARIABLES)] = "inside"
    range: dict[str, Annotated[tuple[float, float], PlainValidator(_limits)]] = {}  # noqa: RUF012
    unit: str | None = None
    tolerance: Tolerance = 0.1

    @model_validator(mode="after")
    def _can_be_evaluated(self) -> Self:
        try:
            names = parse(self.formula)[1]
        except FormulaError as error:
            raise Refusal("formula", str(error)) from error
        known = VARIABLES[self.side]
        for key, name in [
            *(("formula", n) for n in sorted(names)),
            *((f"range.{n}", self._variable(n)) for n in self.range),
        ]:
            if name not in known:
                raise Refusal(key, f"{name} is not a variable; {suggest(name, known, 'variables')}")
        if self.side == "outside" and self.gives in ("darcy", "fanning"):
            raise Refusal("gives", "outside the tubes a formula can give nusselt or coefficient")
        if self.unit and self.gives != "coefficient":
            raise Refusal("unit", "goes only with `gives: coefficient`")
        self.named("")
        return self

    @staticmethod
    def _variable(key: str) -> str:
        return {"reynolds": "Re", "prandtl": "Pr"}.get(key, key)

    def named(self, name: str) -> Formula:
        try:
            unit = COEFFICIENT.factor(self.unit) if self.unit else 1.0
        except ValueError as error:
            raise Refusal("unit", str(error)) from error
        ranges = {self._variable(key): limits for key, limits in self.range.items()}
        return Formula(
            name, self.formula, cast(Gives, self.gives), cast(Any, self.side), ranges, unit
        )
