"""The state of the flow outside the tubes, in the numbers that correlations take."""

import math
from dataclasses import dataclass

from ..properties.fluid import Array
from .arrangement import Bank, Exchanger, Shell
from .duct import Duct
from .flow import Flow, local_states
from .sides import Stream

CROSS_FLOW_LAMINAR_LIMIT = 1000.0
"""The Re from which Zukauskas finds the wakes between tubes turbulent."""


# Hashed by identity: it keys a cache that every cell consults.
@dataclass(frozen=True, eq=False)
class Passage:
    """The space between the tubes."""

    around: Shell | Bank
    duct: Duct
    tubes: int

    @property
    def area(self) -> float:
        """The flow area on which velocity and Re are stated.

        That is a bank's narrowest section, the cross-flow area at a baffled shell's centre line
        (Taborek's S_m), and the free section of a shell without baffles.
        """
        around, outer = self.around, self.duct.outer_diameter
        if isinstance(around, Bank):
            return self.tubes / around.rows * around.gap(self.duct.blockage) * self.duct.length
        if around.baffles is None:
            return math.pi / 4 * (around.diameter**2 - self.tubes * outer**2)
        lanes = 2 * around.outermost / around.pitch
        lanes *= math.sqrt(2) if around.layout == "rotated_square" else 1
        bypass = around.diameter - 2 * around.outermost - outer
        return around.baffles.spacing * (bypass + lanes * (around.pitch - outer))

    @classmethod
    def of(cls, exchanger: Exchanger) -> "Passage":
        assert exchanger.around is not None
        return cls(exchanger.around, exchanger.fouled, exchanger.tubes)


@dataclass(frozen=True)
class OuterFlow(Flow):
    """Re and Nu are on the tubes' outer diameter; Re and Eu on the passage's `area`."""

    reynolds: float
    prandtl: float
    passage: Passage

    @property
    def shell(self) -> Shell:
        assert isinstance(self.passage.around, Shell)
        return self.passage.around

    @property
    def bank(self) -> Bank:
        assert isinstance(self.passage.around, Bank)
        return self.passage.around

    @property
    def diameter(self) -> float:
        return self.passage.duct.outer_diameter


def outer_states(
    passage: Passage, stream: Stream, bulk: Array, wall: Array, moisture: Array | None = None
) -> list[OuterFlow]:
    """`moisture` is a wet gas's mole fraction of vapour, where it is not in equilibrium."""
    fluid, flow, vapour = stream.flowing(bulk, moisture)
    diameter = passage.duct.outer_diameter
    states = local_states(fluid, diameter, flow / passage.area, bulk, wall, vapour)
    return [OuterFlow(passage=passage, **state) for state in states]
