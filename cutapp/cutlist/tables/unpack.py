"""Prints the cells of the workbook on standard input as JSON. `limited` runs it."""

import io
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from cutapp.cutlist.tables.limited import Failed, Fault, serve

MOST_CELLS = 1_000_000
ERROR = "#N/A"

Element = tuple[str, dict[str, str]]  # its tag and attributes


@dataclass
class Marks:
    """What the library does not tell of a sheet. Rows and columns count from 0."""

    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    errors: list[tuple[int, int]] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # first row, end row, column


def _elements(archive: zipfile.ZipFile, member: str) -> Iterator[Element]:
    found: list[Element] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, about: found.append((tag.rpartition(":")[2], about))
    with archive.open(member) as file:
        while chunk := file.read(1 << 16):
            parser.Parse(chunk)
            yield from found
            found.clear()
    parser.Parse(b"", True)
    yield from found


def _place(reference: str) -> tuple[int, int]:
    """The row and column of B7."""
    column = 0
    for letter in re.sub("[^A-Z]", "", reference.upper()):
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(re.sub("[^0-9]", "", reference)) - 1, column - 1


def _xlsx_sheet(elements: Iterator[Element]) -> Marks:
    marks = Marks()
    row = column = -1
    for tag, about in elements:
        hidden = about.get("hidden") in ("1", "true")
        if tag == "c":
            column += 1
            if about.get("t") == "e":
                marks.errors.append(_place(about["r"]) if "r" in about else (row, column))
        elif tag == "row":
            row, column = int(about.get("r", row + 2)) - 1, -1
            if hidden:
                marks.hidden_rows.append(range(row, row + 1))
        elif tag == "col" and hidden:
            marks.hidden_columns.append(range(int(about["min"]) - 1, int(about["max"])))
        elif tag == "mergeCell":
            corners = [_place(corner) for corner in about["ref"].split(":")]
            marks.merged.append((corners[0][0], corners[-1][0] + 1, corners[0][1]))
    return marks


def _xlsx_marks(archive: zipfile.ZipFile, wanted: list[str]) -> Iterator[tuple[str, Marks]]:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    links = _elements(archive, members["xl/_rels/workbook.xml.rels"])
    targets = {about["Id"]: about["Target"] for tag, about in links if tag == "Relationship"}
    for tag, about in _elements(archive, members["xl/workbook.xml"]):
        if tag == "sheet" and about["name"] in wanted:
            link = next(value for key, value in about.items() if key.endswith(":id"))
            path = posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
            yield about["name"], _xlsx_sheet(_elements(archive, members[path.lower()]))


def _ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    marks = Marks()
    row = next_row = column = 0
    for tag, about in _elements(archive, "content.xml"):
        hidden = about.get("table:visibility") in ("collapse", "filter")
        if tag == "table":
            marks = sheets.setdefault(about.get("table:name", ""), Marks())
            next_row = column = 0
        elif tag == "table-row":
            row, column = next_row, 0
            next_row += int(about.get("table:number-rows-repeated", 1))
            if hidden:
                marks.hidden_rows.append(range(row, next_row))
        elif tag in ("table-column", "table-cell", "covered-table-cell"):
            columns = int(about.get("table:number-columns-repeated", 1))
            if hidden:
                marks.hidden_columns.append(range(column, column + columns))
            if about.get("calcext:value-type") == "error":
                marks.errors.append((row, column))
            if rows := about.get("table:number-rows-spanned"):
                marks.merged.append((row, row + int(rows), column))
            column += columns
    return sheets


def _xls_marks(data: bytes) -> Iterator[tuple[str, Marks]]:
    import xlrd  # type: ignore[import-untyped]

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError:
        return  # It is stricter than the library that has already read the cells.
    for sheet in book.sheets():
        rows = [range(at, at + 1) for at, about in sheet.rowinfo_map.items() if about.hidden]
        columns = [range(at, at + 1) for at, about in sheet.colinfo_map.items() if about.hidden]
        places = ((row, at) for row in range(sheet.nrows) for at in range(sheet.row_len(row)))
        errors = [place for place in places if sheet.cell_type(*place) == xlrd.XL_CELL_ERROR]
        yield sheet.name, Marks(rows, columns, errors, [each[:3] for each in sheet.merged_cells])


def _marks(data: bytes, wanted: list[str]) -> dict[str, Marks]:
    if not data.startswith(b"PK"):
        return dict(_xls_marks(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _ods_marks(archive)
    return {} if "xl/workbook.bin" in archive.namelist() else dict(_xlsx_marks(archive, wanted))


def _within(spans: list[range], size: int) -> list[int]:
    return sorted({at for span in spans for at in range(max(span.start, 0), min(span.stop, size))})


def _marked(name: str, rows: list[list[Any]], marks: Marks) -> object:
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
        visible = about.visible == calamine.SheetVisibleEnum.Visible
        if not visible or about.typ != calamine.SheetTypeEnum.WorkSheet:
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
