"""Each result's error from the mesh and from the turbulence model, and what can then be said."""

from dataclasses import replace
from pathlib import Path

from ..physics.correlation import Estimate
from ..physics.exchanger import Bank
from ..storage.jobs import RECORD_FILE
from ..storage.records import load
from .grid_convergence import grid_error
from .jobs import CaseRecord
from .listing import Row
from .one_dimensional import companion
from .page import grouped

# The results that the report shows with their errors. summary.csv has those of all.
MAIN = {
    "friction_factor": "f",
    "nusselt": "Nu",
    "performance_factor": "Heat at equal power",
    "duty_W": "Duty, W",
    "outlet_temperature_K": "Outlet, K",
    "pressure_drop_Pa": "Δp, Pa",
    "outside_pressure_drop_Pa": "Outside Δp, Pa",
}


def main_columns(row: Row) -> list[str]:
    answer = row.record.answer
    repeated = answer.get("outside_pressure_drop_Pa") == answer.get("pressure_drop_Pa")
    return [c for c in MAIN if c in answer and not (repeated and c.startswith("outside"))]


def _with_grid(row: Row, results: Path) -> Row:
    if not (row.ok and (study := row.entry.grid)):
        return row
    record = row.record
    coarser = [load(results / f / RECORD_FILE, CaseRecord) for f in study.folders]
    record = replace(record, runs=[*(run for r in coarser[::-1] for run in r.runs), *record.runs])
    if bad := next((r for r in coarser if r.status != "ok"), None):
        reason = f"a coarser mesh of the study is {bad.status}: {bad.reason}"
        return replace(row, record=replace(record, status=bad.status, reason=reason, answer={}))
    medium, coarse = (r.answer for r in coarser)
    grid = {
        name: grid_error((value, medium[name], coarse[name]), study.ratios)
        for name, value in record.answer.items()
        if name in medium and name in coarse
    }
    columns = {}
    for name, found in grid.items():
        columns[companion(name, "error")] = found.error
        if record.answer[name] and not name.endswith("_K"):
            columns[companion(name, "gci", unit=False)] = found.error / abs(record.answer[name])
        if found.order is not None and found.extrapolated is not None:
            columns[companion(name, "order", unit=False)] = found.order
            columns[companion(name, "extrapolated")] = found.extrapolated
    unruly = [MAIN[c].partition(",")[0] for c in main_columns(row) if c in grid and grid[c].fault]
    warning = (
        f"Convergence with the mesh is not monotonic, or too slow, for {', '.join(unruly)}. "
        "Nothing is extrapolated there, and the error is three times the three meshes' spread."
    )
    warnings = record.warnings + [warning] * bool(unruly)
    return replace(
        row, record=replace(record, facts=record.facts | columns, warnings=warnings), grid=grid
    )


def _with_band(row: Row, peers: list[Row]) -> Row:
    """`peers` are the same case under each turbulence model."""
    bars, columns = {}, {}
    for name in row.record.answer:
        having = [peer for peer in peers if name in peer.record.answer]
        errors = [peer.grid[name].error if name in peer.grid else 0.0 for peer in having]
        if len(having) > 1:
            columns[companion(name, "band_low")] = min(peer[name] for peer in having)
            columns[companion(name, "band_high")] = max(peer[name] for peer in having)
        if len(having) > 1 or name in row.grid:
            ends = [
                p[name] + side * e for p, e in zip(having, errors, strict=True) for side in (-1, 1)
            ]
            bars[name] = (min(ends), max(ends))
    lost = ", ".join(peer.entry.turbulence for peer in peers if not peer.ok)
    warnings = [f"The models' band leaves out {lost}, which gave no result."] if lost else []
    record = replace(
        row.record, facts=row.record.facts | columns, warnings=row.record.warnings + warnings
    )
    return replace(row, record=record, bars=bars) if row.ok else row


def with_error_bars(rows: list[Row], results: Path) -> list[Row]:
    def case(row: Row) -> tuple[str, str, str]:
        return row.entry.study, row.entry.tube, row.entry.without("turbulence").label

    def banded(row: Row) -> bool:
        return any(swept.key == "turbulence" for swept in row.entry.swept)

    rows = [_with_grid(row, results) for row in rows]
    groups = grouped(filter(banded, rows), case)
    return [_with_band(row, groups[case(row)] if banded(row) else [row]) for row in rows]


def band(row: Row, column: str) -> tuple[float, float] | None:
    low, high = (row.get(companion(column, end)) for end in ("band_low", "band_high"))
    return None if low is None or high is None else (low, high)


def usual_tolerance(row: Row, quantity: str, side: str) -> float:
    """How far a built-in correlation may lie from the measurements that it was fitted to."""
    inner, outer = row.record.tube_state, row.record.outer_state
    if side == "inside" and inner:
        return 0.1 if inner.shape.kind == "plain" else 0.2
    in_bank = outer is not None and isinstance(outer.passage.around, Bank)
    return 0.15 if in_bank and quantity == "nusselt" else 0.25


def verdict(row: Row, column: str, value: float, tolerance: float) -> str:
    """It agrees if the whole error bar is within the tolerance, and disagrees if none of it is."""
    if column not in row.bars:
        return "cannot tell: no error bar" if row.ok else "cannot tell"
    (low, high) = row.bars[column]
    (least, most) = sorted((value * (1 - tolerance), value * (1 + tolerance)))
    if least <= low and high <= most:
        return "agrees"
    return "disagrees" if high < least or low > most else "cannot tell"


def verdict_on(row: Row, column: str, estimate: Estimate) -> str:
    if not estimate.in_range:
        return "cannot tell: out of range"
    usual = usual_tolerance(row, estimate.quantity, estimate.side)
    return verdict(row, column, estimate.value, estimate.tolerance or usual)


def verdict_on_1d(row: Row, column: str) -> str | None:
    """None where the 1D model has no such value, or where a tolerance has no meaning for it."""
    if column.endswith("_K") or (value := row.get(companion(column))) is None:
        return None
    heat = column in ("nusselt", "duty_W")
    outer = column.startswith("outside") or row.record.tube_state is None
    sides = {"outside"} if outer else {"inside", "outside"} if column == "duty_W" else {"inside"}
    behind = [
        e
        for e in row.record.estimates
        if e.side in sides and (e.quantity == "nusselt") == heat and not e.own
    ]
    if any(
        not any(e.in_range for e in behind if e.side == side) for side in {e.side for e in behind}
    ):
        return "cannot tell: out of range"
    tolerance = max((usual_tolerance(row, e.quantity, e.side) for e in behind), default=0.1)
    return verdict(row, column, value, tolerance)
