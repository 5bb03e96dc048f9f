"""Which correlations apply to a flow in a tube, and which pair of them the 1D model uses."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..exchanger.tube_flow import LAMINAR_LIMIT, TURBULENT_LIMIT, TubeFlow
from . import plain_tube as plain
from . import shaped_tube as shaped
from .estimate import Correlation, Estimate, Quantity

TubeCorrelation = Correlation[TubeFlow]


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


def _stand_in(correlation: TubeCorrelation, limit: str) -> TubeCorrelation:
    """One made for a simpler shape, which is therefore never in range."""
    return replace(correlation, ranges={**correlation.ranges, limit: (0.0, 0.0)})


def _laminar(flow: TubeFlow) -> list[TubeCorrelation]:
    entry = [] if math.isinf(flow.length) else [plain.LAMINAR_ENTRY]
    round_tube = [plain.LAMINAR_FRICTION, *entry, plain.LAMINAR_DEVELOPED]
    if entry and not flow.uniform_flux:
        round_tube.append(plain.HAUSEN)
    if flow.shape.kind == "plain":
        return round_tube
    if flow.shape.kind == "spiral":
        return [_stand_in(c, "depth") for c in round_tube]
    nusselt = shaped.on_plain_bore(plain.LAMINAR_ENTRY) if entry else shaped.ELLIPSE_NUSSELT
    oval = [shaped.ELLIPSE_FRICTION, nusselt]
    return oval if flow.shape.kind == "oval" else [_stand_in(c, "twist_ratio") for c in oval]


def _turbulent(flow: TubeFlow) -> list[TubeCorrelation]:
    if flow.shape.kind == "spiral":
        return [
            shaped.BERGLES_FRICTION,
            shaped.VICENTE_FRICTION,
            shaped.BERGLES_NUSSELT,
            shaped.VICENTE_NUSSELT,
        ]
    if flow.shape.kind == "twisted":
        return [shaped.ASMANTAS_FRICTION, shaped.ASMANTAS_NUSSELT]
    round_tube = [plain.PETUKHOV, plain.COLEBROOK, plain.BLASIUS]
    round_tube += [plain.GNIELINSKI, plain.DITTUS_BOELTER, plain.MIKHEEV]
    if flow.temperature_ratio != 1:
        round_tube += [plain.PETUKHOV_CORRECTED, plain.GNIELINSKI_CORRECTED]
    if flow.shape.kind == "oval":
        return [shaped.on_plain_bore(c) for c in round_tube]
    return round_tube


def applicable(flow: TubeFlow) -> list[TubeCorrelation]:
    """The correlations for this shape and regime, in order of preference."""
    return _laminar(flow) if flow.reynolds <= LAMINAR_LIMIT else _turbulent(flow)


def for_shape(flow: TubeFlow) -> list[TubeCorrelation]:
    """Every correlation for this shape, whatever the flow."""
    heated = replace(flow, length=1.0, uniform_flux=False, temperature_ratio=0.9)
    return _laminar(heated) + _turbulent(heated)


def estimates(flow: TubeFlow) -> list[Estimate]:
    return [correlation(flow) for correlation in applicable(flow)]


def preferred(flow: TubeFlow, quantity: Quantity) -> TubeCorrelation:
    """The correlation that the 1D model uses."""
    candidates = [c for c in applicable(flow) if c.quantity == quantity]
    if flow.shape.kind != "spiral":
        return candidates[0]
    # Vicente fitted this very kind of groove, so comes first wherever it was tested.
    tested = [c for c in candidates if c.name == "Vicente" and not c.outside(flow)]
    return tested[0] if tested else candidates[0]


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
