"""Exact lengths, and how they are written back.

A length is an integer number of ticks. A tick is the coarsest step that divides 0.001 mm, 0.0001
in, 1/3 in and 1/256 in, and the largest job allowed still sums within 64 bits.
"""

from fractions import Fraction
from functools import lru_cache

from cutapp.i18n import decimal_mark
from cutapp.order.display import style

MM = 2_400_000
CM = 10 * MM
METRE = 1000 * MM
INCH = 254 * MM // 10
FOOT = 12 * INCH

UNITS = {"mm": MM, "cm": CM, "m": METRE, "in": INCH}
# Feet are no unit for a list, but a length may name them.
TICKS = UNITS | {"ft": FOOT}
# What marks are rounded to. The first is a tape's, and the others are for bars too full for that.
INCH_STEPS = (INCH // 16, INCH // 32, INCH // 64, INCH // 1000)
METRIC_STEPS = (MM // 2, MM // 10)


def as_number(length: int | Fraction, unit: str) -> int | float:
    """The length in `unit`, for JSON and spreadsheets."""
    whole, part = divmod(length, UNITS[unit])
    return float(length / UNITS[unit]) if part else int(whole)


def plain(value: int | Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)


def decimal(value: int | Fraction, places: int, *, pad: bool = False) -> str:
    """`value` rounded to `places` decimals, with trailing zeros only if `pad`."""
    whole, part = divmod(round(abs(value) * 10**places), 10**places)
    digits = f"{part:0{places}d}" if pad else f"{part:0{places}d}".rstrip("0")
    return ("-" if value < 0 else "") + (
        f"{whole}{decimal_mark()}{digits}" if digits else str(whole)
    )


def figure(length: int, unit: str) -> str:
    """The length in `unit`, without the unit: `180.5`, or `10 1/2` in inches."""
    return _figure(length, unit, decimal_mark())


@lru_cache(maxsize=4096)
def _figure(length: int, unit: str, _mark: str) -> str:
    """A page writes each length many times. The mark only keeps the languages apart."""
    value = Fraction(length, UNITS[unit])
    if unit == "in" and value.denominator > 1 and 768 % value.denominator == 0:
        whole, part = divmod(value, 1)
        return f"{whole} {part}" if whole else str(part)
    return decimal(value, {"mm": 3, "cm": 4, "m": 6, "in": 4}[unit])


def feet_and_inches(length: int) -> str:
    """Like `20′`, `6′ 0 1/2″` or `10″`."""
    if length < FOOT:
        return f"{figure(length, 'in')}″"
    feet, rest = divmod(length, FOOT)
    if not rest:
        return f"{feet}′"
    inches = figure(rest, "in")
    if rest < INCH and "/" in inches:
        inches = f"0 {inches}"
    return f"{feet}′ {inches}″"


def in_feet(unit: str) -> bool:
    """Whether pieces are shown in feet and inches, which need no unit after them."""
    return unit == "in" and style().pieces_in_feet


def shown(length: int, unit: str, width: int = 0) -> str:
    """A piece or a mark in the shop's style, for where the unit goes without saying."""
    if in_feet(unit):
        return _sides_in_feet(length, width)
    return dimensions(length, width, unit)


def shown_unit(unit: str) -> str:
    """What is said beside figures from `shown`."""
    return "" if in_feet(unit) else unit


def measure(length: int, unit: str, width: int = 0) -> str:
    """A piece in the shop's style, with its unit."""
    return f"{shown(length, unit, width)} {shown_unit(unit)}".rstrip()


def stock_measure(length: int, unit: str, width: int = 0) -> str:
    """A bar or sheet as it is sold. Metric stock stays metric in a job of inches."""
    if unit != "in" or not style().stock_in_feet:
        return measure(length, unit, width)
    if length % (INCH // 16) and not length % MM and not width % MM:
        return measure(length, "mm" if width else "m", width)
    return _sides_in_feet(length, width)


def offcut_measure(length: int, unit: str, width: int = 0) -> str:
    return measure(on_tape(length, unit), unit, on_tape(width, unit))


def tape_steps(unit: str) -> tuple[int, ...]:
    """Coarsest first. There are none where figures are shown exactly."""
    if not style().taped:
        return ()
    return INCH_STEPS if unit == "in" else METRIC_STEPS


def on_tape(length: int, unit: str) -> int:
    """A leftover, rounded down so that it is never shorter than it is said to be."""
    steps = tape_steps(unit)
    return length - length % steps[0] if steps else length


def _sides_in_feet(length: int, width: int) -> str:
    sides = (length, width) if width else (length,)
    return " × ".join(map(feet_and_inches, sides))


def dimensions(length: int, width: int, unit: str) -> str:
    """A bar's length, or a sheet's length × width, without the unit."""
    return f"{figure(length, unit)} × {figure(width, unit)}" if width else figure(length, unit)


def area(amount: int, unit: str) -> str:
    side, name = (FOOT, "ft²") if unit == "in" else (METRE, "m²")
    return f"{decimal(Fraction(amount, side**2), 2)} {name}"


def total(length: int, unit: str) -> str:
    """A sum of lengths, in metres or feet once it is long."""
    if unit == "in" and length >= 10 * FOOT:
        return f"{decimal(Fraction(length, FOOT), 1)} ft"
    if unit != "in" and length >= METRE:
        return f"{decimal(Fraction(length, METRE), 2)} m"
    return measure(length, unit)


def taped_total(length: int, unit: str) -> str:
    """A sum of leftovers. One too short for a tape stays exact, rather than pass for nothing."""
    return total(on_tape(length, unit) or length, unit)


def typed(length: int, unit: str) -> str:
    """The length as list text that reads back to exactly the same length in a job of `unit`."""
    if unit == "in" and length % (INCH // 768) and length % (INCH // 10_000):
        return typed(length, "mm") + "mm"
    if unit != "in" and length % (MM // 1000):
        return figure(length, "in") + '"'
    return unmistakable(figure(length, unit)) if unit in ("mm", "cm") else figure(length, unit)


def unmistakable(number: str) -> str:
    """A fourth decimal tells the reader that the mark is not one for thousands."""
    return number + "0" if number[-4:-3] in (".", ",") else number
