"""The blocks of docs/validation.md that are about the inside of one tube."""

import json

import pandas as pd

from tubecfd import api
from tubecfd.geometry.tube import Oval, Tube
from tubecfd.post import charts
from tubecfd.post.model_errors import ERRORS_FILE

from .tables import ROOT, gci, signed, span, table

# Pirozzoli and others (2021, 2022).
DNS_FRICTION = {17000: 0.02716, 44000: 0.02136}
DNS_NUSSELT = {(17000, 1): 55.37, (17000, 4): 103.3, (44000, 1): 116.6, (44000, 4): 229.7}
# The mean Nu of the Graetz problem's series, at x/(D·Re·Pr) = 0.001, 0.01, 0.05 and 0.1.
GRAETZ = [15.384, 7.155, 4.641, 4.156]
QUANTITIES = ("friction_factor", "nusselt")
TARGETS = {"friction_ratio": 0.10, "nusselt_ratio": 0.15}


def exact(summary: pd.DataFrame) -> str:
    circle, oval = (row for _, row in summary[summary.study == "developed"].iterrows())
    graetz = summary[summary.study == "graetz"]
    # The ellipse's exact values are on its hydraulic diameter and its own velocity.
    size = 2 * (Tube(0.024, 0.002, oval=Oval(0.5)).semi_axes[0] / 0.01) ** 2 / 4
    errors = {
        "Round tube: f·Re = 64, Nu = 48/11": (
            circle.friction_factor * circle.reynolds / 64,
            circle.nusselt * 11 / 48,
        ),
        "Ellipse of aspect 0.5: f·Re = 67.293, Nu = 4.558": (
            oval.friction_factor * oval.reynolds * size**3 / 67.293,
            oval.nusselt * size / 4.558,
        ),
    }
    rows = [[name, *(signed(ratio - 1, 2) for ratio in ratios)] for name, ratios in errors.items()]
    friction, heat = graetz.friction_factor * graetz.reynolds / 64, graetz.nusselt / GRAETZ
    rows.append(
        ["Graetz problem, x/(D·Re·Pr) from 0.001 to 0.1", span(friction - 1, 2), span(heat - 1, 2)]
    )
    return table(["Laminar case", "f", "Nu"], rows)


def spiral(summary: pd.DataFrame) -> str:
    def line(row: pd.Series, quantity: str) -> list[str]:
        state = {"reynolds": 2e4, "prandtl": row.prandtl, "depth": 0.04, "pitch": 0.9}
        by_hand = [
            api.correlation(name, quantity, **state)
            for name in ("Vicente", "Ravigururajan–Bergles")
        ]
        return [
            f"Nu at Pr {row.prandtl:g}" if quantity == "nusselt" else "f",
            f"{row[quantity]:.4g}",
            gci(row, quantity),
            *(
                signed(row[quantity] / c.value - 1) if c.in_range else "out of range"
                for c in by_hand
            ),
        ]

    lines = [
        line(summary.iloc[0], "friction_factor"),
        *(line(r, "nusselt") for _, r in summary.iterrows()),
    ]
    return table(
        ["", "Fine mesh", "GCI", "Against Vicente", "Against Ravigururajan–Bergles"], lines
    )


def _against_vicente(row: pd.Series) -> pd.Series:
    reynolds = row.reynolds_requested
    shape = {
        "depth": row["tube.corrugation.depth_m"] / 0.1,
        "pitch": {"close": 0.6, "middle": 0.9, "wide": 1.2}[row.tube],
    }
    f, Nu = (
        api.correlation("Vicente", q, reynolds=reynolds, prandtl=4, **shape).value
        for q in QUANTITIES
    )
    ratios = f / DNS_FRICTION[reynolds], Nu / DNS_NUSSELT[reynolds, 4]
    wanted = dict(zip((*QUANTITIES, *TARGETS), (f, Nu, *ratios), strict=True))
    wanted["performance_factor"] = ratios[1] / ratios[0] ** (1 / 3)
    return pd.Series({name: row[name] / value - 1 for name, value in wanted.items()})


def _draw_models(errors: pd.DataFrame) -> None:
    canvas, (axes,) = charts.panels([("Error in f/f₀, %", "Error in Nu/Nu₀, %")], 5)
    f, Nu = (100 * target for target in TARGETS.values())
    axes.fill_between([-f, f], -Nu, Nu, color="#dde2e7", label="target")
    for index, (model, own) in enumerate(errors.groupby("model", sort=False)):
        axes.plot(
            *(100 * own[name] for name in TARGETS),
            linestyle="",
            label=model,
            **charts.points(index),
        )
    axes.legend()
    canvas.savefig(ROOT / "docs/pictures/turbulence_models.png", dpi=90)


def turbulence_models(summary: pd.DataFrame) -> str:
    good = summary[summary.status == "ok"]
    smooth, shaped = (good[good.study == name] for name in ("dns", "vicente"))
    friction = smooth.friction_factor / smooth.reynolds_requested.map(DNS_FRICTION) - 1
    heat = (
        smooth.nusselt / [DNS_NUSSELT[r.reynolds_requested, r.prandtl] for r in smooth.itertuples()]
        - 1
    )
    errors = shaped.apply(_against_vicente, axis=1).assign(model=shaped.turbulence)
    _draw_models(errors)
    rows, quoted = [], {}
    for model, own in errors.groupby("model", sort=False):
        scaled = own[list(TARGETS)] / list(TARGETS.values())
        score, on_dns = (scaled**2).mean(axis=None) ** 0.5, smooth.turbulence == model
        cells = [
            span(friction[on_dns]),
            span(heat[on_dns]),
            *(span(own[name]) for name in (*TARGETS, "performance_factor")),
        ]
        rows.append(
            (
                score,
                [
                    model,
                    *cells,
                    f"{(scaled.abs() <= 1).all(axis=1).sum()} of {len(own)}",
                    f"{score:.2f}",
                ],
            )
        )
        quoted[model] = {
            name: [round(own[name].min(), 3), round(own[name].max(), 3)]
            for name in (*TARGETS, "performance_factor")
        }
    ERRORS_FILE.write_text(json.dumps(quoted, indent=1) + "\n")
    headers = [
        "Model",
        "Smooth f",
        "Smooth Nu",
        "Spiral f/f₀",
        "Spiral Nu/Nu₀",
        "Heat at equal power",
        "Points on target",
        "Score",
    ]
    return table(headers, [line for _, line in sorted(rows)])


def envelope(summary: pd.DataFrame) -> str:
    return (
        f"{(summary.status == 'ok').sum()} of {len(summary)} cases are `ok`. Energy balances "
        f"within {summary.energy_imbalance.max():.2%}, and Re is within "
        f"{summary.reynolds_error.max():.2%}."
    )


def march_against_3d(summary: pd.DataFrame) -> str:
    duty, drop = (
        summary[c].iloc[0] / summary[c].iloc[1] - 1 for c in ("duty_W", "pressure_drop_Pa")
    )
    return f"The march is {signed(duty)} from the whole tube in duty, and {signed(drop)} in Δp."
