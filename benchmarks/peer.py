"""Runs PackingSolver, in a Python of its own. Reads one JSON instance a line and answers each with a line."""

import json
import sys
import time
from typing import Any

import packingsolver.onedimensional as bars


def solve(bar: int, pieces: list[tuple[int, int]], seconds: float) -> tuple[int | None, float]:
    """The final number of bars, and the seconds after which it was first reached."""
    builder = bars.InstanceBuilder()
    builder.set_objective(bars.Objective.BinPacking)
    builder.add_bin_type(bar, copies=sum(quantity for _, quantity in pieces))
    for length, quantity in pieces:
        builder.add_item_type(length, copies=quantity)
    instance = builder.build()
    reached: dict[int, float] = {}

    def note(output: Any) -> None:
        if output.solution.full():
            reached.setdefault(output.solution.number_of_bins(), time.perf_counter() - start)

    parameters = bars.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level, parameters.new_solution_callback = seconds, 0, note
    parameters.linear_programming_solver_name = bars.LinearProgrammingSolver.Highs
    start = time.perf_counter()
    note(bars.optimize(instance, parameters))
    return min(reached.items(), default=(None, seconds))


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(solve(*json.loads(line))), flush=True)
