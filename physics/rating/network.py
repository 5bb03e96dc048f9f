"""An exchanger cut into cells, and the temperatures that follow from the cells' conductances.

Each side is a set of nodes. A cell takes its stream from one node to another; where several
cells end in one node, as the passes in a shell do, the stream is mixed there.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

from ..exchanger.arrangement import Bank, Exchanger
from ..properties.fluid import Array

Index = NDArray[np.int_]
CELLS = 32


@dataclass(frozen=True)
class Path:
    """One side's way through the cells. Node 0 is its inlet."""

    upstream: Index
    downstream: Index
    shares: Array
    """The part of the stream that passes each cell."""
    mixers: tuple[tuple[int, tuple[int, ...]], ...] = ()
    """Nodes that are the mean of others, such as a header. The last node is the outlet."""

    @property
    def nodes(self) -> int:
        return max([int(self.downstream.max()), *(node for node, _ in self.mixers)]) + 1


@dataclass(frozen=True)
class Network:
    inside: Path
    outside: Path
    starts: Array
    """Where each cell begins and ends along its tube, as parts of the length from its inlet."""
    ends: Array
    areas: Array
    """Each cell's part of the whole surface."""
    travelled: Array
    """To each cell's middle along the inside stream's whole way, in tube lengths."""


def _in_shell(passes: int) -> Network:
    """The shell's stream runs against the first pass, and is mixed across each section."""
    steps = max(8, CELLS // passes)
    # Short first steps, where the coefficient changes fastest.
    edges = np.linspace(0, 1, steps + 1) ** (1.5 if passes == 1 else 1)
    cell = np.arange(passes * steps)
    lap, step = np.divmod(cell, steps)
    section = np.where(lap % 2, step, steps - 1 - step)
    starts, ends = edges[step], edges[step + 1]
    return Network(
        Path(cell, cell + 1, np.ones(len(cell))),
        Path(section, section + 1, np.ones(len(cell))),
        starts,
        ends,
        (ends - starts) / passes,
        lap + (starts + ends) / 2,
    )


def _in_bank(passes: int, rows_per_pass: int) -> Network:
    """Passes run against the outside stream, which is not mixed along the tubes."""
    rows = min(rows_per_pass, max(1, 4 // passes))
    steps = max(2, CELLS // (passes * rows))
    lap, row, step = (a.ravel() for a in np.indices((passes, rows, steps)))
    per_pass = rows * steps + 1
    after = lap * per_pass + row * steps + step + 1
    headers = tuple(
        ((p + 1) * per_pass, tuple(after[(lap == p) & (step == steps - 1)].tolist()))
        for p in range(passes)
    )
    before = np.where(step == 0, lap * per_pass, after - 1)
    inside = Path(before, after, np.full(len(lap), 1 / rows), headers)

    depth, lane = (passes - 1 - lap) * rows + row, np.where(lap % 2, steps - 1 - step, step)
    behind = depth * steps + lane + 1
    outlet = (len(lap) + 1, tuple(behind[depth == depth.max()].tolist()))
    ahead = np.where(depth == 0, 0, behind - steps)
    outside = Path(ahead, behind, np.full(len(lap), 1 / steps), (outlet,))
    areas = np.full(len(lap), 1 / len(lap))
    return Network(
        inside, outside, step / steps, (step + 1) / steps, areas, lap + (step + 0.5) / steps
    )


@lru_cache(maxsize=32)
def _network(passes: int, rows: int | None) -> Network:
    return _in_shell(passes) if rows is None else _in_bank(passes, max(1, round(rows / passes)))


def network_of(exchanger: Exchanger) -> Network:
    around = exchanger.around
    return _network(exchanger.passes, around.rows if isinstance(around, Bank) else None)


@dataclass(frozen=True)
class Feed:
    """One side in one solution."""

    temperature: float
    warming: Array
    """For each cell, the kelvins that a watt adds to the stream there; 0 if it is not a stream."""


@dataclass(frozen=True)
class Temperatures:
    nodes: tuple[Array, Array]
    """This and `means` hold the inside, then the outside."""
    means: tuple[Array, Array]
    heat: Array
    """From the outside to the inside, in each cell."""


def _mean_of_cells(path: Path, units: Array) -> Array:
    """The matrix from nodes to cell means; exact when the other side has one temperature."""
    units = np.bincount(path.downstream, units)[path.downstream].clip(1e-4, 500)
    upstream = 1 / units - 1 / np.expm1(units)
    matrix = np.zeros((len(units), path.nodes))
    matrix[np.arange(len(units)), path.upstream] = upstream
    matrix[np.arange(len(units)), path.downstream] = 1 - upstream
    return matrix


def solve(
    network: Network, feeds: tuple[Feed, Feed], conductance: Array, source: Array
) -> Temperatures:
    """Each cell passes `conductance` times its temperature difference, plus `source`, inwards."""
    paths = (network.inside, network.outside)
    means = [_mean_of_cells(p, conductance * f.warming) for p, f in zip(paths, feeds, strict=True)]
    heat = conductance[:, None] * np.hstack([-means[0], means[1]])
    split = paths[0].nodes
    matrix, known = np.eye(heat.shape[1]), np.zeros(heat.shape[1])
    for path, feed, first, sign in zip(paths, feeds, (0, split), (1, -1), strict=True):
        known[first] = feed.temperature
        matrix[first + path.downstream, first + path.upstream] = -1
        np.subtract.at(matrix, first + path.downstream, sign * feed.warming[:, None] * heat)
        np.add.at(known, first + path.downstream, sign * feed.warming * source)
        for node, members in path.mixers:
            matrix[first + node, first + np.array(members)] = -1 / len(members)
    # Not the dense solver, whose threads make it a hundred times slower on a busy machine.
    nodes = spsolve(csc_array(matrix), known)
    return Temperatures(
        (nodes[:split], nodes[split:]),
        (means[0] @ nodes[:split], means[1] @ nodes[split:]),
        heat @ nodes + source,
    )
