"""The tube: a plain bore with a helical raised-cosine groove pressed into it."""

import math
from dataclasses import dataclass

import numpy as np

RADIUS = 0.5


@dataclass(frozen=True)
class Groove:
    """A depth of 0 is a smooth tube, and 0 starts a row of rings."""

    depth: float
    pitch: float
    width: float
    starts: int

    def wall_radius(self, angle: np.ndarray, position: np.ndarray) -> np.ndarray:
        along = position - self.starts * self.pitch * angle / (2 * math.pi)
        off_crest = (along + self.pitch / 2) % self.pitch - self.pitch / 2
        phase = np.clip(2 * math.pi * off_crest / self.width, -math.pi, math.pi)
        return RADIUS - self.depth / 2 * (1 + np.cos(phase))
