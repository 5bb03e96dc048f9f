"""A correlation as an object that knows its source and checks its range."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

Quantity = Literal["nusselt", "friction_factor", "euler"]
"""`euler` is the pressure drop outside the tubes, in velocity heads ρu²/2."""
State = TypeVar("State")
Ranges = Mapping[str, tuple[float, float]]

SYMBOLS = {"reynolds": "Re", "prandtl": "Pr", "length": "L/D"}
SYMBOLS |= {size: f"{size}/D" for size in ("depth", "pitch")}


@dataclass(frozen=True)
class Estimate:
    name: str
    quantity: Quantity
    value: float
    source: str
    outside: list[str]
    """Each limit of the correlation's range that this point breaks."""
    side: Literal["inside", "outside"] = "inside"
    own: bool = False
    """Whether it is the user's own."""
    tolerance: float | None = None
    """The error within which the user expects it to hold."""

    @property
    def in_range(self) -> bool:
        return not self.outside


@dataclass(frozen=True)
class Correlation(Generic[State]):
    name: str
    quantity: Quantity
    formula: Callable[[State], float]
    source: str
    ranges: Ranges
    """Limits on attributes of the state, or on what `derived` computes from it."""
    derived: Mapping[str, Callable[[State], float]] = field(default_factory=dict)
    first_in_range: bool = False
    """Whether it is preferred wherever it was tested, though it is listed after another."""
    when: Callable[[State], bool] | None = None
    """Where it is listed, if not for every flow of its family."""

    def outside(self, state: State) -> list[str]:
        broken = []
        for name, (low, high) in self.ranges.items():
            value = self.derived[name](state) if name in self.derived else getattr(state, name)
            # A point on a limit stays in range, though units and the solver round it.
            if not low - 5e-3 * abs(low) <= value <= high + 5e-3 * abs(high):
                side, limit = ("below", low) if value < low else ("above", high)
                symbol = SYMBOLS.get(name, name.replace("_", " "))
                broken.append(f"{symbol} {_number(value)} is {side} {_number(limit)}")
        return broken

    def __call__(self, state: State) -> Estimate:
        value = float(self.formula(state))
        return Estimate(self.name, self.quantity, value, self.source, self.outside(state))


class Family(list[Correlation[State]]):
    """The correlations for one kind of flow. Those defined first are preferred."""

    def __init__(self, derived: Mapping[str, Callable[[State], float]] | None = None) -> None:
        self.derived = derived or {}

    def add(
        self, quantity: Quantity, name: str, source: str, ranges: Ranges, **more: Any
    ) -> Callable[[Callable[[State], float]], Callable[[State], float]]:
        """A decorator that lists a formula, and leaves it a plain function."""

        def listed(formula: Callable[[State], float]) -> Callable[[State], float]:
            self.append(Correlation(name, quantity, formula, source, ranges, self.derived, **more))
            return formula

        return listed

    def at(self, state: State) -> list[Correlation[State]]:
        return [c for c in self if c.when is None or c.when(state)]


def _number(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= value < math.inf else f"{value:.3g}"


def named(name: str, among: Iterable[Correlation[State]]) -> Correlation[State] | None:
    """By name, whatever its case, spaces and dashes."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    return next((c for c in among if letters(c.name) == letters(name)), None)
