"""Cutapp, a cut planner. The public Python surface is `plan` and `InputError`; the rest is
internal.
"""

from typing import Any

from cutapp.order.problems import InputError

__all__ = ["InputError", "plan"]


def plan(
    text: str,
    *,
    goal: str = "bars",
    unit: str | None = None,
    kerf: str | float | None = None,
    waste: str | float | None = None,
    bar: str | float | None = None,
    setup_cost: str | float = 0,
    seed: int = 0,
    time_limit: float | None = None,
) -> dict[str, Any]:
    """Plan a cut list, and return what `cutapp plan --json` prints. Raises InputError for bad
    input.
    """
    # Imported here, because loading the solver takes a moment and every module imports this one.
    from cutapp.render.data import result_data
    from cutapp.solver.planning import solve
    from cutapp.solver.request import PlanRequest

    request = PlanRequest(text, goal, unit, kerf, waste, bar, setup_cost, seed, time_limit)
    return result_data(solve(*request.with_pasted_cells().read()))
