"""Rows that are bought in, as fittings."""

from cutapp.cutlist.tables.columns import FEET, table_unit
from cutapp.cutlist.tables.reading import BoughtIn
from cutapp.cutlist.tables.vocabulary import says
from cutapp.order import limits
from cutapp.order.lengths import METRE, UNITS
from cutapp.order.model import Fitting
from cutapp.order.prices import LENGTHS, Rate, read_rate
from cutapp.order.text import plain_value


def is_marked(stock: str) -> bool:
    """An exported list says so in place of the bar: Bought in @ 45/m2."""
    return says("bought_in", stock.partition("@")[0])


def marked_rate(stock: str) -> Rate | None:
    _mark, at, price = stock.partition("@")
    return read_rate(plain_value(price)) if at else None


def as_fitting(item: BoughtIn, label: str, size: str = "") -> Fitting:
    """`size` is a bolt's length, which tells it from others of its name."""
    label = "" if label == item.name else label
    name = f"{item.name} {size}".strip()
    unit = table_unit(item.unit)
    if unit in ("m", FEET) and not size:
        each = LENGTHS["ft"] if unit == FEET else UNITS["m"]
        if item.quantity * each > limits.STOCK_METRES * METRE:
            return Fitting(name, item.quantity, each, label=label)
        return Fitting(name, 1, item.quantity * each, label=label)
    if says("packed", item.unit):
        name = f"{name} ({item.unit})"
    return Fitting(name, item.quantity, label=label)
