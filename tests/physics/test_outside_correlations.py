"""Every branch of the shell and bank correlations, against values worked out another way."""

import math
from functools import partial

import fluids
import ht
import pytest
import states
from fluids.numerics import bisplev

from tubecfd.physics.correlations import bank as banks
from tubecfd.physics.correlations import shell as shells
from tubecfd.physics.exchanger.arrangement import Baffles, Bank
from tubecfd.physics.exchanger.duct import Fins
from tubecfd.physics.exchanger.outer_flow import OuterFlow, Passage

in_bank = partial(states.in_bank, prandtl=7.0)
in_shell = partial(states.in_shell, prandtl=7.0)


@pytest.mark.parametrize("reynolds", [50, 700, 1e4, 5e5])
@pytest.mark.parametrize("rows", [4, 20])
def test_staggered_zukauskas_agrees_with_ht_where_ht_guesses_right(reynolds, rows):
    flow = in_bank(reynolds, True, (2, 1.6), rows=rows, prandtl_ratio=2.0)
    assert banks.zukauskas_nusselt(flow) == pytest.approx(
        ht.Nu_Zukauskas_Bejan(reynolds, 7, rows, 0.04, 0.05, 3.5)
    )


@pytest.mark.parametrize("reynolds", [50, 1e4, 5e5])
def test_inline_zukauskas_follows_the_users_layout_whatever_the_pitches(reynolds):
    flow = in_bank(reynolds, False, (2, 1.6))
    assert banks.zukauskas_nusselt(flow) == pytest.approx(
        ht.Nu_Zukauskas_Bejan(reynolds, 7, 20, 0.05, 0.05)
    )


def test_inline_zukauskas_has_the_square_root_in_its_middle_band():
    assert banks.zukauskas_nusselt(in_bank(400, False)) == pytest.approx(0.52 * 20 * 7**0.36)


def test_a_staggered_bank_with_equal_pitches_stays_staggered():
    assert banks.zukauskas_nusselt(in_bank(1e4, True)) == pytest.approx(0.35 * 1e4**0.6 * 7**0.36)
    nearly = ht.dP_Zukauskas(1e4, 20, 0.05, 0.050001, 0.025, 2.0, 1.0)
    assert banks.zukauskas_euler(in_bank(1e4, True)) == pytest.approx(nearly, rel=1e-3)


def test_zukauskas_pressure_drop():
    # Incropera's staggered example reads χ = 1.04 from the printed chart, and ht has digitised f.
    f = bisplev(13943, 0.0313 / 0.0164, ht.conv_tube_bank.dP_staggered_f_tck)
    euler = banks.zukauskas_euler(in_bank(13943, True, (31.3 / 16.4, 34.3 / 16.4), 7))
    assert euler == pytest.approx(7 * 1.04 * f, rel=0.02)
    inline = ht.dP_Zukauskas(1e4, 20, 0.05, 0.05, 0.025, 2.0, 1.0)
    assert banks.zukauskas_euler(in_bank(1e4, False)) == pytest.approx(inline)


@pytest.mark.parametrize(("staggered", "along"), [(True, 0.043), (True, 0.032), (False, 0.04)])
def test_zukauskas_pressure_drop_has_no_hump_between_his_curves(staggered, along):
    heads = [
        banks.zukauskas_euler(in_bank(reynolds, staggered, (2, along / 0.025)))
        for reynolds in (1e4, 4e4, 7e4, 3e5)
    ]
    assert 0.35 * heads[0] < min(heads)
    assert heads[0] > heads[1] > heads[2]


def test_a_close_staggered_bank_is_narrowest_on_the_diagonal():
    assert Bank(True, 2, 0.08, 0.03).gap(0.025) == pytest.approx(0.05)
    assert Bank(False, 2, 0.08, 0.03).gap(0.025) == pytest.approx(0.055)


def test_finned_bank_agrees_with_ht():
    sizes = {
        "tube_diameter": 0.0254,
        "fin_thickness": 4e-4,
        "pitch_normal": 0.06,
        "pitch_parallel": 0.052,
    }
    cooler = fluids.AirCooledExchanger(
        4, 1, 20, 3.0, fin_interval=0.0025, fin_height=0.015, corbels=True, **sizes
    )
    finned = states.duct(0.0254, 3.0, Fins(0.0554, 4e-4, 0.0025, 1e9))
    passage = Passage(Bank(True, 4, 0.06, 0.052), finned, 80)
    assert finned.outer_surface / (math.pi * 0.0254) == pytest.approx(cooler.A_increase)
    flux = 20 / passage.area
    flow = OuterFlow(flux * 0.0254 / 2e-5, 0.8, passage)
    areas = (cooler.A, passage.area, cooler.A_increase, cooler.A_fin, cooler.A_tube_showing)
    film = ht.h_Briggs_Young(20, *areas, 0.0254, 0.0554, 4e-4, 0.0021, 1.0, 1000, 2e-5, 0.025, 1e9)
    assert banks.briggs_young(flow) * 0.025 / 0.0254 == pytest.approx(
        film / cooler.A_increase, rel=1e-5
    )
    drop = ht.dP_ESDU_high_fin(
        20, passage.area, cooler.A_increase, passage.area / 3.6, 0.0254, 0.052, 0.06, 4, 1.0, 2e-5
    )
    assert banks.esdu_finned_euler(flow) * flux**2 / 2 == pytest.approx(drop)


def test_bells_corrections_on_serths_example():
    factors = shells.bell_factors(in_shell(30622))
    assert [factors[name] for name in ("window", "leakage", "bypass")] == pytest.approx(
        [1.123, 0.479, 0.863], abs=0.002
    )


@pytest.mark.parametrize("layout", ["triangular", "rotated_square", "square"])
@pytest.mark.parametrize("edge", [10, 100, 1000, 10000])
def test_taboreks_bands_meet(layout, edge):
    # The bands are fits to one curve, so a mistyped constant shows as a step.
    below, above = (shells.ideal_bank(layout, 1.25, edge * side) for side in (0.9999, 1.0001))
    assert below == pytest.approx(above, rel=0.06)


@pytest.mark.parametrize(
    ("layout", "across", "along"), [("triangular", 1, 0.866), ("square", 1, 1)]
)
def test_taboreks_ideal_bank_is_near_zukauskas(layout, across, along):
    j, _ = shells.ideal_bank(layout, 1.33, 2e4)
    bank = in_bank(2e4, layout != "square", (across * 1.33, along * 1.33))
    assert j * 2e4 * 7 ** (1 / 3) == pytest.approx(banks.zukauskas_nusselt(bank), rel=0.08)


def test_laminar_bell_delaware_without_gaps():
    """Taborek's formulas at Re 50, in dimensional form, for a fluid with ρ = μ = 1."""
    flow = in_shell(50, length=1.0, baffles=Baffles(3, 0.2, 0.25, 0.0, 0.0, 0.0))
    area = 0.2 * (0.03404 + 0.42951 * 0.2)
    mass = 50 / 0.0254 * area
    angle = 2 * math.acos(0.244475 / 0.42951)
    in_window = (angle - math.sin(angle)) / (2 * math.pi)
    window = (
        0.48895**2 / 8 * (2 * math.pi / 3 - math.sqrt(0.75)) - 124 * in_window * math.pi * 0.0127**2
    )
    diameter = 4 * window / (math.pi * 0.0254 * 124 * in_window + 0.48895 * 2 * math.pi / 3)
    rows, window_rows = 0.244475 / 0.03175, 0.8 / 0.03175 * 0.1222375
    bypass = 0.2 * 0.03404 / area
    f = 32.1 * 1.064 ** (6.3 / (1 + 0.14 * 50**0.378)) * 50**-0.963
    crossing = 2 * f * rows * (mass / area) ** 2 * math.exp(-4.5 * bypass)
    flux = mass / math.sqrt(area * window)
    turning = 26 * flux * (window_rows / 0.00635 + 0.2 / diameter**2) + flux**2
    drop = 2 * crossing + 3 * turning + 2 * crossing * (1 + window_rows / rows) * 0.2 / 0.3
    assert shells.bell_euler(flow) * (mass / area) ** 2 / 2 == pytest.approx(drop, rel=1e-4)

    slowest = (10 / (4 * (rows + window_rows))) ** 0.18
    assert shells.bell_factors(flow) == pytest.approx(
        {
            "window": 0.55 + 0.72 * (1 - 2 * in_window),
            "leakage": 1,
            "bypass": math.exp(-1.35 * bypass),
            "end spaces": (2 + 2 * 1.5 ** (2 / 3)) / 5,
            "laminar": slowest + (20 - 50) / 80 * (slowest - 1),
        },
        rel=1e-4,
    )


def test_kerns_pressure_drop_agrees_with_ht_on_a_square_pitch():
    flow = in_shell(30622, viscosity_ratio=2.0)
    flux = 30622 * 4e-4 / 0.0254
    expected = ht.dP_Kern(
        flux * flow.passage.area, 800, 4e-4, 0.48895, 0.09779, 0.03175, 0.0254, 42, 2e-4
    )
    assert shells.kern_euler(flow) * flux**2 / 1600 == pytest.approx(expected)


def test_kern_takes_the_triangular_pitchs_own_diameter():
    # Kern's table for 1 in tubes on a 1¼ in pitch: 0.99 in square, and 0.72 in triangular.
    square, triangular = (in_shell(3e4, layout=name) for name in ("square", "triangular"))
    assert shells.kern_reynolds(triangular) / shells.kern_reynolds(square) == pytest.approx(
        0.72 / 0.99, rel=0.01
    )


@pytest.mark.parametrize("reynolds", [500, 2e4])
def test_shell_without_baffles(reynolds):
    flow = in_shell(reynolds, baffles=None)
    diameter = (0.48895**2 - 124 * 0.0254**2) / (124 * 0.0254)
    # Donohue's formula in its metric form.
    assert shells.donohue(flow) == pytest.approx(
        1.16 * (diameter * reynolds) ** 0.6 * 7**0.33, rel=1e-3
    )
    on_duct = reynolds * diameter / 0.0254
    friction = 64 / on_duct if on_duct < 2000 else 0.3164 * on_duct**-0.25
    assert shells.along_the_tubes(flow) == pytest.approx(friction * 4.2672 / diameter, rel=0.02)


@pytest.mark.parametrize(
    ("staggered", "across", "along", "C", "m"),
    [(False, 1.25, 2, 0.418, 0.570), (False, 2, 1.25, 0.100, 0.704), (True, 1.5, 2, 0.416, 0.568)],
)
def test_grimison_follows_his_table_with_each_pitch_in_its_place(staggered, across, along, C, m):
    flow = in_bank(1e4, staggered, (across, along))
    assert banks.grimison(flow) == pytest.approx(1.13 * C * 1e4**m * 7 ** (1 / 3), rel=0.03)


def test_esdu_follows_the_users_layout():
    for staggered, a, m in [(True, 0.273, 0.635), (False, 0.211, 0.651)]:
        for along in (0.04, 0.05):
            flow = in_bank(1e4, staggered, (2, along / 0.025))
            assert banks.esdu_nusselt(flow) == pytest.approx(a * 1e4**m * 7**0.34)


@pytest.mark.parametrize("staggered", [True, False])
def test_jakobs_fit_is_near_zukauskass_charts(staggered):
    flow = in_bank(1e4, staggered)
    assert banks.jakob_euler(flow) == pytest.approx(banks.zukauskas_euler(flow), rel=0.15)
