import math

from hypothesis import given
from hypothesis import strategies as st

from tubecfd.solver_cases.convergence import is_oscillating, uncertainty

TOLERANCE = 2e-3


@given(st.floats(0.3, 15), st.floats(0.01, 0.9))
def test_a_slow_drift_is_not_called_settled_before_it_is(time_constant, start):
    values = []
    while uncertainty(values) > TOLERANCE:
        values.append(1 - start * math.exp(-len(values) / time_constant))
    assert abs(values[-1] - 1) <= TOLERANCE * 1.01


def test_small_steady_steps_are_a_drift():
    assert uncertainty([1 + 3e-4 * step for step in range(6)]) > TOLERANCE


def test_a_ripple_does_not_hide_a_slow_drift():
    values = []
    while uncertainty(values) > TOLERANCE:
        step = len(values)
        values.append(1 - 0.015 * math.exp(-step / 12) + 2e-4 * (-1) ** step)
    assert abs(values[-1] - 1) <= 2 * TOLERANCE


def test_a_flip_flop_never_settles_and_asks_for_more_damping():
    values = [1 + 0.01 * (-1) ** step for step in range(12)]
    assert uncertainty(values) > TOLERANCE
    assert is_oscillating(values)


def test_a_dying_oscillation_is_left_alone():
    assert not is_oscillating([1 + 0.1 * (-0.5) ** step for step in range(8)])
