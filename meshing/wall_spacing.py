"""What a turbulence model asks of the cell at a wall."""

import math
from typing import Literal

WallLayer = Literal["laminar", "resolved", "wall function"]
WALL_FUNCTION_Y_PLUS = 35.0


def friction_reynolds(reynolds: float) -> float:
    """A plain tube's radius in wall units, by Filonenko's friction factor."""
    return reynolds / 2 / (1.82 * math.log10(max(reynolds, 2000)) - 1.64) / math.sqrt(8)
