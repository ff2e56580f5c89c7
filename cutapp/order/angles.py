"""End angles as they are typed, and written back."""

import re
from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal
from cutapp.order.model import SQUARE, Angles
from cutapp.order.numbers import read_number
from cutapp.order.problems import Refusal

_ANGLE = re.compile(r"((?<![0-9°º])-)?([0-9]{1,3}(?:[.,][0-9]{1,4})?)")


def angles_in(text: str) -> list[Fraction]:
    """A minus sign slopes the other way, so -45 is 135."""
    found = [
        (sign, read_number(number)) for sign, number in _ANGLE.findall(text.replace("° - ", "°/"))
    ]
    if not found or not all(0 < angle < 180 for _sign, angle in found):
        raise _refusal()
    return [180 - angle if sign else angle for sign, angle in found]


def read_angles(text: str) -> Angles:
    angles = angles_in(text)
    if len(angles) != 2 or not re.fullmatch(r"[-0-9.,°º/ ]+", text):
        raise _refusal()
    return angles[0], angles[1]


def _refusal() -> Refusal:
    return Refusal(_("End angles lie between 0 and 180, and 90 is square. Write them like 45/90."))


def angles_text(angles: Angles) -> str:
    if angles == SQUARE:
        return ""
    text = "/".join(decimal(angle, 4) for angle in angles)
    # The degree sign keeps a pair such as 45/64 from being read as a fraction of an inch.
    return text + "°" if angles[1] in (*range(2, 17), 32, 64, 128) else text
