"""The correlations that a user chose for a rating: built-in ones by name, or their own formulas."""

from dataclasses import dataclass, replace
from typing import Any

from ..correlations import bank, inside, outside, shell
from ..correlations import plain_tube as plain
from ..correlations import shaped_tube as shaped
from ..correlations.estimate import Correlation, Estimate, named
from ..correlations.formula import Formula
from ..correlations.inside import Law
from ..exchanger.arrangement import Exchanger
from ..exchanger.outer_flow import Passage
from ..exchanger.sides import Stream
from .films import Methods, inlet_state
from .model import Rating, RatingError

BUILT_IN: dict[str, list[Correlation[Any]]] = {
    "inside": [*plain.LAMINAR, *plain.TURBULENT, *shaped.SPIRAL, *shaped.TWISTED, *shaped.ELLIPSE],
    "outside": [*shell.UNBAFFLED, *shell.BAFFLED, *bank.PLAIN, *bank.FINNED],
}


def _find(chosen: Formula | str, quantity: str, among: list[Correlation[Any]]) -> Correlation[Any]:
    if isinstance(chosen, Formula):
        return chosen.correlation()
    fitting = [c for c in among if c.quantity == quantity]
    if correlation := named(chosen, fitting):
        return correlation
    others = ", ".join(dict.fromkeys(c.name for c in fitting))
    raise RatingError(f"{chosen} is not for this geometry; use one of {others}")


@dataclass(frozen=True)
class Choice:
    """Each is used just as it is written, with no correction added."""

    nusselt: Formula | str | None = None
    friction: Formula | str | None = None
    outside: Formula | str | None = None

    def _inside(self, exchanger: Exchanger) -> dict[str, Correlation[Any]]:
        given = {"nusselt": self.nusselt, "friction_factor": self.friction}
        if not any(given.values()):
            return {}
        if not isinstance(exchanger.inside, Stream):
            raise RatingError("the inside is not a stream, so no correlation can be chosen for it")
        among = inside.for_shape(inlet_state(exchanger))
        return {quantity: _find(name, quantity, among) for quantity, name in given.items() if name}

    def methods(self, exchanger: Exchanger) -> Methods:
        methods = Methods()
        if chosen := self._inside(exchanger):
            usual = inside.correlation_law(inlet_state(exchanger))
            nusselt, friction = (
                chosen.get(quantity) for quantity in ("nusselt", "friction_factor")
            )
            law = Law(
                nusselt.formula if nusselt else usual.nusselt,
                friction.formula if friction else usual.friction,
            )
            methods = Methods(law)
        if self.outside is None:
            return methods
        if not isinstance(exchanger.outside, Stream):
            raise RatingError("the outside is not a stream, so no correlation can be chosen for it")
        among = outside.applicable(Passage.of(exchanger))
        return replace(
            methods,
            outside_nusselt=_find(self.outside, "nusselt", among),
            outside_euler=next(
                (c for c in among if (c.name, c.quantity) == (self.outside, "euler")), None
            ),
            outside_includes_latent=isinstance(self.outside, Formula)
            and self.outside.gives == "coefficient",
        )

    def used(self, exchanger: Exchanger, rated: Rating) -> list[Estimate]:
        """The correlations behind a rating, at its mean state."""
        found = []
        if rated.tube:
            chosen, state = self._inside(exchanger), rated.tube.typical
            entering = replace(inlet_state(exchanger), reynolds=state.reynolds)
            for quantity in ("nusselt", "friction_factor"):
                found.append((chosen.get(quantity) or inside.preferred(entering, quantity))(state))
        if rated.outer:
            methods, passage = self.methods(exchanger), rated.outer.passage
            for correlation in (
                methods.outside_nusselt or outside.preferred(passage, "nusselt"),
                methods.outside_euler or outside.preferred(passage, "euler"),
            ):
                found.append(replace(correlation(rated.outer), side="outside"))
        return found
