import pytest

from tubecfd.physics.exchanger.vapours import condensing
from tubecfd.physics.properties.names import mixture, substance
from tubecfd.solver_cases.foam.openfoam import SolverFailure
from tubecfd.solver_cases.foam.thermophysics import real_fluid


def test_water_matches_the_steam_tables():
    water = substance("WATER").table(280, 360, 1e5, gas=False)
    assert water.density(293.15) == pytest.approx(998.21, rel=1e-4)
    assert water.viscosity(293.15) == pytest.approx(1.0016e-3, rel=1e-3)
    assert water.enthalpy(353.15) - water.enthalpy(293.15) == pytest.approx(251.05e3, rel=1e-3)
    assert water.saturation_temperature == pytest.approx(372.76, abs=0.02)


def test_a_table_keeps_its_phase_past_saturation():
    assert substance("water").table(300, 420, 1e5, gas=False).density(420) > 900
    assert substance("steam").table(300, 420, 1e5, gas=True).density(300) < 1


def test_thermo_supplies_what_coolprop_lacks():
    # Diethylene glycol at 20 °C: 1118 kg/m³ and 36 mPa·s. Carbon monoxide at 300 K: 17.8 µPa·s.
    glycol = substance("diethylene_glycol").table(290, 300, 2e5, gas=False)
    assert glycol.density(293.15) == pytest.approx(1118, rel=0.01)
    assert glycol.viscosity(293.15) == pytest.approx(0.036, rel=0.1)
    assert substance("CO").table(290, 310, 1e5, gas=True).viscosity(300) == pytest.approx(
        17.8e-6, rel=0.02
    )


def test_coke_oven_gas_has_its_published_density():
    fractions = {
        "H2": 57.9,
        "CH4": 26.2,
        "CO": 6,
        "N2": 4.6,
        "CO2": 2.2,
        "ethylene": 2.5,
        "O2": 0.6,
    }
    gas = mixture(fractions)
    assert gas.is_gas(273.15, 101325)
    assert gas.table(270, 280, 101325, gas=True).density(273.15) == pytest.approx(0.454, rel=0.01)


def test_steam_matches_the_steam_tables():
    steam = condensing("water", 0.2e6, 300)
    assert steam.temperature == pytest.approx(273.15 + 120.21, abs=0.02)
    assert steam.latent_heat == pytest.approx(2201.6e3, rel=2e-4)


def test_properties_that_no_polynomial_can_follow_are_not_solved_with():
    near_critical = substance("CO2").table(295, 330, 7.6e6, gas=False)
    with pytest.raises(SolverFailure, match="vary too sharply"):
        real_fluid(near_critical)
