"""The rules of a plan that was changed at the saw: cut and planned pieces make up the order."""

from collections import Counter
from collections.abc import Iterable, Sequence

from cutapp.order.model import Group
from cutapp.solver.checker.plan import BadPlan, check_pattern
from cutapp.solver.plan import Plan


def check_standing(order: Sequence[Group], laid_out: Iterable[tuple[Group, Plan]]) -> None:
    """A material may be laid out as several groups, each under the rules that it was cut by."""
    good: Counter[tuple[object, ...]] = Counter()
    surplus: Counter[tuple[object, ...]] = Counter()
    missing: Counter[tuple[object, ...]] = Counter()
    for group, plan in laid_out:
        for pattern in plan.patterns:
            check_pattern(group, pattern)
        for cut, count in plan.cuts():
            if not cut.fate:
                good[group.material, cut.size, cut.angles] += count
                surplus[group.material, cut.size, cut.angles] += 0 if cut.extra else count
        for size, count in plan.missing:
            missing[group.material, size] += count
    lacking: Counter[tuple[object, ...]] = Counter()
    for group in order:
        for piece in group.pieces:
            lacking[group.material, piece.size, piece.angles] += piece.count
            surplus[group.material, piece.size, piece.angles] -= piece.most
    if +surplus:
        raise BadPlan("more pieces are cut than were ordered")
    for (material, sides, _angles), count in (lacking - good).items():
        missing[material, sides] -= count
    if -missing:
        raise BadPlan("a piece of the order is neither cut, planned nor listed as missing")
