"""`model: tube` for a shaped tube, by default: the 1D march on f and Nu from periodic CFD."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...physics.correlations.inside import Law
from ...physics.correlations.periodic_law import Point, periodic_law
from ...physics.rating.films import Methods
from ...physics.rating.model import rate
from ...storage.records import load
from ..jobs import CaseRecord, MarchedCase, PeriodicCase
from . import one_dimensional

BASIS = "1D march on periodic CFD"


def law_from(points: Sequence[PeriodicCase], results: Path) -> tuple[Law | None, CaseRecord]:
    """The law, if every periodic case is `ok`, and a record that stands for those cases."""
    records = [load(point.record(results), CaseRecord) for point in points]
    runs = list(dict.fromkeys(run for record in records for run in record.runs))
    for record in records:
        if record.status != "ok":
            reason = f"a periodic run that it needs is {record.status}: {record.reason}"
            return None, CaseRecord(record.status, BASIS, reason, runs=runs)
    # The march conserves energy by construction, so its check is that of the runs behind it.
    facts = {"energy_imbalance": max(record.facts["energy_imbalance"] for record in records)}
    warnings = list(dict.fromkeys(text for record in records for text in record.warnings))
    table = [
        Point(p.run.flow.reynolds, p.run.prandtl, r.answer["friction_factor"], r.answer["nusselt"])
        for p, r in zip(points, records, strict=True)
    ]
    law = periodic_law(table, laminar=points[0].run.flow.turbulence == "laminar")
    shared = set.intersection(*(set(record.mesh_errors) for record in records))
    worst = {name: max(record.mesh_errors[name] for record in records) for name in sorted(shared)}
    return law, CaseRecord(
        "ok", BASIS, facts=facts, warnings=warnings, runs=runs, mesh_errors=worst
    )


def perform(job: MarchedCase, results: Path) -> CaseRecord:
    law, record = law_from(job.points, results)
    record = one_dimensional.beside(record, job.exchanger)
    if law is None:
        return record
    rated = rate(job.exchanger, Methods(inside=law))
    return replace(
        one_dimensional.describing(record, rated),
        answer=one_dimensional.columns(job.exchanger, rated),
        profiles=record.profiles | one_dimensional.profiles(rated),
    )
