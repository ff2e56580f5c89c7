"""What the rack would save, for a plan that was made without it."""

from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _

from cutapp.order.model import Group, Order
from cutapp.order.problems import InputError
from cutapp.render import words
from cutapp.solver.options import Options
from cutapp.solver.plan import Plan
from cutapp.solver.planning import is_quick
from cutapp.solver.pool import solve
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.models import Attempt


def offer(attempt: Attempt) -> str:
    """One sentence, or none unless the rack was turned off and holds something that fits."""
    if not attempt.controls.rack_declined:
        return ""
    try:
        controls = attempt.controls.with_rack(True)
        order = read_order(attempt.workshop, attempt.text, controls, leave_out=True)[0]
    except InputError:  # a saved profile has changed since
        return ""
    without = {planned.group.material: planned.cheapest for planned in attempt.result.groups}
    groups = tuple(
        group
        for group in order.groups
        if group.material in without and any(stock.codes for stock in group.stocks)
    )
    if not groups:
        return ""
    if not is_quick(replace(order, groups=groups)):
        return _("The rack holds offcuts that fit this list.")

    pairs = list(zip((without[g.material] for g in groups), _cheapest(groups), strict=True))
    if any(bare.missing and not racked.missing for bare, racked in pairs):
        return _("The rack would supply pieces that are missing.")
    if saved := _saved(groups, [bare.bought - racked.bought for bare, racked in pairs]):
        return _("The rack would save %(bars)s.") % {"bars": saved}
    cheaper = any(racked.cost < bare.cost for bare, racked in pairs)
    if all(group.sheets for group in groups):
        if cheaper:
            return _("With the rack you would buy cheaper sheets.")
        return _("The rack holds offcuts that fit, but they would save no sheet.")
    if cheaper:
        return _("With the rack you would buy cheaper bars.")
    return _("The rack holds offcuts that fit, but they would save no bar.")


def _saved(groups: tuple[Group, ...], fewer: list[int]) -> str:
    """Like "2 bars + 1 sheet"."""
    said = []
    for sheets in (False, True):
        alike = [at for at, group in enumerate(groups) if group.sheets == sheets]
        count = sum(fewer[at] for at in alike)
        if count > 0:
            said.append(words.counted(groups[alike[0]], count))
    return " + ".join(said)


@lru_cache(maxsize=16)
def _cheapest(groups: tuple[Group, ...]) -> tuple[Plan, ...]:
    """Remembered, because each tap on one of a result's choices shows the offer again."""
    result = solve(Order(groups[0].unit, groups), Options(cost_only=True))
    return tuple(planned.cheapest for planned in result.groups)
