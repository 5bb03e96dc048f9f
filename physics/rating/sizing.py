"""The surface that an exchanger would need for a duty, at its own velocities."""

import math
from functools import cache

from scipy.optimize import brentq

from ..exchanger.arrangement import Exchanger
from .films import Methods
from .model import Rating, balance, complete

_TOLERANCE = 0.03
LARGEST = 200.0
"""A duty that this many times the surface cannot pass is out of reach."""


def area_needed(
    exchanger: Exchanger, duty: float, methods: Methods, present: Rating
) -> float | None:
    """The outer area at which `duty` passes inwards; None if no area is enough."""
    methods = complete(exchanger, methods)
    latest, rated = [present.solved], present.duty
    if rated * duty <= 0:
        return None

    @cache
    def surplus(log_size: float) -> float:
        if log_size == 0:
            return math.log(rated / duty)
        latest[0] = balance(exchanger, methods, math.exp(log_size), latest[0], _TOLERANCE)
        return math.log(float(latest[0].temperatures.heat.sum()) / duty)

    # Duty grows more slowly than area, so the answer lies beyond this first guess.
    near, far = 0.0, 1.5 * math.log(duty / rated)
    if abs(far) < 1e-5:
        return exchanger.area
    while surplus(far := min(far, math.log(LARGEST))) * far < 0:
        if far == math.log(LARGEST):
            return None
        near, far = far, 2 * far
    return exchanger.area * math.exp(brentq(surplus, near, far, xtol=1e-3))
