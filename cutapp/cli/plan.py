"""`cutapp plan`"""

import argparse
import json
import os
from dataclasses import replace
from pathlib import Path

from cutapp import i18n
from cutapp.cli.common import PARTIAL_PLAN, Commands, Failure, announce_compiling, start_django
from cutapp.cli.lists import add_list_arguments, open_list
from cutapp.render.data import result_data
from cutapp.render.text import result_text
from cutapp.solver.plan import GOALS, Result


def register(commands: Commands) -> None:
    parser = commands.add_parser("plan", help="plan a cut list")
    add_list_arguments(parser)
    parser.add_argument(
        "--goal", choices=GOALS, default="bars", help="what to save first (default: bars)"
    )
    parser.add_argument(
        "--setup-cost", metavar="BARS", default="0", help="what a saw setup is worth, in bars"
    )
    parser.add_argument(
        "--seed", metavar="N", type=int, default=0, help="another seed may give another plan"
    )
    parser.add_argument(
        "--time-limit", metavar="S", type=float, help="search each profile for up to S seconds"
    )
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="also write the cut sheet")
    parser.add_argument(
        "--paper", choices=("a4", "letter"), help="default: letter for inch jobs, or else a4"
    )
    parser.add_argument(
        "--marks", action="store_true", help="add marks along the whole bar to the cut sheet"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    with open_list(
        args, goal=args.goal, seed=args.seed, setup_cost=args.setup_cost, time_limit=args.time_limit
    ) as source:
        order, options = source.request.read()
        order = replace(order, warnings=source.all_warnings(order))
    announce_compiling()
    from cutapp.solver.planning import solve

    result = solve(order, options)
    try:
        print(json.dumps(result_data(result)) if args.json else result_text(result))
    finally:  # also after `| head`
        if args.pdf:
            name = "" if args.file == "-" else Path(args.file).stem
            _write_pdf(result, name, args.pdf, args.paper, args.marks)
    return 0 if result.complete else PARTIAL_PLAN


def _write_pdf(result: Result, name: str, path: Path, paper: str | None, marks: bool) -> None:
    # A cut sheet needs none of the server's settings, so a mistake in them must not stop it.
    for setting in ("CUTAPP_MODE", "CUTAPP_URL", "CUTAPP_SECRET_KEY", "DATABASE_URL"):
        os.environ.pop(setting, None)
    start_django()
    from django.utils import timezone, translation

    from cutapp.render.paper.cut_sheet import CutSheet
    from cutapp.render.paper.pdf import PdfUnavailable
    from cutapp.render.selection import Selection

    try:
        with translation.override(i18n.language()):
            cut_sheet = CutSheet(Selection(result), name, timezone.localdate(), paper, marks=marks)
            path.write_bytes(cut_sheet.pdf())
    except PdfUnavailable as error:
        raise Failure(str(error)) from None
    except OSError as error:
        raise Failure(f"Cannot write {path}: {error.strerror}.") from None
