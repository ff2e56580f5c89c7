"""Default effort on the known cases and on generated shop jobs."""

import json
import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean, median
from unittest.mock import patch

from benchmarks.common import percentile, table, timed
from benchmarks.orders import shop_job
from cutapp.cutlist.reader import read
from cutapp.order.lengths import MM, UNITS
from cutapp.solver.bars.operators import BarOperators as Operators
from cutapp.solver.options import Options
from cutapp.solver.plan import Plan
from cutapp.solver.planning import solve
from cutapp.solver.warming import warm_up

FEWEST_PATTERNS = {"n12001-waste0": 3, "doors": 3, "frames-2": 2, "conduit": 7}


def _best(text: str, goal: str = "bars") -> Plan:
    return solve(read(text), Options(goal)).groups[0].plans[0]


def cases(data: Path) -> None:
    folder = data / "cases" / "bars"
    kinds: dict[str, list[tuple[str, bool, float]]] = {
        "windows": [],
        "others": [],
        "pattern counts": [],
    }
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        text = (folder / f"{name}.txt").read_text()
        plan, seconds = timed(partial(_best, text, expected["goal"]))
        job = read(text)
        unit = UNITS[job.unit]
        found = {
            "cost": plan.cost / (1 if job.groups[0].priced else unit),
            "loss": plan.loss / unit,
            "bars": plan.bars,
            "longest_offcut": plan.longest_offcut / unit,
        }
        gaps = {key: float(found[key]) - expected[key] for key in found if key in expected}
        met = all(
            abs(gap) < 1e-3 or (gap < 0 and key in expected.get("open", ()))
            for key, gap in gaps.items()
        )
        kinds["windows" if name.startswith("windows") else "others"].append((name, met, seconds))
        if name in FEWEST_PATTERNS:
            plan, seconds = timed(partial(_best, text, "setups"))
            met = (plan.bars, len(plan.patterns)) == (expected["bars"], FEWEST_PATTERNS[name])
            kinds["pattern counts"].append((name, met, seconds))
    table(
        "Known cases",
        ["Cases", "Number", "Reached", "Slowest, s", "Missed"],
        (
            [
                kind,
                len(rows),
                sum(r[1] for r in rows),
                max(r[2] for r in rows),
                ", ".join(r[0] for r in rows if not r[1]),
            ]
            for kind, rows in kinds.items()
        ),
    )


def _measure(make: Callable[[int], str], count: int) -> list[object]:
    warm_up()
    plans, seconds = zip(*(timed(partial(_best, make(seed))) for seed in range(count)), strict=True)
    gap = max(float(plan.cost / plan.lower_bound - 1) * 100 for plan in plans)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    proven = sum(plan.proven for plan in plans)
    return [count, proven, gap, median(seconds), percentile(seconds, 95), max(seconds), megabytes]


def generated(step: int) -> None:
    kinds: dict[str, tuple[Callable[[int], str], int]] = {
        "500 pieces, 40 lengths": (shop_job, 100),
        "100 times the quantities": (partial(shop_job, times=100), 100),
        "in tenths of a millimetre": (partial(shop_job, tenths=True), 100),
        "5,000 pieces, 400 lengths": (partial(shop_job, lengths=400, pieces=5000), 5),
    }
    rows = []
    for name, (make, count) in kinds.items():
        # A new process for each kind, so that its peak memory is its own.
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            rows.append([name, *fresh.submit(_measure, make, max(1, count // step)).result()])
    head = [
        "Job",
        "Jobs",
        "Proven",
        "Most over bound, %",
        "Median, s",
        "95%, s",
        "Slowest, s",
        "Peak MB",
    ]
    table("Generated shop jobs, all alternatives", head, rows)


def genetic(step: int) -> None:
    """What the genetic search adds, found by switching its parts off."""

    def means() -> list[object]:
        results = [solve(read(shop_job(seed))).groups[0] for seed in range(0, 30, step)]
        best = {
            goal: [next(p for p in r.plans if goal in p.goals) for r in results]
            for goal in ("bars", "scrap", "setups")
        }
        return [
            float(mean(plan.bars for plan in best["bars"])),
            float(mean(plan.loss / MM for plan in best["bars"])),
            float(mean(plan.loss / MM for plan in best["scrap"])),
            float(mean(len(plan.patterns) for plan in best["setups"])),
        ]

    def unchanged(operators: Operators, plan: object, *_: object, **__: object) -> object:
        operators.effort.work += 1000
        return plan

    with patch.object(Operators, "cross", unchanged):
        with patch.object(Operators, "mutate", unchanged):
            rows = [["Starting plans only", *means()]]
        rows.append(["With mutation", *means()])
    rows.append(["With mutation and crossover", *means()])
    head = [
        "Search",
        "Bars",
        "Loss of Fewest bars, mm",
        "Loss of Least scrap, mm",
        "Patterns of Fewest setups",
    ]
    table("What the genetic search adds: means over shop jobs", head, rows)
