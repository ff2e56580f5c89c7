"""The shop's usual bars, one for metric lists and one for inches: asked for once, and kept."""

from contextlib import suppress
from typing import NamedTuple

from cutapp.cutlist.plain.stocks import read_ref_stock
from cutapp.i18n import gettext as _
from cutapp.i18n import language
from cutapp.order.lengths import FOOT, INCH, METRE, measure, stock_measure, typed
from cutapp.order.model import DEFAULT_UNIT, Order, Stock
from cutapp.order.numbers import read_size
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from cutapp.workshop.locking import locked
from cutapp.workshop.models import ShopDetails, Workshop

# Outside these, the unit is likelier to be wrong than the bar to be real.
SHORTEST_BAR = METRE
LONGEST_BAR = 20 * METRE
SOLD_IN_FEET = ("20'", "21'", "24'")
SOLD_IN_METRES = {
    "en": ("6m", "6.1m", "6.5m", "7.5m", "8m"),
    "pt": ("6m", "6.5m"),
    "pt-br": ("6m", "6.5m"),
}


class BarQuestion(NamedTuple):
    """Which bar the shop buys for lists in `unit`. An answer that was `typed` had an `error`."""

    unit: str
    typed: str = ""
    error: str = ""

    def choices(self) -> list[tuple[str, str]]:
        """Each as it is sent, and as it is shown."""
        if self.unit == "in":
            return [(bar, stock_measure(read_size(bar, "in"), "in")) for bar in SOLD_IN_FEET]
        sold = SOLD_IN_METRES.get(language(), SOLD_IN_METRES["en"])
        return [(bar, measure(read_size(bar, "m"), "m")) for bar in sold]


def question_about(order: Order) -> BarQuestion | None:
    """None unless the order has a bar that nobody chose."""
    guessed = (group for group in order.groups if any(stock.guessed for stock in group.stocks))
    return next((BarQuestion(group.unit) for group in guessed), None)


def read_bar(text: str, unit: str) -> int:
    length = read_size(text, unit)
    if not SHORTEST_BAR <= length <= LONGEST_BAR:
        message = _("That is a bar of %(length)s. Check the number and the unit.")
        raise Refusal(message % {"length": measure(length, "m")})
    return length


def _stock(text: str, unit: str) -> Stock | None:
    with suppress(Refusal):
        return read_ref_stock(plain_value(text), unit) if text else None
    return None


def for_lists(shop: ShopDetails, *, in_inches: bool) -> Stock | None:
    """`shop.bar` serves lists in the measures that it is written in, and in the shop's unit."""
    if in_inches and shop.inch_bar:
        return _stock(shop.inch_bar, "in")
    bar = _stock(shop.bar, shop.unit or DEFAULT_UNIT)
    if not bar:
        return None
    is_in_inches = bar.length % INCH == 0 and not shop.bar.endswith("m")
    suits_the_shop = bool(shop.unit) and in_inches == (shop.unit == "in")
    return bar if suits_the_shop or in_inches == is_in_inches else None


def _read_answer(text: str, unit: str) -> int:
    """A bare number is in the list's unit, or else in the one that makes a bar of it."""
    others = [f"{text}'"] if unit == "in" else [text + each for each in ("m", "cm", "mm")]
    for each in [text, *others] if text[-1:].isdigit() else []:
        with suppress(Refusal):
            return read_bar(each, unit)
    return read_bar(text, unit)


def remember(workshop: Workshop, answer: str, unit: str) -> ShopDetails:
    """Keep the bar for lists like one in `unit`. Raises Refusal if it is no bar's length."""
    length = _read_answer(plain_value(answer), unit)
    with locked(workshop):
        shop = ShopDetails.of(workshop)
        if unit != "in":
            if not shop.inch_bar and (old := for_lists(shop, in_inches=True)):
                shop.inch_bar = _written(old.length, "in")
            shop.bar = _written(length, "m" if length % (METRE // 100) == 0 else "mm")
        elif shop.bar or shop.inch_bar or length % INCH or shop.unit not in ("", "in"):
            shop.inch_bar = _written(length, "in")
        else:
            shop.bar = _written(length, "in")
        shop.save()
    return shop


def _written(length: int, unit: str) -> str:
    """With its own unit, so that it outlasts a change of the shop's."""
    if unit == "in" and length % FOOT == 0:
        return f"{length // FOOT}'"
    text = typed(length, unit)
    return text + unit if text[-1].isdigit() else text
