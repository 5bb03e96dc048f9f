"""Correlations for banks of plain and finned tubes in cross-flow.

ht's bank functions guess the layout from the pitches, and its Zukauskas has 0.05 for 0.5 in one
band. So only its row correction and its digitised charts are used here.
In the worked values, `in_bank` is a flow of Pr 1 over 25 mm tubes; its pitches are over that.
"""

import math

import numpy as np
from fluids.numerics import bisplev
from ht import conv_tube_bank

from ..exchanger.duct import Fins
from ..exchanger.outer_flow import OuterFlow
from .estimate import Family

# From each Re upwards: C and m.
_INLINE = {2e5: (0.033, 0.8), 1e3: (0.27, 0.63), 1e2: (0.52, 0.5), 0.0: (0.9, 0.4)}
_STAGGERED = {2e5: (0.031, 0.8), 1e3: (0.35, 0.6), 5e2: (0.71, 0.5), 0.0: (1.04, 0.4)}


def _across(flow: OuterFlow) -> float:
    return flow.bank.transverse_pitch / flow.diameter


def _along(flow: OuterFlow) -> float:
    return flow.bank.longitudinal_pitch / flow.diameter


def _fins(flow: OuterFlow) -> Fins:
    assert flow.passage.duct.fins is not None
    return flow.passage.duct.fins


_DERIVED = {
    "charted pitch/D": lambda flow: _across(flow) if flow.bank.staggered else _along(flow),
    "transverse pitch/D": _across,
    "longitudinal pitch/D": _along,
    "staggered": lambda flow: float(flow.bank.staggered),
    "root diameter, mm": lambda flow: flow.diameter * 1e3,
    "fin pitch, mm": lambda flow: _fins(flow).pitch * 1e3,
    "fin height, mm": lambda flow: (_fins(flow).diameter - flow.diameter) * 500,
}
PLAIN, FINNED = Family[OuterFlow](_DERIVED), Family[OuterFlow](_DERIVED)
_ZUKAUSKAS = ("Zukauskas", "Zukauskas (1972)")
_GRIMISON_RANGE = {
    "reynolds": (2e3, 4e4),
    "transverse pitch/D": (1.25, 3.0),
    "longitudinal pitch/D": (1.25, 3.0),
}


@PLAIN.add("nusselt", *_ZUKAUSKAS, {"reynolds": (1.0, 2e6), "prandtl": (0.6, 500.0)})
def zukauskas_nusselt(flow: OuterFlow) -> float:
    """Nu = C Re^m Pr^0.36 (Pr/Pr_w)^0.25, times (s_t/s_l)^0.2 if staggered above Re 1,000.

    >>> flow = in_bank(1e4, staggered=True, pitches=(2, 2), rows=20)
    >>> round(zukauskas_nusselt(flow), 1)  # 0.35 × 251.2
    87.9
    """
    bank, Re = flow.bank, flow.reynolds
    bands = _STAGGERED if bank.staggered else _INLINE
    C, m = next(row for lowest, row in bands.items() if Re >= lowest)
    if bank.staggered and Re >= 1e3:
        C *= min(2.0, _across(flow) / _along(flow)) ** 0.2
    rows = conv_tube_bank.Zukauskas_tube_row_correction(bank.rows, bank.staggered, Re)
    return rows * C * Re**m * flow.prandtl**0.36 * flow.prandtl_ratio**0.25


@PLAIN.add("euler", *_ZUKAUSKAS, {"reynolds": (100.0, 1e6), "charted pitch/D": (1.25, 2.5)})
def zukauskas_euler(flow: OuterFlow) -> float:
    """Eu = rows · χ · f, from Zukauskas's charts.

    >>> flow = in_bank(13943, staggered=True, pitches=(1.91, 2.09), rows=7)
    >>> math.isclose(zukauskas_euler(flow), 7 * 1.04 * 0.35, rel_tol=0.07)  # Incropera's reading
    True
    """
    a, b, Re, charts = _across(flow), _along(flow), flow.reynolds, conv_tube_bank
    if flow.bank.staggered:
        f, curves = bisplev(Re, a, charts.dP_staggered_f_tck), (2, 3, 4, 5)
        shapes = [bisplev(a / b, 10.0**n, charts.dP_staggered_correction_tck) for n in curves]
    else:
        f, curves = bisplev(Re, b, charts.dP_inline_f_tck), (3, 4, 5, 6)
        gaps = (a - 1) / (b - 1)
        shapes = [bisplev(gaps, 10.0**n, charts.dP_inline_correction_tck) for n in curves]
    # χ has a curve for each power of ten. Between them ht's cubic is out by up to 20 times.
    return float(flow.bank.rows * np.interp(math.log10(Re), curves, shapes) * f)


@PLAIN.add("nusselt", "Grimison", "Grimison (1937)", _GRIMISON_RANGE | {"prandtl": (0.7, math.inf)})
def grimison(flow: OuterFlow) -> float:
    """Nu = 1.13 C₁ C₂ Re^m Pr^⅓, with C₁ and m by the pitches and C₂ by the rows.

    >>> flow = in_bank(1e4, staggered=False, pitches=(2, 2), rows=20)
    >>> round(grimison(flow), 1)  # his table: 1.13 × 0.229 × Re^0.632
    87.3
    """
    tables, rows = conv_tube_bank, flow.bank.rows
    fits = (tables.Grimison_C1_aligned_tck, tables.Grimison_m_aligned_tck)
    by_rows, pitches = tables.Grimson_Nl_aligned, (_along(flow), _across(flow))
    if flow.bank.staggered:
        fits = (tables.tck_Grimson_C1_staggered, tables.tck_Grimson_m_staggered)
        # ht's staggered fits have their axes the other way round, which ht itself overlooks.
        by_rows, pitches = tables.Grimson_Nl_staggered, pitches[::-1]
    C, m = (bisplev(*pitches, fit) for fit in fits)
    few_rows = by_rows[rows] if rows < 10 else 1.0
    return float(1.13 * C * few_rows * flow.reynolds**m * flow.prandtl ** (1 / 3))


@PLAIN.add(
    "nusselt", "ESDU", "ESDU 73031", {"reynolds": (10.0, 2e6), "transverse pitch/D": (1.2, 4.0)}
)
def esdu_nusselt(flow: OuterFlow) -> float:
    """Nu = a Re^m Pr^0.34 (Pr/Pr_w)^0.26 F₂.

    >>> flow = in_bank(1e4, staggered=True, pitches=(2, 2), rows=20)
    >>> round(esdu_nusselt(flow), 1)  # 0.273 × 346.7
    94.7
    """
    # ht takes equal pitches for an inline bank, and uses them for nothing else.
    pitches = (1.0, 2.0 if flow.bank.staggered else 1.0)
    wall = flow.prandtl / flow.prandtl_ratio
    return conv_tube_bank.Nu_ESDU_73031(flow.reynolds, flow.prandtl, flow.bank.rows, *pitches, wall)


@PLAIN.add("euler", "Jakob", "Jakob (1938)", _GRIMISON_RANGE)
def jakob_euler(flow: OuterFlow) -> float:
    """Eu = 4 f · rows · (μ_w/μ)^0.14, with Jakob's fit of f to Grimison's data.

    >>> flow = in_bank(1e4, staggered=True, pitches=(2, 2), rows=20)
    >>> round(jakob_euler(flow), 2)  # 4 × 0.368 × 0.2291 × 20
    6.74
    """
    a, b, Re = _across(flow), _along(flow), flow.reynolds
    f = (0.044 + 0.08 * b / (a - 1) ** (0.43 + 1.13 / b)) * Re**-0.15
    if flow.bank.staggered:
        f = (0.25 + 0.118 / (a - 1) ** 1.08) * Re**-0.16
    return 4 * f * flow.bank.rows / flow.viscosity_ratio**0.14


@FINNED.add(
    "nusselt",
    "Briggs–Young",
    "Briggs and Young (1963)",
    {
        "reynolds": (1e3, 1.8e4),
        "staggered": (1, 1),
        "root diameter, mm": (11.13, 40.89),
        "fin height, mm": (1.42, 16.57),
        "fin pitch, mm": (1.3, 4.06),
    },
)
def briggs_young(flow: OuterFlow) -> float:
    """Nu = 0.134 Re^0.681 Pr^⅓ (s/l)^0.2 (s/t)^0.1134, for a gap s, height l and thickness t.

    >>> flow = in_bank(1e4, True, (2, 2), rows=6, fins=Fins(0.045, 5e-4, 0.0025, 200))
    >>> round(briggs_young(flow), 1)  # 0.134 × 529.7 × 0.7248 × 1.170
    60.2
    """
    fins = _fins(flow)
    gap, height = fins.pitch - fins.thickness, (fins.diameter - flow.diameter) / 2
    shape = (gap / height) ** 0.2 * (gap / fins.thickness) ** 0.1134
    return 0.134 * flow.reynolds**0.681 * flow.prandtl ** (1 / 3) * shape


@FINNED.add(
    "euler",
    "ESDU high fins",
    "ESDU 86022",
    {
        "reynolds": (5e3, 5e4),
        "staggered": (1, 1),
        "fin height, mm": (8.5, 15.9),
        "fin pitch, mm": (2.3, 6.35),
    },
)
def esdu_finned_euler(flow: OuterFlow) -> float:
    """Eu = 1 + σ² + rows · 4.567 Re^−0.242 (A/A₀)^0.504 (s_t/D)^−0.376 (s_l/D)^−0.546.

    >>> flow = in_bank(1e4, True, (2, 2), rows=6, fins=Fins(0.045, 5e-4, 0.0025, 200))
    >>> round(esdu_finned_euler(flow), 1)  # 1 + 0.42² + 6 × 0.9215
    6.7
    """
    duct, bank = flow.passage.duct, flow.bank
    finning = duct.outer_surface / (math.pi * flow.diameter)
    row = 4.567 * flow.reynolds**-0.242 * finning**0.504 * _across(flow) ** -0.376
    open_part = bank.gap(duct.blockage) / bank.transverse_pitch
    return 1 + open_part**2 + bank.rows * row * _along(flow) ** -0.546
