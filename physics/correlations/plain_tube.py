"""Correlations for the inside of plain round tubes. f is the Darcy factor."""

import math

import fluids
import ht

from ..exchanger.tube_flow import LAMINAR_LIMIT, TURBULENT_LIMIT, TubeFlow
from .estimate import Correlation

LAMINAR = {"reynolds": (0.0, LAMINAR_LIMIT)}
NUSSELT_UNIFORM_FLUX = 48 / 11
NUSSELT_UNIFORM_TEMPERATURE = 3.6568


def developed_laminar(flow: TubeFlow) -> float:
    """Nu = 48/11 for a uniform flux, and 3.6568 for a uniform wall temperature."""
    return NUSSELT_UNIFORM_FLUX if flow.uniform_flux else NUSSELT_UNIFORM_TEMPERATURE


def laminar_entry(flow: TubeFlow) -> float:
    """Gnielinski's blend of the developed, Lévêque and Pohlhausen limits of the mean Nu."""
    Gz, Pr = flow.graetz, flow.prandtl
    leveque, offset = (1.953, 0.6) if flow.uniform_flux else (1.615, 0.7)
    cube = developed_laminar(flow) ** 3 + offset**3 + (leveque * Gz ** (1 / 3) - offset) ** 3
    if not flow.developed_inlet:
        plate = 0.924 * Pr ** (-1 / 6) if flow.uniform_flux else (2 / (1 + 22 * Pr)) ** (1 / 6)
        cube += (plate * math.sqrt(Gz)) ** 3
    return cube ** (1 / 3)


def petukhov(flow: TubeFlow) -> float:
    """f = (0.790 ln Re − 1.64)^−2."""
    return (0.790 * math.log(flow.reynolds) - 1.64) ** -2


def gnielinski(flow: TubeFlow) -> float:
    """Nu = (f/8)(Re − 1000) Pr / [1 + 12.7 √(f/8) (Pr^⅔ − 1)] · [1 + (D/L)^⅔]."""
    developed = ht.turbulent_Gnielinski(flow.reynolds, flow.prandtl, petukhov(flow))
    return float(developed * (1 + flow.length ** (-2 / 3)))


def mikheev(flow: TubeFlow) -> float:
    """Nu = 0.021 Re^0.8 Pr^0.43 (Pr/Pr_w)^0.25."""
    return float(0.021 * flow.reynolds**0.8 * flow.prandtl**0.43 * flow.prandtl_ratio**0.25)


def nusselt_property_factor(flow: TubeFlow) -> float:
    """Gnielinski's: (T/T_w)^0.45 for a heated turbulent gas, and (Pr/Pr_w)^0.11 for a liquid."""
    if not flow.gas:
        return float(flow.prandtl_ratio**0.11)
    heated_turbulent = flow.heating and flow.reynolds > LAMINAR_LIMIT
    return float(flow.temperature_ratio**0.45) if heated_turbulent else 1.0


def friction_property_factor(flow: TubeFlow) -> float:
    """Kays and Crawford's: a power of μ_w/μ for a liquid, and of T_w/T for a gas."""
    turbulent = flow.reynolds > LAMINAR_LIMIT
    if flow.gas:
        return float(flow.temperature_ratio ** (0.1 if turbulent else -1.0))
    return float(flow.viscosity_ratio ** -(0.25 if turbulent else 0.58 if flow.heating else 0.5))


_GNIELINSKI_RANGE = {"reynolds": (TURBULENT_LIMIT, 5e6), "prandtl": (0.5, 2000.0)}

LAMINAR_FRICTION = Correlation[TubeFlow](
    "Laminar, exact", "friction_factor", lambda s: 64 / s.reynolds, "Hagen and Poiseuille", LAMINAR
)
LAMINAR_DEVELOPED = Correlation(
    "Laminar, developed",
    "nusselt",
    developed_laminar,
    "exact; Shah and London (1978)",
    LAMINAR | {"graetz": (0.0, 3.0)},
)
LAMINAR_ENTRY = Correlation(
    "Laminar, entry length", "nusselt", laminar_entry, "Gnielinski, VDI Heat Atlas (2010)", LAMINAR
)
HAUSEN = Correlation[TubeFlow](
    "Hausen",
    "nusselt",
    lambda s: ht.laminar_entry_thermal_Hausen(s.reynolds, s.prandtl, s.length, 1.0),
    "Hausen (1943), for a uniform wall temperature",
    LAMINAR | {"graetz": (0.0, 1e4)},
)
GNIELINSKI = Correlation(
    "Gnielinski", "nusselt", gnielinski, "Gnielinski (1976)", _GNIELINSKI_RANGE
)
GNIELINSKI_CORRECTED = Correlation[TubeFlow](
    "Gnielinski, corrected for wall temperature",
    "nusselt",
    lambda s: gnielinski(s) * nusselt_property_factor(s),
    "Gnielinski (1976): (T/T_w)^0.45 for a heated gas, (Pr/Pr_w)^0.11 for a liquid",
    _GNIELINSKI_RANGE | {"temperature_ratio": (0.5, 1.5), "prandtl_ratio": (0.05, 20.0)},
)
DITTUS_BOELTER = Correlation[TubeFlow](
    "Dittus–Boelter",
    "nusselt",
    lambda s: ht.turbulent_Dittus_Boelter(s.reynolds, s.prandtl, heating=s.heating),
    "Dittus and Boelter (1930), in McAdams's form",
    {"reynolds": (1e4, math.inf), "prandtl": (0.6, 160.0), "length": (10.0, math.inf)},
)
MIKHEEV = Correlation(
    "Mikheev",
    "nusselt",
    mikheev,
    "Mikheev (1956)",
    {"reynolds": (1e4, 5e6), "prandtl": (0.6, 2500.0), "length": (50.0, math.inf)},
)
PETUKHOV = Correlation(
    "Petukhov", "friction_factor", petukhov, "Petukhov (1970)", {"reynolds": (3000.0, 5e6)}
)
PETUKHOV_CORRECTED = Correlation[TubeFlow](
    "Petukhov, corrected for wall temperature",
    "friction_factor",
    lambda s: petukhov(s) * friction_property_factor(s),
    "Petukhov (1970), with Kays and Crawford's (T/T_w)^0.1 for a gas, (μ_w/μ)^0.25 for a liquid",
    PETUKHOV.ranges,
)
COLEBROOK = Correlation[TubeFlow](
    "Colebrook",
    "friction_factor",
    lambda s: fluids.friction.Clamond(s.reynolds, 0.0),
    "Colebrook (1939), for a smooth wall",
    {"reynolds": (TURBULENT_LIMIT, 1e8)},
)
BLASIUS = Correlation[TubeFlow](
    "Blasius",
    "friction_factor",
    lambda s: fluids.friction.Blasius(s.reynolds),
    "Blasius (1913)",
    {"reynolds": (3000.0, 1e5)},
)


def applicable(flow: TubeFlow) -> list[Correlation[TubeFlow]]:
    if flow.reynolds > LAMINAR_LIMIT:
        corrected = [PETUKHOV_CORRECTED, GNIELINSKI_CORRECTED] * (flow.temperature_ratio != 1)
        return [PETUKHOV, COLEBROOK, BLASIUS, GNIELINSKI, DITTUS_BOELTER, MIKHEEV, *corrected]
    if math.isinf(flow.length):
        return [LAMINAR_FRICTION, LAMINAR_DEVELOPED]
    return [LAMINAR_FRICTION, LAMINAR_ENTRY, LAMINAR_DEVELOPED, *[HAUSEN] * (not flow.uniform_flux)]
