import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from states import WATER

from tubecfd.physics.correlations import plain_tube as plain
from tubecfd.physics.correlations import shaped_tube as shaped
from tubecfd.physics.correlations.condensation import horizontal_film, vertical_film
from tubecfd.physics.correlations.inside import correlation_law, estimates
from tubecfd.physics.correlations.periodic_law import Point, periodic_law
from tubecfd.physics.exchanger.duct import Shape
from tubecfd.physics.exchanger.tube_flow import TubeFlow

SPIRAL = Shape("spiral", depth=0.04, pitch=0.9)


@pytest.mark.parametrize(
    ("correlation", "flow", "expected"),
    [
        # Worked by hand from the published formulas.
        (plain.petukhov_corrected, TubeFlow(1e5, 1, gas=True, temperature_ratio=0.5), 0.01679),
        (plain.gnielinski, TubeFlow(1e5, 1), 222.6),
        (plain.gnielinski_corrected, TubeFlow(1e5, 1, gas=True, temperature_ratio=0.5), 163.0),
        (
            plain.gnielinski_corrected,
            TubeFlow(1e5, 1, gas=True, heating=False, temperature_ratio=1.4),
            222.6,
        ),
        (plain.dittus_boelter, TubeFlow(1e5, 32, heating=False), 650.5),
    ],
)
def test_published_value(correlation, flow, expected):
    assert correlation(flow) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("x", "exact"), [(0.001, 15.384), (0.01, 7.155), (0.05, 4.641), (0.1, 4.156)]
)
def test_laminar_entry_follows_graetzs_series(x, exact):
    flow = TubeFlow(1000, 10, length=x * 1e4, uniform_flux=False)
    assert plain.laminar_entry(flow) == pytest.approx(exact, rel=0.01)


def test_laminar_entry_with_a_uniform_flux_or_an_undeveloped_inlet():
    # The VDI formulas at Gz = 1000 and Pr 1, worked by hand.
    assert plain.laminar_entry(TubeFlow(1000, 1, length=1)) == pytest.approx(19.007, rel=1e-3)
    for uniform_flux, expected in [(True, 31.68), (False, 23.54)]:
        both = TubeFlow(1000, 1, length=1, uniform_flux=uniform_flux, developed_inlet=False)
        assert plain.laminar_entry(both) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("aspect", "friction", "nusselt"),
    [(0.5, 67.293, 4.558), (0.8, 64.392, 4.387), (1, 64, 48 / 11)],
)
def test_laminar_ellipse(aspect, friction, nusselt):
    flow = TubeFlow(100, 1, Shape("oval", aspect=aspect))
    assert shaped.ellipse_friction(flow) * 100 == pytest.approx(friction, rel=1e-4)
    assert shaped.ellipse_nusselt(flow) == pytest.approx(nusselt, rel=2e-4)


def test_asmantas_is_restated_from_the_hydraulic_diameter_to_the_bore():
    flow = TubeFlow(1e5, 1, Shape("twisted", aspect=0.5, major_axis=1.2, twist=12))
    friction, nusselt = estimates(flow)
    assert nusselt.value == pytest.approx(264.26 / 0.72, rel=1e-3)
    assert friction.value == pytest.approx(0.02420 / 0.72**3, rel=1e-3)


def test_a_gas_is_flagged_as_outside_vicentes_range():
    found = {(e.name, e.quantity): e for e in estimates(TubeFlow(2e4, 0.7, SPIRAL))}
    assert found["Vicente", "nusselt"].outside == ["Pr 0.7 is below 2.5"]
    assert found["Ravigururajan–Bergles", "nusselt"].in_range


def test_nothing_is_in_range_for_laminar_flow_in_a_spiral():
    found = estimates(TubeFlow(500, 6, SPIRAL))
    assert found
    assert not any(estimate.in_range for estimate in found)


@given(st.sampled_from([2300, 4000]), st.floats(0.7, 100), st.sampled_from([Shape(), SPIRAL]))
def test_the_1d_law_has_no_jump_in_the_transition(reynolds, prandtl, shape):
    below, above = (TubeFlow(reynolds + step, prandtl, shape, 50) for step in (-0.01, 0.01))
    law = correlation_law(below)
    assert law.nusselt(above) == pytest.approx(law.nusselt(below), rel=1e-3)
    assert law.friction(above) == pytest.approx(law.friction(below), rel=1e-3)


def test_periodic_law_recovers_a_power_law_between_and_beyond_its_points():
    def point(Re, Pr):
        return Point(Re, Pr, 0.3 * Re**-0.2, 0.03 * Re**0.8 * Pr**0.4)

    law = periodic_law(
        [point(Re, Pr) for Re in (1e4, 2e4, 4e4) for Pr in (0.7, 1.4)], laminar=False
    )
    for exact in (point(15000, 1.0), point(9000, 0.6)):
        flow = TubeFlow(exact.reynolds, exact.prandtl)
        assert law.nusselt(flow) == pytest.approx(exact.nusselt)
        assert law.friction(flow) == pytest.approx(exact.friction_factor)


def test_laminar_films_are_nusselts():
    # Nusselt's formulas in terms of the temperature drop, here 0.1 K over 0.1 m.
    latent, size, drop = 2.3e6, 0.1, 0.1
    group = (9.80665 * 975 * (975 - 0.596) * 0.668**3 * latent / (375e-6 * drop * size)) ** 0.25
    vertical, horizontal = 0.943 * group, 0.725 * group
    assert vertical_film(WATER, vertical * size * drop / latent) == pytest.approx(
        vertical, rel=0.005
    )
    loading = horizontal * math.pi * size * drop / latent
    assert horizontal_film(WATER, loading) == pytest.approx(horizontal, rel=0.005)


@pytest.mark.parametrize(("reynolds", "expected"), [(1177, 0.1956), (10000, 0.2675)])
def test_wavy_and_turbulent_films(reynolds, expected):
    # Kutateladze's and Labuntsov's formulas, worked by hand.
    coefficient = vertical_film(WATER, reynolds * 375e-6 / 4)
    assert coefficient / WATER.scale == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("reynolds", "state", "expected"),
    [
        # Kays and Crawford's powers of the wall's value over the bulk's.
        (1e3, {"viscosity_ratio": 4.0}, 0.25**0.58),
        (1e3, {"viscosity_ratio": 0.25, "heating": False}, 2.0),
        (1e5, {"viscosity_ratio": 16.0}, 0.5),
        (1e3, {"gas": True, "temperature_ratio": 0.5}, 2.0),
        (1e5, {"gas": True, "temperature_ratio": 0.5}, 2**-0.1),
    ],
)
def test_friction_follows_the_walls_temperature(reynolds, state, expected):
    assert plain.friction_property_factor(TubeFlow(reynolds, 1, **state)) == pytest.approx(expected)
