"""Loads the kernels, or compiles them on the first run, so that no deadline is spent on it."""

import threading
from collections.abc import Callable

import numpy as np

from cutapp.cutlist.reader import read
from cutapp.order.model import CHECKERBOARD
from cutapp.solver import kernel_cache
from cutapp.solver.bars.masters import CostMaster
from cutapp.solver.bars.planner import plan_bars
from cutapp.solver.bars.proof import partition
from cutapp.solver.options import Options
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.model import build
from cutapp.solver.sheets.planner import plan_sheets
from cutapp.solver.sheets.pricing import PatternFinder

# Each reaches the LP, because its total size suggests a bar or a sheet fewer than it needs.
_BARS = "Ref:warm:100\n5*60\n4*45\n3*7 45/90"
_SHEETS = "Pattern: mixed\nRecut: no\nRef:warm:100x100\n3*60x60\n30x20"
_SHARE = 0.01

_lock = threading.Lock()
_done: set[Callable[[], None]] = set()


def warm_up(*, sheets: bool = True) -> None:
    _once(_exercise_bars)
    if sheets:
        _once(_exercise_sheets)
        kernel_cache.note_ready()


def _once(exercise: Callable[[], None]) -> None:
    # Bars that are ready do not wait while another thread loads the kernels for sheets.
    if exercise in _done:
        return
    with _lock:
        if exercise not in _done:
            exercise()
            _done.add(exercise)


def _exercise_bars() -> None:
    group = read(_BARS).groups[0]
    planned = plan_bars(group, Options(), Effort(), _SHARE, lambda progress: None)
    # No list this small gets as far as the exhaustive searches.
    model, _scale = build(group)
    CostMaster(model, Effort()).candidates(np.array([planned.cheapest.bars]), lambda: True)
    one = np.ones((1, 1), dtype=np.int64)
    problem = partition.Partition(rows=0 * one, amounts=one, costs=one[0], demand=one[0])
    partition.search(problem, partition.narrow(problem, budget=1), nodes=1)


def _exercise_sheets() -> None:
    group = read(_SHEETS).groups[0]
    plan_sheets(group, Options(), Effort(), _SHARE, lambda progress: None)
    # Nor does this one need the bound for checkerboards.
    model, scale = build(group)
    finder = PatternFinder(group, model, scale, Effort(), np.random.default_rng(0))
    finder.search(0, model.weight, model.least, CHECKERBOARD, tries=1, bound=True)
