"""What the geometry stage is asked for, and what it records. Imports no CAD kernel."""

from dataclasses import dataclass

from ..storage.jobs import Job
from .bank import Strip
from .bundle import Bundle
from .tube import Tube


@dataclass(frozen=True)
class TubeSolid(Job):
    stage = "geometry"
    kind = "tube"

    tube: Tube
    length: float

    def needs(self) -> tuple[Job, ...]:
        return ()


@dataclass(frozen=True)
class SolidRecord:
    """Volumes (m³) and areas (m²) by name, as the CAD kernel measures them."""

    volumes: dict[str, float]
    areas: dict[str, float]


@dataclass(frozen=True)
class BundleSolid(Job):
    stage = "geometry"
    kind = "bundle"

    bundle: Bundle

    def needs(self) -> tuple[Job, ...]:
        return ()


@dataclass(frozen=True)
class BankSolid(Job):
    stage = "geometry"
    kind = "bank"

    strip: Strip

    def needs(self) -> tuple[Job, ...]:
        return ()


MODULES: dict[type[Job], str] = {
    TubeSolid: ".tube_solids",
    BundleSolid: ".bundle_solids",
    BankSolid: ".bank_solids",
}
"""The module whose `perform` does each kind of job."""
