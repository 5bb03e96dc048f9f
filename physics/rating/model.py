"""The 1D model: temperatures, duty and pressure drops of an exchanger, with local properties.

It gives `model: rating` its answer, and every CFD case its 1D column.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..correlations import outside as outer
from ..correlations.inside import correlation_law
from ..exchanger.arrangement import Exchanger
from ..exchanger.outer_flow import OuterFlow, Passage, outer_states
from ..exchanger.sides import Condensing, HeatFlux, Side, Stream, WallTemperature
from ..exchanger.tube_flow import TubeFlow
from ..properties.fluid import Array
from . import films, pressure_drops
from .films import Methods
from .network import Feed, Network, Path, Temperatures, network_of, solve

TOLERANCE = 1e-3
"""In K, on every bulk and wall temperature."""


class RatingError(ArithmeticError):
    """The rating has no answer; the message says why."""


@dataclass(frozen=True)
class SideRating:
    outlet_temperature: float
    bulk: Array
    """This and the next two are by cell."""
    wall: Array
    film: Array
    coefficient: float
    """The mean of `film` over the surface."""
    losses: dict[str, float] = field(default_factory=dict)
    nusselt: float | None = None

    @property
    def pressure_drop(self) -> float | None:
        return sum(self.losses.values()) if self.losses else None


@dataclass(frozen=True)
class TubeRating:
    """What is known of the inside when it is a stream."""

    typical: TubeFlow
    """The state at the mean bulk and wall temperatures."""
    friction_factor: float
    local_nusselt: Array
    pressure: Array
    """In each cell, above that at the end of the tubes."""


@dataclass(frozen=True)
class Balance:
    """A solution of the heat transfer alone."""

    temperatures: Temperatures
    walls: tuple[Array, Array]
    films: tuple[Array, Array]
    resistances: dict[str, Array]
    """Of one metre of tube, in K·m/W."""


@dataclass(frozen=True)
class Rating:
    duty: float
    """From the outside to the inside; negative the other way."""
    inside: SideRating
    outside: SideRating
    resistances: dict[str, float]
    """Means over the surface, in m²K/W of the clean outer area."""
    position: Array
    """Of each cell, in metres along the inside stream's way."""
    solved: Balance
    tube: TubeRating | None = None
    outer: OuterFlow | None = None
    """The outside stream's state at its mean bulk and wall temperatures."""

    @property
    def overall_coefficient(self) -> float:
        return 1 / sum(self.resistances.values())


def _feed(side: Side, other: Side, path: Path, nodes: Array) -> Feed:
    if not isinstance(side, Stream):
        temperature = getattr(side, "temperature", None) or getattr(other, "temperature")  # noqa: B009
        return Feed(temperature, np.zeros(len(path.shares)))
    # The secant of the enthalpy, which makes each cell conserve energy exactly.
    middle = (nodes[path.upstream] + nodes[path.downstream]) / 2
    half = np.maximum(np.abs(nodes[path.upstream] - middle), 1e-3)
    capacity = (side.enthalpy(middle + half) - side.enthalpy(middle - half)) / (2 * half)
    capacity = np.maximum(capacity, side.fluid.heat_capacity(middle) * side.gas_share(middle) / 2)
    return Feed(side.temperature, 1 / (side.mass_flow * path.shares * capacity))


def _resistances(exchanger: Exchanger, inner: Array, outer: Array) -> dict[str, Array]:
    clean, fouled = exchanger.duct, exchanger.fouled
    finned = films.surface_efficiency(fouled, float(outer.mean()))
    scale = exchanger.fouling_inside.per_length(clean.bore, fouled.bore, math.pi * clean.bore)
    dirt = exchanger.fouling_outside.per_length(
        clean.outer_diameter, fouled.outer_diameter, clean.outer_surface * finned
    )
    # A wall temperature or a flux is given at the surface that the stream wets.
    through_wall = not any(
        isinstance(side, WallTemperature | HeatFlux)
        for side in (exchanger.inside, exchanger.outside)
    )
    ones = np.ones(len(inner))
    return {
        "inside_film": 1 / (inner * math.pi * fouled.bore),
        "inside_fouling": ones * scale,
        "wall": ones * clean.wall_resistance * through_wall,
        "outside_fouling": ones * dirt,
        "outside_film": 1 / (outer * fouled.outer_surface * finned),
    }


def _imposed_heat(exchanger: Exchanger) -> float | None:
    """Inwards, for a metre of tube."""
    if isinstance(exchanger.outside, HeatFlux):
        return exchanger.outside.flux * math.pi * exchanger.duct.bore
    if isinstance(exchanger.inside, HeatFlux):
        return -exchanger.inside.flux * math.pi * exchanger.duct.outer_diameter
    return None


def balance(
    exchanger: Exchanger,
    methods: Methods,
    size: float = 1.0,
    start: Balance | None = None,
    tolerance: float = TOLERANCE,
) -> Balance:
    """Solve the heat transfer. `size` multiplies the surface, and leaves the velocities alone."""
    network, sides = network_of(exchanger), (exchanger.inside, exchanger.outside)
    paths = (network.inside, network.outside)
    metres = network.areas * exchanger.tubes * exchanger.duct.length * size
    imposed, zero = _imposed_heat(exchanger), np.zeros(len(metres))

    def feeds(nodes: tuple[Array, Array]) -> tuple[Feed, Feed]:
        return _feed(*sides, paths[0], nodes[0]), _feed(*sides[::-1], paths[1], nodes[1])

    if start:
        state, walls = start.temperatures, start.walls
    else:
        inlets = [
            np.full(p.nodes, getattr(s, "temperature", 300.0))
            for p, s in zip(paths, sides, strict=True)
        ]
        state = solve(network, feeds((inlets[0], inlets[1])), zero, zero)
        state, walls = replace(state, heat=metres), state.means
    previous = None
    for count in range(300):
        fed = feeds(state.nodes)
        own_heat = state.heat / size
        warming = fed[1].warming * paths[1].shares
        inner = films.inside_film(
            exchanger, methods.inside, network, state.means[0], walls[0], own_heat
        )
        outer = films.outside_film(exchanger, methods, state.means[1], walls[1], own_heat, warming)
        if not ((inner > 0).all() and (outer > 0).all()):
            raise RatingError("a correlation gives no positive film coefficient at this flow")
        if previous and count > 8:
            # A cell that sits on a correlation's step would hop across it for ever.
            weight = 8 / count
            inner, outer = (
                old ** (1 - weight) * new**weight
                for old, new in zip(previous, (inner, outer), strict=True)
            )
        previous = (inner, outer)
        resistances = _resistances(exchanger, inner, outer)
        if imposed is None:
            new = solve(network, fed, metres / sum(resistances.values()), zero)
        else:
            new = solve(network, fed, zero, imposed * metres)
        flux = new.heat / metres
        new_walls = (
            np.maximum(new.means[0] + flux * resistances["inside_film"], 1.0),
            np.maximum(new.means[1] - flux * resistances["outside_film"], 1.0),
        )
        change = np.abs(np.subtract([*new.means, *new_walls], [*state.means, *walls])).max()
        state, walls = new, new_walls
        if change < tolerance and count:
            return Balance(state, walls, previous, resistances)
    raise RatingError("the 1D rating did not converge")


def _side(solved: Balance, index: int, network: Network) -> SideRating:
    state, film = solved.temperatures, solved.films[index]
    outlet = float(state.nodes[index][-1])
    return SideRating(
        outlet, state.means[index], solved.walls[index], film, float(film @ network.areas)
    )


def _means(side: SideRating, network: Network) -> tuple[Array, Array]:
    return np.array([side.bulk @ network.areas]), np.array([side.wall @ network.areas])


def _through_tubes(
    exchanger: Exchanger, stream: Stream, methods: Methods, network: Network, side: SideRating
) -> tuple[SideRating, TubeRating]:
    assert methods.inside is not None
    duct, fluid = exchanger.fouled, stream.fluid
    flux = stream.mass_flow / exchanger.parallel / duct.bore_area
    lengths = network.areas * exchanger.passes * duct.length
    heads = lengths / duct.bore * flux**2 / (2 * fluid.density(side.bulk))
    flows = films.tube_states(exchanger, side.bulk, side.wall)
    friction = heads * [methods.inside.friction(flow) for flow in flows]
    leaving = 1 / fluid.density(side.outlet_temperature)
    acceleration = flux**2 * float(leaving - 1 / fluid.density(stream.temperature))
    ahead = friction.sum() - np.cumsum(friction) + friction / 2
    tube = TubeRating(
        typical=films.tube_states(exchanger, *_means(side, network))[0],
        friction_factor=float(friction.sum() / heads.sum()),
        local_nusselt=side.film * duct.bore / fluid.conductivity(side.bulk),
        pressure=ahead + flux**2 * (leaving - 1 / fluid.density(side.bulk)),
    )
    losses = {"tubes": float(friction.sum()) + acceleration}
    losses |= pressure_drops.end_losses(
        exchanger,
        stream,
        side.outlet_temperature,
        tube.typical,
        tube.friction_factor,
        methods.inside.counts_entry,
    )
    return replace(side, losses=losses, nusselt=float(tube.local_nusselt @ network.areas)), tube


def complete(exchanger: Exchanger, methods: Methods | None) -> Methods:
    methods = methods or Methods()
    if methods.inside is None and isinstance(exchanger.inside, Stream):
        return replace(methods, inside=correlation_law(films.inlet_state(exchanger)))
    return methods


def rate(
    exchanger: Exchanger, methods: Methods | None = None, tolerance: float = TOLERANCE
) -> Rating:
    """Rate an exchanger, by the preferred correlations wherever `methods` names no other."""
    methods, network = complete(exchanger, methods), network_of(exchanger)
    solved = balance(exchanger, methods, tolerance=tolerance)
    inside, outside = _side(solved, 0, network), _side(solved, 1, network)
    heat, tube, typical = solved.temperatures.heat, None, None
    if isinstance(stream := exchanger.inside, Stream):
        inside, tube = _through_tubes(exchanger, stream, methods, network, inside)
    elif isinstance(stream, Condensing):
        losses = pressure_drops.condensing_in_tubes(exchanger, stream, network, heat)
        inside = replace(inside, losses=losses)
    if isinstance(stream := exchanger.outside, Stream):
        passage = Passage.of(exchanger)
        euler = methods.outside_euler or outer.preferred(passage, "euler")
        temperatures = (outside.bulk, outside.wall, outside.outlet_temperature)
        nusselt = (
            outside.film * passage.duct.outer_diameter / stream.fluid.conductivity(outside.bulk)
        )
        outside = replace(
            outside,
            losses=pressure_drops.outside_losses(exchanger, stream, euler, network, temperatures),
            nusselt=float(nusselt @ network.areas),
        )
        typical = outer_states(passage, stream, *_means(outside, network))[0]

    # Weighted so that they add up to the inverse of the surface's mean overall coefficient.
    conductance = network.areas / sum(solved.resistances.values())
    weights = conductance / conductance.sum() * exchanger.duct.outer_surface
    return Rating(
        duty=float(heat.sum()),
        inside=inside,
        outside=outside,
        resistances={name: float(values @ weights) for name, values in solved.resistances.items()},
        position=network.travelled * exchanger.duct.length,
        solved=solved,
        tube=tube,
        outer=typical,
    )
