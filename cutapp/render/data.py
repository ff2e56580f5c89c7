"""The public JSON. Keys may be added, but none may change."""

from collections import Counter
from fractions import Fraction
from itertools import chain, repeat
from typing import Any

from cutapp.cutlist.as_read import as_read
from cutapp.order.lengths import UNITS, as_number, plain
from cutapp.order.model import SQUARE, Fitting, Group, Size, Stock
from cutapp.order.problems import Problem, doubts_among, is_plain, without_unchecked
from cutapp.render.kinds import kind_of
from cutapp.solver.layouts.sheet import Layout
from cutapp.solver.layouts.steps import steps_of
from cutapp.solver.plan import Batch, Cut, Pattern, Plan, Result

FORMAT = 1
Data = dict[str, Any]


def result_data(result: Result) -> Data:
    return {
        "format": FORMAT,
        "unit": result.unit,
        **warnings_data(result.warnings),
        "as_read": as_read(result.unit, (each.group for each in result.groups), result.fittings),
        "groups": [
            {
                "profile": planned.group.profile,
                "color": planned.group.color,
                "kerf": as_number(planned.group.rules.kerf, result.unit),
                "trim": [as_number(end, result.unit) for end in planned.group.rules.trim],
                "waste": as_number(planned.group.rules.waste, result.unit),
                "nest": as_number(planned.group.rules.nest, result.unit),
                "grip": as_number(planned.group.rules.grip, result.unit),
                "bundle": planned.group.rules.bundle,
                "stock": [_stock(stock, result.unit) for stock in planned.group.stocks],
                "plans": [_plan(planned.group, plan, result.unit) for plan in planned.plans],
                "tradeoffs": [
                    _plan(planned.group, plan, result.unit) for plan in planned.tradeoffs
                ],
            }
            for planned in result.groups
        ],
        "fittings": [_fitting(fitting, result.unit) for fitting in result.fittings],
    }


def _stock(stock: Stock, unit: str) -> Data:
    return _sides(stock.size, unit) | {"count": stock.limit, "owned": stock.owned}


def _fitting(fitting: Fitting, unit: str) -> Data:
    data: Data = {"name": fitting.name, "count": fitting.count, "label": fitting.label}
    if fitting.length:
        data |= _sides(Size(fitting.length, fitting.width), unit)
    if fitting.cost:
        data["cost"] = plain(fitting.cost)
    return data


def warnings_data(warnings: tuple[Problem, ...]) -> Data:
    return {
        "plain": is_plain(warnings),
        "warnings": [str(warning) for warning in without_unchecked(warnings)],
        "doubts": [
            {"line": doubt.line, "message": doubt.message} for doubt in doubts_among(warnings)
        ],
    }


def cost_number(group: Group, cost: Fraction, unit: str) -> int | float:
    return plain(cost) if group.priced else _amount(group, cost, unit)


def _amount(group: Group, value: int | Fraction, unit: str) -> int | float:
    """A length, or for sheets an area."""
    return plain(Fraction(value, UNITS[unit] ** kind_of(group).dimensions))


def _sides(size: Size, unit: str) -> Data:
    return {"length": as_number(size.length, unit)} | (
        {"width": as_number(size.width, unit)} if size.width else {}
    )


def _plan(group: Group, plan: Plan, unit: str) -> Data:
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    weight = plan.kilograms_bought
    return {
        "goals": list(plan.goals),
        "bars": plan.bars,
        "bought": plan.bought,
        "loads": plan.loads,
        "cost": cost_number(group, plan.cost, unit),
        **({} if weight is None else {"weight_kg": plain(weight)}),
        "lower_bound": cost_number(group, plan.lower_bound, unit),
        "proven": plan.proven,
        "scrap": _amount(group, plan.scrap, unit),
        "loss": _amount(group, plan.loss, unit),
        "loss_proven": plan.loss_proven,
        "offcuts": plan.offcuts,
        "longest_offcut": _amount(group, plan.longest_offcut, unit),
        "missing": [_sides(size, unit) | {"count": count} for size, count in plan.missing],
        **({"cuts": plan.saw_cuts} if group.sheets else {}),
        "patterns": [
            _pattern(group, pattern, unit)
            | {"price": cost_number(group, prices[pattern.stock], unit)}
            for pattern in plan.patterns
        ],
    }


def _pattern(group: Group, pattern: Pattern, unit: str) -> Data:
    each = [_pieces(group, pattern, batch, unit) for batch in pattern.batches]
    data: Data = {
        "count": pattern.count,
        "stock": as_number(pattern.stock.length, unit),
        "owned": pattern.stock.owned,
        "leftover": _amount(group, pattern.leftover, unit),
        "pieces": each[0],
    }
    if layout := pattern.layout:
        strips = "crosswise" if layout.crosswise else "lengthwise"
        data |= {
            "stock": list(_sides(pattern.stock.size, unit).values()),
            "kind": layout.kind,
            "strips": strips,
        }
    else:
        steps = [_steps(group, pattern, batch) for batch in pattern.batches]
        data["steps"] = steps[0]
    if len(each) == 1:
        return data
    batches = [
        {"count": batch.count, "pieces": pieces}
        for batch, pieces in zip(pattern.batches, each, strict=True)
    ]
    if not layout and any(own != steps[0] for own in steps):
        batches = [batch | {"steps": own} for batch, own in zip(batches, steps, strict=True)]
    return data | {
        "pieces": [_shared(place) for place in zip(*each, strict=True)],
        "batches": batches,
    }


def _pieces(group: Group, pattern: Pattern, batch: Batch, unit: str) -> list[Data]:
    if pattern.layout:
        return _pieces_of_sheet(batch, pattern.layout, unit)
    pieces = []
    for run in pattern.bar_layout(group.rules, batch).runs:
        piece = _piece(run.cut, unit)
        if run.cut.angles != SQUARE:
            piece["lies"] = [plain(angle) for angle in run.cut.shape]
        pieces += [piece | {"start": as_number(start, unit)} for start in run.starts]
    return pieces


def _steps(group: Group, pattern: Pattern, batch: Batch) -> list[Data]:
    return [
        {
            "turn": step.turn,
            "head": plain(step.head),
            "piece": step.piece,
            "edge": None if step.piece is None else step.edge.value,
        }
        for step in steps_of(pattern.bar_layout(group.rules, batch))
    ]


def _pieces_of_sheet(batch: Batch, layout: Layout, unit: str) -> list[Data]:
    pieces = list(chain.from_iterable(repeat(_piece(cut, unit), cut.count) for cut in batch.cuts))
    placed = (
        {side: as_number(value, unit) for side, value in place._asdict().items()}
        for place in layout.places
    )
    return [
        piece | place | ({"rotated": True} if place["length"] != piece["length"] else {})
        for piece, place in zip(pieces, placed, strict=True)
    ]


def _piece(cut: Cut, unit: str) -> Data:
    piece: Data = {"length": as_number(cut.length, unit), "label": cut.label}
    if cut.angles != SQUARE:
        piece["angles"] = [plain(angle) for angle in cut.angles]
    if cut.extra:
        piece["extra"] = True
    return piece


def _shared(place: tuple[Data, ...]) -> Data:
    """What holds for one place on every bar of a pattern.

    Its label names all that are cut there.
    """
    agreed = {
        key: value
        for key, value in place[0].items()
        if all(piece.get(key) == value for piece in place)
    }
    return agreed | {
        "label": " / ".join(Counter(piece["label"] for piece in place if piece["label"]))
    }
