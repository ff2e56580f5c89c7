"""The stored form of a sweep."""

from fractions import Fraction

from cutapp.cutlist.questions import read_question
from cutapp.order.model import Order
from cutapp.solver.sweep import Point, Sweep
from cutapp.workshop.document import (
    Document,
    dump_group,
    dump_warnings,
    load_group,
    load_warnings,
)


def dump(sweep: Sweep, text: str) -> Document:
    return {
        "kind": sweep.question.kind,
        "question": text,
        "unit": sweep.order.unit,
        "asked": sweep.asked,
        "warnings": dump_warnings(sweep.order.warnings),
        "groups": [dump_group(group) for group in sweep.order.groups],
    }


def _dump_point(point: Point) -> Document:
    return point._asdict() | {"cost": str(point.cost), "lots": list(point.lots)}


def _load_point(data: Document) -> Point:
    lots = tuple(data.get("lots", ()))  # earlier forms kept no totals of lots
    return Point(**data)._replace(cost=Fraction(data["cost"]), lots=lots)


def dump_points(sweep: Sweep) -> list[list[Document]]:
    # Each list is copied first, as the sweep may be adding to it in another thread.
    return [[_dump_point(point) for point in list(points)] for points in sweep.points]


def load(data: Document, points: list[list[Document]] | None) -> Sweep:
    warnings = load_warnings(data.get("warnings", []))  # the first form kept none
    order = Order(data["unit"], tuple(map(load_group, data["groups"])), warnings)
    question = read_question(data["kind"], data["question"], order.unit)
    stored = points or [[] for _group in order.groups]
    found = [list(map(_load_point, of_group)) for of_group in stored]
    return Sweep(order, question, data["asked"], found)
