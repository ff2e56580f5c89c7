"""How long a warm server takes over plans, PDFs and long lists.

python -m benchmarks.pages [DATA], where DATA/cases/shop holds the houses.
"""

import argparse
import itertools
import os
import random
import tempfile
import tomllib
from functools import partial
from pathlib import Path
from statistics import median_high

from benchmarks.common import table, timed
from benchmarks.orders import shop_job
from benchmarks.server import Reply, Server, Visitor
from cutapp.cli.common import start_django
from cutapp.order.lengths import MM

KNOWN = tomllib.loads((Path(__file__).parents[1] / "tests" / "solver" / "known.toml").read_text())

_seeds = itertools.count(1)


def fetch(visitor: Visitor, path: str, form: dict[str, str] | None = None) -> tuple[Reply, float]:
    reply, seconds = timed(partial(visitor.visit, path, form, htmx=form is not None))
    if reply.status != 200:
        raise RuntimeError(f"{path} answered {reply.status}")
    return reply, seconds


def plan(visitor: Visitor, text: str, **controls: str) -> tuple[Reply, float]:
    """To the first answer. No seed is used twice, so the server remembers none of it."""
    return fetch(visitor, "/", {"text": text, "seed": str(next(_seeds)), **controls})


def alternatives(visitor: Visitor, answers: list[tuple[Reply, float]]) -> list[tuple[Reply, float]]:
    return [fetch(visitor, reply.url + "alternatives/", {}) for reply, _ in answers]


def sweep(visitor: Visitor, result: str, lengths: str) -> Reply:
    return visitor.wait_for(
        "Best:", visitor.visit(result + "sweep/", {"kind": "lengths", "question": lengths}).url
    )


def typed_list(seed: int) -> str:
    """200 lines in several styles, no two alike, so that no cache helps."""
    draw = random.Random(seed)
    styles = ["{0}*{1}", "{0} @ {1}mm rail", "{1} x {0} pcs", "- {0} off {1} 45/45 window 2"]
    lines = [
        draw.choice(styles).format(draw.randint(1, 12), size)
        for size in draw.sample(range(200, 5000), 199)
    ]
    return "\n".join(["Ref:SHS 40:6000", *lines])


def fill_workshop() -> None:
    """10,000 jobs and 5,000 offcuts, 200 of them of the shop job's profile."""
    start_django()
    from cutapp.workshop.access.keys import home_workshop
    from cutapp.workshop.models import Job
    from cutapp.workshop.rack import offcuts as rack

    workshop = home_workshop()
    draw = random.Random(0)
    Job.objects.bulk_create(
        Job(workshop=workshop, name=f"Job {n}", search=f"job {n}", text=shop_job(n % 10))
        for n in range(10_000)
    )
    profiles = ["shop"] * 200 + [f"P{n % 40}" for n in range(4800)]
    rack.add(workshop, [(profile, "", draw.randint(800, 5000) * MM) for profile in profiles])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?")
    shared = parser.parse_args().data
    houses = sorted(shared.glob("cases/shop/house-*.txt")) if shared else []
    with tempfile.TemporaryDirectory() as data, Server(Path(data)) as server:
        os.environ["CUTAPP_DATA"] = data
        fill_workshop()
        visitor = Visitor(server.url)
        fetch(visitor, "/")
        fetch(visitor, fetch(visitor, "/", {"text": "Ref:A:650\n100"})[0].url + "sheet.pdf")
        shop = [plan(visitor, shop_job(seed)) for seed in range(15)]
        runs = {
            "Plan a known order": [plan(visitor, case["list"]) for case in KNOWN.values()],
            "Plan 500 pieces, to the answer": shop,
            "Its alternatives": alternatives(visitor, shop),
            "Its PDF": [fetch(visitor, reply.url + "sheet.pdf") for reply, _ in shop],
            "Plan 500 pieces with 200 offcuts": [
                plan(visitor, shop_job(seed), rack="on") for seed in range(5)
            ],
        }
        if houses:
            answers = [plan(visitor, house.read_text()) for house in houses * 3]
            runs["Plan a house, to the answer"] = answers
            runs["A house's alternatives"] = alternatives(visitor, answers)
        for path in (
            "/",
            "/jobs/",
            "/jobs/?page=250",
            "/jobs/?q=job+77",
            "/rack/",
            "/rack/?page=125",
            "/rack/?q=p3",
        ):
            runs[f"Open `{path}`"] = [fetch(visitor, path) for _ in range(10)]
        runs["Show back 200 lines"] = [
            fetch(visitor, "/readings/", {"text": typed_list(seed), "unit": "mm"})
            for seed in range(10)
        ]
        frames = fetch(visitor, "/", {"text": KNOWN["frames-2"]["list"]})[0].url
        runs["A 50-point sweep of `frames-2`"] = [
            timed(partial(sweep, visitor, frames, "3000:7900:100")) for _ in range(3)
        ]
        searching = visitor.visit("/", {"text": shop_job(0, lengths=2000, pieces=1_000_000)}).url
        runs["Plan 500 pieces beside a long search"] = [
            plan(visitor, shop_job(seed)) for seed in range(5)
        ]
        if "<progress" not in visitor.visit(searching).text:
            raise RuntimeError("The long search ended too soon")
        visitor.visit(searching + "stop/", {})
    rows = []
    for name, timings in runs.items():
        times = [round(1000 * seconds) for _, seconds in timings]
        rows.append([name, len(times), median_high(times), max(times)])
    head = ["Request", "Runs", "Median, ms", "Slowest, ms"]
    table("A warm server with 10,000 jobs and 5,000 offcuts", head, rows)


if __name__ == "__main__":
    main()
