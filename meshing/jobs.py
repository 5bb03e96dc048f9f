"""What the meshing stage is asked for, and what it records. Imports no mesher."""

from dataclasses import dataclass

from ..geometry.jobs import TubeSolid
from ..storage.jobs import Job
from .quality import Quality


@dataclass(frozen=True)
class TubeMesh(Job):
    """The inside of a tube, as `layers` along it by `sectors` round it by `rings` across it."""

    stage = "meshes"
    kind = "tube"

    solid: TubeSolid
    periodic: bool
    layers: int
    sectors: int
    """1 is a wedge: axisymmetric in a plain tube, and the screw wedge in any other."""
    rings: int
    wall_cell: float
    """The thickness of the cell at the wall, over the radius."""
    layer_growth: float = 1.0

    def needs(self) -> tuple[Job, ...]:
        return (self.solid,)

    @property
    def cell_count(self) -> int:
        return self.layers * self.sectors * self.rings

    @property
    def share(self) -> float:
        """The part of the whole tube that is meshed."""
        if self.sectors > 1:
            return 1.0
        return 1 / 180 if self.solid.tube.plain else 1 / (self.layers * self.solid.tube.lobes)


@dataclass(frozen=True)
class MeshRecord:
    cells: int
    quality: Quality
    cad_errors: dict[str, float]
    """Each volume and area of the mesh over the CAD's, less one."""
    faults: list[str]
    """Why the mesh must not be used; empty if it passed."""
