"""The film coefficient in each cell of a rating, for every kind of side, in W/m²K."""

import math
from dataclasses import dataclass, replace

import ht
import numpy as np

from ..correlations import outside as outer
from ..correlations.condensation import Film, inner_film, outer_coefficient
from ..correlations.estimate import Correlation, Quantity
from ..correlations.inside import Law
from ..exchanger.arrangement import Exchanger
from ..exchanger.duct import Duct
from ..exchanger.outer_flow import OuterFlow, Passage, outer_states
from ..exchanger.sides import Condensing, Convection, HeatFlux, Stream
from ..exchanger.tube_flow import TubeFlow, flow_states
from ..properties.fluid import Array
from .network import Network


@dataclass(frozen=True)
class Methods:
    """What to use in place of the preferred correlations."""

    inside: Law | None = None
    outside_nusselt: Correlation[OuterFlow] | None = None
    outside_euler: Correlation[OuterFlow] | None = None
    outside_includes_latent: bool = False
    """Whether `outside_nusselt` already counts a wet gas's condensation."""

    def scaled(self, passage: Passage, nusselt: float, euler: float) -> "Methods":
        """With the outside's correlations times a factor each."""

        def times(quantity: Quantity, factor: float) -> Correlation[OuterFlow]:
            usual = getattr(self, f"outside_{quantity}") or outer.preferred(passage, quantity)
            return replace(usual, formula=lambda flow: factor * usual.formula(flow))

        return replace(
            self, outside_nusselt=times("nusselt", nusselt), outside_euler=times("euler", euler)
        )


def tube_states(exchanger: Exchanger, bulk: Array, wall: Array) -> list[TubeFlow]:
    stream = exchanger.stream
    return flow_states(
        exchanger.fouled,
        stream.fluid,
        stream.mass_flow / exchanger.parallel,
        bulk,
        wall,
        uniform_flux=isinstance(exchanger.outside, HeatFlux),
        developed_inlet=exchanger.developed_inlet,
    )


def inlet_state(exchanger: Exchanger) -> TubeFlow:
    inlet = np.array([exchanger.stream.temperature])
    return tube_states(exchanger, inlet, inlet)[0]


def local_nusselt(law: Law, flows: list[TubeFlow], network: Network) -> Array:
    """A correlation gives the mean from the inlet, so a cell's own value is a difference."""

    def total(flow: TubeFlow, part: float) -> float:
        return part * law.nusselt(flow.over(part * flow.length)) if part else 0.0

    spans = zip(flows, network.starts.tolist(), network.ends.tolist(), strict=True)
    return np.array(
        [(total(flow, end) - total(flow, start)) / (end - start) for flow, start, end in spans]
    )


def qualities(network: Network, heat: Array) -> Array:
    """Of a vapour that condenses wholly on its way through the tubes."""
    _, place = np.unique(network.travelled, return_inverse=True)
    given = np.bincount(place, np.abs(heat)) + 1e-12
    return np.asarray(1 - (np.cumsum(given) - given / 2)[place] / given.sum())


def _condensing_inside(
    exchanger: Exchanger, vapour: Condensing, network: Network, wall: Array, heat: Array
) -> Array:
    """The larger of the film that drains by gravity, and Shah's (1979) that the vapour drags."""
    duct = exchanger.fouled
    condensed = max(abs(float(heat.sum())), 1e-9) / vapour.latent_heat
    film = Film.of(vapour, (vapour.temperature + float(wall @ network.areas)) / 2)
    draining = inner_film(film, duct, condensed / exchanger.tubes)
    liquid = (film.density, film.viscosity, film.conductivity)
    capacity = film.prandtl * film.conductivity / film.viscosity
    pressures = (vapour.pressure, vapour.critical_pressure)
    dragged = [
        ht.Shah(condensed / exchanger.parallel, quality, duct.bore, *liquid, capacity, *pressures)
        for quality in qualities(network, heat).tolist()
    ]
    return np.maximum(draining, dragged)


def inside_film(
    exchanger: Exchanger, law: Law | None, network: Network, bulk: Array, wall: Array, heat: Array
) -> Array:
    side = exchanger.inside
    if isinstance(side, Stream) and law:
        nusselt = local_nusselt(law, tube_states(exchanger, bulk, wall), network)
        return np.asarray(nusselt * side.fluid.conductivity(bulk) / exchanger.fouled.bore)
    if isinstance(side, Condensing):
        return _condensing_inside(exchanger, side, network, wall, heat)
    return np.full(len(bulk), side.coefficient if isinstance(side, Convection) else math.inf)


def _with_latent_heat(
    exchanger: Exchanger, stream: Stream, dry: Array, bulk: Array, warming: Array
) -> Array:
    """Silver's (1947) and Bell and Ghaly's (1973) method: only the sensible part of the heat
    crosses the gas film, and all of it crosses the condensate."""
    assert stream.moisture is not None
    water = stream.moisture.water
    sensible = stream.mass_flow * stream.gas_share(bulk) * stream.fluid.heat_capacity(bulk)
    condensed = stream.mass_flow * float(1 - stream.gas_share(bulk.min())) / exchanger.tubes
    wet = stream.gas_share(bulk) < 1 - 1e-9
    film = outer_coefficient(
        water, exchanger.fouled, condensed * water.latent_heat, exchanger.stack
    )
    return np.asarray(1 / (np.minimum(sensible * warming, 1) / dry + wet / film))


def outside_film(
    exchanger: Exchanger, methods: Methods, bulk: Array, wall: Array, heat: Array, warming: Array
) -> Array:
    """`warming` is the kelvins that a watt adds to the whole stream."""
    side, duct = exchanger.outside, exchanger.fouled
    if isinstance(side, Stream):
        passage = Passage.of(exchanger)
        formula = (methods.outside_nusselt or outer.preferred(passage, "nusselt")).formula
        nusselt = np.array([formula(flow) for flow in outer_states(passage, side, bulk, wall)])
        film = np.asarray(nusselt * side.fluid.conductivity(bulk) / duct.outer_diameter)
        if side.moisture and not methods.outside_includes_latent:
            return _with_latent_heat(exchanger, side, film, bulk, warming)
        return film
    if isinstance(side, Condensing):
        duty = abs(float(heat.sum())) / exchanger.tubes
        return np.full(len(bulk), outer_coefficient(side, duct, duty, exchanger.stack))
    return np.full(len(bulk), side.coefficient if isinstance(side, Convection) else math.inf)


def surface_efficiency(duct: Duct, coefficient: float) -> float:
    """The heat that a finned surface passes, over what it would if all were at the root's
    temperature. The tip counts as half a thickness more of fin."""
    fins = duct.fins
    if fins is None or math.isinf(coefficient):
        return 1.0
    efficiency = ht.fin_efficiency_Kern_Kraus(
        duct.outer_diameter,
        fins.diameter + fins.thickness,
        fins.thickness,
        fins.conductivity,
        coefficient,
    )
    return float(1 - fins.surface(duct.outer_diameter) / duct.outer_surface * (1 - efficiency))
