"""Rows as XLSX, or as CSV for the Excel of the user's language. Text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

import xlsxwriter

from cutapp.i18n import decimal_mark
from cutapp.order.lengths import decimal, unmistakable

Row = Sequence[str | int | Fraction]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def _csv_cell(cell: str | int | Fraction) -> str:
    if isinstance(cell, str):
        return "'" + cell if re.match(r"'*[=+\-@]", cell) else cell
    return unmistakable(decimal(Fraction(cell), 8))


def to_csv(rows: Iterable[Row]) -> bytes:
    """Excel needs the byte-order mark to see UTF-8, and semicolons where the comma is the decimal
    mark.
    """
    text = io.StringIO()
    csv.writer(text, delimiter=";" if decimal_mark() == "," else ",").writerows(
        map(_csv_cell, row) for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(rows: Iterable[Row]) -> bytes:
    file = io.BytesIO()
    widths = dict[int, int]()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Cutapp")
        bold = book.add_format({"bold": True})
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if not isinstance(cell, str):
                    sheet.write_number(number, column, float(cell))
                elif cell:
                    sheet.write_string(number, column, cell, None if number else bold)
                    widths[column] = max(widths.get(column, 8), min(40, len(cell) + 2))
        for column, width in widths.items():
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
    return file.getvalue()
