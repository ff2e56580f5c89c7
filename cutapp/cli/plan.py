"""`cutapp plan`"""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path

from cutapp.cli.common import PARTIAL_PLAN, Commands, Failure, announce_compiling, start_django
from cutapp.cutlist import limits
from cutapp.cutlist.problems import InputError, Problem
from cutapp.cutlist.text import decode
from cutapp.render.data import result_data
from cutapp.render.text import result_text
from cutapp.solver.order import Order
from cutapp.solver.plan import GOALS, Result


def register(commands: Commands) -> None:
    parser = commands.add_parser("plan", help="plan a cut list")
    add_list_arguments(parser)
    parser.add_argument("--goal", choices=GOALS, default="bars", help="what to save first (default: bars)")
    parser.add_argument("--setup-cost", metavar="BARS", default="0", help="what a saw setup is worth, in bars")
    parser.add_argument("--time-limit", metavar="S", type=float, help="search each profile for up to S seconds")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="also write the cut sheet")
    parser.add_argument("--paper", choices=("a4", "letter"), help="default: letter for inch jobs, or else a4")
    parser.set_defaults(run=run)


def add_list_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the cut list, or - for standard input")
    parser.add_argument("--unit", metavar="U", help="mm, cm (default), m or in")
    parser.add_argument("--kerf", metavar="L", help="blade width, like 3mm (default: 0)")
    parser.add_argument("--waste", metavar="L", help="shortest offcut worth keeping (default: 80cm, or 32in)")
    parser.add_argument("--bar", metavar="L", help="bar length where the list gives none (default: 650cm)")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="another seed may give another plan")
    parser.add_argument("--json", action="store_true", help="print JSON")


def read_file(name: str) -> tuple[str, list[Problem]]:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError.saying(f"Cannot read {name}: {error.strerror}.") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError.saying("The file is over the limit of 5 MB. Split it into smaller jobs.")
    return decode(data)


def run(args: argparse.Namespace) -> int:
    text, warnings = read_file(args.file)
    order = Order(
        text,
        args.goal,
        args.unit,
        args.kerf,
        args.waste,
        args.bar,
        args.setup_cost,
        args.seed,
        args.time_limit,
    )
    job, options = order.read()
    announce_compiling()
    from cutapp.solver.front import solve

    result = solve(replace(job, warnings=(*warnings, *job.warnings)), options)
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(json.dumps(result_data(result)) if args.json else result_text(result))
    if args.pdf:
        _write_pdf(result, "" if args.file == "-" else Path(args.file).stem, args.pdf, args.paper)
    return 0 if result.complete else PARTIAL_PLAN


def _write_pdf(result: Result, name: str, path: Path, paper: str | None) -> None:
    start_django()
    from django.utils import timezone

    from cutapp.render.pdf import PdfUnavailable
    from cutapp.render.sheet import CutSheet
    from cutapp.render.view import Chosen

    try:
        path.write_bytes(CutSheet(Chosen(result), name, timezone.localdate(), paper).pdf())
    except PdfUnavailable as error:
        raise Failure(str(error)) from None
    except OSError as error:
        raise Failure(f"Cannot write {path}: {error.strerror}.") from None
