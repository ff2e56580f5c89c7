"""Numbers, lengths, counts and prices as people type them."""

import re
from fractions import Fraction
from functools import lru_cache

from cutapp.cutlist import limits
from cutapp.cutlist.lengths import FOOT, INCH, METRE, MM, UNITS, decimal
from cutapp.cutlist.problems import Refusal, excerpt
from cutapp.i18n import gettext as _

NUMBER = r"(?:[0-9]{1,12}(?:[.,][0-9]{1,20}){0,4}|[.,][0-9]{1,20})"
# Only these denominators make a fraction, which keeps 45/90 free to be a pair of angles.
_FRACTION = r"[0-9]{1,3}/(?:256|128|64|32|16|12|10|[2-9])(?![0-9]|[.,][0-9]|[°º])"
_MIXED = rf"(?:[0-9]{{1,6}}(?: ?- ?| ))?{_FRACTION}"
_END = r"(?:(?![^\W_])|(?=x ?[0-9]))"
_INCH_MARK = rf"(?:\"| ?(?:inches|inch|in|polegadas|pol){_END})"
_FOOT_MARK = r"(?:'| ?ft(?![a-z]))"
LENGTH = (
    rf"(?:{NUMBER}{_FOOT_MARK}(?:[ -]{{0,3}}(?:{_MIXED}|{NUMBER}(?![0-9.,]*[/°º])){_INCH_MARK}?)?"
    rf"|(?:{_MIXED}|{NUMBER})(?:{_INCH_MARK}| ?(?:mm|cm|(?:cent[ií]|mill?[ií])?met(?:ro|re|er)s?|mts?|m){_END})?)"
)

_DIGITS = re.compile("[0-9]{1,12}")
_WHOLE_LENGTH = re.compile(LENGTH, re.IGNORECASE)
_PARTS = re.compile(
    rf"(?:(?P<feet>{NUMBER}){_FOOT_MARK}[ -]*)?(?P<value>{_MIXED}|{NUMBER})? ?(?P<suffix>.*)", re.IGNORECASE
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")
_CURRENCY = re.compile(r"R\$|US\$|[€$£]|\b(?:eur|usd|brl|gbp)\b", re.IGNORECASE)
_UNIT_NAMES = {
    "mm": r"mm|mill?[ií]met(?:ro|re|er)s?",
    "cm": r"cm|cent[ií]met(?:ro|re|er)s?",
    "m": r"m|mts?|metros?|met(?:re|er)s?",
    "in": r"in|\"|inch(?:es)?|pol|polegadas?|pulgadas?",
}


@lru_cache(maxsize=256)
def unit_named(word: str) -> str | None:
    word = word.strip().lower()
    return next((unit for unit, names in _UNIT_NAMES.items() if re.fullmatch(names, word)), None)


def read_unit(text: str) -> str:
    if unit := unit_named(text):
        return unit
    raise Refusal(_("“%(text)s” is not a unit. Use mm, cm, m or in.") % {"text": excerpt(text)})


def _not_a_number(text: str) -> Refusal:
    return Refusal(_("“%(text)s” is not a number. Write it like 180 or 180.5.") % {"text": excerpt(text)})


def read_number(text: str, *, may_be_thousands: bool = False) -> Fraction:
    """A decimal with either mark. With `may_be_thousands`, 1.250 is refused as ambiguous."""
    if not re.fullmatch(NUMBER, text):
        raise _not_a_number(text)
    marks = re.findall("[.,]", text)
    if not marks:
        return Fraction(int(text))
    if len(marks) > 1 and _THOUSANDS.fullmatch(text):
        return Fraction(int(text.replace(marks[0], "")))
    whole, _mark, part = text.rpartition(marks[-1])
    if len(marks) > 1 and (marks[-1] in whole or not _THOUSANDS.fullmatch(whole)):
        raise _not_a_number(text)
    value = Fraction(int(re.sub("[.,]", "", text)), 10 ** len(part))
    if may_be_thousands and _THOUSANDS.fullmatch(text):
        small = decimal(value, 3)
        raise Refusal(
            _("“%(text)s” could mean %(large)s or %(small)s. Write %(large)s, or %(decimal)s for the decimal.")
            % {"text": text, "large": whole + part, "small": small, "decimal": text + "0"}
        )
    return value


def _read_mixed(text: str) -> Fraction:
    *whole, top, bottom = map(int, re.findall("[0-9]+", text))
    if whole and top >= bottom:
        raise Refusal(_("“%(text)s” is not a proper fraction. Write it like 10 1/2.") % {"text": text})
    return sum(whole) + Fraction(top, bottom)


def read_length(text: str, unit: str, *, small: bool = False) -> int:
    """A length of zero or more, in `unit` unless it says otherwise. A bare fraction is in inches.

    A `small` length, such as a blade's width, cannot run to thousands, so 3.175 is a decimal.
    """
    text = text.strip()
    if _DIGITS.fullmatch(text) and int(text) * UNITS[unit] <= limits.STOCK_METRES * METRE:
        return int(text) * UNITS[unit]
    parts = _PARTS.fullmatch(text) if _WHOLE_LENGTH.fullmatch(text) else None
    if not parts:
        if re.match(r"- ?[0-9]", text):
            raise Refusal(_("A length cannot be negative. Remove the minus sign."))
        raise Refusal(_("“%(text)s” is not a length. Write a number, like 180 or 1.8m.") % {"text": excerpt(text)})
    value = parts["value"] or "0"
    unit = unit_named(parts["suffix"]) or ("in" if parts["feet"] or "/" in value else unit)
    if "/" in value:
        amount = _read_mixed(value)
    else:
        amount = read_number(value, may_be_thousands=unit in ("mm", "cm") and not small)
    length = amount * UNITS[unit] + (read_number(parts["feet"]) * FOOT if parts["feet"] else 0)
    if length > limits.STOCK_METRES * METRE:
        raise Refusal(
            _("%(text)s (read in %(unit)s) is over the limit of %(limit)d m. Check the number and the unit.")
            % {"text": text, "unit": unit, "limit": limits.STOCK_METRES}
        )
    if unit == "in" and length % (INCH // 768) and length % (INCH // 10_000):
        raise Refusal(
            _("“%(text)s” is too fine. Use a fraction such as 1/64, or at most four decimals.") % {"text": text}
        )
    if unit != "in" and length % (MM // 1000):
        raise Refusal(_("“%(text)s” is finer than 0.001 mm. Round it.") % {"text": text})
    return int(length)


def read_size(text: str, unit: str) -> int:
    """The length of a real piece or bar."""
    if length := read_length(text, unit):
        return length
    raise Refusal(_("A length cannot be 0. Write the length, or remove it."))


def read_sides(length: str, width: str, unit: str) -> tuple[int, int]:
    """Both sides of a rectangle. In 609x274mm, the suffix serves the two."""
    parts = _PARTS.fullmatch(width.strip())
    shared = unit_named(parts["suffix"]) if parts else None
    return read_size(length, shared or unit), read_size(width, unit)


def read_count(text: str, *, least: int = 1) -> int:
    text = text.strip()
    if not _DIGITS.fullmatch(text):
        raise Refusal(
            _("“%(text)s” is not a quantity. Write a whole number with no sign, point or comma, like 2.")
            % {"text": excerpt(text)}
        )
    if int(text) < least:
        raise Refusal(_("A quantity cannot be 0. Write 1 or more, or remove it."))
    if int(text) > limits.PIECES:
        raise Refusal(
            _("%(text)s is over the limit of %(limit)d pieces. Check the quantity, or split the job.")
            % {"text": text, "limit": limits.PIECES}
        )
    return int(text)


def read_price(text: str) -> Fraction:
    bare = _CURRENCY.sub("", text).strip()
    if not re.fullmatch(NUMBER, bare):
        raise Refusal(_("“%(text)s” is not a price. Write it like @ 31.20.") % {"text": excerpt(text)})
    price = read_number(bare, may_be_thousands=True)
    if not 0 < price <= 10**9 or (price * 10**6).denominator > 1:
        raise Refusal(
            _(
                "A price must be above 0 and at most 1000000000, with up to six decimals. "
                "List a bar that you already own as an Offcut."
            )
        )
    return price
