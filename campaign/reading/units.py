"""Numbers and quantities as people type them, converted once to SI floats."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

ATMOSPHERE = 101_325.0
_NUMBER = re.compile(
    r"([-+]?(?:\d{1,3}(?: \d{3})+(?!\d)|\d+)?(?:[.,]\d*)?(?:[eE][-+]?\d+)?)\s*(.*)", re.S
)
_GAUGE = re.compile(r"(bar|psi|[kM]?Pa|atm)\s*(?:g|\(g\))")
# Whole names, joined by * or /, each with at most a one-digit power: nothing that pint could
# take for arithmetic, or spend long on.
_UNIT = re.compile(r"(?:[*/ ]*\(?(?:[^\W\d]|%)+(?:H2O)?\)?(?:\^-?\d)?\)?)+")
_SPELLINGS = [
    (r"[°º]\s*[CС]|deg\s*C|℃", "degC"),
    (r"[°º]\s*F|deg\s*F", "degF"),
    (r"[·⋅×]", "*"),
    (r"\*\*", "^"),
    (r"mm\s*H2O", "mmH2O"),
    (r"\b([cm]?m|ft|in)([23])", r"\1^\2"),
    # W/m2K and kJ/kgK, where all that follows the stroke is the denominator.
    (r"/\s*\(?(m\^2|m|kg)[ *]*(K|degC)\)?$", r"/(\1*\2)"),
    (r"\b(m\^2) ?(K/W)$", r"\1*\2"),
    (r"/\s*\(?m\^2[ *]*h[ *]*(K|degC)\)?$", "/(m^2*h*K)"),
    # The engineer's calorie, and not the chemist's.
    (r"\bkcal\b", "kcal_it"),
    (r"\bbara$", "bar"),
    (r"\bpsia$", "psi"),
]


class SI(float):
    """A converted value that remembers its SI unit, for the name of its column."""

    unit = ""


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _split(text: object, example: str) -> tuple[float, str]:
    if not isinstance(text, str):
        raise ValueError(f"needs one value, such as {example}")
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    digits, unit = _NUMBER.fullmatch(text).groups()  # type: ignore[union-attr]
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f"{digits} is ambiguous; write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    try:
        value = float(digits.replace(",", ".").replace(" ", ""))
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or re.match(r"[\d.,]", unit):
        raise ValueError(f"is not a number; write it like {example}")
    return value, unit


@cache
def _conversion(unit: str, si: str) -> tuple[float, float] | None:
    """The factor and the offset from a unit to SI; None if it measures something else."""
    for pattern, spelling in _SPELLINGS:
        unit = re.sub(pattern, spelling, unit)
    if si == "Pa" and (gauge := _GAUGE.fullmatch(unit)):
        return _registry().Quantity(1.0, gauge[1]).to(si).magnitude, ATMOSPHERE
    if len(unit) > 40 or not _UNIT.fullmatch(unit):
        raise LookupError
    try:
        parsed = _registry().parse_units(unit, as_delta=True)
    except Exception as error:  # pint lets the errors of Python's tokenizer through.
        raise LookupError from error
    if not parsed.is_compatible_with(si):
        return None
    zero, one = (_registry().Quantity(v, parsed).to(si).magnitude for v in (0.0, 1.0))
    return one - zero, zero


@dataclass(frozen=True)
class Dimension:
    name: str
    si: str
    example: str
    low: float = 0.0
    high: float = math.inf
    """Limits in SI, far outside real use. A value must be above `low`."""

    def __call__(self, text: object) -> SI:
        value, unit = _split(text, self.example)
        if not unit:
            raise ValueError(f"{self.name} needs its unit, such as {self.example}")
        try:
            conversion = _conversion(unit, self.si)
        except LookupError:
            raise ValueError(f"unknown unit {unit!r}; write it like {self.example}") from None
        if conversion is None:
            kind = self.name.partition(" ")[2]
            raise ValueError(f"{unit!r} is not a unit of {kind}; write it like {self.example}")
        # Rounded, so that 38 mm and 3.8 cm are the very same tube and share their results.
        result = SI(f"{value * conversion[0] + conversion[1]:.11g}")
        if not self.low < result <= self.high:
            limit = f"above {self.low:g}" if result <= self.low else f"at most {self.high:g}"
            raise ValueError(f"must be {limit} {self.si}, and is {result:g} {self.si}")
        result.unit = re.sub(r"\W+", "_", self.si.replace("^", "")).strip("_")
        return result


def number(
    low: float, high: float, example: str, *, whole: bool = False
) -> Callable[[object], Any]:
    """A reader of plain numbers from `low` to `high`."""

    def read(text: object) -> float:
        value, unit = _split(text, example)
        if unit == "%" and high <= 1:
            value, unit = value / 100, ""
        if unit:
            raise ValueError(f"is a plain number with no unit, such as {example}")
        if not low <= value <= high or (whole and not value.is_integer()):
            kind = "a whole number " if whole else ""
            raise ValueError(f"must be {kind}from {low:,.10g} to {high:,.10g}")
        return int(value) if whole else value

    return read
