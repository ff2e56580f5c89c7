"""Numbers, lengths, counts and prices as people type them."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import CM, INCH, METRE, MM, TICKS, UNITS, decimal
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.spelling import FORMS, NUMBER_WORD
from cutapp.order.spelling import NUMBER as NUMBER
from cutapp.order.text import folded
from cutapp.order.vocabulary import meanings, unit_words

_DIGITS = re.compile("[0-9]{1,12}")
_FORMS = [re.compile(form) for form in FORMS]
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*")
_CURRENCY = re.compile(r"R\$|US\$|[€$£]|\b(?:eur|usd|brl|gbp)\b", re.IGNORECASE)
_MARKS = {'"': "in", "'": "ft"}


class Spelled(NamedTuple):
    """The parts of a length: `whole` of `unit`, and then a `half` of it or a `part` in a `small`
    unit.
    """

    whole: str = ""
    unit: str = ""
    half: str = ""
    part: str = ""
    small: str = ""


def any_unit_named(word: str) -> str:
    word = folded(word).strip(" -.")
    return _MARKS.get(word) or unit_words().get(word, "")


def unit_named(word: str) -> str | None:
    """Feet are no unit for a list, so they give None."""
    unit = any_unit_named(word)
    return unit if unit in UNITS else None


@lru_cache(maxsize=4096)
def spelled(text: str) -> Spelled | None:
    """None if `text` is no length. Its units are given their short names."""
    plain = folded(text).strip().rstrip(".")
    found = next(filter(None, (form.fullmatch(plain) for form in _FORMS)), None)
    if not found:
        return None
    parts = Spelled(**found.groupdict(""))
    return parts._replace(unit=any_unit_named(parts.unit), small=any_unit_named(parts.small))


def number_in_words(text: str) -> int:
    """The value of `twenty-four` or `vinte e quatro`."""
    return sum(meanings("numbers").get(word, 0) for word in re.split("[ -]", text))


def whole_number(text: str) -> int | None:
    """Its value if it could be a quantity, in digits or in words."""
    if _DIGITS.fullmatch(text):
        return int(text)
    return number_in_words(text) if re.fullmatch(NUMBER_WORD, text) else None


class Rough(NamedTuple):
    """A length's leading number, for telling large from small, and the unit that it names."""

    value: float
    unit: str


@lru_cache(maxsize=4096)
def rough(text: str) -> Rough:
    """A fraction is of an inch. What is no length is 0."""
    if _DIGITS.fullmatch(text):
        return Rough(float(text), "")
    parts = spelled(text) or Spelled()
    try:
        value = float(_read_amount(parts.whole))
    except Refusal:
        value = 0.0
    return Rough(value, parts.unit or ("in" if "/" in parts.whole else ""))


def is_bare(text: str) -> bool:
    """Whether a length is written with no unit."""
    return text.isdigit() or not (spelled(text) or Spelled()).unit


def has_thousands_mark(text: str) -> bool:
    """Like 1.250, which may as well be a decimal."""
    parts = None if text.isdigit() else spelled(text)
    return bool(parts and _THOUSANDS.fullmatch(parts.whole) and len(parts.whole) < 8)


def read_unit(text: str) -> str:
    if unit := unit_named(text):
        return unit
    raise Refusal(_("“%(text)s” is not a unit. Use mm, cm, m or in.") % {"text": excerpt(text)})


def _not_a_number(text: str) -> Refusal:
    return Refusal(
        _("“%(text)s” is not a number. Write it like 180 or 180.5.") % {"text": excerpt(text)}
    )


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
            _(
                "“%(text)s” could mean %(large)s or %(small)s. "
                "Write %(large)s, or %(decimal)s for the decimal."
            )
            % {"text": text, "large": whole + part, "small": small, "decimal": text + "0"}
        )
    return value


def _read_mixed(text: str) -> Fraction:
    *whole, top, bottom = map(int, re.findall("[0-9]+", text))
    if whole and top >= bottom:
        raise Refusal(
            _("“%(text)s” is not a proper fraction. Write it like 10 1/2.") % {"text": text}
        )
    return sum(whole) + Fraction(top, bottom)


def _read_amount(text: str, *, may_be_thousands: bool = False) -> Fraction:
    if "/" in text:
        return _read_mixed(text)
    if not text or text[0].isalpha():
        return Fraction(number_in_words(text))
    return read_number(text, may_be_thousands=may_be_thousands)


def _read_part(parts: Spelled, text: str) -> Fraction:
    """The inches after feet, or the centimetres after metres."""
    amount = _read_amount(parts.part)
    if not parts.part or parts.unit == "ft":
        return amount * INCH
    if parts.small:
        return amount * UNITS[parts.small]
    if len(parts.part) == 1:
        message = _(
            "In “%(text)s”, the %(digit)s could be %(digit)s cm or %(digit)s0 cm. "
            "Write it like 1.05m or 1.5m."
        )
        raise Refusal(message % {"text": excerpt(text), "digit": parts.part})
    return amount * (MM if parts.part.isdigit() and len(parts.part) == 3 else CM)


def read_length(text: str, unit: str, *, small: bool = False) -> int:
    """A length of zero or more, in `unit` unless it says otherwise. A bare fraction is in inches.

    A `small` length, such as a blade's width, cannot run to thousands, so 3.175 is a decimal.
    """
    text = text.strip()
    if _DIGITS.fullmatch(text) and int(text) * UNITS[unit] <= limits.STOCK_METRES * METRE:
        return int(text) * UNITS[unit]
    parts = spelled(text)
    if not parts:
        if re.match(r"- ?[0-9]", text):
            raise Refusal(_("A length cannot be negative. Remove the minus sign."))
        raise Refusal(
            _("“%(text)s” is not a length. Write a number, like 180 or 1.8m.")
            % {"text": excerpt(text)}
        )
    unit = parts.unit or ("in" if "/" in parts.whole else unit)
    amount = _read_amount(parts.whole, may_be_thousands=unit in ("mm", "cm") and not small)
    if parts.half:
        amount += Fraction(1, 2)
    length = amount * TICKS[unit] + _read_part(parts, text)
    unit = "in" if unit == "ft" else unit
    if length > limits.STOCK_METRES * METRE:
        raise Refusal(
            _(
                "%(text)s (read in %(unit)s) is over the limit of %(limit)d m. "
                "Check the number and the unit."
            )
            % {"text": text, "unit": unit, "limit": limits.STOCK_METRES}
        )
    if unit == "in" and length % (INCH // 768) and length % (INCH // 10_000):
        raise Refusal(
            _("“%(text)s” is too fine. Use a fraction such as 1/64, or at most four decimals.")
            % {"text": text}
        )
    if unit != "in" and length % (MM // 1000):
        raise Refusal(_("“%(text)s” is finer than 0.001 mm. Round it.") % {"text": text})
    return int(length)


def read_size(text: str, unit: str) -> int:
    """The length of a real piece or bar."""
    if length := read_length(text, unit):
        return length
    raise Refusal(_("A length cannot be 0. Write the length, or remove it."))


def sharing_unit(length: str, width: str) -> tuple[str, str]:
    """In 609x274mm, the suffix serves the two."""
    first = spelled(length) if width else None
    second = spelled(width) if width else None
    if first and second and second.unit and not first.unit and "/" not in length:
        length += second.unit
    return length, width


def read_sides(length: str, width: str, unit: str) -> tuple[int, int]:
    """Both sides of a rectangle."""
    length, width = sharing_unit(length, width)
    return read_size(length, unit), read_size(width, unit)


def read_count(text: str, *, least: int = 1) -> int:
    text = text.strip()
    if not _DIGITS.fullmatch(text):
        raise Refusal(
            _(
                "“%(text)s” is not a quantity. Write a whole number with no sign, point or "
                "comma, like 2."
            )
            % {"text": excerpt(text)}
        )
    if int(text) < least:
        raise Refusal(_("A quantity cannot be 0. Write 1 or more, or remove it."))
    if int(text) > limits.PIECES:
        raise Refusal(
            _(
                "%(text)s is over the limit of %(limit)d pieces. "
                "Check the quantity, or split the job."
            )
            % {"text": text, "limit": limits.PIECES}
        )
    return int(text)


def read_quantity(text: str) -> tuple[int, int]:
    """How many are needed, and how many are welcome: `6` or `6..9`."""
    first, *last = re.split(r"\.\.\.?|…", text)
    if not last:
        count = read_count(first)
        return count, count
    least = read_count(first, least=0)
    most = read_count(last[0])
    if most < least:
        raise Refusal(
            _("The range runs backwards. Write the smaller quantity first: %(most)d..%(least)d.")
            % {"most": most, "least": least}
        )
    return least, most


def read_price(text: str) -> Fraction:
    bare = _CURRENCY.sub("", text).strip()
    if not re.fullmatch(NUMBER, bare):
        raise Refusal(
            _("“%(text)s” is not a price. Write it like @ 31.20.") % {"text": excerpt(text)}
        )
    price = read_number(bare, may_be_thousands=True)
    if not 0 < price <= 10**9 or (price * 10**6).denominator > 1:
        raise Refusal(
            _(
                "A price must be above 0 and at most 1000000000, with up to six decimals. "
                "List a bar that you already own as an Offcut."
            )
        )
    return price
