"""The stored form of an order's line."""

from fractions import Fraction

from cutapp.order.model import Size
from cutapp.order.prices import Rate
from cutapp.render.paper.purchase import Purchase, Sold
from cutapp.workshop.document import Document, fraction

_FIGURES = ("price", "kilograms", "odd_cost", "odd_kilograms")
_TEXTS = ("profile", "color", "unit", "supplier_code")


def dump_line(line: Purchase) -> Document:
    figures = {key: getattr(line, key) for key in _FIGURES}
    return {
        **{key: getattr(line, key) for key in (*_TEXTS, "count", "plans", "labels", "plain")},
        **{key: str(value) for key, value in figures.items() if value},
        "sides": [line.sides.length, line.sides.width],
        "sold": int(line.sold),
        "rate": line.rate and [str(line.rate.amount), line.rate.per],
    }


def load_line(data: Document) -> Purchase:
    def figure(key: str) -> Fraction:
        return fraction(data.get(key, "0"))

    length, width = map(int, data["sides"])
    rate = data["rate"]
    return Purchase(
        profile=str(data["profile"]),
        color=str(data["color"]),
        sides=Size(length, width),
        unit=str(data["unit"]),
        price=figure("price") or None,
        count=int(data["count"]),
        plans=tuple(map(str, data["plans"])),
        sold=Sold(data["sold"]),
        kilograms=figure("kilograms") or None,
        rate=rate and Rate(fraction(rate[0]), rate[1]),
        labels=tuple(map(str, data["labels"])),
        supplier_code=str(data["supplier_code"]),
        plain=bool(data["plain"]),
        odd_cost=figure("odd_cost"),
        odd_kilograms=figure("odd_kilograms"),
    )
