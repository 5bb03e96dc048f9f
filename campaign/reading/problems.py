"""What is wrong with a config, said so that its author can mend it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

T = TypeVar("T")
KeyPath = tuple[str | int, ...]


class Refusal(ValueError):
    """One fault. `key` is within the study, unless it starts with `tube.` or `bundle.`."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class AlreadyReported(Exception):
    """A case names something whose own fault is on the list."""


def sound(entry: T | None) -> T:
    if entry is None:
        raise AlreadyReported
    return entry


@dataclass(frozen=True)
class Problem:
    message: str
    key: str = ""
    value: str | None = None
    line: int | None = None
    file: str | None = None
    """Where it is not the config."""

    def describe(self, file: str) -> str:
        file = self.file or file
        place = f"{file}:{self.line}" if self.line else file
        subject = self.key if self.value is None else f"{self.key} = {self.value}"
        return ": ".join(filter(None, [place, subject, self.message]))


class BadInput(ValueError):
    """Every fault found in a file."""

    def __init__(self, file: object, problems: Iterable[Problem]) -> None:
        ordered = sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)
        self.problems = [replace(problem, file=problem.file or str(file)) for problem in ordered]
        super().__init__("\n".join(problem.describe(str(file)) for problem in ordered))


def suggest(word: str, known: Iterable[str], what: str) -> str:
    """The nearest known word, or else all of them."""
    known = list(known)
    if close := difflib.get_close_matches(word.casefold(), [k.casefold() for k in known], n=1):
        return f"did you mean {next(k for k in known if k.casefold() == close[0])!r}?"
    return f"the {what} are {', '.join(known)}" if known else f"no {what} are defined"
