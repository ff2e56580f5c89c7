"""The kinds of value that a setting can have, each with how it is read and written back."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal, typed
from cutapp.order.model import CHECKERBOARD, MIXED, THREE_STAGE, TWO_STAGE
from cutapp.order.numbers import read_count, read_length, read_number, read_unit
from cutapp.order.prices import read_weight
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import fold

YES = ("yes", "y", "true", "sim", "s")
NO = ("no", "n", "false", "nao")
PATTERN_NAMES = {
    TWO_STAGE: ("two stage", "2 stage", "dois estagios", "duas fases"),
    THREE_STAGE: ("three stage", "3 stage", "tres estagios", "tres fases"),
    CHECKERBOARD: ("checkerboard", "chequerboard", "tabuleiro", "xadrez"),
    MIXED: ("mixed", "misto"),
}


class ValueKind(NamedTuple):
    """Both take the unit of bare lengths. `read` raises Refusal."""

    read: Callable[[str, str], Any]
    write: Callable[[Any, str], str] = lambda value, unit: str(value)


def small_unit(unit: str) -> str:
    """The unit in which a shop speaks of blades and trims."""
    return "in" if unit == "in" else "mm"


def read_blade(text: str, unit: str) -> int:
    """A form's blade field. A bare number is in the small unit, and a bare fraction in inches."""
    return _read_small(text, small_unit(unit))


def _read_small(text: str, unit: str) -> int:
    return read_length(text, unit, small=True)


def with_suffix(length: int, unit: str) -> str:
    """A small length as text that reads the same in a list of any unit."""
    text = typed(length, small_unit(unit))
    return text + small_unit(unit) if text[-1].isdigit() else text


def _read_trim(text: str, unit: str) -> tuple[int, int]:
    if unit == "in" or text.endswith(('"', "in")):
        # Here a slash may belong to a fraction: 1/2 is half an inch, and 1/2/0 is that at the start
        # only.
        try:
            both = _read_small(text, unit)
            return both, both
        except Refusal:
            pass
    readings = set()
    for at in (at for at, sign in enumerate(text[:80]) if sign == "/"):
        try:
            readings.add((_read_small(text[:at], unit), _read_small(text[at + 1 :], unit)))
        except Refusal:
            continue
    if len(readings) == 1:
        return readings.pop()
    if "/" in text:
        message = _(
            "“%(text)s” is not a clear trim. "
            "Write one length for both ends, or start/end, like 10mm/0."
        )
        raise Refusal(message % {"text": excerpt(text)})
    both = _read_small(text, unit)
    return both, both


def _write_trim(ends: tuple[int, int], unit: str) -> str:
    return "/".join(with_suffix(end, "mm") for end in ends)


def _read_switch(text: str, unit: str) -> bool:
    word = fold(text)
    if word not in YES + NO:
        message = _("“%(text)s” is not an answer here. Write yes or no.")
        raise Refusal(message % {"text": excerpt(text)})
    return word in YES


def _read_pattern(text: str, unit: str) -> str:
    for pattern, spellings in PATTERN_NAMES.items():
        if fold(text) in spellings:
            return pattern
    message = _("“%(text)s” is not a pattern. Write two-stage, three-stage, checkerboard or mixed.")
    raise Refusal(message % {"text": excerpt(text)})


def _read_share(text: str, unit: str) -> Fraction:
    """A part of a sheet: 0.05, or 5%."""
    share = read_number(text.strip(" %"))
    if "%" in text:
        share /= 100
    if share > 10 or (share * 10**8).denominator > 1:
        raise Refusal(_("Saw time is counted in sheets, from 0 to 10, like 0.05 or 5%."))
    return share


def _read_cut_costs(text: str, unit: str) -> tuple[Fraction, ...]:
    if text.count("/") not in (0, 2):
        raise Refusal(
            _("Write one cost for every cut, or rip/cross/recut, like 0.002/0.002/0.004.")
        )
    costs = tuple(_read_share(part, unit) for part in text.split("/"))
    return costs if len(costs) == 3 else costs * 3


UNIT = ValueKind(lambda text, unit: read_unit(text))
COUNT = ValueKind(lambda text, unit: read_count(text))
LENGTH = ValueKind(read_length, typed)
SMALL_LENGTH = ValueKind(_read_small, with_suffix)
TRIM = ValueKind(_read_trim, _write_trim)
WEIGHT = ValueKind(lambda text, unit: read_weight(text))
SWITCH = ValueKind(_read_switch, lambda on, unit: _("yes") if on else _("no"))
PATTERN = ValueKind(_read_pattern)
SHARE = ValueKind(_read_share, lambda share, unit: decimal(share, 8))
CUT_COSTS = ValueKind(_read_cut_costs, lambda costs, unit: "/".join(decimal(c, 8) for c in costs))
