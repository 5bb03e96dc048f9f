"""Each case's checks, and every correlation that applies to it."""

from .listing import Row
from .page import NOTHING, Table, difference, marked, number, percent

_QUANTITIES = {"friction_factor": "f", "nusselt": "Nu"}


def checks_table(rows: list[Row]) -> Table:
    def line(row: Row) -> list[str]:
        cells = row.get("cells")
        return [
            marked(row),
            row.record.status,
            f"{cells:,.0f}" if cells else NOTHING,
            number(row.get("mesh_non_orthogonality") and round(row["mesh_non_orthogonality"]), 1),
            percent(row.get("mesh_cad_error")),
            number(row.get("y_plus_mean"), 2),
            number(row.get("y_plus_max"), 2),
            percent(row.get("mass_imbalance"), 3),
            percent(row.get("energy_imbalance"), 3),
            number(row.get("solver_seconds"), 2),
        ]

    headers = ["Case", "Status", "Cells", "Non-orthog., °", "Off the CAD by", "Mean y+", "Max y+"]
    return Table(
        [*headers, "Mass imbalance", "Energy imbalance", "Solver, s"],
        [line(row) for row in rows],
        text_columns=2,
    )


def correlations_table(row: Row) -> Table:
    def line(name: str) -> list[list[str]]:
        ours, symbol = row.get(name), _QUANTITIES[name]
        return [
            [
                symbol,
                estimate.name,
                estimate.source,
                "yes" if estimate.in_range else "no: " + "; ".join(estimate.outside),
                number(estimate.value),
                number(ours),
                difference(ours, estimate.value),
            ]
            for estimate in row.record.estimates
            if estimate.quantity == name
        ]

    return Table(
        ["", "Correlation", "Source", "In range", "Its value", row.record.basis, "Difference"],
        [cells for name in _QUANTITIES for cells in line(name)],
        text_columns=4,
    )
