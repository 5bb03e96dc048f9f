"""Frozen dataclasses as JSON files that are either whole or absent."""

import json
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def write_whole(path: Path, content: bytes) -> None:
    """Write through a rename, so that a kill or a full disk leaves no half file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def to_json(record: Any, *, defaults: bool = True) -> bytes:
    # Through the json module, which keeps an endless tube's length infinite; pydantic drops it.
    plain = _adapter(type(record)).dump_python(record, exclude_defaults=not defaults)
    return json.dumps(plain, ensure_ascii=False).encode()


def save(path: Path, record: Any) -> None:
    write_whole(path, to_json(record))


def load(path: Path, kind: type[T]) -> T:
    return _adapter(kind).validate_json(path.read_bytes())
