"""A YAML file as nested dicts, lists and strings, with the line of every key.

Every scalar stays text, for the schema to read. YAML's own guesses would make `1e4` a string,
`010` an 8, and a tube named `no` false.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from .problems import BadInput, KeyPath, Problem
from .text_file import read_text

MAX_DEPTH = 20
MAX_VALUES = 100_000


@dataclass
class Document:
    path: Path
    tree: Any = None
    lines: dict[KeyPath, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def complain(self, path: KeyPath, message: str) -> None:
        value = self.tree
        for step in path:
            try:
                value = None if isinstance(value, str) else value[step]
            except (KeyError, IndexError, TypeError):
                value = None
        known = next(path[:n] for n in range(len(path), -1, -1) if path[:n] in self.lines)
        key = ".".join(step for step in path if isinstance(step, str))
        text = value if isinstance(value, str) else None
        self.problems.append(Problem(message, key, text, self.lines[known]))

    def refuse_if_faulty(self) -> None:
        if self.problems:
            raise BadInput(self.path, self.problems)

    def _refuse(self, message: str, mark: Any) -> BadInput:
        return BadInput(self.path, [Problem(message, line=mark.line + 1 if mark else None)])

    def _convert(self, node: yaml.Node, path: KeyPath) -> Any:
        self.lines.setdefault(path, node.start_mark.line + 1)
        if len(path) > MAX_DEPTH:
            raise self._refuse(f"nests more than {MAX_DEPTH} levels deep", node.start_mark)
        if len(self.lines) > MAX_VALUES:
            raise self._refuse(f"holds more than {MAX_VALUES:,} values, aliases included", None)
        if isinstance(node, yaml.SequenceNode):
            for left, right in zip(node.value, node.value[1:], strict=False):
                self._check_comma(left, right, path)
            return [self._convert(item, (*path, i)) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        empty = not node.style and node.value in ("", "~", "null")
        return None if empty else node.value.strip()

    def _check_comma(self, left: yaml.Node, right: yaml.Node, path: KeyPath) -> None:
        """`[0,5 MPa]` and `[1,000]` are two items to YAML, and one to their author."""
        if not (isinstance(left, yaml.ScalarNode) and isinstance(right, yaml.ScalarNode)):
            return
        touching = right.start_mark.index == left.end_mark.index + 1
        one_number = re.fullmatch(
            r"-?\d+,(\d+\s*[^\d\s.e].*|0\d+|\d{3})", f"{left.value},{right.value}"
        )
        if touching and one_number and not (left.value.isdigit() and len(left.value) >= 3):
            message = (
                f"the comma in '{left.value},{right.value}' is ambiguous within brackets; use a "
                "decimal point, no thousands separator, and a space after each comma of a list"
            )
            key = ".".join(map(str, path))
            self.problems.append(Problem(message, key, line=left.start_mark.line + 1))

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        previous: tuple[str, yaml.Node] | None = None
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                raise self._refuse("a key must be plain text", key_node.start_mark)
            key, line = key_node.value.strip(), key_node.start_mark.line + 1
            if previous and _continues(previous[1], key_node, value_node):
                own[previous[0]] += f",{key}"
                continue
            if key in own:
                message = f"is given twice, first on line {self.lines[*path, key]}; remove one"
                self.problems.append(Problem(message, ".".join(map(str, (*path, key))), line=line))
                continue
            self.lines[*path, key] = line
            value = self._convert(value_node, (*path, key))
            sources = value if isinstance(value, list) else [value]
            if key == "<<" and all(isinstance(source, dict) for source in sources):
                merged = {k: v for source in reversed(sources) for k, v in source.items()}
            else:
                own[key], previous = value, (key, value_node)
        return merged | own


def _continues(before: yaml.Node, key: yaml.Node, value: yaml.Node) -> bool:
    """Whether a key with no value is the rest of a decimal comma, as in `{pressure: 0,5 MPa}`."""
    return (
        isinstance(before, yaml.ScalarNode)
        and value.value == ""
        and key.start_mark.index == before.end_mark.index + 1
        and before.value[-1:].isdigit()
        and key.value[:1].isdigit()
    )


def read_document(path: Path) -> Document:
    return _parse(Document(path), read_text(path).replace("\N{NO-BREAK SPACE}", " "))


def document_of(config: Mapping[str, Any]) -> Document:
    """From Python values. Files that it names are found from the working directory."""
    # JSON is YAML. NumPy's arrays and scalars both have `tolist`, and anything else is its text.
    text = json.dumps(
        dict(config),
        indent=1,
        ensure_ascii=False,
        default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v),
    )
    return _parse(Document(Path("config")), text)


def _parse(document: Document, text: str) -> Document:
    try:
        depth = 0
        # Depth first, from the events, because composing recurses.
        for event in yaml.parse(text, yaml.BaseLoader):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_DEPTH:
                raise document._refuse(f"nests more than {MAX_DEPTH} levels deep", event.start_mark)
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        cause = ", ".join(filter(None, [error.context, error.problem]))
        if "'\\t'" in cause:
            cause = "it has a tab, where YAML takes only spaces"
        raise document._refuse(f"is not valid YAML: {cause}", error.problem_mark) from error
    except yaml.YAMLError as error:
        raise document._refuse(f"is not valid YAML: {error}", None) from error
    if not isinstance(root, yaml.MappingNode):
        raise document._refuse("must be a YAML mapping with `tubes:` and `studies:`", None)
    document.tree = document._convert(root, ())
    return document
