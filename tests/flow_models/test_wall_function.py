"""Wall functions in a liquid whose viscosity varies, against the tube with its wall resolved."""

import numpy as np
import pytest

from tubecfd.solver_cases.wall_function import jayatilleke

CONFIG = """
tubes: {t: {outer_diameter: 25 mm, wall: 2.5 mm}}
bundles:
  even:
    {tube: t, shell_diameter: 10 cm, length: 1 m, pitch: 32 mm, count: 7,
     nozzles: {tube_inlet: 10 cm, tube_outlet: 10 cm}}
studies:
  cooled tube:
    model: tube
    tube: t
    length: 1 m
    <<: &cooled
      inside: {fluid: water, velocity: 1 m/s, temperature: 80 degC, pressure: 20 bar}
      outside: {wall_temperature: 20 degC}
  heated tube:
    model: tube
    tube: t
    length: 1 m
    <<: &heated
      inside: {fluid: water, velocity: 1.5 m/s, temperature: 27 degC, pressure: 20 bar}
      outside: {wall_temperature: 120 degC}
  cooled bundle: {model: bundle, bundle: even, resolution: coarse, <<: *cooled}
  heated bundle: {model: bundle, bundle: even, resolution: coarse, <<: *heated}
"""


@pytest.fixture(scope="module")
def campaign(run):
    return run(CONFIG)


@pytest.mark.parametrize("way", ["cooled", "heated"])
def test_an_evenly_fed_bundle_is_near_the_resolved_tube(campaign, way):
    (tube,), (bundle,) = (campaign.study(f"{way} {model}") for model in ("tube", "bundle"))
    assert bundle["nusselt"] == pytest.approx(tube["nusselt"], rel=0.05)
    assert bundle["duty_W"] == pytest.approx(7 * tube["duty_W"], rel=0.05)
    assert bundle["duty_low_W"] < 7 * tube["duty_W"] < bundle["duty_high_W"]


def test_the_thermal_law_is_conduction_at_the_wall_and_the_velocitys_law_at_pr_t():
    found = jayatilleke(np.array([0.01, 2, 100]), np.array([0.85]))
    assert found == pytest.approx(0.85 * np.array([0.01, 2, np.log(980) / 0.41]))
