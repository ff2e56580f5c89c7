"""What a buyer asks of an order: other bar lengths, other numbers of sets, or lots."""

import re
from dataclasses import dataclass

from cutapp.cutlist.plain.stocks import read_stocks
from cutapp.i18n import gettext as _
from cutapp.order.model import Stock
from cutapp.order.numbers import read_count, read_size
from cutapp.order.problems import InputError, Refusal
from cutapp.order.text import plain_value

KINDS = ("lengths", "sets", "lots")
MOST_POINTS = 300
MOST_LOTS_CHARACTERS = 1000

# One way to split an order: the sets in each lot, in the order of cutting.
Lots = tuple[int, ...]


@dataclass(frozen=True)
class Question:
    """`bars` are for "lengths", and `sets` for the other kinds. `splits` are for "lots"."""

    kind: str
    bars: tuple[Stock, ...] = ()
    sets: tuple[int, ...] = ()
    splits: tuple[Lots, ...] = ()


def _span(first: int, last: int, step: int) -> range:
    if last < first:
        raise Refusal(_("The range runs backwards. Write the smaller value first."))
    return range(first, last + 1, step)


def _check_size(points: int) -> None:
    if points > MOST_POINTS:
        raise Refusal(
            _("That is more than %(most)d values. Narrow the range, or widen the step.")
            % {"most": MOST_POINTS}
        )


def _lengths(text: str, unit: str) -> Question:
    if ":" not in text:
        bars = {
            stock.length: Stock(stock.length, price=stock.price, rate=stock.rate)
            for stock in read_stocks(text, unit)
        }
        _check_size(len(bars))
        return Question("lengths", bars=tuple(bars[length] for length in sorted(bars)))
    if text.count(":") != 2:
        raise Refusal(_("Write from:to:step, like 300:700:50, or a list, like 600 @ 30; 650 @ 31."))
    lengths = _span(*(read_size(part, unit) for part in text.split(":")))
    _check_size(len(lengths))
    return Question("lengths", bars=tuple(map(Stock, lengths)))


def _sets(text: str) -> Question:
    if text.count(":") != 1:
        raise Refusal(_("Write from:to, like 5:45."))
    first, last = map(read_count, text.split(":"))
    sets = _span(first, last, 1)
    _check_size(len(sets))
    return Question("sets", sets=tuple(sets))


def _split(text: str) -> Lots:
    """Reads the likes of 35+10 and 3*15."""
    lots: list[int] = []
    for term in text.split("+"):
        *times, sets = re.split("[x*]", term.lower(), maxsplit=1)
        repeats = read_count(times[0]) if times else 1
        _check_size(repeats)
        lots += [read_count(sets)] * repeats
    return tuple(lots)


def _lots(text: str) -> Question:
    splits: list[Lots] = []
    for part in re.split("[;,]", text[:MOST_LOTS_CHARACTERS]):
        if part.strip():
            lots = _split(part)
            together = (sum(lots),)
            splits += [together, lots]
    if not splits:
        raise Refusal(_("Write the lots in sets, like 35+10; 3*15."))
    sets = sorted({size for split in splits for size in split})
    _check_size(len(sets))
    return Question("lots", sets=tuple(sets), splits=tuple(dict.fromkeys(splits)))


def read_question(kind: str, text: str, unit: str) -> Question:
    text = plain_value(text)
    try:
        if kind == "lengths":
            return _lengths(text, unit)
        if kind == "sets":
            return _sets(text)
        return _lots(text)
    except Refusal as refusal:
        raise InputError.saying(str(refusal)) from None
