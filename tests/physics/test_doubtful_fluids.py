"""Data that cannot be true, names with two meanings, and the ways to write a concentration."""

import warnings

import pytest
from CoolProp.CoolProp import PropsSI
from test_fluid_ratings import BANK, config, rate, stream, wall

from tubecfd import api
from tubecfd.physics.correlations.estimate import named
from tubecfd.physics.properties.names import substance
from tubecfd.physics.properties.substance import PropertyError
from tubecfd.physics.rating.choice import BUILT_IN
from tubecfd.physics.rating.pressure_drops import _nozzle_friction


def heated(fluid, celsius, bar=1, by="mass"):
    """The arguments of `config`, for a name or for a mixture's fractions."""
    own = None if isinstance(fluid, str) else {"mixture": fluid, "by": by}
    return stream("own" if own else fluid, celsius, bar), wall(celsius + 5), own


@pytest.mark.parametrize(
    ("fluid", "celsius", "bar", "said"),
    [
        ("hydrogen cyanide", 50, 1, "not credible"),
        ("1,2-dibromoethane", 250, 1, "a Prandtl number of"),
        ("phenanthrene", 360, 1, "a viscosity of"),
        ("1-propanol", 230, 45, "as a liquid .* a viscosity of"),
        ("nitrogen dioxide", 10, 3, "as a liquid .* a viscosity of"),
        ("sulfur", 20, 1, "no sound data for sulfur"),
        ("Sulphur", 140, 1, "no sound data for sulfur"),
        ("dinitrogen tetroxide", 60, 1, "associate"),
        ("hydrogen fluoride", 40, 1, "associate"),
        ("acetic acid", 125, 1, "associate"),
        ("acrylic acid", 160, 1, "associate"),
        ({"nitrogen": 0.7, "formic acid": 0.3}, 110, 1, "formic acid associate"),
    ],
)
def test_what_cannot_be_true_is_refused(fluid, celsius, bar, said):
    with pytest.raises(api.BadInput, match=f"fluid.*{said}.*four properties"):
        api.load(config(*heated(fluid, celsius, bar)))


@pytest.mark.parametrize(
    ("fluid", "celsius"), [("acetic acid", 40), ("mercury", 40), ("isopropanol", 100), ("neon", 20)]
)
def test_sound_data_pass(fluid, celsius):
    assert rate(*heated(fluid, celsius))["duty_W"] > 0


def test_a_small_part_of_a_hot_gas_may_be_poorly_known():
    assert rate(*heated({"nitrogen": 0.94, "H2S": 0.06}, 730, by="mole"))["duty_W"] > 0


def test_chlorine_conducts_as_measured():
    # The CRC Handbook has 8.9 mW/m/K at 300 K.
    substance("chlorine").check_data(300, 1e5, True)
    assert substance("chlorine").known(300, 1e5, True)[3] == pytest.approx(8.9e-3, rel=0.05)


@pytest.mark.parametrize(
    ("fluid", "said"),
    [
        ({"air": 0.98, "nitrogen dioxide": 0.02}, "nitrogen dioxide associate"),
        ({"water": 0.97, "isopropanol": 0.03}, "its viscosity and conductivity, from mixing"),
        ({"water": 0.96, "sulfuric acid": 0.04}, "its viscosity and conductivity, from mixing"),
        ({"water": 0.995, "toluene": 0.005}, "as if it all dissolved"),
        ("ethanol 96%", "96% by mass"),
    ],
)
def test_a_small_part_is_warned_of(fluid, said):
    assert said in rate(*heated(fluid, 20))["warnings"]


def test_ammonia_water_boils_where_its_name_says():
    boils = substance("ammonia 25%").phase_change(1e5, False) - 273.15
    with pytest.raises(api.BadInput, match=f"above {boils:.1f} °C"):
        api.load(config(*heated({"water": 0.75, "ammonia": 0.25}, 40)))
    # Past the table's end. Charts of ammonia and water have about 11 °C for 40% at 1 bar.
    with pytest.raises(api.BadInput, match=r"above (9|1[0-3])\.\d °C"):
        api.load(config(*heated({"water": 0.6, "ammonia": 0.4}, 40)))


@pytest.mark.parametrize("name", ["PG", "dme", "C2H6O", "D2", "Butene"])
def test_an_alias_with_two_meanings_is_refused(name):
    with pytest.raises(PropertyError, match=r"could be .* or "):
        substance(name)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("хлористый кальций 25%", "MCA-25%"),
        ("натрий хлористый 20% масс.", "MNA-20%"),
        ("ethylene glycol 30 wt%", "MEG-30%"),
        ("ethylene glycol 30wt.%", "MEG-30%"),
        ("30% (w/w) propylene glycol", "MPG-30%"),
        ("ethylene glycol 30 vol%", "AEG[0.3]"),
        ("30% ethylene glycol by volume", "AEG[0.3]"),
        ("пропиленгликоль 40% об.", "APG[0.4]"),
    ],
)
def test_a_concentration_finds_the_table_of_its_basis(name, table):
    theirs = [PropsSI(key, "T", 290, "P", 1e5, f"INCOMP::{table}") for key in "DVCL"]
    assert substance(name).known(290, 1e5, False) == pytest.approx(theirs)


def test_only_gases_and_tables_go_by_volume():
    gas = {"methane": 0.7, "CO2": 0.3}
    assert rate(*heated(gas, 20, by="volume")).equals(rate(*heated(gas, 20, by="mole")))
    for other in ("ethylene glycol", "acetone"):
        with pytest.raises(api.BadInput, match="only for gases"):
            api.load(config(*heated({"water": 0.7, other: 0.3}, 20, by="volume")))
    with pytest.raises(PropertyError, match="give its percentage by mass"):
        substance("ethanol 40% vol")


def test_correlations_go_by_the_manuals_names():
    for side, names in {
        "inside": "Hausen; Shah; Gnielinski; Dittus and Boelter; Mikheev; Petukhov; Colebrook; "
        "Blasius; Vicente; Ravigururajan-Bergles; Asmantas",
        "outside": "Donohue; Bell-Delaware; Kern (1950); Žukauskas; Grimison; Jakob; ESDU 86022",
    }.items():
        assert [name for name in names.split("; ") if not named(name, BUILT_IN[side])] == []
    sides, bank = (wall(60), stream("air", 20)), BANK | {"rows": 6}
    short, full = (rate(*sides, bank=bank, use={"outside": n}) for n in ("ESDU", "ESDU 73031"))
    assert short.equals(full)


def test_a_nozzles_friction_has_no_step():
    assert _nozzle_friction(1500) == pytest.approx(64 / 1500)
    assert _nozzle_friction(2039.9) == pytest.approx(_nozzle_friction(2040.1), rel=1e-3)


def test_the_api_warns_of_a_convention_that_settles_a_doubt():
    inside = stream("water", 20, volume_flow="5 gpm") | {"pressure": "2 barg"}
    for read in (api.load, api.rate):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            read(config(inside, wall(60)))
        assert [str(warning.message)[:5] for warning in caught] == ["5 gpm"]
        assert caught[0].filename == __file__
