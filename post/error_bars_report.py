"""The error bars in the report, for any flow model."""

from typing import Any

from . import charts
from .error_bars import MAIN, band, main_columns, verdict_on_1d
from .listing import Row
from .one_dimensional import companion
from .page import NOTHING, Figure, Table, grouped, number, percent

MAX_CASES_DRAWN = 12


def draw_errors(axes: Any, x: list[float], rows: list[Row], column: str, colour: str) -> None:
    """Whiskers for the mesh's error, on a broad grey bar for the models' band."""
    for at, row in zip(x, rows, strict=True):
        if spread := band(row, column):
            axes.vlines(
                at, *spread, color="#c9cfd6", linewidth=9, zorder=1, label="band of the models"
            )
        if column in row.grid:
            style = {"fmt": "none", "ecolor": colour, "capsize": 4, "zorder": 4}
            axes.errorbar(at, row[column], row.grid[column].error, **style)


def _chart(rows: list[Row]) -> Figure:
    columns = [c for c in main_columns(rows[0]) if not c.endswith("_K")][-4:]
    cases = list(grouped(rows, lambda row: row.entry.without("turbulence").label).items())[
        :MAX_CASES_DRAWN
    ]
    models = list(dict.fromkeys(row.entry.turbulence for row in rows))
    canvas, axes = charts.panels([("Case", MAIN[column]) for column in columns], 3.4)
    for axis, column in zip(axes, columns, strict=True):
        for place, (_, members) in enumerate(cases, start=1):
            for row in (row for row in members if column in row.record.answer):
                style = charts.points(models.index(row.entry.turbulence))
                draw_errors(axis, [place], [row], column, style["color"])
                axis.plot(
                    place, row[column], linestyle="", label=row.entry.turbulence, zorder=5, **style
                )
            if by_hand := members[0].get(companion(column)):
                axis.hlines(
                    by_hand, place - 0.3, place + 0.3, color="black", linestyle="--", label="1D"
                )
        axis.set(xticks=range(1, len(cases) + 1), xlim=(0.5, len(cases) + 0.5))
    key = "; ".join(f"{place}: {label}" for place, (label, _) in enumerate(cases, start=1))
    return charts.finish(
        canvas, f"Whiskers are the mesh's error, where it was studied. Cases: {key}."
    )


def _line(row: Row, column: str) -> list[str]:
    grid = row.grid.get(column)
    spread = band(row, column)
    digits = 5 if column.endswith("_K") else 4
    meshes = [NOTHING] * 5
    if grid:
        meshes = [
            " → ".join(number(value, digits) for value in grid.values[::-1]),
            grid.fault or number(grid.order, 2),
            number(grid.extrapolated, digits),
            f"±{number(grid.error, 2)}",
            percent(row.get(companion(column, "gci", unit=False)), 1),
        ]
    return [
        row.entry.label,
        MAIN[column],
        verdict_on_1d(row, column) or NOTHING,
        number(row[column], digits),
        number(row.get(companion(column)), digits),
        *meshes,
        " to ".join(number(end, digits) for end in spread) if spread else NOTHING,
    ]


def error_bars(rows: list[Row]) -> list[Figure | Table]:
    if not (barred := [row for row in rows if row.bars]):
        return []
    headers = [
        "Case",
        "",
        "Against 1D",
        "CFD",
        "1D",
        "Coarse to fine",
        "Order",
        "Extrapolated",
        "Error",
        "GCI",
    ]
    table = Table(
        [*headers, "Band of the models"],
        [_line(row, column) for row in barred for column in main_columns(row)],
        "GCI is the grid convergence index of Celik and others (2008). The error bar is the band "
        "of the models with the mesh's error at each end. A comparison “agrees” if all of it is "
        "within the correlation's tolerance, and “disagrees” if none of it is.",
        text_columns=3,
    )
    return [_chart(barred), table]
