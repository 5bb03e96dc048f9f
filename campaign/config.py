"""From a config file to the cases of a campaign, or to a list of all that is wrong with it."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..physics import substances
from ..physics.substances import PropertyError, Substance
from ..post.listing import Entry
from ..storage.jobs import Job
from .bundle import BundleStudy
from .bundles import BundleSection
from .fluids import FluidSection
from .periodic import PeriodicStudy
from .problems import Refusal, suggest
from .study import Parts, Study
from .sweeps import MAX_CASES, S, Variant, variants
from .tube import TubeStudy
from .tubes import TubeSection
from .yaml_file import Document, read_document

MODELS: dict[str, type[Study]] = {
    "periodic": PeriodicStudy,
    "tube": TubeStudy,
    "bundle": BundleStudy,
}
SECTIONS = ("fluids", "tubes", "bundles", "studies")
MAX_GALLERIES = 4
"""A study gets pictures of one case for each of this many of its tubes or bundles."""


@dataclass(frozen=True)
class Campaign:
    document: Document
    entries: list[Entry]
    targets: list[Job]


class _AlreadyReported(Exception):
    """A case names a tube or a fluid whose own fault is on the list."""


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        for key in document.tree:
            if key not in SECTIONS:
                document.complain((key,), f"unknown key; {suggest(key, SECTIONS, 'keys here')}")
        self.parts: dict[str, dict[str, list[Variant[Any]]]] = {
            "tube": self._all("tubes", TubeSection),
            "bundle": self._all("bundles", BundleSection),
        }
        self.fluids = {
            name: self._substance(found)
            for name, found in self._all("fluids", FluidSection).items()
        }

    def _named(self, section: str) -> dict[str, Any]:
        tree = self.document.tree.get(section) or {}
        if isinstance(tree, dict):
            return tree
        self.document.complain((section,), "must be a mapping from your own names to entries")
        return {}

    def _all(self, section: str, kind: type[S]) -> dict[str, list[Variant[S]]]:
        return {
            name: variants(self.document, (section, name), tree, kind)
            for name, tree in self._named(section).items()
        }

    def _substance(self, found: list[Variant[FluidSection]]) -> Substance | None:
        try:
            if found and found[0].swept:
                raise Refusal(found[0].swept[0].key, "cannot be swept; define several fluids")
            return found[0].section.substance() if found else None
        except Refusal as refusal:
            found[0].complain(refusal.key, str(refusal))
            return None

    def find_fluid(self, name: str) -> Substance:
        own = [key for key in self.fluids if key == name]
        own += [key for key in self.fluids if key.casefold() == name.casefold()]
        if own:
            if (substance := self.fluids[own[0]]) is None:
                raise _AlreadyReported
            return substance
        try:
            return substances.substance(name)
        except PropertyError as error:
            if not self.fluids:
                raise
            raise PropertyError(
                f"{error}. Of this file's, {suggest(name, self.fluids, 'names')}"
            ) from None

    def studies(self) -> Iterator[tuple[str, list[Variant[Study]]]]:
        trees = self._named("studies")
        if not trees:
            self.document.complain(("studies",), "is missing; a campaign needs at least one study")
        for name, tree in trees.items():
            model = tree.get("model") if isinstance(tree, dict) else None
            if isinstance(model, str) and model in MODELS:
                yield name, variants(self.document, ("studies", name), tree, MODELS[model])
            else:
                fault = "is missing" if model is None else "is not a model"
                hint = suggest(str(model), MODELS, "models")
                self.document.complain(("studies", name, "model"), f"{fault}; {hint}")

    def combinations(self, user: Variant[Any], role: str = "") -> Iterator[dict[str, Variant[Any]]]:
        """A study with each variant of the bundle that it names, and of the tube."""
        part = "bundle" if getattr(user.section, "bundle", None) is not None else "tube"
        name, known = getattr(user.section, part), self.parts[part]
        if name not in known:
            user.complain(part, f"no {part} has this name; {suggest(name, known, part + 's')}")
        for variant in known.get(name, []):
            for inner in [{part: variant}] if part == "tube" else self.combinations(variant, part):
                yield {role: user, **inner}


def _blame(named: dict[str, Variant[Any]], refusal: Refusal) -> None:
    part, _, rest = refusal.key.partition(".")
    variant, key = (named[part], rest) if rest and part in named else (named[""], refusal.key)
    variant.complain(key, str(refusal))


def _plan_study(
    reader: _Reader, name: str, cases: list[dict[str, Variant[Any]]], campaign: Campaign
) -> None:
    pictured: set[str] = set()
    planned = []
    for number, named in enumerate(cases, start=1):
        study, tube, bundle = named[""], named["tube"], named.get("bundle")
        try:
            case = study.section.plan(
                Parts(tube.section, reader.find_fluid, bundle.section if bundle else None)
            )
        except Refusal as refusal:
            _blame(named, refusal)
            continue
        except _AlreadyReported:
            continue
        swept = [
            replace(s, key=f"{part}.{s.key}" if part else s.key)
            for part, variant in named.items()
            for s in variant.swept
        ]
        entry = Entry(
            name,
            f"{name}-{number:0{len(str(len(cases)))}}",
            study.section.model,
            str(tube.path[-1]),
            swept,
            case.job.folder,
            bundle=str(bundle.path[-1]) if bundle else "",
            warnings=case.warnings,
            assumptions=case.assumptions,
        )
        planned.append((entry, case))
    for entry, case in planned:
        campaign.targets.extend([case.job, *case.extras])
        if case.pictures and entry.subject not in pictured and len(pictured) < MAX_GALLERIES:
            pictured.add(entry.subject)
            campaign.targets.append(case.pictures)
            entry = replace(entry, pictures=case.pictures.folder)
        campaign.entries.append(entry)


def load_campaign(path: Path) -> Campaign:
    """Validate a config and plan its cases. Raises `BadInput`, and writes nothing."""
    document = read_document(path)
    reader, campaign = _Reader(document), Campaign(document, [], [])
    studies, room = {}, MAX_CASES
    for name, found in reader.studies():
        every = itertools.chain.from_iterable(map(reader.combinations, found))
        studies[name] = list(itertools.islice(every, room + 1))
        room -= len(studies[name])
        if room < 0:
            document.complain(("studies", name), f"takes the campaign past {MAX_CASES:,} cases")
            document.refuse_if_faulty()
    for name, cases in studies.items():
        _plan_study(reader, name, cases, campaign)
    document.refuse_if_faulty()
    return campaign
