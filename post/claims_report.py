"""A hand calculation's printed values, each beside ours."""

import re

from .listing import Claim, Row
from .page import Table, celsius, difference, marked, number

_UNITS = {
    "W": ("kW", 1e3),
    "Pa": ("Pa", 1),
    "W_m2K": ("W/m²K", 1),
    "m2": ("m²", 1),
    "kg_s": ("kg/h", 1 / 3600),
}


def _line(row: Row, claim: Claim) -> list[str]:
    name, suffix = re.fullmatch(r"(.*?)(?:_(K|W|Pa|W_m2K|m2|kg_s))?", claim.column).groups()  # type: ignore[union-attr]
    ours, (unit, scale) = row.get(claim.column) if row.ok else None, _UNITS.get(suffix, ("", 1))
    if suffix == "K":
        gap = "–" if ours is None else f"{claim.value - ours:+.1f} K".replace("-", "−")
        unit, values = "°C", [celsius(claim.value), celsius(ours), gap]
    else:
        values = [
            number(claim.value / scale),
            number(ours and ours / scale),
            difference(claim.value, ours),
        ]
    basis = row.record.basis if ours is not None else "not computed in this case"
    return [
        marked(row),
        ", ".join(filter(None, [name.replace("_", " ").capitalize(), unit])),
        basis,
        *values,
    ]


def claims_table(rows: list[Row]) -> list[Table]:
    lines = [_line(row, claim) for row in rows for claim in row.entry.claims]
    headers = ["Case", "Quantity", "Ours is from", "Claimed", "Ours", "Claim against ours"]
    return (
        [Table(headers, lines, "The hand calculation's claims.", text_columns=3)] if lines else []
    )
