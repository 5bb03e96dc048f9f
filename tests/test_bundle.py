"""`model: bundle`, from the config to the report."""

import os
import shutil

import pytest

from tubecfd.campaign.config import load_campaign
from tubecfd.solver_cases import bundle, driver

CONFIG = """
fluids:
  gas: {density: 0.69 kg/m^3, viscosity: 0.011 mPa*s,
        heat_capacity: 2.2 kJ/kg/K, conductivity: 0.034 W/m/K}
tubes:
  smooth: {outer_diameter: 38 mm, wall: 2 mm}
  twisted: {outer_diameter: 38 mm, wall: 2 mm, oval: {aspect: 0.8, twist: 300 mm}}
bundles:
  even: &even
    tube: smooth
    shell_diameter: 240 mm
    length: 1125 mm
    pitch: 48 mm
    count: 19
    nozzles: {tube_inlet: 240 mm, tube_outlet: 240 mm}
  twisted: {<<: *even, tube: twisted}
  seven: {tube: smooth, shell_diameter: 160 mm, length: 500 mm, pitch: 50 mm, count: 7}
studies:
  even: &study
    model: bundle
    bundle: even
    inside: &gas {fluid: gas, velocity: 10.4 m/s, temperature: 20 degC, pressure: 105 kPa}
    outside: &steam {steam: {pressure: 0.5 MPa}}
  twisted: {<<: *study, bundle: twisted, resolution: coarse}
  one: {model: tube, tube: smooth, length: 1125 mm, inside: *gas, outside: *steam}
  two_streams:
    model: bundle
    bundle: seven
    resolution: coarse
    inside: {fluid: methane, velocity: 10.4 m/s, temperature: 20 degC, pressure: 105 kPa}
    outside:
      fluid: steam
      velocity: 5 m/s
      temperature: 170 degC
      pressure: 0.5 MPa
      turbulence_intensity: 5 %
      hydraulic_diameter: 40 mm
"""


@pytest.fixture(scope="module")
def campaign(run):
    return run(CONFIG)


def test_even_flow_heats_as_the_wall_resolved_tube_does(campaign):
    (whole,), (one,) = campaign.study("even"), campaign.study("one")
    assert 0.95 < whole["least_tube_flow"] <= 1 <= whole["greatest_tube_flow"] < 1.05
    assert whole["outlet_temperature_K"] - 293.15 == pytest.approx(
        one["outlet_temperature_K"] - 293.15, rel=0.05
    )
    assert whole["pressure_drop_tubes_Pa"] == pytest.approx(one["pressure_drop_Pa"], rel=0.15)


def test_duty_and_steam_are_for_the_whole_apparatus(campaign):
    (row,) = campaign.study("even")
    capacity = 19 * 0.69 * 10.4 * 3.14159 * 0.017**2 * 2200
    assert row["duty_W"] == pytest.approx(
        capacity * (row["outlet_temperature_K"] - 293.15), rel=1e-3
    )
    assert row["steam_flow_kg_s"] == pytest.approx(row["duty_W"] / 2108e3, rel=1e-3)
    assert row["coldest_tube_K"] < row["outlet_temperature_K"] < row["hottest_tube_K"]
    assert (row["tube_count"], row["energy_imbalance"] < 0.01) == (19, True)
    assert 25 < row["y_plus_mean"] < 60


def test_two_streams_balance_and_uncondensed_steam_is_warned_of(campaign):
    (row,) = campaign.study("two_streams")
    assert row["energy_imbalance"] < 0.02
    assert 293.15 < row["outlet_temperature_K"] < row["outside_outlet_temperature_K"] < 443.15
    assert "below saturation" in row["warnings"]
    assert "Buoyancy would matter in the outside stream" in row["warnings"]


def test_shaped_bundle_is_labelled_and_loses_more_in_its_tubes(campaign):
    (shaped,), (plain,) = campaign.study("twisted"), campaign.study("even")
    assert shaped["basis"].startswith("1D march on periodic CFD")
    assert shaped["pressure_drop_tubes_Pa"] > plain["pressure_drop_tubes_Pa"]


def test_report_lists_the_assumed_sizes_and_maps_the_tube_sheet(campaign):
    for text in (
        "headers.length 140 mm",
        "The tube sheet",
        "The outside stream on the centre plane",
    ):
        assert text in campaign.report


def test_two_mpi_ranks_agree_with_one(campaign, tmp_path, monkeypatch):
    job = load_campaign(campaign.config).targets[0].run
    shutil.copytree(campaign.results / "meshes", tmp_path / "meshes")
    monkeypatch.setitem(os.environ, driver.RANKS_VARIABLE, "2")
    record = bundle.perform(job, tmp_path)
    assert "nProcs : 2" in (tmp_path / job.folder / "inside/log.rhoSimpleFoam").read_text()
    serial = campaign.study("even")[0]["outlet_temperature_K"] - 293.15
    assert record.history["temperature change"][-1] == pytest.approx(serial, rel=0.005)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pitch: 50 mm", "pitch: 30 mm", "bundles.seven.pitch = 30 mm: tubes 38 mm across overlap"),
        ("count: 7", "count: 30", "bundles.seven.count = 30: puts tubes outside the shell"),
        ("count: 7", "outer_tube_radius: 70 mm", "outer_tube_radius = 70 mm: puts tubes outside"),
        ("tube_inlet: 240", "tube_inlet: 300", "nozzles.tube_inlet = 300 mm: does not fit"),
        (
            "count: 7",
            "count: 7, nozzles: {shell_inlet: 150 mm}",
            "shell_inlet = 150 mm: does not fit",
        ),
        ("count: 7", "count: 7, baffles: {count: 3}", "use `model: rating`"),
        ("gas, velocity: 10.4", "methane, velocity: 1040", "is Mach 2.3"),
        (
            "160 mm, length: 500 mm, pitch: 50 mm, count: 7",
            "90 m, length: 500 mm, pitch: 50 mm, count: 7, nozzles: {tube_inlet: 90 mm}, "
            "headers: {length: 60 m}",
            "this machine has",
        ),
    ],
)
def test_impossible_bundles_are_refused_before_meshing(refusal, old, new, message):
    assert message in refusal(CONFIG.replace(old, new))
