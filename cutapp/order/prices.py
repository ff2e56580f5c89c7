"""Weights and prices by measure, in exact arithmetic. Both are kept as they were typed."""

import re
from fractions import Fraction
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import FOOT, METRE, decimal, unmistakable
from cutapp.order.numbers import NUMBER, read_number, read_price
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import folded

POUND = Fraction("0.45359237")
KILOGRAMS = {"kg": Fraction(1), "lb": POUND, "cwt": 100 * POUND, "t": Fraction(1000)}
LENGTHS = {"m": METRE, "ft": FOOT}
AREAS = {"m2": METRE**2, "ft2": FOOT**2}
EACH = ""
SPELLINGS = {
    "kg": ("kg", "kgs", "kilo", "quilo"),
    "lb": ("lb", "lbs", "pound", "#"),
    "cwt": ("cwt",),
    "t": ("t", "tonne", "tonelada"),
    "m": ("m", "ml", "metre", "meter", "metro"),
    "ft": ("ft", "foot", "lf", "'"),
    "m2": ("m2", "m^2", "sqm"),
    "ft2": ("ft2", "ft^2", "sqft", "sf"),
    EACH: ("each", "ea", "un", "cada", "pc", "peca", "bar", "barra", "sheet", "chapa", "stick"),
}
_MEASURES = {word: measure for measure, words in SPELLINGS.items() for word in words}
_PER = re.compile(r"(.*?) ?(?:/| per | por | o | (?=each$|ea$|cada$)) ?(\D.*)", re.IGNORECASE)
MOST_KILOGRAMS = 5000


class Weight(NamedTuple):
    """`amount` of `mass` for each `per`. With no `per`, that is a metre of bar or a m² of sheet."""

    amount: Fraction
    mass: str = "kg"
    per: str = ""

    def suits(self, *, sheets: bool) -> bool:
        return self.per not in (LENGTHS if sheets else AREAS)

    def kilograms(self, length: int, width: int = 0) -> Fraction:
        measure = AREAS[self.per or "m2"] if width else LENGTHS[self.per or "m"]
        return self.amount * KILOGRAMS[self.mass] * Fraction(length * (width or 1), measure)

    def __str__(self) -> str:
        number = decimal(self.amount, 6)
        return f"{number} {self.mass}/{self.per}" if self.per else number


class Rate(NamedTuple):
    """A price for each `per`."""

    amount: Fraction
    per: str = EACH

    def price(self, length: int, width: int, weight: Weight | None) -> Fraction:
        """Of one bar, sheet, pane or part. Raises Refusal if it has no such measure."""
        if self.per == EACH:
            return self.amount
        if self.per in KILOGRAMS:
            if not weight:
                raise Refusal(
                    _(
                        "A price by weight needs the profile's weight. "
                        "Add a line like Weight: 2.5 kg/m, or Weight: 3.05 lb/ft."
                    )
                )
            return self.amount * weight.kilograms(length, width) / KILOGRAMS[self.per]
        if self.per in AREAS and width:
            return self.amount * Fraction(length * width, AREAS[self.per])
        if self.per in LENGTHS and length and not width:
            return self.amount * Fraction(length, LENGTHS[self.per])
        message = _(
            "A price per %(measure)s does not suit this. "
            "Lengths are priced per m or ft, and sheets and panes per m2 or ft2."
        )
        raise Refusal(message % {"measure": self.per})

    def __str__(self) -> str:
        number = unmistakable(decimal(self.amount, 6))
        return f"{number}/{self.per}" if self.per else number


def measure_named(word: str) -> str | None:
    return _MEASURES.get(folded(word).replace("²", "2").replace(" ", "").replace(".", ""))


def read_rate(text: str) -> Rate:
    """Like 31.20, or $0.95/lb."""
    parts = _PER.fullmatch(text.strip())
    if not parts:
        return Rate(read_price(text))
    per = measure_named(parts[2])
    if per is None:
        message = _("“%(text)s” is no measure for a price. Use kg, lb, t, m, ft, m2 or ft2.")
        raise Refusal(message % {"text": excerpt(parts[2])})
    return Rate(read_price(parts[1]), per)


def read_weight(text: str) -> Weight:
    parts = re.fullmatch(rf"({NUMBER}) ?(?:([^\d/]+?) ?(?:/| per | por ) ?(\D.*))?", text.strip())
    mass = measure_named(parts[2]) if parts and parts[2] else "kg"
    per = measure_named(parts[3]) if parts and parts[3] else ""
    if parts and mass in ("kg", "lb") and (per in LENGTHS or per in AREAS or not parts[3]):
        amount = read_number(parts[1])
        if 0 < amount <= MOST_KILOGRAMS and (amount * 10**6).denominator == 1:
            return Weight(amount, str(mass), str(per))
    message = _(
        "“%(text)s” is not a weight. Write it like 2.5 kg/m or 3.05 lb/ft, "
        "and for a sheet like 23.6 kg/m2."
    )
    raise Refusal(message % {"text": excerpt(text)})
