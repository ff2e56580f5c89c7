"""Which of an entry's two numbers is the quantity. Units and words tell first; then the bar and the
other lines.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from cutapp.cutlist.grammar.phrases import MOST_USUAL_COUNT, Link, Mark, Phrase
from cutapp.cutlist.grammar.tokens import Kind, Token
from cutapp.order.lengths import CM, FOOT, INCH, METRE, MM, UNITS

# Nobody saws pieces as short as a sliver, and few as short as a stub.
SLIVER = 26 * MM
STUB = 30 * CM
# More pieces than this of one size is rare, and more likely a length.
MANY = 300
OPENING_SIDES = (30 * CM, 4 * METRE)


class Sense(Enum):
    COUNT_FIRST = auto()
    LENGTH_FIRST = auto()
    TWO_LENGTHS = auto()
    OPENING = auto()


class Verdict(NamedTuple):
    """With an `other` reading, the entry is in doubt."""

    likely: Sense
    other: Sense | None = None


@dataclass(frozen=True)
class Habit:
    """How many entries of the list plainly put the quantity first, and how many seem to put the
    length first.
    """

    count_first: int = 0
    length_first: int = 0
    # Every entry ends in the same number, as sheets of one thickness would.
    one_last_number: bool = False


@dataclass(frozen=True)
class Context:
    """What is known around a line. `bar` is the longest stock."""

    unit: str
    bar: int = 14 * METRE
    habit: Habit = Habit()
    sheets: bool = False
    unit_stated: bool = True

    def length(self, number: Token) -> float:
        return number.value * (FOOT if number.unit == "ft" else UNITS[number.unit or self.unit])


def _told(phrase: Phrase) -> Sense | None:
    """What units and words say, if they say anything."""
    first, second = phrase.numbers
    if first.whole is None:
        return Sense.LENGTH_FIRST if second.whole is not None else Sense.TWO_LENGTHS
    if second.whole is None or first.kind is Kind.COUNT:
        return Sense.COUNT_FIRST
    if second.kind is Kind.COUNT:
        return Sense.LENGTH_FIRST
    if phrase.link is Link.STAR:
        return None
    first_mark, second_mark = phrase.marks
    if first_mark is Mark.SAID and second_mark is not Mark.SAID:
        return Sense.COUNT_FIRST
    if second.whole < first.whole:
        return Sense.LENGTH_FIRST if second_mark else None
    bracketed = (
        second_mark
        and phrase.between
        and phrase.between[-1].kind is Kind.OPEN
        and second.whole <= 30
    )
    led = any(token.kind is Kind.COUNT_LEAD for token in phrase.between)
    if (
        ((second_mark is Mark.SAID and (led or second.whole <= 50)) or bracketed)
        and first.whole >= 10
        and phrase.link is not Link.TIMES
    ):
        return Sense.LENGTH_FIRST
    return Sense.COUNT_FIRST if first_mark or phrase.link is Link.NAMED else None


def _is_round_lot(number: Token) -> bool:
    """Pickets and spacers come in round hundreds, and little is measured as 200 inches."""
    return number.value % 50 == 0 or number.value > 144


def _seems_swapped(phrase: Phrase, context: Context) -> bool:
    """Very many of something very short, where a few of something long would fit the bar."""
    first, second = phrase.numbers
    if not 20 * CM <= context.length(first) <= context.bar:
        return False
    if first.value >= MANY:
        return second.value <= MOST_USUAL_COUNT and context.length(second) <= STUB
    if context.unit == "in" and _is_round_lot(first) and context.length(second) >= 3 * INCH:
        return False
    return first.value > 4 * second.value and second.value <= 30 and context.length(second) <= STUB


def _seems_two_lengths(phrase: Phrase, context: Context, count: Token, length: Token) -> bool:
    unit = length.unit if length.unit in UNITS else context.unit
    sides = count.value * UNITS[unit], context.length(length)
    if not OPENING_SIDES[0] <= min(sides) or sides[0] > context.bar:
        return False
    if phrase.link is Link.STAR:
        return count.value >= 2 * MANY and not length.unit and not context.habit.count_first
    if count.value >= MANY:
        return True
    usual = 30 if unit == "in" else 50
    loose = phrase.link in (Link.TIMES, Link.SPACED)
    return (
        loose
        and count.value >= usual
        and max(sides) <= OPENING_SIDES[1]
        and not context.habit.count_first
    )


def _two_lengths(phrase: Phrase, counted: Sense, count: Token) -> Verdict:
    if phrase.link in (Link.STAR, Link.TIMES):
        return Verdict(counted, Sense.OPENING)
    if count.value > 2 * MANY or (count.value >= MANY and count.value % 100):
        return Verdict(Sense.TWO_LENGTHS, counted)
    return Verdict(counted, Sense.TWO_LENGTHS)


def _by_size(phrase: Phrase, context: Context) -> Verdict:
    """Two bare whole numbers."""
    first, second = phrase.numbers
    habit = context.habit
    sliver = context.length(second) < SLIVER
    if not _seems_swapped(phrase, context):
        if _seems_two_lengths(phrase, context, first, second):
            return _two_lengths(phrase, Sense.COUNT_FIRST, first)
        swappable = context.length(first) >= 10 * CM and phrase.link in (
            Link.TIMES,
            Link.LOOSE,
            Link.SPACED,
        )
        if swappable and habit.length_first > habit.count_first:
            if first.value > second.value:
                return Verdict(
                    Sense.LENGTH_FIRST, Sense.COUNT_FIRST if habit.length_first < 2 else None
                )
            return Verdict(Sense.COUNT_FIRST, Sense.LENGTH_FIRST)
        unproven = habit.length_first or not habit.count_first
        if (
            swappable
            and unproven
            and first.value > max(24, second.value)
            and not _is_round_lot(first)
        ):
            return Verdict(Sense.COUNT_FIRST, Sense.LENGTH_FIRST)
        return Verdict(Sense.COUNT_FIRST)
    if phrase.link is Link.STAR:
        trusted = habit.count_first > habit.length_first and context.length(second) >= 10 * CM
        return Verdict(Sense.COUNT_FIRST, None if trusted else Sense.LENGTH_FIRST)
    if sliver or (habit.length_first > 1 and not habit.count_first):
        return Verdict(Sense.LENGTH_FIRST)
    if habit.count_first and first.value < MANY and context.length(second) >= 5 * CM:
        return Verdict(Sense.COUNT_FIRST, Sense.LENGTH_FIRST)
    return Verdict(Sense.LENGTH_FIRST, Sense.COUNT_FIRST)


def sense_of(phrase: Phrase, context: Context) -> Verdict:
    told = _told(phrase)
    if told is None:
        return _by_size(phrase, context)
    if told is Sense.TWO_LENGTHS:
        tight = phrase.link in (Link.STAR, Link.TIMES)
        return Verdict(Sense.OPENING) if tight else Verdict(told, Sense.OPENING)
    place = 0 if told is Sense.COUNT_FIRST else 1
    count = phrase.numbers[place]
    length = phrase.numbers[1 - place]
    if phrase.marks[place] or count.kind is Kind.COUNT or context.sheets:
        return Verdict(told)
    if _seems_two_lengths(phrase, context, count, length):
        return _two_lengths(phrase, told, count)
    if told is Sense.LENGTH_FIRST and count.value > (
        30 if phrase.link is Link.SPACED else MOST_USUAL_COUNT
    ):
        return Verdict(told, Sense.TWO_LENGTHS)
    return Verdict(told)


def habit_of(entries: Iterable[tuple[Phrase, Context]]) -> Habit:
    count_first = length_first = 0
    last_numbers = set()
    for phrase, context in entries:
        if len(phrase.numbers) < 2:
            continue
        first, second = phrase.numbers
        last_numbers.add(second.text)
        told = _told(phrase)
        if told is Sense.LENGTH_FIRST or (told is None and _seems_swapped(phrase, context)):
            length_first += 1
        elif first.value < 30 and (
            told is Sense.COUNT_FIRST or (told is None and first.value < second.value)
        ):
            count_first += 1
    return Habit(count_first, length_first, len(last_numbers) == 1)
