"""What there is to cut from: the entries of `Stock` and `Offcut` lines, and the last field of a
`Ref`.
"""

import re
from dataclasses import replace

from cutapp.cutlist.grammar.phrases import Link, Phrase, phrases
from cutapp.cutlist.grammar.sense import Context, Sense, sense_of
from cutapp.cutlist.grammar.sides import chain_end
from cutapp.cutlist.grammar.tokens import Kind, Token, tokenize
from cutapp.i18n import gettext as _
from cutapp.order.lengths import CM, METRE
from cutapp.order.model import Stock
from cutapp.order.numbers import read_count, read_sides, read_size, spelled
from cutapp.order.prices import Weight, read_rate
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import plain_value
from cutapp.order.vocabulary import words

_SMALL_WORDS = (
    words("fillers") | words("stock_fillers") | words("bars") | words("offcuts") | words("sheets")
)


def _is_bar_count(count: Token, length: Token) -> bool:
    """In `8x650` and `6m x 10` one number counts bars. No sheet is so narrow, or so long."""
    if count.whole is None or count.whole > 99:
        return False
    return length.value >= {"m": 4, "ft": 14}.get(length.unit, 12 * count.whole)


def names_a_sheet(text: str) -> bool:
    tokens = tokenize(plain_value(text)[:200])
    for at, token in enumerate(tokens):
        if token.text == "@" or token.kind is Kind.SEPARATOR:
            break
        last = chain_end(tokens, at) if token.is_number else at
        if last - at > 2:
            return True
        if last > at:
            first = token
            second = tokens[last]
            return tokens[at + 1].text != "*" and not (
                _is_bar_count(first, second) or _is_bar_count(second, first)
            )
    return False


def without_price(text: str, *, owned: bool = False) -> tuple[str, str | None]:
    """An entry apart from its price. In `5 @ 20'` and `Offcut: 2 @ 900`, the @ joins a quantity to
    a length.
    """
    size, at, price = (part.strip() for part in text.rpartition("@"))
    if not at:
        return text.strip(), None
    length = tokenize(price)[:1]
    count = [token for token in tokenize(size) if token.is_number]
    counted = len(count) == 1 and count[0].whole is not None
    if not (counted and length and length[0].kind is Kind.FIGURE):
        return size, price
    joins = length[0].unit or (owned and (count[0].value < length[0].value or "x" in price))
    return (text.strip(), None) if joins else (size, price)


def parts_of(text: str) -> list[str]:
    parts = re.split(r"[;+]|, (?!(?:qty|qtd|x ?[0-9]))", plain_value(text))
    return [part for part in parts if part.strip() or len(parts) == 1]


def read_stocks(text: str, unit: str, *, owned: bool = False, sheets: bool = False) -> list[Stock]:
    """The entries of a `Stock` or `Offcut` line."""
    return [stock for part in parts_of(text) for stock in _read_priced(part, unit, owned, sheets)]


def read_ref_stock(text: str, unit: str) -> Stock:
    """The last field of a `Ref` line, where two sizes around an x are a sheet."""
    first, *more = _read_priced(plain_value(text), unit, owned=False, sheets=names_a_sheet(text))
    if more:
        raise Refusal(
            _("A Ref line takes one bar length. Put the others on a Stock line below it.")
        )
    return first


def _read_priced(text: str, unit: str, owned: bool, sheets: bool) -> list[Stock]:
    size, price_text = without_price(text, owned=owned)
    if owned and price_text is not None:
        raise Refusal(_("An offcut is already paid for. Remove its price, or list it as Stock."))
    rate = None if price_text is None else read_rate(price_text)
    found = phrases(size, unit == "in", sheets)
    if not found or not all(map(_is_plain, found)) or size.startswith("-"):
        if sheets:
            raise _not_a_sheet(size)
        read_size(size, unit)  # says what is wrong with it
    stocks = [_stock(phrase, size, unit, owned, sheets) for phrase in found]
    if rate and rate.per:  # the price may have to wait for the profile's weight
        return [replace(stock, rate=rate) for stock in stocks]
    return [replace(stock, price=rate.amount if rate else None) for stock in stocks]


def at_its_rate(stock: Stock, weight: Weight | None) -> Stock:
    """With the price of one bar or sheet. Raises Refusal."""
    if not stock.rate:
        return stock
    price = stock.rate.price(stock.length, stock.width, weight)
    return replace(stock, price=price, rate=stock.rate if stock.rate.per else None)


def _is_plain(phrase: Phrase) -> bool:
    """Stock has no labels, so any other word or number is not understood."""
    for token in (*phrase.before, *phrase.between, *phrase.after):
        if token.is_number or token.kind in (Kind.ANGLES, Kind.ANGLE, Kind.QUOTED):
            return False
        if token.kind is Kind.WORD and token.text not in _SMALL_WORDS:
            return False
    dangling = len(phrase.numbers) == 1 and any(
        token.kind is Kind.TIMES for token in (*phrase.before, *phrase.after)
    )
    return bool(phrase.numbers) and not dangling


def _not_a_sheet(text: str) -> Refusal:
    message = _("“%(text)s” is not a sheet size. Write length x width, like 3670x1850mm.")
    return Refusal(message % {"text": excerpt(text)})


def _count_and_size(
    phrase: Phrase, text: str, unit: str, sheets: bool
) -> tuple[Token | None, Token]:
    if len(phrase.numbers) == 1:
        return None, phrase.numbers[0]
    first, second = phrase.numbers
    if phrase.link is Link.STAR and first.whole is not None:
        return first, second
    verdict = sense_of(phrase, Context(unit, bar=100 * METRE, sheets=sheets))
    # Unlike pieces, stock is never very many of something very short.
    if verdict.other not in (None, Sense.COUNT_FIRST) or verdict.likely not in (
        Sense.COUNT_FIRST,
        Sense.LENGTH_FIRST,
    ):
        message = _(
            "“%(text)s” could be two lengths, or a quantity and a length. Write 210; 145 or 3*145."
        )
        raise Refusal(message % {"text": excerpt(text)})
    return (first, second) if verdict.likely is Sense.COUNT_FIRST else (second, first)


def _stock(phrase: Phrase, text: str, unit: str, owned: bool, sheets: bool) -> Stock:
    count, size = _count_and_size(phrase, text, unit, sheets)
    if not sheets:
        length = read_size(size.text if spelled(size.text) else text, unit)
        width = 0
    elif size.sides:
        length, width = read_sides(size.sides[0], size.sides[1], unit)
        # In 3000x1500x4, the last is a thickness and no count.
        one_sign = phrase.link is Link.TIMES or "x" not in text
        if one_sign and (phrase.numbers[0].sides or width < 10 * CM):
            raise _not_a_sheet(text)
    else:
        raise _not_a_sheet(text)
    if count:
        return Stock(length, read_count(count.quantity), None, owned, width=width)
    return Stock(length, 1 if owned else None, None, owned, width=width)
