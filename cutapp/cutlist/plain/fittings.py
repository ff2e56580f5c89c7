"""`Buy` lines: panes, counted parts and seals. They are bought, and never cut from a bar.

Buy: 8 Hinge @ 2.50
Buy: Glass 4/16/4: 2*111x71 kitchen @ 45/m2
Buy: Seal: 2*384 kitchen @ 0.80/m
"""

import re
from dataclasses import replace

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.grammar import piece_text
from cutapp.cutlist.plain.pieces import read_piece
from cutapp.i18n import gettext as _
from cutapp.order.model import Catalogue, Fitting, Piece
from cutapp.order.names import as_label, as_name, check_name
from cutapp.order.numbers import read_count, spelled
from cutapp.order.prices import Rate, read_rate
from cutapp.order.problems import Refusal

_COUNTED = re.compile(r"([0-9]+)(?: ?[*×] ?| x | )([^:]+)")
_COUNT_AND_LABEL = re.compile(r'([0-9]+)(?: "(.*)"| ([^\W\dxX].*))?')
# In 2 x 110x70 and 2 de 3.5m, the first number is a quantity.
_LOOSE_COUNT = re.compile(
    r"^([0-9]{1,3})(?: ?[x×] ?(?=[^x×]+[x×] ?[0-9])|(?: pcs| un)? (?:de |off )?(?=[0-9]++(?!/)))"
)


def read_fitting(text: str, unit: str, catalogue: Catalogue) -> Fitting:
    """With no price of its own, it takes that of the saved profile of its name."""
    body, rate = _without_rate(text)
    name, colon, rest = body.partition(":")
    if colon:
        fitting = _measured(check_name(name.strip()), rest.strip(), unit)
    elif counted := _COUNTED.fullmatch(body):
        fitting = Fitting(check_name(counted[2].strip()), read_count(counted[1]), unit=unit)
    else:
        raise _unclear()
    if not fitting.name:
        raise _unclear()
    if rate:
        rate.price(fitting.length, fitting.width, None)
    else:
        rate = if_it_suits(_saved_rate(fitting.name, catalogue), fitting)
    return replace(fitting, rate=rate)


def _without_rate(text: str) -> tuple[str, Rate | None]:
    body, at, price = text.rpartition("@")
    if not at or '"' in price:
        return text.strip(), None
    return body.strip(), read_rate(price)


def _saved_rate(name: str, catalogue: Catalogue) -> Rate | None:
    """A Buy line names no colour, so a name that is saved in several has no one price."""
    try:
        known = catalogue.profile(name, "")
    except Refusal:
        return None
    return known.rate if known else None


def if_it_suits(rate: Rate | None, fitting: Fitting) -> Rate | None:
    try:
        return rate if rate and rate.price(fitting.length, fitting.width, None) else None
    except Refusal:
        return None


def _measured(name: str, text: str, unit: str) -> Fitting:
    counted = _COUNT_AND_LABEL.fullmatch(text)
    first_word = (counted[3] or "").partition(" ")[0] if counted else ""
    if counted and not (first_word and spelled(f"{counted[1]} {first_word}")):
        label = (counted[2] or "").replace('""', '"') or counted[3] or ""
        return Fitting(name, read_count(counted[1]), label=check_name(label), unit=unit)
    parts = piece_text(_LOOSE_COUNT.sub(r"\1*", text))
    if not parts or (not parts.quantity and parts.label[:1].isdigit()):
        raise _unclear()
    piece = read_piece(parts, unit)
    return Fitting(name, piece.count, piece.length, piece.width, piece.label, unit)


def _unclear() -> Refusal:
    return Refusal(
        _(
            "Write one thing to buy on each line, like Buy: 8 Hinge, or Buy: Glass: 2*110x70, "
            "or Buy: Seal: 2*3.8m."
        )
    )


def _what(fitting: Fitting, unit: str) -> str:
    label = as_label(fitting.label)
    quoted = writer.quoted(label)
    if not fitting.length:
        return f"{fitting.count} {quoted}".strip()
    piece = Piece(fitting.length, fitting.count, fitting.count, width=fitting.width)
    if "@" in label:  # outside quotes, it would start a price
        return f"{writer.piece_line(piece, unit)} {quoted}"
    return writer.piece_line(replace(piece, label=label), unit)


def fitting_line(fitting: Fitting, unit: str) -> str:
    """As text that reads back in a block of `unit`."""
    what = _what(fitting, unit)
    price = f" @ {fitting.rate}" if fitting.rate else ""
    return writer.setting("buy", f"{as_name(fitting.name).replace('@', ' ')}: {what}{price}")
