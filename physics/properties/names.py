"""Properties by name: CoolProp for pure fluids, thermo for mixtures and what CoolProp lacks.

Both take seconds to import, so only planning comes here. Jobs get finished tables.
"""

import difflib
from collections.abc import Mapping
from functools import cache

from .mixtures import Blend
from .pure_fluids import Pure
from .substance import PropertyError, Substance

_DRY_AIR = {"7727-37-9": 0.7812, "7782-44-7": 0.2096, "7440-37-1": 0.0092}


def _plain(name: str) -> str:
    return name.casefold().replace(" ", "").replace("_", "").replace("-", "")


@cache
def _coolprop_names() -> dict[str, str]:
    from CoolProp import CoolProp

    names = {"steam": "Water", "watervapour": "Water", "watervapor": "Water"}
    for fluid in CoolProp.FluidsList():
        names |= {_plain(alias): fluid for alias in [*CoolProp.get_aliases(fluid), fluid]}
    return names


def _registry_numbers(name: str) -> dict[str, float]:
    """The CAS numbers that make up a name, with their mole fractions."""
    if known := _coolprop_names().get(_plain(name)):
        from CoolProp.CoolProp import get_fluid_param_string

        return _DRY_AIR if known == "Air" else {get_fluid_param_string(known, "CAS"): 1.0}
    from chemicals.identifiers import search_chemical

    try:
        if not name.strip():
            raise ValueError
        return {search_chemical(name.replace("_", " ")).CASs: 1.0}
    except (ValueError, LookupError):
        close = difflib.get_close_matches(_plain(name), _coolprop_names(), n=1)
        hint = f"did you mean {close[0]!r}? Otherwise " if close else ""
        raise PropertyError(
            f"unknown fluid {name!r}; {hint}use a name that CoolProp or thermo knows, such as "
            "water, air or methane, or define it under `fluids`"
        ) from None


@cache
def substance(name: str) -> Substance:
    if (known := _coolprop_names().get(_plain(name))) and (pure := Pure(known)).has_transport():
        return pure
    return mixture({name: 1.0})


def mixture(fractions: Mapping[str, float]) -> Substance:
    parts: dict[str, float] = {}
    for name, fraction in sorted(fractions.items()):
        for number, share in _registry_numbers(name).items():
            parts[number] = parts.get(number, 0.0) + share * fraction / sum(fractions.values())
    try:
        return Blend(parts)
    except ValueError as error:
        raise PropertyError(f"no properties are known for {', '.join(fractions)}") from error


def condensable(name: str) -> Pure:
    vapour = substance(name)
    if not isinstance(vapour, Pure):
        raise PropertyError(f"condensation needs a pure fluid of CoolProp's, and {name} is not one")
    return vapour
