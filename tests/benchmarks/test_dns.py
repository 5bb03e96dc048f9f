"""The direct simulation in benchmarks/, and its table."""

import numpy as np
import pytest
from scipy.special import j1, jn_zeros

from dns import start, table
from dns.grid import AXIAL, RADIAL, SWIRL, Grid
from dns.groove import Groove
from dns.rows import ROWS
from dns.simulation import Simulation

PIPE = Grid(length=1, sectors=8, layers=8, wall_cell=0.004, fine_depth=0)
SMOOTH = Groove(0, 1, 1, 0)


def plug_flow(grid):
    return [np.zeros(grid.shape)] * 2 + [np.ones(grid.shape)] * 3


def test_laminar_pipe_flow_is_exact():
    simulation = Simulation(SMOOTH, 40, PIPE, plug_flow(PIPE))
    simulation.advance(8)
    f, *nusselts, _ = simulation.advance(1)
    assert f * 40 == pytest.approx(64, rel=0.01)
    assert nusselts == pytest.approx([48 / 11] * 2, rel=0.01)


def test_an_immersed_wall_gives_the_exact_flow_of_a_narrower_pipe():
    # A groove far wider than its pitch is level, and leaves a bore of 0.9.
    grid = Grid(length=1, sectors=8, layers=8, wall_cell=0.006, fine_depth=0.06)
    simulation = Simulation(Groove(0.05, 1, 1e6, 0), 40, grid, plug_flow(grid))
    simulation.advance(8)
    f, *nusselts, _ = simulation.advance(1)
    assert f * 40 * 0.9**4 == pytest.approx(64, rel=0.01)
    assert nusselts == pytest.approx([48 / 11] * 2, rel=0.01)


def test_swirl_dies_away_at_the_rate_of_its_bessel_mode():
    (root,), fields = jn_zeros(1, 1), plug_flow(PIPE)
    fields[SWIRL] = fields[SWIRL] + 0.1 * j1(2 * root * PIPE.points(SWIRL)[0])[:, None, None]
    simulation = Simulation(SMOOTH, 100, PIPE, fields)
    first, second = (simulation.advance(1)[-1] for _ in range(2))
    assert np.log(first / second) == pytest.approx((2 * root) ** 2 / 100, rel=0.01)


def test_a_disturbed_flow_in_a_groove_conserves_mass_in_every_cell():
    grid = Grid(length=0.9, sectors=24, layers=24, wall_cell=0.008, fine_depth=0.046)
    fields = start.disturbed(grid, swirling=True)
    simulation = Simulation(Groove(0.04, 0.9, 0.3, 1), 2000, grid, fields)
    simulation.advance(0.5)
    u, v, w = (simulation.fields[field] for field in (RADIAL, SWIRL, AXIAL))
    centres, thicknesses = (a[:, None, None] for a in (grid.centres[:-1], grid.thicknesses))
    outwards = np.diff(grid.faces[:-1, None, None] * u, axis=0, append=0) / (centres * thicknesses)
    others = (np.roll(v, -1, 1) - v) / (centres * grid.angle) + (np.roll(w, -1, 2) - w) / grid.step
    assert np.abs(outwards + others).max() < 1e-4 * np.abs(others).max()


def test_the_table_holds_the_rows_that_the_command_would_solve():
    stored = table.stored()
    assert set(stored) == set(ROWS)
    for name, row in ROWS.items():
        assert stored[name]["grid"] == "x".join(map(str, row.grid(row.sectors[-1]).shape))
        sizes = [float(stored[name][key]) for key in ("depth", "pitch", "width", "starts")]
        assert (Groove(*sizes), int(stored[name]["reynolds"])) == (row.groove, row.reynolds)
