"""Which correlations apply to a flow in a tube, and which pair of them the 1D model uses."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..exchanger.tube_flow import LAMINAR_LIMIT, TURBULENT_LIMIT, TubeFlow
from . import plain_tube as plain
from . import shaped_tube as shaped
from .estimate import Correlation, Estimate, Quantity


@dataclass(frozen=True)
class Law:
    """The mean Nu from the inlet, and f."""

    nusselt: Callable[[TubeFlow], float]
    friction: Callable[[TubeFlow], float]

    def scaled(self, nusselt: float, friction: float) -> "Law":
        return Law(
            lambda flow: nusselt * self.nusselt(flow), lambda flow: friction * self.friction(flow)
        )

    def corrected(self) -> "Law":
        """This law for constant properties, with the effect of the wall's temperature."""
        return Law(
            lambda flow: self.nusselt(flow) * plain.nusselt_property_factor(flow),
            lambda flow: self.friction(flow) * plain.friction_property_factor(flow),
        )


def applicable(flow: TubeFlow) -> list[Correlation[TubeFlow]]:
    """The correlations for this shape and regime, in order of preference."""
    return shaped.BY_KIND.get(flow.shape.kind, shaped.without_correlations)(flow)


def for_shape(flow: TubeFlow) -> list[Correlation[TubeFlow]]:
    """Every correlation for this shape, whatever the flow."""
    heated = replace(flow, length=1.0, uniform_flux=False, temperature_ratio=0.9)
    regimes = (LAMINAR_LIMIT, TURBULENT_LIMIT)
    return [c for reynolds in regimes for c in applicable(replace(heated, reynolds=reynolds))]


def estimates(flow: TubeFlow) -> list[Estimate]:
    return [correlation(flow) for correlation in applicable(flow)]


def preferred(flow: TubeFlow, quantity: Quantity) -> Correlation[TubeFlow]:
    """The correlation that the 1D model uses."""
    candidates = [c for c in applicable(flow) if c.quantity == quantity]
    tested = [c for c in candidates if c.first_in_range and not c.outside(flow)]
    return (tested or candidates)[0]


def correlation_law(typical: TubeFlow) -> Law:
    """The preferred correlations, chosen once so that the march does not hop between authors.

    Across the transition they are joined linearly in Re, as Gnielinski (2013) proposes.
    """

    def joined(quantity: Quantity) -> Callable[[TubeFlow], float]:
        slow = preferred(replace(typical, reynolds=LAMINAR_LIMIT), quantity).formula
        turbulent = replace(typical, reynolds=max(typical.reynolds, TURBULENT_LIMIT))
        fast = preferred(turbulent, quantity).formula

        def value(flow: TubeFlow) -> float:
            share = (flow.reynolds - LAMINAR_LIMIT) / (TURBULENT_LIMIT - LAMINAR_LIMIT)
            if share <= 0:
                return slow(flow)
            if share >= 1:
                return fast(flow)
            low = slow(replace(flow, reynolds=LAMINAR_LIMIT))
            return low + share * (fast(replace(flow, reynolds=TURBULENT_LIMIT)) - low)

        return value

    return Law(joined("nusselt"), joined("friction_factor")).corrected()
