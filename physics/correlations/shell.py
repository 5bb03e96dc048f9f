"""Correlations for the shell side: without baffles, by Kern, and by Bell–Delaware.

In the worked values, `in_shell` is a flow of Pr 1 in the shell of Serth's (2007) example 6.1.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import fluids
from ht import conv_tube_bank

from ..exchanger.arrangement import Baffles, Shell
from ..exchanger.outer_flow import OuterFlow, Passage
from .estimate import Family

UNBAFFLED = Family[OuterFlow]()
BAFFLED = Family[OuterFlow](
    {"baffle_cut": lambda s: _baffles(s.shell).cut, "Kern's Re": lambda s: kern_reynolds(s)}
)
_BELL = ("Bell–Delaware", "Bell (1963) and Taborek (1983), as Serth (2007) gives them")
_BELL_RANGE = {"reynolds": (1.0, 1e5), "baffle_cut": (0.15, 0.45)}


def hydraulic_diameter(flow: OuterFlow) -> float:
    """Of a shell without baffles, with the tubes' perimeter."""
    return 4 * flow.passage.area / (flow.passage.tubes * math.pi * flow.diameter)


@UNBAFFLED.add("nusselt", "Donohue", "Donohue (1949)", {"reynolds": (200.0, 2e4)})
def donohue(flow: OuterFlow) -> float:
    """Nu = 0.128 (D_e/inch)^0.6 Re^0.6 Pr^0.33 (μ/μ_w)^0.14.

    >>> round(donohue(in_shell(1e4, baffles=None)), 1)  # its metric form, 1.16 (0.0505 Re)^0.6
    48.6
    """
    size = (hydraulic_diameter(flow) / 0.0254) ** 0.6
    return 0.128 * size * flow.reynolds**0.6 * flow.prandtl**0.33 * flow.viscosity_ratio**0.14


@UNBAFFLED.add("euler", "Smooth duct", "Colebrook (1939); hydraulic diameter", {})
def along_the_tubes(flow: OuterFlow) -> float:
    """Eu = f·L/D_h, with a smooth pipe's f.

    >>> round(along_the_tubes(in_shell(500, baffles=None)), 2)  # 64/994.2 × 84.49
    5.44
    """
    diameter = hydraulic_diameter(flow)
    friction = fluids.friction_factor(flow.reynolds * diameter / flow.diameter)
    return friction * flow.passage.duct.length / diameter


def _baffles(shell: Shell) -> Baffles:
    assert shell.baffles is not None
    return shell.baffles


# Taborek's (1983) fits to the ideal bank: a3, a4, b3 and b4; then, from each Re upwards, a1, a2,
# b1 and b2.
_PITCH_POWERS = {
    "triangular": (1.450, 0.519, 7.00, 0.500),
    "rotated_square": (1.930, 0.500, 6.59, 0.520),
    "square": (1.187, 0.370, 6.30, 0.378),
}
_IDEAL_BANK = {
    "triangular": {
        1e4: (0.321, -0.388, 0.372, -0.123),
        1e3: (0.321, -0.388, 0.486, -0.152),
        1e2: (0.593, -0.477, 4.570, -0.476),
        1e1: (1.360, -0.657, 45.10, -0.973),
        0.0: (1.400, -0.667, 48.00, -1.000),
    },
    "rotated_square": {
        1e4: (0.370, -0.396, 0.303, -0.126),
        1e3: (0.370, -0.396, 0.333, -0.136),
        1e2: (0.730, -0.500, 3.500, -0.476),
        1e1: (1.498, -0.656, 26.20, -0.913),
        0.0: (1.550, -0.667, 32.00, -1.000),
    },
    "square": {
        1e4: (0.370, -0.395, 0.391, -0.148),
        1e3: (0.107, -0.266, 0.0815, 0.022),
        1e2: (0.408, -0.460, 6.090, -0.602),
        1e1: (0.900, -0.631, 32.10, -0.963),
        0.0: (0.970, -0.667, 35.00, -1.000),
    },
}
_ROW_SPACING = {"square": 1.0, "rotated_square": math.sqrt(0.5)}


def ideal_bank(layout: str, pitch_ratio: float, Re: float) -> tuple[float, float]:
    """Colburn's j and Taborek's f. Concentric rings are taken as triangular."""
    layout = layout if layout in _IDEAL_BANK else "triangular"
    (a3, a4, b3, b4), bands = _PITCH_POWERS[layout], _IDEAL_BANK[layout]
    a1, a2, b1, b2 = next(row for lowest, row in bands.items() if Re >= lowest)
    closeness = 1.33 / pitch_ratio
    j = a1 * closeness ** (a3 / (1 + 0.14 * Re**a4)) * Re**a2
    return j, b1 * closeness ** (b3 / (1 + 0.14 * Re**b4)) * Re**b2


@dataclass(frozen=True)
class Streams:
    """The geometry of the Bell–Delaware method. Areas are over the cross-flow area."""

    crossflow_tubes: float
    crossflow_rows: float
    window_rows: float
    window_area: float
    window_diameter: float
    tube_leak: float
    shell_leak: float
    bypass: float
    end_spacing: float


@lru_cache(maxsize=64)
def bell_streams(passage: Passage) -> Streams:
    shell, outer, tubes = passage.around, passage.duct.outer_diameter, passage.tubes
    assert isinstance(shell, Shell)
    baffles = _baffles(shell)
    between_tips = shell.diameter * (1 - 2 * baffles.cut)
    at_tubes = 2 * math.acos(min(1.0, between_tips / max(2 * shell.outermost, 1e-9)))
    at_shell = 2 * math.acos(1 - 2 * baffles.cut)
    in_window = (at_tubes - math.sin(at_tubes)) / (2 * math.pi)
    row = shell.pitch * _ROW_SPACING.get(shell.layout, math.sqrt(3) / 2)
    window = shell.diameter**2 * (at_shell - math.sin(at_shell)) / 8
    window -= tubes * in_window * math.pi * outer**2 / 4
    wetted = math.pi * outer * tubes * in_window + shell.diameter * at_shell
    return Streams(
        crossflow_tubes=1 - 2 * in_window,
        crossflow_rows=between_tips / row,
        window_rows=0.8 * baffles.cut * shell.diameter / row,
        window_area=window / passage.area,
        window_diameter=4 * window / wetted,
        tube_leak=math.pi * outer * baffles.tube_gap * tubes * (1 - in_window) / passage.area,
        shell_leak=shell.diameter * baffles.shell_gap * (math.pi - at_shell / 2) / passage.area,
        bypass=baffles.spacing * (shell.diameter - 2 * shell.outermost - outer) / passage.area,
        end_spacing=(passage.duct.length - (baffles.count - 1) * baffles.spacing) / 2,
    )


def _bypass(flow: OuterFlow, strength: float) -> float:
    sealed = min(1.0, 2 * _baffles(flow.shell).sealing_strips) ** (1 / 3)
    return math.exp(-strength * bell_streams(flow.passage).bypass * (1 - sealed))


def bell_factors(flow: OuterFlow) -> dict[str, float]:
    """The corrections to the ideal bank's coefficient."""
    s, baffles, laminar = bell_streams(flow.passage), _baffles(flow.shell), flow.reynolds < 100
    leakage = 1.0
    if s.tube_leak + s.shell_leak:
        leakage = conv_tube_bank.baffle_leakage_Bell(s.shell_leak, s.tube_leak, 1.0, "HEDH")
    rows = (baffles.count + 1) * (s.crossflow_rows + s.window_rows)
    return {
        "window": conv_tube_bank.baffle_correction_Bell(s.crossflow_tubes, "HEDH"),
        "leakage": leakage,
        "bypass": _bypass(flow, 1.35 if laminar else 1.25),
        "end spaces": conv_tube_bank.unequal_baffle_spacing_Bell(
            baffles.count, baffles.spacing, s.end_spacing, s.end_spacing, laminar
        ),
        "laminar": conv_tube_bank.laminar_correction_Bell(flow.reynolds, rows),
    }


@BAFFLED.add("nusselt", *_BELL, _BELL_RANGE)
def bell_nusselt(flow: OuterFlow) -> float:
    """Nu = j Re Pr^⅓ (μ/μ_w)^0.14 · J_c J_l J_b J_s J_r.

    >>> round(bell_nusselt(in_shell(30622)))  # 0.006317 Re × 1.123 × 0.479 × 0.863 × 0.991
    89
    """
    j, _ = ideal_bank(flow.shell.layout, flow.shell.pitch / flow.diameter, flow.reynolds)
    ideal = j * flow.reynolds * flow.prandtl ** (1 / 3) * flow.viscosity_ratio**0.14
    return ideal * math.prod(bell_factors(flow).values())


@BAFFLED.add("euler", *_BELL, _BELL_RANGE)
def bell_euler(flow: OuterFlow) -> float:
    """Cross-flow, windows and the two end spaces, with leakage and bypass.

    >>> math.isclose(bell_euler(in_shell(30622)) * 148.9, 7630, rel_tol=0.05)  # Serth's Δp, in Pa
    True
    """
    s, shell, Re = bell_streams(flow.passage), flow.shell, flow.reynolds
    baffles, laminar = _baffles(shell), Re < 100
    _, f = ideal_bank(shell.layout, shell.pitch / flow.diameter, Re)
    crossing = 4 * f * s.crossflow_rows / flow.viscosity_ratio**0.14
    crossing *= _bypass(flow, 4.5 if laminar else 3.7)
    window = (2 + 0.6 * s.window_rows) / s.window_area
    if laminar:
        drag = (
            s.window_rows / (shell.pitch - flow.diameter) + baffles.spacing / s.window_diameter**2
        )
        window = 52 * flow.diameter * drag / (Re * math.sqrt(s.window_area)) + 2 / s.window_area
    leak = s.tube_leak + s.shell_leak
    at_shell = 1 + (s.shell_leak / leak if leak else 0.0)
    leakage = math.exp(-1.33 * at_shell * leak ** (0.8 - 0.15 * at_shell))
    ends = 2 * crossing * (1 + s.window_rows / s.crossflow_rows)
    ends *= (baffles.spacing / s.end_spacing) ** (1.0 if laminar else 1.8)
    return ((baffles.count - 1) * crossing + baffles.count * window) * leakage + ends


def _kern_scales(flow: OuterFlow) -> tuple[float, float]:
    """Kern's equivalent diameter, and his mass flux over ours."""
    shell, outer = flow.shell, flow.diameter
    # ht's dP_Kern takes the square pitch's diameter for every layout.
    cell = shell.pitch**2 * (1 if "square" in shell.layout else math.sqrt(3) / 2)
    area = shell.diameter * (1 - outer / shell.pitch) * _baffles(shell).spacing
    return 4 * cell / (math.pi * outer) - outer, flow.passage.area / area


def kern_reynolds(flow: OuterFlow) -> float:
    diameter, flux = _kern_scales(flow)
    return flow.reynolds * flux * diameter / flow.diameter


@BAFFLED.add("nusselt", "Kern", "Kern (1950)", {"Kern's Re": (2e3, 1e6), "baffle_cut": (0.2, 0.3)})
def kern_nusselt(flow: OuterFlow) -> float:
    """Nu_e = 0.36 Re_e^0.55 Pr^⅓ (μ/μ_w)^0.14, on the equivalent diameter.

    >>> round(kern_nusselt(in_shell(1e4)), 1)  # 0.36 × 12,136^0.55 × 25.4/25.13
    64.1
    """
    nusselt = 0.36 * kern_reynolds(flow) ** 0.55 * flow.prandtl ** (1 / 3)
    return nusselt * flow.viscosity_ratio**0.14 * flow.diameter / _kern_scales(flow)[0]


@BAFFLED.add("euler", "Kern", "Kern (1950)", {"Kern's Re": (10.0, 1e6), "baffle_cut": (0.2, 0.3)})
def kern_euler(flow: OuterFlow) -> float:
    """Δp = f G² D_s (N_b + 1) / [2ρ D_e (μ/μ_w)^0.14], with f from Kern's chart.

    >>> round(kern_euler(in_shell(7e4)), -1)  # the chart's 0.206 × 1.2265² × 43 × 19.46
    260.0
    """
    diameter, flux = _kern_scales(flow)
    friction = conv_tube_bank.Kern_f_Re(min(max(kern_reynolds(flow), 10.0), 1e6))
    crossings = (_baffles(flow.shell).count + 1) * flow.shell.diameter / diameter
    return friction * flux**2 * crossings / flow.viscosity_ratio**0.14
