"""The public JSON. Keys may be added, but none may change."""

from collections import Counter
from fractions import Fraction
from itertools import chain, repeat
from typing import Any

from cutapp.cutlist.job import SQUARE, Group
from cutapp.cutlist.lengths import as_number, plain
from cutapp.solver.plan import Batch, Cut, Pattern, Plan, Result

FORMAT = 1
Data = dict[str, Any]


def result_data(result: Result) -> Data:
    return {
        "format": FORMAT,
        "unit": result.unit,
        "warnings": [str(warning) for warning in result.warnings],
        "groups": [
            {
                "profile": planned.group.profile,
                "color": planned.group.color,
                "kerf": as_number(planned.group.rules.kerf, result.unit),
                "trim": [as_number(end, result.unit) for end in planned.group.rules.trim],
                "waste": as_number(planned.group.rules.waste, result.unit),
                "plans": [_plan(planned.group, plan, result.unit) for plan in planned.plans],
                "tradeoffs": [_plan(planned.group, plan, result.unit) for plan in planned.tradeoffs],
            }
            for planned in result.groups
        ],
    }


def cost_number(group: Group, cost: Fraction, unit: str) -> int | float:
    return plain(cost) if group.priced else as_number(cost, unit)


def _plan(group: Group, plan: Plan, unit: str) -> Data:
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    return {
        "goals": list(plan.goals),
        "bars": plan.bars,
        "bought": plan.bought,
        "cost": cost_number(group, plan.cost, unit),
        "lower_bound": cost_number(group, plan.lower_bound, unit),
        "proven": plan.proven,
        "scrap": as_number(plan.scrap, unit),
        "loss": as_number(plan.loss, unit),
        "offcuts": plan.offcuts,
        "longest_offcut": as_number(plan.longest_offcut, unit),
        "missing": [{"length": as_number(length, unit), "count": count} for length, count in plan.missing],
        "patterns": [
            _pattern(pattern, unit) | {"price": cost_number(group, prices[pattern.stock], unit)}
            for pattern in plan.patterns
        ],
    }


def _pattern(pattern: Pattern, unit: str) -> Data:
    batches = [{"count": batch.count, "pieces": _pieces(batch, unit)} for batch in pattern.batches]
    data = {
        "count": pattern.count,
        "stock": as_number(pattern.stock.length, unit),
        "owned": pattern.stock.owned,
        "leftover": as_number(pattern.leftover, unit),
        "pieces": batches[0]["pieces"],
    }
    if len(batches) == 1:
        return data
    places = zip(*(_pieces(batch, unit) for batch in pattern.batches), strict=True)
    return data | {"pieces": [_shared(place) for place in places], "batches": batches}


def _pieces(batch: Batch, unit: str) -> list[Data]:
    return list(chain.from_iterable(repeat(_piece(cut, unit), cut.count) for cut in batch.cuts))


def _piece(cut: Cut, unit: str) -> Data:
    piece: Data = {"length": as_number(cut.length, unit), "label": cut.label}
    if cut.angles != SQUARE:
        piece["angles"] = [plain(angle) for angle in cut.angles]
    if cut.extra:
        piece["extra"] = True
    return piece


def _shared(place: tuple[Data, ...]) -> Data:
    """What holds for one place on every bar of a pattern. Its label names all that are cut there."""
    agreed = {key: value for key, value in place[0].items() if all(piece.get(key) == value for piece in place)}
    return agreed | {"label": " / ".join(Counter(piece["label"] for piece in place if piece["label"]))}
