"""From the bytes of an XLSX, XLS or ODS file to tables of cells."""

import io
import zipfile

from cutapp.cutlist.tables import limited, unpack
from cutapp.cutlist.tables.columns import HEADER_ROWS
from cutapp.cutlist.tables.files import MOST_COLUMNS, Table, as_table, too_big
from cutapp.i18n import gettext as _
from cutapp.order.problems import InputError
from cutapp.order.text import tidy

UNPACKED_BYTES = 40 * 1024 * 1024
WORKBOOK_SECONDS = 10


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _unreadable() -> InputError:
    return InputError.saying(
        _("This file cannot be read as a spreadsheet. Save it as XLSX or CSV and try again.")
    )


def read_workbook(data: bytes) -> list[Table]:
    if data.startswith(b"PK"):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                size = sum(member.file_size for member in archive.infolist())
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise _unreadable() from None
        if size > UNPACKED_BYTES:
            raise too_big()
    try:
        sheets = limited.run(unpack.__name__, data, WORKBOOK_SECONDS)
    except limited.Failed as failed:
        if failed.fault == limited.Fault.LOCKED:
            message = _("This workbook has a password. Save a copy without one.")
            raise InputError.saying(message) from None
        raise (too_big() if failed.fault == limited.Fault.TOO_BIG else _unreadable()) from None
    return [_visible(as_table(tidy(name), rows), *hidden) for name, rows, *hidden in sheets]


def _visible(table: Table, hidden_rows: list[int], hidden_columns: list[int]) -> Table:
    rows = table.rows
    for at in hidden_rows:
        if at < len(rows) and any(cell != "" for cell in rows[at]):
            table.hidden_rows.append(at + 1)
            rows[at] = [""] * len(rows[at])
    for at in hidden_columns:
        if at < MOST_COLUMNS and any(row[at] != "" for row in rows):
            table.hidden_columns.append([row[at] for row in rows[:HEADER_ROWS]])
            for row in rows:
                row[at] = ""
    return table
