"""Prints the cells of the workbook on standard input as JSON. `limited` runs it."""

import io
import posixpath
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from cutapp.cutlist.tables.limited import Failed, Fault, serve

MOST_CELLS = 1_000_000
ERROR = "#N/A"

Attributes = dict[str, str]


@dataclass
class Marks:
    """What the library does not tell of a sheet. Rows and columns count from 0, and a span ends
    before its end.
    """

    hidden_rows: list[tuple[int, int]] = field(default_factory=list)
    hidden_columns: list[tuple[int, int]] = field(default_factory=list)
    errors: list[tuple[int, int]] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # first row, end row, column


def _scan(archive: zipfile.ZipFile, member: str, visit: Callable[[str, Attributes], None]) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, attributes: visit(tag.rpartition(":")[2], attributes)
    with archive.open(member) as file:
        parser.ParseFile(file)


def _elements(archive: zipfile.ZipFile, member: str, name: str) -> list[Attributes]:
    found: list[Attributes] = []
    _scan(
        archive, member, lambda tag, attributes: found.append(attributes) if tag == name else None
    )
    return found


def _place(reference: str) -> tuple[int, int]:
    """The row and column of B7."""
    column = 0
    for letter in re.sub("[^A-Z]", "", reference.upper()):
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(re.sub("[^0-9]", "", reference)) - 1, column - 1


class _XlsxSheet:
    def __init__(self) -> None:
        self.marks = Marks()
        self.row = -1
        self.column = -1

    def visit(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.column += 1
            if attributes.get("t") == "e":
                self.marks.errors.append(
                    _place(attributes["r"]) if "r" in attributes else (self.row, self.column)
                )
            return
        hidden = attributes.get("hidden") in ("1", "true")
        if tag == "row":
            self.row = int(attributes.get("r", self.row + 2)) - 1
            self.column = -1
            if hidden:
                self.marks.hidden_rows.append((self.row, self.row + 1))
        elif tag == "col" and hidden:
            self.marks.hidden_columns.append((int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "mergeCell":
            corners = [_place(corner) for corner in attributes["ref"].split(":")]
            self.marks.merged.append((corners[0][0], corners[-1][0] + 1, corners[0][1]))


def _xlsx_marks(archive: zipfile.ZipFile, wanted: list[str]) -> dict[str, Marks]:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    links = _elements(archive, members["xl/_rels/workbook.xml.rels"], "Relationship")
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links
    }
    marks = {}
    for about in _elements(archive, members["xl/workbook.xml"], "sheet"):
        if about["name"] in wanted:
            link = next(value for key, value in about.items() if key.endswith(":id"))
            sheet = _XlsxSheet()
            _scan(archive, members[targets[link].lower()], sheet.visit)
            marks[about["name"]] = sheet.marks
    return marks


class _OdsBook:
    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self.marks = Marks()
        self.row = 0
        self.next_row = 0
        self.column = 0

    def visit(self, tag: str, attributes: Attributes) -> None:
        hidden = attributes.get("table:visibility") in ("collapse", "filter")
        columns = int(attributes.get("table:number-columns-repeated", 1))
        if tag == "table":
            self.marks = self.sheets.setdefault(attributes.get("table:name", ""), Marks())
            self.next_row = 0
            self.column = 0
        elif tag == "table-row":
            self.row = self.next_row
            self.next_row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
            if hidden:
                self.marks.hidden_rows.append((self.row, self.next_row))
        elif tag in ("table-column", "table-cell", "covered-table-cell"):
            if hidden:
                self.marks.hidden_columns.append((self.column, self.column + columns))
            if attributes.get("calcext:value-type") == "error":
                self.marks.errors.append((self.row, self.column))
            if rows := attributes.get("table:number-rows-spanned"):
                self.marks.merged.append((self.row, self.row + int(rows), self.column))
            self.column += columns


def _xls_marks(data: bytes) -> dict[str, Marks]:
    import xlrd  # type: ignore[import-untyped]

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError:
        return {}  # It is stricter than the library that has already read the cells.
    marks: dict[str, Marks] = defaultdict(Marks)
    for sheet in book.sheets():
        found = marks[sheet.name]
        found.hidden_rows = [
            (at, at + 1) for at, about in sheet.rowinfo_map.items() if about.hidden
        ]
        found.hidden_columns = [
            (at, at + 1) for at, about in sheet.colinfo_map.items() if about.hidden
        ]
        found.merged = [(top, end, column) for top, end, column, _right in sheet.merged_cells]
        for row in range(sheet.nrows):
            found.errors += [
                (row, at)
                for at, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            ]
    return marks


def _marks(data: bytes, wanted: list[str]) -> dict[str, Marks]:
    if not data.startswith(b"PK"):
        return _xls_marks(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        book = _OdsBook()
        _scan(archive, "content.xml", book.visit)
        return book.sheets
    return {} if "xl/workbook.bin" in archive.namelist() else _xlsx_marks(archive, wanted)


def _within(spans: list[tuple[int, int]], size: int) -> list[int]:
    return sorted({at for start, end in spans for at in range(max(start, 0), min(end, size))})


def _marked(
    name: str, rows: list[list[Any]], marks: Marks
) -> tuple[str, list[list[Any]], list[int], list[int]]:
    """A sheet's name and cells, and its hidden rows and columns."""
    width = max(map(len, rows), default=0)
    for row, column in marks.errors:
        if row < len(rows) and column < width:
            rows[row][column] = ERROR
    for top, end, column in marks.merged:
        if column < width:
            for row in range(top + 1, min(end, len(rows))):
                rows[row][column] = rows[top][column]
    return name, rows, _within(marks.hidden_rows, len(rows)), _within(marks.hidden_columns, width)


def _sheets(data: bytes) -> object:
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except calamine.PasswordError:
        raise Failed(Fault.LOCKED) from None
    sheets = []
    cells = 0
    for about in book.sheets_metadata:
        if (
            about.typ != calamine.SheetTypeEnum.WorkSheet
            or about.visible != calamine.SheetVisibleEnum.Visible
        ):
            continue
        sheet = book.get_sheet_by_name(about.name)
        cells += (sheet.total_height + 1) * (sheet.total_width + 1)
        if cells > MOST_CELLS:
            raise Failed(Fault.TOO_BIG)
        sheets.append((about.name, sheet.to_python(skip_empty_area=False)))
    marks = _marks(data, [name for name, _rows in sheets])
    return [_marked(name, rows, marks.get(name, Marks())) for name, rows in sheets]


if __name__ == "__main__":
    sys.exit(serve(_sheets))
