"""End angles as they are typed, and written back. Unless words say otherwise, 90 is square."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal
from cutapp.order.mitres import RIGHT
from cutapp.order.model import SQUARE, Angles
from cutapp.order.numbers import read_number
from cutapp.order.problems import Refusal
from cutapp.order.text import folded
from cutapp.order.vocabulary import any_of, words

_ANGLE = re.compile(r"((?<![0-9°º])-)?([0-9]{1,3}(?:[.,][0-9]{1,4})?)")
# These patterns are for folded text.
FROM_SQUARE = rf"\b{any_of(words('from_square'))}\b"
PARALLEL = rf"\b{any_of(words('parallel'))}\b(?! flange)"
BOTH_ENDS = rf"\b{any_of(words('both_ends'))}\b"
ONE_END = rf"\b{any_of(words('one_end'))}\b"
DEGREES = rf"(?: ?[°º]| ?{any_of(words('degrees'))}\b)"
_WORDED = re.compile(
    rf"(?P<numbers>[-0-9.,°º/ ]+?){DEGREES}?(?P<from_square> {FROM_SQUARE})?"
    rf"(?:,? (?P<ends>{PARALLEL}|{BOTH_ENDS}|{ONE_END}))?"
)


class Ends(Enum):
    """Which ends one angle is for."""

    BOTH = auto()
    PARALLEL = auto()
    ONE = auto()


def ends_said(text: str) -> Ends | None:
    patterns = {Ends.PARALLEL: PARALLEL, Ends.BOTH: BOTH_ENDS, Ends.ONE: ONE_END}
    return next((ends for ends, pattern in patterns.items() if re.search(pattern, text)), None)


def numbers_in(text: str) -> list[Fraction]:
    return [
        -read_number(number) if sign else read_number(number)
        for sign, number in _ANGLE.findall(text.replace("° - ", "°/"))
    ]


def shape_of(numbers: Sequence[Fraction], ends: Ends | None, *, from_square: bool) -> Angles:
    """From one number or two. A minus sign slopes the other way, so -45 is 135."""
    if from_square and any(abs(number) >= RIGHT for number in numbers):
        raise Refusal(_("An angle from square is less than 90, and 0 is square."))
    if not from_square and not all(0 < abs(number) < 180 for number in numbers):
        raise _refusal()
    inside = [RIGHT - number if from_square else number % 180 for number in numbers]
    first, second = inside[0], inside[-1]
    if ends is Ends.ONE and len(inside) == 1:
        return first, Fraction(RIGHT)
    if ends is Ends.PARALLEL and (first - RIGHT) * (second - RIGHT) > 0:
        return first, 180 - second
    return first, second


def read_angles(text: str) -> Angles:
    """Like `45/90`, `30/0 from square` or `35° from square parallel`."""
    found = _WORDED.fullmatch(folded(text))
    if not found:
        raise _refusal()
    numbers = numbers_in(found["numbers"])
    ends = ends_said(found["ends"] or "")
    if len(numbers) != 2 and not (len(numbers) == 1 and ends):
        raise _refusal()
    return shape_of(numbers, ends, from_square=bool(found["from_square"]))


def _refusal() -> Refusal:
    return Refusal(_("End angles lie between 0 and 180, and 90 is square. Write them like 45/90."))


def angles_text(angles: Angles) -> str:
    if angles == SQUARE:
        return ""
    text = "/".join(decimal(angle, 4) for angle in angles)
    # The degree sign keeps a pair such as 45/64 from being read as a fraction of an inch.
    return text + "°" if angles[1] in (*range(2, 17), 32, 64, 128) else text
