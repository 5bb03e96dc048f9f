"""What the post-processing stage is asked for, and what it records. Imports no PyVista."""

from dataclasses import dataclass, field

from ..physics.choice import Choice
from ..physics.correlation import Estimate
from ..physics.duct import Shape
from ..physics.exchanger import Exchanger
from ..physics.outer_flow import OuterFlow
from ..physics.tube_flow import TubeFlow
from ..solver_cases.jobs import BankRun, BundleRun, PeriodicHeat, Status, TubeRun
from ..storage.jobs import Job


@dataclass(frozen=True)
class PeriodicCase(Job):
    stage = "cases"
    kind = "periodic"

    run: PeriodicHeat
    shape: Shape
    plain: "PeriodicCase | None" = None
    """The plain tube that this one was made from, in the same flow and with the same model."""

    def needs(self) -> tuple[Job, ...]:
        return tuple(filter(None, [self.run, self.plain, self.coarser]))

    @property
    def coarser(self) -> PeriodicHeat | None:
        """Heat on the flow that this one started from, where the mesh's is the only error."""
        start = self.run.flow.start
        if start is None or start.turbulence != "laminar":
            return None
        # A whole pitch starts from the wedge of the same cells.
        start = start.start or start if start.mesh.rings == self.run.mesh.rings else start
        return PeriodicHeat(start, self.run.prandtl)


@dataclass(frozen=True)
class TubeCase(Job):
    stage = "cases"
    kind = "tube"

    run: TubeRun

    def needs(self) -> tuple[Job, ...]:
        return (self.run,)


@dataclass(frozen=True)
class MarchedCase(Job):
    """A shaped tube of finite length, rated in 1D on the results of periodic CFD."""

    stage = "cases"
    kind = "marched"

    exchanger: Exchanger
    points: tuple[PeriodicCase, ...]

    def needs(self) -> tuple[Job, ...]:
        return self.points


@dataclass(frozen=True)
class TubePictures(Job):
    stage = "pictures"
    kind = "tube"

    case: PeriodicCase | TubeCase

    def needs(self) -> tuple[Job, ...]:
        return (self.case,)


@dataclass(frozen=True)
class BundleCase(Job):
    stage = "cases"
    kind = "bundle"

    run: BundleRun

    def needs(self) -> tuple[Job, ...]:
        return (self.run,)


@dataclass(frozen=True)
class ShapedBundleCase(Job):
    """A bundle of shaped tubes: periodic CFD of the tube, on the flows of the plain bundle."""

    stage = "cases"
    kind = "shaped"

    exchanger: Exchanger
    plain: BundleCase
    points: tuple[PeriodicCase, ...]

    def needs(self) -> tuple[Job, ...]:
        return (self.plain, *self.points)


@dataclass(frozen=True)
class BundlePictures(Job):
    stage = "pictures"
    kind = "bundle"

    case: BundleCase

    def needs(self) -> tuple[Job, ...]:
        return (self.case,)


@dataclass(frozen=True)
class BankCase(Job):
    stage = "cases"
    kind = "bank"

    run: BankRun

    def needs(self) -> tuple[Job, ...]:
        return (self.run,)


@dataclass(frozen=True)
class BankPictures(Job):
    stage = "pictures"
    kind = "bank"

    case: BankCase

    def needs(self) -> tuple[Job, ...]:
        return (self.case,)


@dataclass(frozen=True)
class RatingCase:
    exchanger: Exchanger
    choice: Choice
    target: float | None
    """The duty to size it for, from the outside inwards."""
    points: tuple[PeriodicCase, ...]
    banks: tuple[BankCase, ...] = ()
    """CFD of this bank's outside, to which its correlations are scaled."""


@dataclass(frozen=True)
class RatingBatch(Job):
    stage = "cases"
    kind = "ratings"
    revision = 2

    cases: tuple[RatingCase, ...]

    def needs(self) -> tuple[Job, ...]:
        return tuple(
            {p.folder: p for case in self.cases for p in (*case.points, *case.banks)}.values()
        )


@dataclass(frozen=True)
class CaseRecord:
    """One case's results. Unless its status is `ok`, it holds no answer."""

    status: Status
    basis: str
    """Where the answer comes from, in words: "CFD", or whatever else it is."""
    reason: str = ""
    answer: dict[str, float] = field(default_factory=dict)
    """The results, by their columns in summary.csv."""
    facts: dict[str, float] = field(default_factory=dict)
    """Columns that hold whatever the status: the case's size, its balances, its 1D values."""
    estimates: list[Estimate] = field(default_factory=list)
    profiles: dict[str, list[float]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    runs: list[str] = field(default_factory=list)
    """The folders of the OpenFOAM cases behind it."""
    tube_state: TubeFlow | None = None
    """This and the next are the states at which `estimates` were made."""
    outer_state: OuterFlow | None = None
    methods: list[str] = field(default_factory=list)
    """The correlations behind a rating."""
    mesh_errors: dict[str, float] = field(default_factory=dict)
    """Of f and Nu, as fractions, where a run's own coarser solution shows them."""


@dataclass(frozen=True)
class BatchRecord:
    cases: list[CaseRecord]


@dataclass(frozen=True)
class PictureRecord:
    captions: dict[str, str]
    """By file name."""
    note: str = ""


MODULES: dict[type[Job], str] = {
    PeriodicCase: ".periodic",
    TubeCase: ".tube",
    MarchedCase: ".marched",
    BundleCase: ".bundle",
    BankCase: ".bank",
    BankPictures: ".bank_pictures",
    ShapedBundleCase: ".shaped_bundle",
    BundlePictures: ".bundle_pictures",
    RatingBatch: ".rating",
    TubePictures: ".tube_pictures",
}
"""The module whose `perform` does each kind of job."""
