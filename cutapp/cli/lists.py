"""The arguments that name a list, and reading it from a text file or a spreadsheet."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cutapp.cli.common import add_language
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.cutlist.tables import convert
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.model import Order
from cutapp.order.numbers import unit_named
from cutapp.order.problems import InputError, Problem, unchecked, without_unchecked
from cutapp.solver.request import PlanRequest

DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_list_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a cut list, a CSV, TSV, XLSX, XLS, ODS or PDF file, or - for standard input",
    )
    add("--unit", metavar="U", help="mm, cm (default), m or in")
    add("--kerf", metavar="L", help="blade width, like 3mm (default: 0)")
    add("--waste", metavar="L", help="shortest offcut worth keeping (default: 80cm, or 32in)")
    add(
        "--bar",
        metavar="L",
        help="bar length or sheet size where the list gives none (default: 650cm)",
    )
    add("--json", action="store_true", help="print JSON")
    add(
        "--decimal",
        choices=list(DECIMAL_MARKS),
        help="a table's decimal mark, if its cells leave that open",
    )
    add("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    add_language(parser)


def _read_bytes(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        message = _("Cannot read %(file)s: %(cause)s.") % {"file": name, "cause": error.strerror}
        raise InputError.saying(message) from None


@dataclass
class OpenList:
    """`rows` has the table row of each line, if the list came from a table."""

    request: PlanRequest
    rows: list[int]
    warnings: list[Problem]

    def placed(self, problems: tuple[Problem, ...]) -> list[Problem]:
        if not self.rows:
            return list(problems)
        return [convert.by_row(problem, self.rows) for problem in problems]

    def all_warnings(self, order: Order) -> tuple[Problem, ...]:
        self.warnings += self.placed(order.warnings)
        return tuple(self.warnings)


@contextmanager
def open_list(args: argparse.Namespace, **more: Any) -> Iterator[OpenList]:
    """Errors raised within point at the table's rows, and the warnings are printed at the end."""
    source = convert.open_file(_read_bytes(args.file), args.file)
    text = source.text
    rows: list[int] = []
    warnings = source.warnings
    if source.tables:
        # Imported here, because the spreadsheet writers are slow to load.
        from cutapp.render.exports import is_exported_list

        mark = DECIMAL_MARKS.get(args.decimal, "")
        unit = unit_named(args.unit or "")
        reading = convert.read_alone(source.tables, unit, mark, args.sheet)
        of_sheets = names_a_sheet(args.bar or "")
        defaults = PlanRequest("", unit=args.unit or reading.unit, bar=args.bar).defaults()
        text, rows = convert.list_text(reading, "", lambda *_material: of_sheets, defaults)
        warnings += reading.problems()
        if not all(is_exported_list(table.rows) for table in source.tables):
            warnings.append(unchecked())
    request = PlanRequest(
        text, unit=args.unit, kerf=args.kerf, waste=args.waste, bar=args.bar, **more
    )
    opened = OpenList(request, rows, warnings)
    try:
        yield opened
    except InputError as error:
        raise InputError(opened.placed(error.problems)) from None
    finally:
        for warning in without_unchecked(opened.warnings):
            print(_("Warning: %(message)s") % {"message": warning}, file=sys.stderr)
