"""The blocks of docs/validation.md that are about bundles, banks and shells."""

import numpy as np
import pandas as pd

from tubecfd.meshing.jobs import REFINEMENT
from tubecfd.post.report import charts

from .evidence import record
from .tables import ROOT, gci, signed, table

# Kays and London's Nu, and Eu of one row, at Re 1,885, 5,027 and 12,566; from a transcription.
MEASURED = {
    "staggered": [(27.9, 0.490), (50.2, 0.421), (84.5, 0.346)],
    "inline": [(16.1, 0.258), (45.7, 0.353), (84.2, 0.317)],
}


def _record_bundles(summary: pd.DataFrame) -> None:
    """The error in the number of transfer units, which is that of the film's coefficient."""
    summary = summary.assign(
        units=-np.log1p(-summary.rise / (summary.steam_temperature_K - summary.inlet_temperature_K))
    )
    lines = []
    for _, own in summary.groupby("inside.fluid"):
        tube, *bundles = own.units
        kind = "laminar bundle" if own.turbulence_model.iloc[0] == "laminar" else "plain bundle"
        lines += [
            {
                "kind": kind,
                "refinement": refinement,
                "friction_factor": 0,
                "nusselt": abs(units / tube - 1),
            }
            for refinement, units in zip(REFINEMENT.values(), bundles, strict=True)
        ]
    record("meshes", pd.DataFrame(lines).groupby(["kind", "refinement"], as_index=False).max())


def bundle_against_tube(summary: pd.DataFrame) -> str:
    summary = summary.assign(rise=summary.outlet_temperature_K - summary.inlet_temperature_K)
    _record_bundles(summary)
    rows = []
    for fluid, own in summary.groupby("inside.fluid"):
        tube, *bundles = own.rise
        by_hand = own.outlet_temperature_1d_K.iloc[0] - own.inlet_temperature_K.iloc[0]
        rows.append(
            [fluid, f"{tube:.1f} K", *(signed(rise / tube - 1, 1) for rise in (*bundles, by_hand))]
        )
    return table(["Properties", "One tube", "Bundle, `coarse`", "`medium`", "`fine`", "1D"], rows)


def measured_banks(summary: pd.DataFrame) -> str:
    lines = []
    for layout, own in summary.groupby("bank.layout", sort=False):
        for row, (nusselt, euler) in zip(own.itertuples(), MEASURED[layout], strict=True):
            line = {"bank": f"{layout} {row.turbulence_model}", "reynolds": round(row.reynolds)}
            line |= {"prandtl": row.prandtl, "transverse_pitch": 1.5, "longitudinal_pitch": 1.25}
            line["nusselt_error"] = row.nusselt / nusselt - 1
            lines.append(line | {"friction_factor_error": row.outside_euler / 15 / euler - 1})
    record("banks", errors := pd.DataFrame(lines))
    return table(
        ["Bank", "Re", "Nu", "Eu"],
        (
            [
                e.bank.split()[0],
                f"{e.reynolds:,}",
                signed(e.nusselt_error),
                signed(e.friction_factor_error),
            ]
            for e in errors.itertuples()
        ),
    )


def _draw_banks(summary: pd.DataFrame) -> None:
    canvas, axes = charts.panels(
        [("Re", "Nu over Zukauskas's"), ("Re", "Pressure drop over Zukauskas's")], 3.8
    )
    for axis, name, target in zip(axes, ("nusselt", "euler"), (0.15, 0.25), strict=True):
        axis.axhspan(1 - target, 1 + target, color="#dde2e7", label="target")
        for index, (study, own) in enumerate(summary.groupby("study", sort=False)):
            factor = own[f"outside_{name}_factor"]
            error = own[f"outside_{name}_factor_error"].fillna(0)
            axis.errorbar(
                own.reynolds,
                factor,
                error,
                capsize=4,
                label=study.replace("_", " "),
                **charts.points(index),
            )
        axis.set_ylim(0, 1.6)
        charts.logarithmic(axis, "x")
    axes[0].legend(ncols=2)
    canvas.savefig(ROOT / "docs/pictures/banks.png", dpi=90)


def banks(summary: pd.DataFrame) -> str:
    _draw_banks(summary)
    rows = [
        [
            row.study.replace("_", " "),
            f"{float(f'{row.reynolds:.2g}'):,.0f}",
            f"{row.cells:,}",
            signed(row.nusselt / row.nusselt_1d - 1),
            gci(row, "nusselt"),
            signed(row.pressure_drop_Pa / row.pressure_drop_1d_Pa - 1),
            gci(row, "pressure_drop"),
            f"{row.energy_imbalance:.2%}",
        ]
        for _, row in summary.iterrows()
    ]
    return table(["Bank", "Re", "Cells", "Nu", "GCI", "Δp", "GCI", "Energy imbalance"], rows)


def baffled_shell(summary: pd.DataFrame) -> str:
    def beside(value: float, by_hand: float) -> str:
        return f"{value:,.0f} ({signed(value / by_hand - 1)})"

    rows = [
        [
            f"{row.turbulence_model}, {row.cells:,} cells",
            beside(row.outside_coefficient_W_m2K, row.outside_coefficient_1d_W_m2K),
            gci(row, "outside_coefficient"),
            beside(row.pressure_drop_Pa, row.pressure_drop_1d_Pa),
            gci(row, "pressure_drop"),
        ]
        for _, row in summary[summary.status == "ok"].iterrows()
    ]
    first = summary.iloc[0]
    rows.append(
        [
            "Bell–Delaware",
            f"{first.outside_coefficient_1d_W_m2K:,.0f}",
            "",
            f"{first.pressure_drop_1d_Pa:,.0f}",
            "",
        ]
    )
    return table(["", "Coefficient, W/m²K", "GCI", "Δp, Pa", "GCI"], rows)
