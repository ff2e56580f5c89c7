"""What there is to cut from: `Stock` and `Offcut` lines, the last field of a `Ref`, and the fields
of
forms that take the same.

Stock has no labels, so each number is a size, a quantity or a price, whatever the words between.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import stock_measure
from cutapp.order.model import Stock
from cutapp.order.numbers import read_count, read_sides, read_size, rough, whole_number
from cutapp.order.prices import Weight, read_rate
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.spelling import LENGTH, NUMBER_WORD
from cutapp.order.text import folded, plain_value
from cutapp.order.vocabulary import words

# More than this, beside another bare number, may as well be a length.
MOST_BARS = 99

_TOKEN = re.compile(rf"(?P<number>(?>{LENGTH})|{NUMBER_WORD})|c/|x(?![a-z])|[a-z']+|[^ .]")
_SMALL_WORDS = frozenset("*x@-=:()").union(
    *map(words, ("fillers", "stock_fillers", "bars", "offcuts", "sheets", "joiners")),
    *map(words, ("counters", "count_leads", "each", "length_words")),
)
_BY = ("x", "by", "por")


class StockText(NamedTuple):
    quantity: str
    length: str
    width: str = ""
    price: str | None = None

    def __str__(self) -> str:
        size = "x".join(filter(None, [self.length, self.width]))
        counted = f"{self.quantity}*{size}" if self.quantity else size
        return f"{counted} @ {self.price}" if self.price else counted


class _Entry(NamedTuple):
    """`links` has what stands before each number, and after the last."""

    numbers: list[str]
    links: list[str]


def _entries(size: str) -> Iterator[_Entry]:
    """Raises Refusal at a word that cannot be said of stock."""
    entry = _Entry([], [""])
    for token in _TOKEN.finditer(folded(size)):
        if token["number"]:
            entry.numbers.append(token[0])
            entry.links.append("")
        elif entry.numbers and token[0] in words("and") | {"&", "/"}:
            yield entry
            entry = _Entry([], [""])
        elif token[0] in _SMALL_WORDS or token[0] == ",":
            entry.links[-1] += token[0]
        else:
            raise _not_a_size(size)
    yield entry


def _is_bar_count(count: str, length: str) -> bool:
    """In `8x650` and `6m x 10` one number counts bars. No sheet is so narrow, or so long."""
    whole = whole_number(count)
    if whole is None or whole > MOST_BARS:
        return False
    value, unit = rough(length)
    return value >= {"m": 4, "ft": 14}.get(unit, 12 * whole)


def names_a_sheet(text: str) -> bool:
    try:
        numbers, links = next(_entries(without_price(parts_of(text[:200])[0])[0]))
    except (Refusal, IndexError):
        return False
    if len(numbers) == 2 and links[1] in _BY:
        return not (_is_bar_count(*numbers) or _is_bar_count(*numbers[::-1]))
    return len(numbers) > 2 and any(link in (*_BY, "*") for link in links[1:3])


def without_price(text: str, *, owned: bool = False) -> tuple[str, str | None]:
    """An entry apart from its price. In `5 @ 20'` and `Offcut: 2 @ 900`, the @ joins a quantity to
    a length.
    """
    size, at, price = (part.strip() for part in text.rpartition("@"))
    if not at:
        return text.strip(), None
    length = _TOKEN.match(folded(price))
    counts = [token[0] for token in _TOKEN.finditer(folded(size)) if token["number"]]
    count = whole_number(counts[0]) if len(counts) == 1 else None
    if count is None or not (length and length["number"]):
        return size, price
    value, unit = rough(length[0])
    joins = unit or (owned and (count < value or "x" in price))
    return (text.strip(), None) if joins else (size, price)


def parts_of(text: str) -> list[str]:
    parts = re.split(r"[;+]|, (?!(?:qty|qtd|x ?[0-9]))", plain_value(text))
    return [part for part in parts if part.strip() or len(parts) == 1]


def stock_texts(text: str, *, owned: bool, sheets: bool) -> Iterator[StockText]:
    """Raises Refusal."""
    for part in parts_of(text):
        size, price = without_price(part, owned=owned)
        if size.startswith("-"):
            raise Refusal(_("A length cannot be negative. Remove the minus sign."))
        for entry in _entries(size):
            found = _sheet(entry, size) if sheets else _bar(entry, size)
            yield found._replace(price=price)


def is_stock(text: str) -> bool:
    """Whether it has the shape of stock. A value may still be refused."""
    for owned, sheets in ((False, names_a_sheet(text)), (True, False)):
        try:
            return bool(list(stock_texts(text, owned=owned, sheets=sheets)))
        except Refusal:
            continue
    return False


def read_stocks(text: str, unit: str, *, owned: bool = False, sheets: bool = False) -> list[Stock]:
    """The entries of a `Stock` or `Offcut` line."""
    return [_stock(each, unit, owned) for each in stock_texts(text, owned=owned, sheets=sheets)]


class Jammed(NamedTuple):
    """Two numbers with only a comma between them."""

    first: str
    second: str

    def question(self) -> str:
        message = _(
            "“%(first)s,%(second)s” could be one length or two. "
            "Write %(first)s; %(second)s for two, or %(first)s.%(second)s for one."
        )
        return message % self._asdict()


def jammed_in(offcuts: str, unit: str) -> Jammed | None:
    """Like `95,100`: those who measure in inches seldom write a decimal comma."""
    found = re.search(r"([0-9]+),([0-9]{2,})(?![0-9]| ?[cm]?m)", offcuts) if unit == "in" else None
    return Jammed(*found.groups()) if found else None


def read_ref_stock(text: str, unit: str) -> Stock:
    """The last field of a `Ref` line, where two sizes around an x are a sheet."""
    first, *more = read_stocks(text, unit, sheets=names_a_sheet(text))
    if more:
        raise Refusal(
            _("A Ref line takes one bar length. Put the others on a Stock line below it.")
        )
    return first


def at_its_rate(stock: Stock, weight: Weight | None) -> Stock:
    """With the price of one bar or sheet. Raises Refusal."""
    if not stock.rate:
        return stock
    price = stock.rate.price(stock.length, stock.width, weight)
    return replace(stock, price=price, rate=stock.rate if stock.rate.per else None)


def bar_is_guessed(stock: Stock, unit: str) -> str:
    message = _(
        "No bar length is given, so bars of %(length)s are used. "
        "To change that, write Stock: and a length."
    )
    return message % {"length": stock_measure(stock.length, unit)}


def _not_a_size(text: str) -> Refusal:
    message = _("“%(text)s” is not a length. Write a number, like 180 or 1.8m.")
    return Refusal(message % {"text": excerpt(text)})


def _not_a_sheet(text: str) -> Refusal:
    message = _("“%(text)s” is not a sheet size. Write length x width, like 3670x1850mm.")
    return Refusal(message % {"text": excerpt(text)})


def _bar(entry: _Entry, text: str) -> StockText:
    numbers, links = entry
    if len(numbers) == 1 and not {"x", "*"} & set(links):
        return StockText("", numbers[0])
    if len(numbers) != 2:
        raise _not_a_size(text)
    if links[1] == "*" and numbers[0].isdigit():
        return StockText(*numbers)
    for count, length in (numbers, numbers[::-1]):
        whole = whole_number(count)
        if whole is None:
            continue
        counted = links[1] != "" and count is numbers[0] and whole < rough(length).value
        if whole_number(length) is None or (
            whole <= int(rough(length).value) and (whole <= MOST_BARS or counted)
        ):
            return StockText(str(whole), length)
    message = _(
        "“%(text)s” could be two lengths, or a quantity and a length. Write 210; 145 or 3*145."
    )
    raise Refusal(message % {"text": excerpt(text)})


def _sheet(entry: _Entry, text: str) -> StockText:
    numbers, links = entry
    if len(numbers) == 2 and links[1] in _BY:
        return StockText("", *numbers)
    if len(numbers) == 3:
        first, last = (whole_number(number) for number in numbers[::2])
        # In 3000x1500x4, the last is a thickness and no count.
        small_first = first is not None and first <= min(MOST_BARS, rough(numbers[1]).value)
        if (
            first is not None
            and links[2] in _BY
            and (links[1] not in _BY or (small_first and (last or MOST_BARS) > 9))
        ):
            return StockText(str(first), *numbers[1:])
        if last is not None and links[1] in _BY and links[2] not in _BY:
            return StockText(str(last), *numbers[:2])
    raise _not_a_sheet(text)


def _stock(text: StockText, unit: str, owned: bool) -> Stock:
    if owned and text.price is not None:
        raise Refusal(_("An offcut is already paid for. Remove its price, or list it as Stock."))
    rate = None if text.price is None else read_rate(text.price)
    if text.width:
        length, width = read_sides(text.length, text.width, unit)
    else:
        length, width = read_size(text.length, unit), 0
    limit = read_count(text.quantity) if text.quantity else (1 if owned else None)
    stock = Stock(length, limit, None, owned, width=width)
    if rate and rate.per:  # the price may have to wait for the profile's weight
        return replace(stock, rate=rate)
    return replace(stock, price=rate.amount if rate else None)
