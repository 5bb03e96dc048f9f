"""Meshes of a bundle's two fluids: its cross-section, extruded along the axis."""

import itertools
import math
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from ..geometry.jobs import SolidRecord
from ..storage.records import load
from .bundle_sizing import heated_levels, inside_levels, nozzle_side
from .cells import Array, Cells, Index, Mask
from .jobs import BundleMesh, MeshRecord
from .output import checked
from .polymesh import Boundary, Patch, PolyMesh, connect
from .section import Section, bundle_section

CAD_TOLERANCE = 0.02
_NOZZLE_LAYERS = 3


def _section(job: BundleMesh, stations: list[float]) -> Section:
    """`stations` are angles at which the shell must have a point."""
    field, span = job.bundle.field, math.radians(job.degrees)
    step = min(math.radians(6), job.gap_size / (field.shell_diameter / 2))
    marks = sorted({0.0, span, *stations})
    arcs = [
        np.linspace(start, end, math.ceil((end - start) / step), endpoint=False)
        for start, end in itertools.pairwise(marks)
    ]
    rim = np.concatenate([*arcs, [span]])
    return bundle_section(field, job.degrees, job.sides, list(job.radii), rim, job.gap_size * 1.01)


def _extrude(section: Section, levels: Array, scales: Array, rings_only: Mask) -> Cells:
    """Each level is the section times its scale. Some layers have cells in the rings alone."""
    count = len(section.points)
    xy = (scales[:, None, None] * section.points).reshape(-1, 2)
    layers = []
    for layer, narrow in enumerate(rings_only):
        base = (section.cells[section.in_ring] if narrow else section.cells) + layer * count
        layers.append(np.hstack([base, base + count]).astype(np.int32))
    return Cells(np.column_stack([xy, np.repeat(levels, count)]), np.vstack(layers))


def _without_spare_points(cells: Cells) -> Cells:
    used = np.zeros(len(cells.points), dtype=bool)
    used[cells.corners] = True
    return Cells(cells.points[used], (np.cumsum(used, dtype=np.int32) - 1)[cells.corners])


def _patches(
    job: BundleMesh, boundary: Boundary, inlet: Mask, outlet: Mask
) -> list[tuple[Patch, Index]]:
    bundle, centres, span = job.bundle, boundary.centres, math.radians(job.degrees)
    tolerance = 1e-7 * bundle.field.pitch
    mirrors = {"mirror": np.abs(centres[:, 1]) < tolerance}
    if job.degrees < 180:
        off = centres[:, 1] * math.cos(span) - centres[:, 0] * math.sin(span)
        mirrors["secondMirror"] = np.abs(off) < tolerance
    taken = np.any([inlet, outlet, *mirrors.values()], axis=0)

    distance, tube = KDTree(bundle.field.centres).query(centres[:, :2])
    radius = job.radii[0] if job.side == "inside" else job.radii[-1]
    heated = (centres[:, 2] > 0) & (centres[:, 2] < bundle.heated_length)
    on_tube = ~taken & heated & (distance < 1.001 * radius) & (np.abs(boundary.normals[:, 2]) < 0.5)
    # By layer, tube and angle, so that the faces of the two meshes correspond.
    faces = np.flatnonzero(on_tube)
    x, y = (centres[faces, :2] - bundle.field.centres[tube[faces]]).T
    layer = np.searchsorted(
        heated_levels(bundle, job.refinement, shell_flow=job.shell_flow), centres[faces, 2]
    )
    return [
        (Patch("inlet"), np.flatnonzero(inlet)),
        (Patch("outlet"), np.flatnonzero(outlet)),
        (
            Patch("tubes", {"type": "wall"}),
            faces[np.lexsort((np.arctan2(y, x), tube[faces], layer))],
        ),
        (Patch("vessel", {"type": "wall"}), np.flatnonzero(~taken & ~on_tube)),
        *((Patch(n, {"type": "symmetryPlane"}), np.flatnonzero(on)) for n, on in mirrors.items()),
    ]


def _inside(job: BundleMesh) -> PolyMesh:
    """The headers narrow to their nozzles by shrinking the whole section."""
    bundle = job.bundle
    levels = inside_levels(bundle, job.refinement, shell_flow=job.shell_flow)
    scales = np.interp(levels, *np.array(bundle.outline).T) / (bundle.field.shell_diameter / 2)
    middle = (levels[1:] + levels[:-1]) / 2 - bundle.heated_length / 2
    in_tubes = np.abs(middle) < bundle.heated_length / 2 + bundle.tube_sheet
    cells = _without_spare_points(_extrude(_section(job, []), levels, scales, in_tubes))

    def sort(boundary: Boundary) -> list[tuple[Patch, Index]]:
        z = boundary.centres[:, 2]
        return _patches(job, boundary, np.abs(z - levels[0]) < 1e-9, np.abs(z - levels[-1]) < 1e-9)

    return connect(cells, sort)


def _with_nozzle(
    cells: Cells, section: Section, levels: Array, radius: float, nozzle: tuple[int, float, float]
) -> Cells:
    """Draw the shell's faces within a square outwards, as a duct."""
    side, middle, bore = nozzle
    reach, (x, y) = nozzle_side(bore) / 2 * (1 + 1e-6), section.points.T
    on_shell = np.hypot(x, y) > radius * math.cos(math.radians(3.1))
    across = np.flatnonzero(on_shell & (side * x > 0) & (y < reach))
    along = np.flatnonzero(np.abs(levels - middle) < reach)
    root = across[np.argsort(y[across])][:, None] + along * len(section.points)

    numbers, points = [root], [cells.points]
    for layer in range(1, _NOZZLE_LAYERS + 1):
        moved = cells.points[root.ravel()].copy()
        moved[:, 0] += (side * (radius + bore) - moved[:, 0]) * layer / _NOZZLE_LAYERS
        numbers.append(sum(map(len, points)) + np.arange(root.size).reshape(root.shape))
        points.append(moved)
    grid = np.array(numbers if side > 0 else numbers[::-1])
    faces = np.stack(
        [grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]], axis=-1
    )
    duct = np.concatenate([faces[:-1], faces[1:]], axis=-1).reshape(-1, 8)
    return Cells(np.vstack(points), np.vstack([cells.corners, duct]).astype(np.int32))


def _outside(job: BundleMesh) -> PolyMesh:
    bundle, radius = job.bundle, job.bundle.field.shell_diameter / 2
    stations = []
    for side, _, bore in bundle.shell_nozzles:
        angles = [math.asin(nozzle_side(bore) * part / radius) for part in (0.25, 0.5)]
        stations += [angle if side > 0 else math.pi - angle for angle in angles]
    section = _section(job, stations)
    levels = heated_levels(bundle, job.refinement, shell_flow=True)
    cells = _extrude(section, levels, np.ones(len(levels)), np.zeros(len(levels) - 1, bool))
    for nozzle in bundle.shell_nozzles:
        cells = _with_nozzle(cells, section, levels, radius, nozzle)

    def sort(boundary: Boundary) -> list[tuple[Patch, Index]]:
        inlet, outlet = (
            np.abs(boundary.centres[:, 0] - side * (radius + bore)) < 1e-9
            for side, _, bore in bundle.shell_nozzles
        )
        return _patches(job, boundary, inlet, outlet)

    return connect(cells, sort)


def generate(job: BundleMesh) -> PolyMesh:
    return _inside(job) if job.side == "inside" else _outside(job)


def perform(job: BundleMesh, results: Path) -> MeshRecord:
    cad, mesh = load(job.solid.record(results), SolidRecord), generate(job)
    errors = {"volume": float(mesh.volumes.sum()) / job.share / cad.volumes[job.side] - 1}
    for patch in ("tubes", "inlet", "outlet"):
        area = float(mesh.areas(patch).sum()) / job.share
        errors[f"area of the {patch}"] = area / cad.areas[f"{job.side} {patch}"] - 1
    return checked(mesh, results / job.folder, errors, CAD_TOLERANCE)
