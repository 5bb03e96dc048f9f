"""The config's `measurements`: the user's own points of Nu and f against Re."""

import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from ...post.listing import Measured
from ..reading.problems import BadInput, Problem
from ..reading.tables import Cell, read_rows
from ..reading.units import Dimension
from ..reading.values import COEFFICIENT, CONDUCTIVITY, Conductivity, Section, one_of, plain_number
from .formula import Tolerance

_NAMES = {
    "reynolds": r"re|re[ _]?d|reynolds( number| no)?|(число |критерий |критерій )?рейнольдса",
    "prandtl": r"pr|prandtl( number| no)?|(число |критерий |критерій )?прандтля",
    "nusselt": r"nu|nu[ _]?d|nusselt( number| no)?|(число |критерий |критерій )?нусс?ельта",
    "darcy": r"(f[ _]?)?darcy([ _]f|[ _]friction([ _]factor)?)?|f[ _]?d|ξ|lambda",
    "fanning": r"(f[ _]?)?fanning([ _]f|[ _]friction([ _]factor)?)?|c[ _]?f",
    "friction": r"f|friction([ _]factor)?",
    "coefficient": r"h|α|alpha|htc|(heat[ _]transfer[ _]|film[ _])?coefficient|коэффициент "
    "теплоотдачи",
    "conductivity": r"k|(thermal[ _])?conductivity",
}
_UNITS: dict[str, Dimension] = {"coefficient": COEFFICIENT, "conductivity": CONDUCTIVITY}
_RESULTS = {"nusselt", "darcy", "fanning", "friction", "coefficient"}
_NO_UNIT = re.compile(r"[-–—1]?|dimensionless|б/р")
_BLANK = re.compile(r"[-–—?]*|n/?a|#n/a|nan|null|none", re.IGNORECASE)
_CYRILLIC_UNITS = {
    "кВт": "kW",
    "Вт": "W",
    "ккал": "kcal",
    "град": "K",
    "м": "m",
    "ч": "h",
    "К": "K",
}


def _heading(cell: Cell) -> tuple[str, str]:
    """The quantity that a heading names, if any, and what stands after the name."""
    text = " ".join(
        unicodedata.normalize("NFKC", str(cell)).replace("\ufeff", "").lstrip("# ").split()
    )
    name, rest = re.fullmatch(r"([^,(\[/×·*]*)(.*)", text).groups()  # type: ignore[union-attr]
    rest = rest.strip().lstrip(",/").strip()
    if rest[:1] + rest[-1:] in ("()", "[]"):
        rest = rest[1:-1].strip()
    name = name.strip().rstrip(".:").casefold()
    quantity = next((q for q, pattern in _NAMES.items() if re.fullmatch(pattern, name)), "")
    if quantity == "friction" and rest.casefold() in ("darcy", "fanning"):
        return rest.casefold(), ""
    return quantity, rest


def _is_header(cells: list[Cell]) -> bool:
    found = {quantity for quantity, _ in map(_heading, cells)}
    return "reynolds" in found and bool(found & _RESULTS)


@dataclass(frozen=True)
class _Column:
    index: int
    heading: str
    factor: float


class _Reader:
    def __init__(self, path: Path, section: "MeasurementsSection", bore: float | None) -> None:
        self.path, self.section, self.bore = path, section, bore
        rows = read_rows(path, _is_header, section.sheet, section.encoding)
        start = next((i for i, (_, cells) in enumerate(rows) if _is_header(cells)), None)
        if start is None:
            raise self.refuse("has no header with a column Re, and one of Nu, f or a coefficient h")
        (self.line, self.header), self.rows = rows[start], rows[start + 1 :]
        self.columns = self._columns()
        self.decimal = section.decimal or self._decimal_mark()

    def refuse(
        self, message: str, line: int | None = None, key: str = "", value: Cell | None = None
    ) -> BadInput:
        return BadInput(
            self.path, [Problem(message, key, None if value is None else str(value), line)]
        )

    def _factor(self, quantity: str, heading: str, unit: str) -> float:
        if quantity not in _UNITS:
            if _NO_UNIT.fullmatch(unit.casefold()):
                return 1.0
            message = f"{unit!r} is ambiguous on a number with no unit; give the plain values"
            raise self.refuse(message, self.line, heading)
        for cyrillic, latin in _CYRILLIC_UNITS.items():
            unit = unit.replace(cyrillic, latin)
        try:
            return _UNITS[quantity](f"1 {unit}")
        except ValueError as error:
            raise self.refuse(f"in the header, {error}", self.line, heading) from error

    def _columns(self) -> dict[str, _Column]:
        units: list[Cell] = []
        if self.rows and not any(
            re.match(r"[-+]?[.,]?\d[\d.,e+ -]*$", str(c)) and c != "1" for c in self.rows[0][1]
        ):
            units, self.rows = self.rows[0][1], self.rows[1:]
        columns: dict[str, _Column] = {}
        for index, cell in enumerate(self.header):
            quantity, unit = _heading(cell)
            unit = unit or (str(units[index]).strip("[]") if index < len(units) else "").replace(
                "(-)", ""
            )
            if quantity == "friction":
                quantity = self.section.friction or "darcy"
            if quantity in columns:
                message = (
                    f"and {columns[quantity].heading} hold the same quantity; remove or rename one"
                )
                raise self.refuse(message, self.line, str(cell))
            if quantity:
                columns[quantity] = _Column(
                    index, str(cell), self._factor(quantity, str(cell), unit)
                )
        return columns

    def _texts(self) -> list[tuple[int, str, str]]:
        return [
            (line, column.heading, cell)
            for line, cells in self.rows
            for column in self.columns.values()
            if column.index < len(cells) and isinstance(cell := cells[column.index], str)
        ]

    def _decimal_mark(self) -> str:
        """The one mark that cannot be separating thousands."""
        marks: dict[str, tuple[int, str, str]] = {}
        doubtful = []
        for line, heading, text in self._texts():
            if found := re.findall(r"[.,]", text) if re.search(r"\d", text) else []:
                if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", text):
                    doubtful.append((line, heading, text))
                elif found.count(found[-1]) == 1:
                    marks.setdefault(found[-1], (line, heading, text))
        advice = "say which with `decimal: comma` or `decimal: point`"
        if len(marks) > 1:
            raise self.refuse(
                "the file has both decimal points and decimal commas; use one kind",
                *max(marks.values()),
            )
        if not marks and doubtful:
            # A point before three digits is the usual decimal, unless the number is an Re.
            if all(
                "." in text and heading != self.columns["reynolds"].heading
                for _, heading, text in doubtful
            ):
                return "point"
            raise self.refuse(
                f"could be a decimal or a number of thousands; {advice}", *doubtful[0]
            )
        return "comma" if "," in marks else "point"

    def _number(self, line: int, column: _Column, cells: list[Cell]) -> float | None:
        cell = cells[column.index] if column.index < len(cells) else ""
        value = cell
        if isinstance(cell, str):
            if _BLANK.fullmatch(cell):
                return None
            mark, group = (",", ".") if self.decimal == "comma" else (".", ",")
            text = unicodedata.normalize("NFKC", cell).lstrip("'").replace("−", "-")
            if re.match(rf"\+?[1-9]\d{{0,2}}([{group} '’]\d{{3}})+(?!\d)", text):
                text = re.sub(f"[{group} '’]", "", text)
            if not re.fullmatch(rf"[-+]?(\d+[{mark}]?\d*|[{mark}]\d+)([eE][-+]?\d+)?", text):
                raise self.refuse(
                    f"is not a number with a decimal {self.decimal}", line, column.heading, cell
                )
            value = float(text.replace(mark, "."))
        if not 0 < float(value) < 1e30:
            raise self.refuse("must be above zero, and finite", line, column.heading, cell)
        return float(value) * column.factor

    def _point(self, line: int, cells: list[Cell]) -> Measured | None:
        filled = [index for index, cell in enumerate(cells) if cell != ""]
        is_note = len(filled) == 1 and not re.fullmatch(r"[-+\d., e]+", str(cells[filled[0]]))
        # A comment starts with #, but so does a spreadsheet's error, which must not pass unseen.
        if is_note or re.match(r"#(?![A-ZА-Я/0]+[!?]?$)", str(cells[0])) or _is_header(cells):
            return None
        if filled[-1] >= len(self.header):
            raise self.refuse(
                f"has {filled[-1] + 1} cells under a header of {len(self.header)}; if commas are "
                "both its decimals and its delimiter, save it with semicolons",
                line,
            )
        values = {name: self._number(line, column, cells) for name, column in self.columns.items()}
        get, section = values.get, self.section
        if not any(get(name) for name in _RESULTS):
            return None
        if (reynolds := get("reynolds")) is None:
            raise self.refuse("has a result but no Re", line)
        point = Measured(reynolds, get("prandtl") or section.prandtl, get("nusselt"), get("darcy"))
        if (fanning := get("fanning")) and not point.friction_factor:
            point = replace(point, friction_factor=4 * fanning)
        if (coefficient := get("coefficient")) and not point.nusselt:
            if not (conductivity := get("conductivity") or section.conductivity):
                raise self.refuse(
                    "a coefficient needs the fluid's conductivity: a column k, or `conductivity`",
                    line,
                )
            if self.bore is None:
                raise self.refuse(
                    "a coefficient needs the bore: name the `tube` in the config", line
                )
            point = replace(point, nusselt=coefficient * self.bore / conductivity)
        if point.nusselt and not point.prandtl:
            raise self.refuse(
                "Nu needs its Prandtl number: a column Pr, or `prandtl` in the config", line
            )
        return point

    def points(self) -> list[Measured]:
        points = [point for row in self.rows if (point := self._point(*row))]
        if not points:
            raise self.refuse("has a header but no points under it", self.line)
        return points


class MeasurementsSection(Section):
    sweepable = False

    file: str
    tube: str | None = None
    prandtl: Annotated[float, plain_number(0.001, 1e6, "0.7")] | None = None
    conductivity: Conductivity | None = None
    friction: Annotated[str, one_of("darcy", "fanning")] | None = None
    decimal: Annotated[str, one_of("point", "comma")] | None = None
    sheet: str | None = None
    encoding: str | None = None
    tolerance: Tolerance = 0.1

    def points(self, folder: Path, bore: float | None) -> list[Measured]:
        """Raises `BadInput`, which names the line of the measurements' own file."""
        return _Reader(folder / self.file, self, bore).points()
