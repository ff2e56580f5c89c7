"""The stored form of a result. Every version ever written must open, so change it only by adding a version.

Lengths are in ticks, and fractions are strings. A pattern names its stock by its place in the group.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from cutapp.cutlist.job import Angles, Group, Piece, Rules, Stock
from cutapp.cutlist.problems import Problem
from cutapp.solver.check import check_result
from cutapp.solver.plan import Batch, Cut, GroupResult, Pattern, Plan, Result

VERSION = 1
Document = dict[str, Any]


class NewerDocument(Exception):
    """It was written by a later Cutapp than this one."""


def dump(result: Result) -> Document:
    return {
        "version": VERSION,
        "unit": result.unit,
        "warnings": [[warning.line, warning.message] for warning in result.warnings],
        "overrides": list(result.overrides),
        "groups": [
            dump_group(planned.group)
            | {
                "plans": [dump_plan(planned.group, plan) for plan in planned.plans],
                "tradeoffs": [dump_plan(planned.group, plan) for plan in planned.tradeoffs],
                "without_rack": planned.without_rack and [planned.without_rack[0], str(planned.without_rack[1])],
            }
            for planned in result.groups
        ],
    }


def load(document: Document) -> Result:
    """The result as it was stored. It is checked again, and never solved again."""
    if document["version"] > VERSION:
        raise NewerDocument
    groups = []
    for data in document["groups"]:
        group = load_group(data)
        plans, tradeoffs = (tuple(load_plan(group, plan) for plan in data[key]) for key in ("plans", "tradeoffs"))
        bare = data["without_rack"]
        groups.append(GroupResult(group, plans, tradeoffs, bare and (bare[0], Fraction(bare[1]))))
    warnings = tuple(Problem(line, message) for line, message in document["warnings"])
    return check_result(Result(document["unit"], tuple(groups), warnings, tuple(document["overrides"])))


def _dump_angles(angles: Angles) -> str:
    return f"{angles[0]} {angles[1]}"


@lru_cache(maxsize=256)
def _load_angles(text: str) -> Angles:
    start, end = text.split()
    return Fraction(start), Fraction(end)


def dump_stock(stock: Stock) -> Document:
    price = stock.price and str(stock.price)
    return {"length": stock.length, "limit": stock.limit, "price": price, "owned": stock.owned, "codes": stock.codes}


def load_stock(data: Document) -> Stock:
    price = data["price"] and Fraction(data["price"])
    return Stock(data["length"], data["limit"], price, data["owned"], tuple(data["codes"]))


def dump_group(group: Group) -> Document:
    rules = group.rules
    return {
        "profile": group.profile,
        "color": group.color,
        "unit": group.unit,
        "rules": {
            "kerf": rules.kerf,
            "trim": list(rules.trim),
            "waste": rules.waste,
            "costly": rules.costly,
            "max_sizes": rules.max_sizes,
            "surplus": rules.surplus,
        },
        "stocks": [dump_stock(stock) for stock in group.stocks],
        "pieces": [[p.length, p.count, p.most, p.label, _dump_angles(p.angles)] for p in group.pieces],
    }


def load_group(data: Document) -> Group:
    return Group(
        profile=data["profile"],
        color=data["color"],
        unit=data["unit"],
        stocks=tuple(map(load_stock, data["stocks"])),
        pieces=tuple(
            Piece(length, count, most, label, _load_angles(angles))
            for length, count, most, label, angles in data["pieces"]
        ),
        rules=Rules(**data["rules"] | {"trim": tuple(data["rules"]["trim"])}),
    )


def dump_plan(group: Group, plan: Plan) -> Document:
    places = {stock: at for at, stock in enumerate(group.stocks)}
    return {
        "goals": list(plan.goals),
        "cost": str(plan.cost),
        "lower_bound": str(plan.lower_bound),
        "missing": [list(entry) for entry in plan.missing],
        "patterns": [
            {
                "stock": places[pattern.stock],
                "leftover": pattern.leftover,
                "batches": [[batch.count, dump_cuts(batch.cuts)] for batch in pattern.batches],
            }
            for pattern in plan.patterns
        ],
    }


def load_plan(group: Group, data: Document) -> Plan:
    patterns = tuple(
        Pattern(
            group.stocks[pattern["stock"]],
            pattern["leftover"],
            tuple(Batch(count, load_cuts(cuts)) for count, cuts in pattern["batches"]),
        )
        for pattern in data["patterns"]
    )
    missing = tuple((length, count) for length, count in data["missing"])
    return Plan(
        tuple(data["goals"]),
        patterns,
        group.rules,
        Fraction(data["cost"]),
        Fraction(data["lower_bound"]),
        missing,
    )


def dump_cuts(cuts: tuple[Cut, ...]) -> list[Any]:
    return [[cut.length, cut.count, cut.label, _dump_angles(cut.angles), cut.extra] for cut in cuts]


def load_cuts(data: list[Any]) -> tuple[Cut, ...]:
    return tuple(Cut(length, count, label, _load_angles(angles), extra) for length, count, label, angles, extra in data)
