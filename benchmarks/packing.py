"""Fewest bars on BPPLIB: Cutapp beside PackingSolver and first-fit decreasing."""

import json
import subprocess
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import table
from benchmarks.orders import Instance, read_csv, read_instance
from cutapp.cutlist.reader import read
from cutapp.solver.front import solve
from cutapp.solver.options import Options, Progress

SECONDS = 5.0


class Outcome(NamedTuple):
    over: int  # bars over the optimum
    seconds: float  # to the final number of bars


def first_fit(bar: int, lengths: list[int]) -> list[int]:
    """The free length of each bar after first-fit decreasing."""
    free: list[int] = []
    for length in sorted(lengths, reverse=True):
        at = next((at for at, rest in enumerate(free) if rest >= length), len(free))
        if at == len(free):
            free.append(bar)
        free[at] -= length
    return free


def _cutapp(instance: Instance) -> tuple[int, float, bool]:
    job = read(instance.text())
    reached: dict[int, float] = {}

    def watch(_group: int, progress: Progress) -> bool:
        reached.setdefault(int(progress.cost / job.groups[0].stocks[0].length), time.perf_counter() - start)
        return progress.proven

    start = time.perf_counter()
    plan = solve(job, Options(time_limit=SECONDS), watch).groups[0].plans[0]
    return plan.bars, reached[plan.bars], plan.proven


@contextmanager
def _peer(python: str | None) -> Iterator["subprocess.Popen[str] | None"]:
    if not python:
        yield None
        return
    command = [python, str(Path(__file__).with_name("peer.py"))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        yield process


def run(data: Path, step: int, peer_python: str | None) -> None:
    folder = data / "benchmarks" / "bpplib"
    sets: dict[str, list[tuple[Outcome, bool, Outcome | None, int]]] = defaultdict(list)
    with _peer(peer_python) as peer:
        for row in read_csv(folder / "optima.csv")[::step]:
            instance, best = read_instance(folder / row["set"] / f"{row['instance']}.txt"), int(row["bars"])
            bars, seconds, proven = _cutapp(instance)
            if bars < best or (proven and bars > best):
                raise AssertionError(f"{row['instance']}: {bars} bars contradict the published optimum")
            theirs = None
            if peer and peer.stdin and peer.stdout:
                print(json.dumps([*instance, SECONDS]), file=peer.stdin, flush=True)
                their_bars, their_seconds = json.loads(peer.stdout.readline())
                theirs = Outcome(their_bars - best if their_bars else best, their_seconds)
            greedy = len(first_fit(instance.bar, [size for size, count in instance.pieces for _ in range(count)]))
            sets[row["set"]].append((Outcome(bars - best, seconds), proven, theirs, greedy - best))
    sets["All"] = [outcome for outcomes in sets.values() for outcome in outcomes]
    head = ["Set", "Instances", "Optimal", "Proven", "Most over", "Seconds"]
    table(
        "BPPLIB, at most 5 s each",
        [*head, "PackingSolver optimal", "Its seconds", "First-fit optimal"],
        (
            [
                name,
                len(rows),
                sum(ours.over == 0 for ours, *_ in rows),
                sum(proven for _, proven, *_ in rows),
                max(ours.over for ours, *_ in rows),
                sum(ours.seconds for ours, *_ in rows),
                sum(theirs.over == 0 for _, _, theirs, _ in rows if theirs) if peer_python else "",
                sum(theirs.seconds for _, _, theirs, _ in rows if theirs) if peer_python else "",
                sum(greedy == 0 for *_, greedy in rows),
            ]
            for name, rows in sets.items()
        ),
    )
