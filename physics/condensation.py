"""Mean film coefficients of a pure vapour at rest, from the condensate that the surface sheds."""

from dataclasses import dataclass

GRAVITY = 9.80665


@dataclass(frozen=True)
class Film:
    """The condensate's properties, at the film's mean temperature."""

    density: float
    vapour_density: float
    viscosity: float
    conductivity: float
    prandtl: float

    @property
    def scale(self) -> float:
        """k over the film's viscous length, in W/m²K."""
        buoyancy = self.density * (self.density - self.vapour_density) * GRAVITY
        return self.conductivity * (buoyancy / self.viscosity**2) ** (1 / 3)


def vertical_film(film: Film, loading: float) -> float:
    """On a vertical tube that sheds `loading` kg/s for each metre of its perimeter.

    Nusselt (1916) up to a film Reynolds number of 30, Kutateladze (1963) for the wavy film up to
    1800, and Labuntsov (1957) beyond.
    """
    Re = 4 * loading / film.viscosity
    if Re <= 30:
        return film.scale * 1.47 * Re ** (-1 / 3)
    if Re <= 1800:
        return film.scale * Re / (1.08 * Re**1.22 - 5.2)
    return film.scale * Re / (8750 + 58 * film.prandtl**-0.5 * (Re**0.75 - 253))


def horizontal_film(film: Film, loading: float) -> float:
    """Nusselt (1916), on a horizontal tube that sheds `loading` kg/s for each metre of length."""
    return film.scale * 1.51 * (4 * loading / film.viscosity) ** (-1 / 3)
