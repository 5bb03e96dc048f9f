"""What the state of any stream has in common, inside a tube or outside it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..properties.fluid import Array, Fluid
from .wet_gas import Humid


class Local(NamedTuple):
    """The dimensional state, in SI units. A periodic case has none."""

    diameter: float
    mass_flux: float
    temperature: float
    density: float
    viscosity: float
    heat_capacity: float
    conductivity: float
    vapour: float
    """The mole fraction of water vapour in a wet gas."""


@dataclass(frozen=True, kw_only=True)
class Flow:
    heating: bool = True
    gas: bool = False
    prandtl_ratio: float = 1.0
    """This and the next two ratios are bulk over wall."""
    viscosity_ratio: float = 1.0
    temperature_ratio: float = 1.0
    local: Local | None = None


def local_states(
    fluid: Fluid | Humid,
    diameter: float,
    mass_flux: Any,
    bulk: Array,
    wall: Array,
    vapour: Any = 0.0,
) -> list[dict[str, Any]]:
    """Re, Pr and the fields of `Flow`, at each pair of bulk and wall temperatures."""
    viscosity, prandtl = fluid.viscosity(bulk), fluid.prandtl(bulk)
    columns = np.broadcast_arrays(
        mass_flux * diameter / viscosity,
        prandtl,
        prandtl / fluid.prandtl(wall),
        viscosity / fluid.viscosity(wall),
        bulk / wall,
        *(diameter, mass_flux, bulk, fluid.density(bulk), viscosity),
        *(fluid.heat_capacity(bulk), fluid.conductivity(bulk), vapour),
    )
    names = ("reynolds", "prandtl", "prandtl_ratio", "viscosity_ratio", "temperature_ratio")
    return [
        dict(
            zip(names, row, strict=False), heating=row[4] <= 1, gas=fluid.gas, local=Local(*row[5:])
        )
        for row in np.column_stack(columns).tolist()
    ]
