"""Plans a list for the page: the answer first, and its alternatives when they are asked for."""

from dataclasses import replace
from functools import partial

from cutapp.order.model import Order
from cutapp.solver import alternatives, pool
from cutapp.solver.options import Options
from cutapp.solver.plan import Result
from cutapp.workshop import document
from cutapp.workshop.jobs.orders import options_of
from cutapp.workshop.models import Attempt, Workshop
from cutapp.workshop.rack import whole_bars


def solve(workshop: Workshop, order: Order, options: Options, *, answer_first: bool) -> Result:
    # The answer for any other goal is told against the cheapest plan, so it needs that too.
    alone = answer_first and options.goal == "bars"
    options = replace(options, offer_nesting=True, alternatives=not alone)
    return whole_bars.solve_sparingly(order, options, partial(pool.solve, owner=workshop.pk))


def add_alternatives(attempt: Attempt) -> None:
    """They go after the plans that it has, so a pick still means what it meant."""
    result = attempt.result
    groups = list(result.groups)
    awaiting = [at for at, planned in enumerate(groups) if alternatives.are_awaited(planned)]
    if not awaiting:
        return
    options = options_of(attempt.workshop, attempt.controls)
    order = Order(result.unit, tuple(groups[at].group for at in awaiting))
    found = pool.solve(order, options, owner=attempt.workshop.pk)
    for at, later in zip(awaiting, found.groups, strict=True):
        groups[at] = alternatives.merged(groups[at], later, options.setup_cost)
    attempt.result = replace(result, groups=tuple(groups))
    attempt.document = document.dump(attempt.result)
    # Not `save`, which fails if the attempt was pruned meanwhile.
    Attempt.objects.filter(pk=attempt.pk).update(document=attempt.document)
