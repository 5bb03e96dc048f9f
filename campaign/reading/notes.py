"""What was read by a convention, or left out, for `check` and the report to say."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MAX_SUBJECTS = 12


class Notes:
    """Each statement once, with all that it is about."""

    def __init__(self) -> None:
        self._subjects: dict[str, dict[str, None]] = defaultdict(dict)
        self._routine: set[str] = set()

    def add(self, subject: str, statement: str, *, routine: bool = False) -> None:
        self._subjects[statement][subject] = None
        if routine:
            self._routine.add(statement)

    def sentences(self, *, routine: bool = True) -> list[str]:
        """Without the `routine` ones, each settles a doubt."""
        found = []
        for statement, subjects in self._subjects.items():
            if not routine and statement in self._routine:
                continue
            named, more = list(subjects)[:MAX_SUBJECTS], len(subjects) - MAX_SUBJECTS
            found.append(f"{'; '.join(named)}{f'; and {more:,} more' * (more > 0)}: {statement}.")
        return found

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Collects what `note` is told meanwhile: a value's reader has no way to its file."""
        token = _taking.set(self)
        try:
            yield
        finally:
            _taking.reset(token)


_taking: ContextVar[Notes | None] = ContextVar("notes", default=None)


def note(subject: str, statement: str, *, routine: bool = False) -> None:
    if notes := _taking.get():
        notes.add(subject, statement, routine=routine)
