"""From the bytes of a file, or pasted text, to tables of cells."""

import csv
import io
import re
from bisect import bisect
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

from cutapp.cutlist.plain.grammar import read_line
from cutapp.cutlist.tables import unpack
from cutapp.cutlist.tables.columns import (
    HEADER_ROWS,
    HINTED,
    Cell,
    Header,
    find_header,
    heading_scores,
)
from cutapp.cutlist.tables.shapes import usual_shape
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.problems import InputError
from cutapp.order.text import split_lines, tidy

MOST_ROWS = 50_000
MOST_COLUMNS = 200
ALIGNED = "  "
_ALIGNED_CELL = re.compile(r"\S+(?: \S+)*")
_PIECE_LINE = re.compile(r"\s*[0-9]{1,4} ?[x*×@] ?[0-9]", re.IGNORECASE)
_ONE_LENGTH = re.compile(
    r"[~≈ ]*[0-9][0-9.,/'\"½¼¾ -]*(?:[a-z]{1,6}\.?[0-9/ ]*){0,2}", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    """Hidden cells are empty. `hidden_rows` has their numbers, and `hidden_columns` their tops."""

    name: str
    rows: list[list[Cell]]
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[list[Cell]] = field(default_factory=list)
    # Whether it is made of the workbook's other sheets.
    joined: bool = False


def check_size(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        message = _("The file is over the limit of 5 MB. Split it into smaller jobs.")
        raise InputError.saying(message)


def too_big() -> InputError:
    return InputError.saying(
        _("This table is too large to be a cut list. Copy the list's cells into a new file.")
    )


def _cell(value: object) -> Cell:
    if value == "":
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e12:
        # A formula leaves binary noise in the last digits.
        return Fraction(f"{value:.8f}")
    # An apostrophe keeps a spreadsheet from taking text for a formula.
    return re.sub(r"^'(?='*[=+\-@])", "", tidy(str(value)))


def as_table(name: str, rows: list[list[Any]]) -> Table:
    while rows and all(cell == "" for cell in rows[-1]):
        rows.pop()
    if len(rows) > MOST_ROWS or sum(map(len, rows)) > unpack.MOST_CELLS:
        raise too_big()
    return Table(name, [list(map(_cell, row[:MOST_COLUMNS])) for row in rows])


def _split_aligned(lines: list[str]) -> list[list[object]]:
    """Columns lined up with spaces. In a row with gaps, a cell goes by the heading over it."""
    if len(lines) > 2 * MOST_ROWS:
        raise too_big()
    found = [list(_ALIGNED_CELL.finditer(line))[:MOST_COLUMNS] for line in lines]
    rows: list[list[object]] = [[cell[0] for cell in cells] for cells in found]
    header = find_header([[cell[0] for cell in cells] for cells in found[:HEADER_ROWS]])
    if not header:
        return rows
    headings = found[header.row]
    if len(headings) * len(rows) > unpack.MOST_CELLS:
        raise too_big()
    borders = [(left.end() + right.start()) / 2 for left, right in pairwise(headings)]
    for at in range(header.row + 1, len(rows)):
        placed = {
            bisect(borders, cell.start() + min(len(cell[0]), 4) / 2): cell[0] for cell in found[at]
        }
        if len(placed) == len(found[at]) < len(headings):
            rows[at] = [placed.get(column, "") for column in range(len(headings))]
    return rows


def _split(text: str, delimiter: str) -> list[list[object]]:
    if delimiter == ALIGNED:
        return _split_aligned(split_lines(text))
    rows: list[list[object]] = []
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it, and their pieces with them.
            swallowed = any("\n" in cell and cell.count(delimiter) > 1 for cell in row)
            if swallowed and text.count('"') % 2:
                raise csv.Error
            rows.append(list(row))
            if len(rows) > 2 * MOST_ROWS:
                raise too_big()
    except csv.Error:
        message = _("Row %(row)d: a quote is opened and never closed. Close it, or remove it.")
        raise InputError.saying(message % {"row": len(rows) + 1}) from None
    return rows


def read_text(text: str, *, certain: bool) -> Table | None:
    """The table in `text`. Unless it is `certain` to be one, None if it has no header row."""
    if stated := re.match(r'"?sep=([,;\t|])"?[,;]*(?=[\r\n])', text, re.IGNORECASE):
        return as_table("", _split(text[stated.end() :], stated[1]))
    top = split_lines(text[:100_000])[:HEADER_ROWS]
    scores = {each: _headings_found(top, each, certain) for each in (*"\t;,|", ALIGNED)}
    if any(scores.values()):
        return as_table("", _split(text, max(scores, key=scores.__getitem__)))
    delimiter = next((each for each in "\t;|" if each in text), ",")
    return as_table("", _split(text, delimiter)) if certain else None


def _headings_found(top: list[str], delimiter: str, certain: bool) -> float:
    """With this delimiter. Of two that find as many, the one that gives more columns wins."""
    readers = (csv.reader([line], delimiter=delimiter, skipinitialspace=True) for line in top)
    split = _split_aligned(top) if delimiter == ALIGNED else [[*next(r, [])] for r in readers]
    rows = as_table("", split).rows
    rows = usual_shape(rows) if certain or delimiter in "\t|" else rows
    header = find_header(rows)
    if not header or not (certain or _is_no_typed_list(top, rows, header)):
        return 0
    return header.named + len(header.roles) / MOST_COLUMNS


def _is_ref(line: str) -> bool:
    return not re.search("[,;\t]", line) and ":" in line and read_line(tidy(line)).key == "ref"


def _is_no_typed_list(lines: list[str], rows: list[list[Cell]], header: Header) -> bool:
    """A typed list may have a line such as “Medidas” too. In a table, the cells bear it out."""
    titles = lines[: header.row]
    if any(map(_PIECE_LINE.match, titles)) or any(map(_is_ref, lines[header.row :])):
        return False
    columns = len(header.roles)
    named = sum(max(heading_scores(cell).values(), default=0) > HINTED for cell in rows[header.row])
    if named < min(2, columns):
        return False
    if any(_is_ref(line) and (columns < 3 or line.count(":") > 1) for line in titles):
        return False
    length = header.roles.index("length")
    body = [
        row for row in rows[header.row + 1 :] if any(re.search("[0-9]", str(cell)) for cell in row)
    ]
    fitting = sum(
        min(columns, 2) <= len(row) > length
        and bool(_ONE_LENGTH.fullmatch(str(row[length])[:40]))
        and not _PIECE_LINE.match(str(row[length]))
        for row in body
    )
    if columns == 1:
        bare = all(len(row) == 1 and " " not in str(row[0]) for row in body)
        return bare and 0 < fitting == len(body) and not re.search("[0-9]", "".join(titles))
    return fitting > 0 if columns > 2 else 2 * fitting >= len(body) > 0
