"""Which correlations apply to a flow outside the tubes."""

from dataclasses import replace

from . import banks, shells
from .correlation import Correlation, Estimate, Quantity
from .exchanger import Bank
from .outer_flow import OuterFlow, Passage


def applicable(passage: Passage) -> list[Correlation[OuterFlow]]:
    """In order of preference."""
    if isinstance(passage.around, Bank):
        return banks.FINNED if passage.duct.fins else banks.PLAIN
    return shells.BAFFLED if passage.around.baffles else shells.UNBAFFLED


def preferred(passage: Passage, quantity: Quantity) -> Correlation[OuterFlow]:
    return next(c for c in applicable(passage) if c.quantity == quantity)


def estimates(flow: OuterFlow) -> list[Estimate]:
    return [replace(c(flow), side="outside") for c in applicable(flow.passage)]
