"""From the bytes of a file, or pasted text, to tables of cells."""

import csv
import io
import json
import math
import re
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from fractions import Fraction

from cutapp.cutlist import limits
from cutapp.cutlist.problems import InputError
from cutapp.cutlist.tables import unpack
from cutapp.cutlist.tables.columns import HEADER_ROWS, Cell, find_header
from cutapp.cutlist.text import tidy
from cutapp.i18n import gettext as _

UNPACKED_BYTES = 40 * 1024 * 1024
MOST_ROWS, MOST_COLUMNS = 50_000, 200
WORKBOOK_SECONDS = 10


@dataclass(frozen=True)
class Table:
    name: str
    rows: list[list[Cell]]


def check_size(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        raise InputError.saying(_("The file is over the limit of 5 MB. Split it into smaller jobs."))


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _too_big() -> InputError:
    return InputError.saying(_("This table is too large to be a cut list. Copy the list's cells into a new file."))


def _unreadable() -> InputError:
    return InputError.saying(_("This file cannot be read as a spreadsheet. Save it as XLSX or CSV and try again."))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value) and abs(value) < 1e12:
        # A formula leaves binary noise in the last digits.
        return Fraction(f"{value:.8f}")
    # An apostrophe keeps a spreadsheet from taking text for a formula.
    return re.sub(r"^'(?='*[=+\-@])", "", tidy(str(value)))


def read_workbook(data: bytes) -> list[Table]:
    if data.startswith(b"PK"):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                size = sum(member.file_size for member in archive.infolist())
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise _unreadable() from None
        if size > UNPACKED_BYTES:
            raise _too_big()
    try:
        command = [sys.executable, "-P", unpack.__file__]
        done = subprocess.run(command, input=data, capture_output=True, timeout=WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise _too_big() from None
    if done.returncode == unpack.LOCKED:
        raise InputError.saying(_("This workbook has a password. Save a copy without one."))
    if done.returncode:
        raise _unreadable() if done.returncode == unpack.UNREADABLE else _too_big()
    return [_table(tidy(name), rows) for name, rows in json.loads(done.stdout)]


def _table(name: str, rows: list[list[object]]) -> Table:
    while rows and all(cell == "" for cell in rows[-1]):
        rows.pop()
    if len(rows) > MOST_ROWS or sum(map(len, rows)) > unpack.MOST_CELLS:
        raise _too_big()
    return Table(name, [[_cell(cell) if cell != "" else "" for cell in row[:MOST_COLUMNS]] for row in rows])


def _split(text: str, delimiter: str) -> list[list[object]]:
    rows: list[list[object]] = []
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            # A quote that is never closed swallows the rows after it, and their pieces with them.
            if any(cell.count("\n") and cell.count(delimiter) > 1 for cell in row) and text.count('"') % 2:
                raise csv.Error
            rows.append(list(row))
            if len(rows) > 2 * MOST_ROWS:
                raise _too_big()
    except csv.Error:
        message = _("Row %(row)d: a quote is opened and never closed. Close it, or remove it.")
        raise InputError.saying(message % {"row": len(rows) + 1}) from None
    return rows


def read_text(text: str, *, certain: bool) -> Table | None:
    """The table in `text`. Unless it is `certain` to be one, None if it has no header row."""
    if stated := re.match(r'"?sep=([,;\t|])"?[,;]*(?=[\r\n])', text, re.IGNORECASE):
        return _table("", _split(text[stated.end() :], stated[1]))
    top = re.split(r"\r\n|\r|\n", text[:100_000])[:HEADER_ROWS]
    if not certain and any(re.match(r"\s*(?:ref|perfil|profile) ?:[^,;\t]*$", line, re.IGNORECASE) for line in top):
        return None

    def roles_found(delimiter: str) -> int:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []) for line in top]
        header = find_header(_table("", [list(row) for row in rows]).rows)
        return sum(map(bool, header.roles)) if header else 0

    found = {delimiter: roles_found(delimiter) for delimiter in "\t;,|"}
    delimiter = max(found, key=lambda each: found[each])
    if not found[delimiter]:
        if not certain:
            return None
        delimiter = next((each for each in "\t;" if each in text), ",")
    return _table("", _split(text, delimiter))
