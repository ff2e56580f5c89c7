"""Solves in processes of their own. Threads would fight over the interpreter, and hold up ticks at
the saw.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Hashable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from cutapp import collector
from cutapp.order.model import Order
from cutapp.solver import planning
from cutapp.solver.memory import Memory
from cutapp.solver.options import Options
from cutapp.solver.plan import GroupResult, Result
from cutapp.solver.planning import Assignment, Outcome
from cutapp.solver.warming import warm_up

SIZE = min(4, max(2, os.cpu_count() or 2))

_ready: list[Executor] = []
_memory = Memory()
# One token for each list that is in the pool.
_lists: set[object] = set()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    warm_up()
    collector.settle()
    if hasattr(os, "nice"):
        os.nice(5)  # pages and ticks come first


def start() -> None:
    """Returns once the processes can be used."""
    pool = ProcessPoolExecutor(SIZE, multiprocessing.get_context("spawn"), _prepare)
    try:
        for started in [pool.submit(os.getpid) for _ in range(SIZE)]:
            started.result()
    except RuntimeError:  # the server is stopping, or a process died at once
        return
    _ready.append(pool)


def solve(order: Order, options: Options, owner: Hashable = None) -> Result:
    """As the front door's `solve`. A profile that `owner` planned lately is not planned again."""
    assignments = planning.assignments(order, options)
    planned: dict[int, GroupResult] = {}
    waiting: dict[int, Assignment] = {}
    for at, assignment in enumerate(assignments):
        if known := _memory.recall(owner, assignment):
            planned[at] = known
        else:
            waiting[at] = assignment
    outcomes = _solve_each(waiting)
    planned |= {at: outcome.planned for at, outcome in outcomes.items()}
    result = planning.result_of(order, (planned[at] for at in range(len(assignments))))
    for at, outcome in outcomes.items():
        if owner is not None and outcome.repeatable:
            _memory.keep(owner, assignments[at], outcome.planned)
    return result


def _solve_each(assignments: dict[int, Assignment]) -> dict[int, Outcome]:
    """Until the pool has started, or while it is replaced, the work is done here."""
    for pool in _ready[:1]:
        try:
            return _spread(pool, assignments)
        except BrokenProcessPool:
            if _ready[:1] == [pool]:
                _ready.clear()
                threading.Thread(target=start, daemon=True).start()
    deadline = time.monotonic() + planning.SAFETY_SECONDS
    outcomes: dict[int, Outcome] = {}
    for at, assignment in assignments.items():
        seconds = assignment.seconds(deadline - time.monotonic(), len(assignments) - len(outcomes))
        outcomes[at] = planning.solve_one(assignment, seconds)
    return outcomes


def _spread(pool: Executor, assignments: dict[int, Assignment]) -> dict[int, Outcome]:
    """A list takes its share of the processes, so one that comes later waits for one profile."""
    deadline = time.monotonic() + planning.SAFETY_SECONDS
    waiting = deque(assignments.items())
    running: dict[Future[Outcome], int] = {}
    outcomes = {}
    _lists.add(token := object())
    try:
        while waiting or running:
            while waiting and len(running) < max(1, SIZE // len(_lists)):
                at, assignment = waiting.popleft()
                seconds = assignment.seconds(deadline - time.monotonic(), len(waiting) + 1)
                running[pool.submit(planning.solve_one, assignment, seconds)] = at
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                outcomes[running.pop(future)] = future.result()
    finally:
        _lists.remove(token)
    return outcomes
