"""What a shop adds to the cost of material, in per cent."""

from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.order.numbers import read_number
from cutapp.order.problems import Refusal, excerpt

MOST_PERCENT = 1000


def read_markup(text: str) -> Fraction:
    """Like 25 or 12.5%. Nothing typed is no markup."""
    number = text.strip().removesuffix("%").strip()
    if not number:
        return Fraction(0)
    message = _("“%(text)s” is no markup. Write a percentage from 0 to %(most)d, like 25.")
    refusal = Refusal(message % {"text": excerpt(text), "most": MOST_PERCENT})
    try:
        percent = read_number(number)
    except Refusal:
        raise refusal from None
    if not 0 <= percent <= MOST_PERCENT:
        raise refusal
    return percent


def marked_up(cost: Fraction, percent: Fraction) -> Fraction:
    return cost * (1 + percent / 100)
