"""The campaign as the report needs it: the user's names, joined to the jobs' folders."""

from dataclasses import dataclass, field
from pathlib import Path

from ..storage.jobs import RECORD_FILE
from ..storage.records import load
from .jobs import CaseRecord

LISTING_FILE = "campaign.json"


@dataclass(frozen=True)
class Swept:
    key: str
    text: str
    """As the user wrote it."""
    value: float | str
    unit: str = ""


@dataclass(frozen=True)
class Entry:
    study: str
    case: str
    model: str
    tube: str
    swept: list[Swept]
    folder: str
    pictures: str | None = None
    bundle: str = ""
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def settings(self, *leave_out: str) -> str:
        """The study's own swept values in words, less some keys."""
        kept = [s for s in self.swept if not s.key.startswith(("tube", "bundle", *leave_out))]
        return ", ".join(f"{_short(s.key)} {s.text}".strip() for s in kept)

    @property
    def subject(self) -> str:
        """The bundle's or the tube's name, with its swept sizes."""
        own = [s for s in self.swept if s.key.startswith(("tube.", "bundle."))]
        sizes = ", ".join(f"{_short(s.key)} {s.text}".strip() for s in own)
        name = self.bundle or self.tube
        return f"{name} ({sizes})" if sizes else name

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [self.subject, self.settings()]))


def _short(key: str) -> str:
    names = {"reynolds": "Re", "prandtl": "Pr", "turbulence": ""}
    words = [w for w in key.split(".") if w not in ("tube", "bundle", "corrugation", "oval")]
    if len(words) > 2 or words[:1] == ["inside"]:
        words = words[1:]
    return names.get(key, " ".join(words).replace("_", " "))


@dataclass(frozen=True)
class Listing:
    title: str
    entries: list[Entry]
    versions: dict[str, str]


@dataclass(frozen=True)
class Row:
    entry: Entry
    record: CaseRecord

    @property
    def ok(self) -> bool:
        return self.record.status == "ok"

    def get(self, column: str) -> float | None:
        return self.record.answer.get(column, self.record.facts.get(column))

    def __getitem__(self, column: str) -> float:
        return (self.record.facts | self.record.answer)[column]


def load_rows(listing: Listing, results: Path) -> list[Row]:
    return [Row(e, load(results / e.folder / RECORD_FILE, CaseRecord)) for e in listing.entries]
