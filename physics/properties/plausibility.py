"""What physics allows a property to be. thermo's tables hold misprints, and fits that run wild."""

import re

from .substance import NoData

GAS_PRANDTL = (0.55, 1.2)
"""At low density. Kinetic theory gives 2/3 for atoms and up to 1 for polar molecules."""
GAS_VISCOSITY = (0.5, 2.0)
"""Over the estimate by corresponding states, which is furthest out for helium."""
THINNEST_LIQUID = 2.0
"""Over the same estimate. Even at its critical point a fluid is about three times as viscous."""
THICKEST_LIQUID, THICKEST_BOILING = 1e4, 5e-3
"""In Pa·s: past the first it is a glass, and at their boiling points liquids are near 0.3 mPa·s."""
LIQUID_CONDUCTIVITY, METAL_CONDUCTIVITY = (0.01, 2.0), (0.01, 150.0)
"""In W/m/K: from below liquid helium's to above a molten salt's, or molten sodium's."""

SULFUR = ("7704-34-9", "10544-50-0")
"""Its rings open into chains at 160 °C, and it thickens ten-thousandfold. No table follows that."""
# Hydrogen fluoride, the oxides NO₂, N₂O₄ and N₂O₃, and aluminium chloride.
_ASSOCIATING = ("7664-39-3", "10102-44-0", "10544-72-6", "10544-73-7", "7446-70-0")
MOSTLY_APART = 200.0
"""So many kelvins above its boiling point, few of a gas's molecules are still joined."""
REQUEST = "give its four properties under `fluids`"


def associates(number: str, name: str, formula: str) -> bool:
    """Whether the gas's molecules join in pairs or rings, as those of carboxylic acids do too."""
    carboxylic = name.casefold().endswith("acid") and re.match(r"C\d*H.*O\d", formula)
    return number in _ASSOCIATING or bool(carboxylic)


def require(
    value: float, limits: tuple[float, float], subject: str, what: str, share: float = 1.0
) -> None:
    """`what` names the property, with {} for its value. A part of a mixture may be further out, by
    what would move the whole by about 5%."""
    leeway = 1.05 ** (1 / share - 1)
    if not limits[0] / leeway <= value <= limits[1] * leeway:
        raise NoData(
            f"the data for {subject} are not credible: they give {what.format(f'{value:.3g}')}, "
            f"where {limits[0]:.2g} to {limits[1]:.2g} is possible; {REQUEST}"
        )
