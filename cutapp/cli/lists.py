"""The arguments that name a list, and reading it from a text file or a spreadsheet."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cutapp.cli.common import add_language
from cutapp.cutlist.tables import convert
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.model import Order
from cutapp.order.problems import InputError, Problem, without_unchecked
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
    request: PlanRequest
    warnings: list[Problem]

    def all_warnings(self, order: Order) -> tuple[Problem, ...]:
        self.warnings += (each for each in order.warnings if each not in self.warnings)
        return tuple(self.warnings)


@contextmanager
def open_list(args: argparse.Namespace, **more: Any) -> Iterator[OpenList]:
    """The warnings are printed at the end, even after a refusal."""
    source = convert.open_file(_read_bytes(args.file), args.file)
    request = PlanRequest(
        source.text, unit=args.unit, kerf=args.kerf, waste=args.waste, bar=args.bar, **more
    )
    if source.tables:
        mark = DECIMAL_MARKS.get(args.decimal, "")
        request = request.from_tables(source.tables, mark, args.sheet)
    opened = OpenList(request, [*source.warnings, *request.remarks])
    try:
        yield opened
    finally:
        for warning in without_unchecked(opened.warnings):
            print(_("Warning: %(message)s") % {"message": warning}, file=sys.stderr)
