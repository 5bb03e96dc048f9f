"""The files of a finished mesh."""

from pathlib import Path

from .foam_format import write_polymesh
from .polymesh import PolyMesh


def store(mesh: PolyMesh, folder: Path) -> None:
    """Write it for OpenFOAM (polyMesh), for viewing (VTU) and for the later stages (NPZ)."""
    write_polymesh(mesh, folder / "polyMesh")
    mesh.cells.export_vtu(folder / "mesh.vtu", {"volume": mesh.volumes})
    mesh.save(folder / "mesh.npz")


def load_mesh(folder: Path) -> PolyMesh:
    return PolyMesh.load(folder / "mesh.npz")
