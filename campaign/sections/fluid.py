"""The config's `fluids`."""

from typing import Annotated, Self

from pydantic import model_validator

from ...physics.properties import names
from ...physics.properties.substance import Constant, Properties, PropertyError, Substance
from ..reading.problems import Refusal
from ..reading.values import Conductivity, Density, HeatCapacity, Section, Viscosity, plain_number

_CONSTANTS = ("density", "viscosity", "heat_capacity", "conductivity")


class FluidSection(Section):
    mixture: dict[str, Annotated[float, plain_number(0, 1, "0.262")]] | None = None
    density: Density | None = None
    viscosity: Viscosity | None = None
    heat_capacity: HeatCapacity | None = None
    conductivity: Conductivity | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        given = self.given(*_CONSTANTS)
        if self.mixture is None:
            if missing := [key for key in _CONSTANTS if key not in given]:
                raise ValueError(f"lacks {', '.join(missing)}; give all four, or a `mixture`")
        elif given:
            raise Refusal(given[0], "does not go with `mixture`; give one or the other")
        elif abs((total := sum(self.mixture.values())) - 1) > 0.01:
            raise Refusal("mixture", f"its mole fractions add up to {total:.4g}, and must make 1")
        return self

    def substance(self) -> Substance:
        if self.mixture is None:
            return Constant(Properties(*(float(getattr(self, key)) for key in _CONSTANTS)))
        try:
            return names.mixture({name: x for name, x in self.mixture.items() if x})
        except PropertyError as error:
            raise Refusal("mixture", str(error)) from error
