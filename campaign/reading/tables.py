"""The cells of a CSV or xlsx file, as text, however it was saved."""

import csv
import io
import re
import zipfile
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from .problems import BadInput, Problem
from .text_file import read_bytes, unicode_encoding

MAX_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_ROWS = 20_000
MAX_COLUMNS = 200

Cell = str | float
"""A float only where a spreadsheet stored a number, which is then beyond doubt."""
Rows = list[tuple[int, list[Cell]]]
"""Each row with its line number."""


def _refuse(path: Path, message: str) -> BadInput:
    return BadInput(path, [Problem(message)])


def _decoded(path: Path, content: bytes, encoding: str | None) -> str:
    try:
        return content.decode(encoding or unicode_encoding(content))
    except (LookupError, UnicodeError) as error:
        if encoding:
            raise _refuse(path, f"cannot be read as {encoding}: {error}") from error
    # Only headers and notes have letters. Cyrillic ones come in runs; Western accents stand alone.
    cyrillic = re.search(rb"[\xc0-\xff]{3}|[\xc0-\xff]/[\xc0-\xff]", content)
    return content.decode("cp1251" if cyrillic else "cp1252", errors="replace")


def _text_rows(path: Path, text: str, is_header: Callable[[list[Cell]], bool]) -> Rows:
    def split(delimiter: str) -> Rows:
        if delimiter == " ":
            return [(n, list(line.split())) for n, line in enumerate(text.splitlines(), start=1)]
        reader = csv.reader(
            io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True
        )
        try:
            return [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise _refuse(path, f"is not a table: {error}") from error

    # The right delimiter is the one that makes a header. The comma is late: it may be a decimal.
    options = [split(delimiter) for delimiter in ("\t", ";", "|", ",", " ")]
    return next((rows for rows in options if any(is_header(cells) for _, cells in rows)), [])


def _sheet_rows(
    path: Path, content: bytes, sheet: str | None, is_header: Callable[[list[Cell]], bool]
) -> Rows:
    import openpyxl

    def cell(value: object) -> Cell:
        if isinstance(value, int | float) and not isinstance(value, bool):
            return float(value)
        return "" if value is None else str(value).strip()

    try:
        if (
            sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > MAX_UNPACKED_BYTES
        ):
            raise ValueError(f"it unpacks to more than {MAX_UNPACKED_BYTES / 1e6:g} MB")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {}
        for page in book.worksheets:
            page.reset_dimensions()
            rows = islice(page.iter_rows(values_only=True), MAX_ROWS + 100)
            sheets[page.title] = [
                (n, [cell(v) for v in row[:MAX_COLUMNS]]) for n, row in enumerate(rows, start=1)
            ]
    except (ValueError, KeyError, OSError, SyntaxError, zipfile.BadZipFile) as error:
        raise _refuse(path, f"cannot be read as an xlsx workbook: {error}") from error
    if sheet is not None:
        if sheet not in sheets:
            raise _refuse(path, f"has no sheet {sheet!r}; its sheets are {', '.join(sheets)}")
        return sheets[sheet]
    tables = [name for name, rows in sheets.items() if any(is_header(cells) for _, cells in rows)]
    if len(tables) > 1:
        raise _refuse(
            path, f"has measurements on the sheets {', '.join(tables)}; choose one with `sheet`"
        )
    return sheets[tables[0]] if tables else []


def read_rows(
    path: Path, is_header: Callable[[list[Cell]], bool], sheet: str | None, encoding: str | None
) -> Rows:
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise _refuse(
            path, "is in Excel's old xls format, or has a password; save it as xlsx or CSV"
        )
    if content.startswith(b"PK\x03\x04"):
        rows = _sheet_rows(path, content, sheet, is_header)
    else:
        rows = _text_rows(path, _decoded(path, content, encoding), is_header)
    rows = [(line, cells) for line, cells in rows if any(cell != "" for cell in cells)]
    if len(rows) > MAX_ROWS:
        raise _refuse(path, f"has more than the limit of {MAX_ROWS:,} rows")
    return rows
