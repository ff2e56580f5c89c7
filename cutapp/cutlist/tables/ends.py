"""End angles in cells. Tables count them from the bar's edge, as a list does, or from square."""

import re
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from cutapp.cutlist.tables.vocabulary import says
from cutapp.i18n import gettext as _
from cutapp.order.numbers import read_number
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import plain_value

FROM_SQUARE = "square"
FROM_EDGE = "edge"
_DEGREES = re.compile(r" ?(?:[°º]|degrees|deg|graus)", re.IGNORECASE)
_BETWEEN = re.compile(
    r" ?[/x;&|] ?| e | and |, |(?<=[0-9]) - |(?<=[0-9])-|(?<=[0-9]) ", re.IGNORECASE
)


def both(text: str) -> list[str]:
    """The one or two angles of a cell."""
    if says("square", text):
        return [""]
    return _BETWEEN.split(_DEGREES.sub("", plain_value(text)), maxsplit=1)


def written(text: str) -> Fraction | None:
    """The number with its sign, or None where the cell says in words that the end is square."""
    if says("square", text):
        return None
    text = _DEGREES.sub("", plain_value(text))
    with suppress(Refusal):
        if (size := round(read_number(text.lstrip("+-")), 4)) < 180:
            return -size if text.startswith("-") else size
    message = _("“%(text)s” is not an end angle. Write one from 0 to 179.")
    raise Refusal(message % {"text": excerpt(text)})


def inside(text: str, counted: str) -> Fraction:
    """The angle as a list gives it: 90 is square, and a slope the other way is over 90."""
    if says("mitred", text):
        return Fraction(45)
    angle = written(text)
    if not angle or abs(angle) == 90:
        return Fraction(90)
    if counted == FROM_SQUARE and abs(angle) < 90:
        return 90 - angle
    return angle % 180


def counted_from(texts: Iterable[str]) -> str:
    """What the square ends show, or "" if that is open and it matters."""
    sizes = set()
    for text in set(texts):
        for part in both(text):
            with suppress(Refusal):
                if (angle := written(part)) is not None:
                    sizes.add(abs(angle))
    from_edge = any(size >= 90 for size in sizes)
    if (0 in sizes) != from_edge:
        return FROM_EDGE if from_edge else FROM_SQUARE
    return FROM_EDGE if sizes <= {0, 45, 90, 135} else ""
