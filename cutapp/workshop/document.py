"""The stored form of a result. Every version ever written must open, so change it only by adding a
version.

Stocks and rules are stored under their fields' names, so a new field needs a default. Lengths are
in ticks, and fractions are strings. A pattern names its stock by its place in the group.

Version 2 gives a warning that is a doubt a third item, its mends. It says how each piece lies, and
its rules allow for mitres. Rules with no `mitres` are version 1's, and stay so when stored again.
A group may have `nesting` or `third_cut_saves`, the saving that was offered.

Version 3 may have a warning whose third item is "unchecked". A document with none is plain.
"""

import re
from dataclasses import asdict, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from cutapp.order.model import SQUARE, Angles, Fitting, Group, Piece, Rules, Size, Stock, simplest
from cutapp.order.prices import Rate, Weight
from cutapp.order.problems import Doubt, Mend, Problem, Unchecked
from cutapp.solver.checker.plan import check_result
from cutapp.solver.layouts.sheet import Layout, Place
from cutapp.solver.plan import Batch, Cut, GroupResult, Nesting, Pattern, Plan, Result

VERSION = 3
UNCHECKED = "unchecked"
Document = dict[str, Any]


class NewerDocument(Exception):
    """It was written by a later Cutapp than this one."""


def dump(result: Result) -> Document:
    return {
        "version": VERSION,
        "unit": result.unit,
        "warnings": dump_warnings(result.warnings),
        "overrides": list(result.overrides),
        "fittings": dump_fittings(result.fittings),
        "groups": [
            dump_group(planned.group)
            | {
                "plans": [dump_plan(planned.group, plan) for plan in planned.plans],
                "tradeoffs": [dump_plan(planned.group, plan) for plan in planned.tradeoffs],
                "without_rack": planned.without_rack
                and [planned.without_rack[0], str(planned.without_rack[1])],
                "nesting": asdict(planned.nesting) if planned.nesting else None,
                "third_cut_saves": planned.third_cut_saves,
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
        plans, tradeoffs = (
            tuple(load_plan(group, plan) for plan in data[key]) for key in ("plans", "tradeoffs")
        )
        bare = data["without_rack"]
        without_rack = (bare[0], fraction(bare[1])) if bare else None
        nesting = Nesting(**data["nesting"]) if data.get("nesting") else None
        saved = int(data.get("third_cut_saves", 0))
        groups.append(GroupResult(group, plans, tradeoffs, without_rack, nesting, saved))
    warnings = load_warnings(document["warnings"])
    overrides = tuple(document["overrides"])
    fittings = load_fittings(document.get("fittings", []))
    return check_result(Result(document["unit"], tuple(groups), warnings, overrides, fittings))


def _dump_measure(measure: Rate | Weight | None) -> list[str] | None:
    return [str(part) for part in measure] if measure else None


def _load_rate(data: list[str] | None) -> Rate | None:
    return Rate(fraction(data[0]), data[1]) if data else None


def _load_weight(data: list[str] | None) -> Weight | None:
    return Weight(fraction(data[0]), data[1], data[2]) if data else None


def dump_fittings(fittings: tuple[Fitting, ...]) -> list[Document]:
    return [asdict(fitting) | {"rate": _dump_measure(fitting.rate)} for fitting in fittings]


def load_fittings(data: list[Document]) -> tuple[Fitting, ...]:
    return tuple(replace(Fitting(**each), rate=_load_rate(each["rate"])) for each in data)


def dump_warnings(warnings: tuple[Problem, ...]) -> list[Any]:
    return [_dump_warning(warning) for warning in warnings]


def _dump_warning(warning: Problem) -> list[Any]:
    if isinstance(warning, Doubt):
        return [warning.line, warning.message, [[mend.title, mend.text] for mend in warning.mends]]
    if isinstance(warning, Unchecked):
        return [warning.line, warning.message, UNCHECKED]
    return [warning.line, warning.message]


def load_warnings(data: list[Any]) -> tuple[Problem, ...]:
    return tuple(_load_warning(*warning) for warning in data)


def _load_warning(line: int, message: str, more: Any = None) -> Problem:
    if more is None:
        return Problem(line, message)
    if more == UNCHECKED:
        return Unchecked(line, message)
    return Doubt(line, message, tuple(Mend(title, text) for title, text in more))


def fraction(text: str) -> Fraction:
    """An uploaded 1e999999999 would take for ever to work out."""
    if not re.fullmatch(r"-?[0-9]{1,200}(/[0-9]{1,200})?", text):
        raise ValueError(f"not a stored fraction: {text[:40]}")
    return Fraction(text)


def _dump_angles(angles: Angles) -> str:
    return f"{angles[0]} {angles[1]}"


@lru_cache(maxsize=256)
def _load_angles(text: str) -> Angles:
    start, end = text.split()
    return simplest((fraction(start), fraction(end)))


def dump_stock(stock: Stock) -> Document:
    exact = {"price": stock.price and str(stock.price), "rate": _dump_measure(stock.rate)}
    return {key: value for key, value in asdict(stock).items() if key != "guessed"} | exact


def load_stock(data: Document) -> Stock:
    return replace(
        Stock(**data),
        price=data["price"] and fraction(data["price"]),
        codes=tuple(data["codes"]),
        rate=_load_rate(data.get("rate")),
    )


def dump_layout(layout: Layout | None) -> Document | None:
    return (
        {"kind": layout.kind, "crosswise": layout.crosswise, "places": layout.places}
        if layout
        else None
    )


def load_layout(data: Document | None) -> Layout | None:
    return (
        Layout(data["kind"], data["crosswise"], tuple(Place(*place) for place in data["places"]))
        if data
        else None
    )


def dump_group(group: Group) -> Document:
    rules = group.rules
    exact = {
        "surcharge": str(rules.surcharge),
        "cut_cost": list(map(str, rules.cut_cost)),
        "weight": _dump_measure(rules.weight),
    }
    return {
        "profile": group.profile,
        "color": group.color,
        "unit": group.unit,
        "rules": asdict(rules) | exact,
        "stocks": [dump_stock(stock) for stock in group.stocks],
        "pieces": [
            [p.length, p.count, p.most, p.label, _dump_angles(p.angles), p.width, p.grain]
            for p in group.pieces
        ],
    }


def load_group(data: Document) -> Group:
    rules = data["rules"]
    exact = {
        "trim": tuple(rules["trim"]),
        "weight": _load_weight(rules.get("weight")),
        "surcharge": fraction(rules["surcharge"]),
        "cut_cost": tuple(map(fraction, rules["cut_cost"])),
    }
    return Group(
        profile=data["profile"],
        color=data["color"],
        unit=data["unit"],
        stocks=tuple(map(load_stock, data["stocks"])),
        pieces=tuple(
            Piece(length, count, most, label, _load_angles(angles), width, grain)
            for length, count, most, label, angles, width, grain in data["pieces"]
        ),
        rules=Rules(**{"mitres": False} | rules | exact),
    )


def dump_plan(group: Group, plan: Plan) -> Document:
    places = {stock: at for at, stock in enumerate(group.stocks)}
    return {
        "goals": list(plan.goals),
        "cost": str(plan.cost),
        "lower_bound": str(plan.lower_bound),
        "loss_proven": plan.loss_proven,
        "missing": [list(entry) for entry in plan.missing],
        "patterns": [
            {
                "stock": places[pattern.stock],
                "leftover": pattern.leftover,
                "layout": dump_layout(pattern.layout),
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
            load_layout(pattern["layout"]),
        )
        for pattern in data["patterns"]
    )
    missing = tuple((Size(*size), count) for size, count in data["missing"])
    return Plan(
        tuple(data["goals"]),
        patterns,
        group.rules,
        fraction(data["cost"]),
        fraction(data["lower_bound"]),
        missing,
        data.get("loss_proven", False),
    )


def dump_cuts(cuts: tuple[Cut, ...]) -> list[Any]:
    return [_dump_cut(cut) for cut in cuts]


def _dump_cut(cut: Cut) -> list[Any]:
    angles = _dump_angles(cut.angles)
    lies = _dump_angles(cut.lies)
    return [cut.length, cut.count, cut.label, angles, cut.extra, cut.width, cut.grain, lies]


def load_cuts(data: list[Any]) -> tuple[Cut, ...]:
    return tuple(_load_cut(cut) for cut in data)


def _load_cut(data: list[Any]) -> Cut:
    length, count, label, angles, extra, width, grain, *lies = data
    as_it_lies = _load_angles(lies[0]) if lies else SQUARE
    return Cut(length, count, label, _load_angles(angles), extra, width, grain, as_it_lies)
