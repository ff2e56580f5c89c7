"""A table's weights and prices. One that does not say per what may be a total, and is not read."""

import re
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.tables.vocabulary import says
from cutapp.i18n import gettext as _
from cutapp.order.prices import (
    AREAS,
    EACH,
    LENGTHS,
    Rate,
    Weight,
    measure_named,
    read_rate,
    read_weight,
)
from cutapp.order.problems import Refusal
from cutapp.order.text import fold, folded, plain_value

# The price of a bar or sheet, and that of one thing bought in.
PRICING_ROLES = ("weight", "price", "price_each")
_LONGEST_HEADING = 60
_PER = re.compile(r"/|\bper\b|\bpor\b")
_MONEY_SIGN = re.compile(r"(?:\br|\bus)?[$€£]")
_BARE_NUMBER = re.compile(r"[0-9.,]+")
_THREE_DECIMALS = re.compile(r"[0-9]([.,])[0-9]{3}(?![0-9.,])")


class Heading(NamedTuple):
    role: str = ""
    per: str = EACH
    mass: str = ""


def read_heading(cell: str | Fraction) -> Heading:
    """With no role, unless it is like Peso (kg/m), Price/kg, €/m or Unit price."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
        return Heading()
    text = _MONEY_SIGN.sub(" price ", folded(cell.replace("²", "2")).replace("_", " "))
    what, *divisors = map(fold, _PER.split(text))
    if not divisors:
        return Heading("price_each") if says("unit_price", what) else Heading()
    # Both may stand after it too: Weight per metre (kg), Price per kg (€).
    said = divisors[-1].replace("sq ", "sq").split()
    per_word = said[0] if said else ""
    rest = " ".join([what, *divisors[:-1], *said[1:]])
    per = EACH if says("counted", per_word) else measure_named(per_word)
    if per is None:
        return Heading()
    if says("price_of", rest):
        return Heading("price_each" if says("counted", per_word) else "price", per)
    if says("weight_of", rest) and (per in LENGTHS or per in AREAS):
        masses = [mass for mass in map(measure_named, rest.split()) if mass in ("kg", "lb")]
        usual = "lb" if per.startswith("ft") else "kg"
        return Heading("weight", per, str(masses[0]) if masses else usual)
    return Heading()


def _text(cell: str | Fraction, mark: str) -> str:
    """With a fourth decimal where three might be taken for thousands."""
    if not isinstance(cell, str):
        return f"{float(cell):.6f}"
    return _THREE_DECIMALS.sub(
        lambda found: found[0] + "0" if found[1] == mark else found[0], plain_value(cell)
    )


def _says_not_per_what() -> Refusal:
    return Refusal(_("Its heading must say per what, like kg/m or Price/kg."))


def weight(cell: str | Fraction, heading: Heading, mark: str) -> Weight:
    text = _text(cell, mark)
    if not _BARE_NUMBER.fullmatch(text) and _PER.search(text):
        return read_weight(text)
    if heading.role != "weight":
        raise _says_not_per_what()
    return read_weight(f"{text.removesuffix(heading.mass).strip()} {heading.mass}/{heading.per}")


def price(cell: str | Fraction, heading: Heading, mark: str) -> Rate:
    rate = read_rate(_text(cell, mark))
    if rate.per:
        return rate
    if heading.role != "price":
        raise _says_not_per_what()
    return rate._replace(per=heading.per)


def price_each(cell: str | Fraction, mark: str) -> Rate:
    return read_rate(_text(cell, mark))
