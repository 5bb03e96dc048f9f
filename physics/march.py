"""The 1D model of one tube: a march along it with local properties."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .duct import Duct
from .fluid import Array
from .inside import Law, correlation_law
from .plain_tubes import friction_property_factor, nusselt_property_factor
from .sides import HeatFlux, Stream, Surroundings
from .tube_flow import TubeFlow, flow_states

STEPS = 24


@dataclass(frozen=True)
class March:
    outlet_temperature: float
    duty: float
    """Heat into the stream; negative when it is cooled."""
    pressure_drop: float
    """Friction and acceleration. No static head, and no entry or exit loss."""
    nusselt: float
    friction_factor: float
    typical: TubeFlow
    """The state at the mean bulk and wall temperatures."""
    position: Array
    bulk_temperature: Array
    wall_temperature: Array
    local_nusselt: Array
    pressure: Array
    """Above the outlet's."""


def _local_nusselt(law: Law, flow: TubeFlow, start: float, end: float) -> float:
    """A correlation gives the mean from the inlet, so a step's own value is a difference."""
    passed = start * law.nusselt(replace(flow, length=start)) if start else 0.0
    step = (end * law.nusselt(replace(flow, length=end)) - passed) / (end - start)
    return step * nusselt_property_factor(flow)


def march(
    duct: Duct,
    stream: Stream,
    outside: Surroundings,
    law: Law | None = None,
    *,
    developed_inlet: bool = True,
) -> March:
    """Rate one tube, by the preferred correlations unless another law is given."""
    fluid = stream.fluid
    edges = duct.length * np.linspace(0, 1, STEPS + 1) ** 1.5
    steps, bores = np.diff(edges), (edges / duct.bore).tolist()
    kind = {"uniform_flux": isinstance(outside, HeatFlux), "developed_inlet": developed_inlet}
    nodes = np.full(STEPS + 1, stream.temperature)
    bulk, wall, duty = nodes[1:], nodes[1:], 1.0
    law = law or correlation_law(flow_states(duct, stream, [bulk[0]], [bulk[0]], **kind)[0])

    for _ in range(200):
        flows = flow_states(duct, stream, bulk.tolist(), wall.tolist(), **kind)
        nusselt = np.array([_local_nusselt(law, f, *bores[i : i + 2]) for i, f in enumerate(flows)])
        film = 1 / (math.pi * nusselt * fluid.conductivity(bulk))
        if isinstance(outside, HeatFlux):
            gained = outside.flux * math.pi * duct.bore * edges / stream.mass_flow
            nodes = fluid.temperature(fluid.enthalpy(stream.temperature) + gained)
        else:
            conductance = steps / (film + outside.resistance(duct, duty))
            units = np.cumsum(conductance / (stream.mass_flow * fluid.heat_capacity(bulk)))
            approach = (outside.temperature - stream.temperature) * np.exp(-np.append(0, units))
            nodes = outside.temperature - approach
        heat = stream.mass_flow * np.diff(fluid.enthalpy(nodes))
        duty, previous = float(heat.sum()), wall
        bulk = (nodes[1:] + nodes[:-1]) / 2
        wall = np.maximum(bulk + heat / steps * film, 1.0)
        if np.abs(wall - previous).max() < 1e-5:
            break
    else:
        raise ArithmeticError("the 1D march did not converge")

    mass_flux = stream.mass_flow / duct.bore_area
    heads = steps / duct.bore * mass_flux**2 / (2 * fluid.density(bulk))
    friction = heads * [law.friction(flow) * friction_property_factor(flow) for flow in flows]
    losses = friction + mass_flux**2 * np.diff(1 / fluid.density(nodes))
    means = [[float(np.average(values, weights=steps))] for values in (bulk, wall)]
    return March(
        outlet_temperature=float(nodes[-1]),
        duty=duty,
        pressure_drop=float(losses.sum()),
        nusselt=float(np.average(nusselt, weights=steps)),
        friction_factor=float(friction.sum() / heads.sum()),
        typical=flow_states(duct, stream, means[0], means[1], **kind)[0],
        position=edges[:-1] + steps / 2,
        bulk_temperature=bulk,
        wall_temperature=wall,
        local_nusselt=nusselt,
        pressure=losses.sum() - np.cumsum(losses) + losses / 2,
    )
