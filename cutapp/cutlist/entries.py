"""Lines of pieces. Every number on one is read, or raises a question, or has the line refused."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.grammar import refusals
from cutapp.cutlist.grammar.labels import Stray, surroundings
from cutapp.cutlist.grammar.phrases import Link, Phrase, is_plural, phrases
from cutapp.cutlist.grammar.sense import Context, Sense, Verdict, sense_of
from cutapp.cutlist.grammar.tokens import Kind, Token
from cutapp.i18n import gettext as _
from cutapp.order.angles import angles_in, angles_text
from cutapp.order.lengths import CM, METRE, MM, UNITS, dimensions, in_feet, measure, typed
from cutapp.order.model import SQUARE, Angles, Piece
from cutapp.order.names import check_name
from cutapp.order.numbers import read_quantity, read_sides, read_size
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import fold, spell_fractions
from cutapp.order.vocabulary import words

_JAMMED = re.compile(r"(?<=[0-9]),(?=[0-9]{1,12} ?[x*×] ?[0-9])", re.IGNORECASE)
_JAMMED_HEAD = re.compile(r"[0-9]+ ?[x*×] ?[0-9x*×.,]+", re.IGNORECASE)


class Choice(NamedTuple):
    """One reading of an entry. `text` is what to type for it."""

    title: str
    text: str


@dataclass
class Entry:
    """What one phrase was read as. With a `question` it is in doubt, and `choices` are its
    readings.
    """

    start: int
    end: int
    pieces: list[Piece]
    question: str = ""
    choices: list[Choice] = field(default_factory=list)


def part_jammed(line: str) -> str:
    """Put the missing space into `2x315,4x200`, leaving labels and `2,5x180` alone."""
    head = _JAMMED_HEAD.match(line) if "," in line else None
    return _JAMMED.sub(", ", head[0]) + line[head.end() :] if head else line


def prepared(line: str, *, sheets: bool) -> str:
    """The text to which the places of a line's entries refer."""
    line = spell_fractions(line)
    return line if sheets else part_jammed(line)


def read_entries(line: str, context: Context, *, numbered: bool = False) -> Iterator[Entry]:
    """`line` must be `prepared`."""
    found = phrases(line, context.unit == "in", context.sheets)
    if listed := _count_and_length(found, line, context):
        yield listed
        return
    for phrase in found:
        yield _EntryReader(phrase, line, context, numbered).read()


def said(piece: Piece, unit: str) -> str:
    """A piece as it is shown back: 12 × 72″."""
    quantity = f"{piece.count}–{piece.most}" if piece.most > piece.count else piece.count
    if in_feet(unit):
        return f"{quantity} × {measure(piece.length, unit, piece.width)}"
    suffix = "″" if unit == "in" else f" {unit}"
    return f"{quantity} × {dimensions(piece.length, piece.width, unit)}{suffix}"


def _written(piece: Piece, unit: str) -> str:
    """With its unit and its label in quotes, an entry raises no question."""
    quantity = f"{piece.count}..{piece.most}" if piece.most > piece.count else piece.count
    sides = [typed(side, unit) for side in (piece.length, piece.width) if side]
    suffix = '"' if unit == "in" else unit
    size = "x".join(side + suffix if side[-1].isdigit() else side for side in sides)
    label = piece.label
    if not all(word.isalpha() for word in label.split()) or label.lower().startswith(
        tuple(words("other_units"))
    ):
        label = '"' + label.replace('"', '""') + '"'
    return " ".join(
        filter(None, [f"{quantity}*{size}{'!' * piece.grain}", angles_text(piece.angles), label])
    )


def _choice(pieces: list[Piece], unit: str, title: str = "") -> Choice:
    title = title or " + ".join(said(piece, unit) for piece in pieces)
    return Choice(title, ", ".join(_written(piece, unit) for piece in pieces))


def _count_and_length(found: tuple[Phrase, ...], line: str, context: Context) -> Entry | None:
    """`4, 180` is two lengths by the syntax, but more likely a row of a table."""
    if (
        len(found) != 2
        or context.sheets
        or any(len(p.numbers) != 1 or p.before or p.after for p in found)
    ):
        return None
    small, large = sorted((phrase.numbers[0] for phrase in found), key=context.length)
    if (
        small.whole is None
        or not 0 < small.whole <= 30
        or context.length(large) < 4 * context.length(small)
    ):
        return None
    length = read_size(large.text, context.unit)
    counted = [Piece(length, small.whole, small.whole)]
    both = [Piece(read_size(phrase.numbers[0].text, context.unit), 1, 1) for phrase in found]
    if context.length(small) < 3 * CM:
        return Entry(0, len(line), counted)
    choices = [_choice(counted, context.unit), _choice(both, context.unit)]
    return Entry(0, len(line), counted, _either(line, choices), choices)


def _either(text: str, choices: list[Choice]) -> str:
    message = _("“%(text)s” was read as %(likely)s. Or is it %(other)s?")
    return message % {"text": excerpt(text), "likely": choices[0].title, "other": choices[1].title}


class _EntryReader:
    def __init__(self, phrase: Phrase, line: str, context: Context, numbered: bool) -> None:
        self.phrase = phrase
        self.context = context
        self.unit = context.unit
        self.text = line[phrase.start : phrase.end]
        refusals.check_shape(phrase, line, sheets=context.sheets)
        self.around = surroundings(phrase, line, numbered=numbered)
        self.entry = Entry(phrase.start, phrase.end, [])

    def read(self) -> Entry:
        if len(self.phrase.numbers) == 1:
            self._read_one_number()
        else:
            self._read_two_numbers(sense_of(self.phrase, self.context))
        for ask in (self._ask_about_strays, self._ask_about_angle, self._ask_about_size):
            if not self.entry.question:
                ask(self.entry.pieces[0])
        return self.entry

    def _ask(self, question: str, *choices: Choice) -> None:
        self.entry.question = question
        self.entry.choices = list(choices)

    def _ask_either(self, other: list[Piece]) -> None:
        choices = [_choice(self.entry.pieces, self.unit), _choice(other, self.unit)]
        self._ask(_either(self.text, choices), *choices)

    def _piece(self, count: Token | None, size: Token) -> Piece:
        if size.kind is Kind.COUNT:
            raise refusals.not_a_length(size.text)
        if size.sides:
            length, width = read_sides(size.sides[0], size.sides[1], self.unit)
        elif self.context.sheets:
            raise refusals.needs_two_sides()
        else:
            length = read_size(size.text, self.unit)
            width = 0
            refusals.check_words_after(size, self.phrase, self.unit)
        least, most = (1, 1) if count is None else read_quantity(count.quantity)
        return Piece(
            length,
            least,
            most,
            check_name(self.around.label),
            self._angles(),
            width,
            self.around.grain,
        )

    def _angles(self) -> Angles:
        if not self.around.angles:
            return SQUARE
        if self.context.sheets:
            raise Refusal(
                _(
                    "A piece of sheet is cut square. "
                    "Remove the angles, or put them in quotes as a label."
                )
            )
        first, *second = angles_in(self.around.angles)
        if second:
            return first, second[0]
        return first, Fraction(90) if self.around.ends == 1 else first

    def _read_one_number(self) -> None:
        (number,) = self.phrase.numbers
        refusals.check_lone_number(self.phrase, self.text, self.context)
        piece = self._piece(None, number)
        self.entry.pieces = [piece]
        if fold(piece.label) in words("offcuts") | words("bars") and not self.text.endswith('"'):
            name = _("Offcut") if fold(piece.label) in words("offcuts") else _("Stock")
            as_piece = _choice([piece], self.unit)
            as_stock = Choice(
                f"{name}: {measure(piece.length, self.unit)}", f"{name}: {number.text}"
            )
            self._ask(_either(self.text, [as_piece, as_stock]), as_piece, as_stock)
        elif (feet := re.fullmatch(r"(.*(?:'|[a-z])) - ([0-9]{1,2})", number.text)) and int(
            feet[2]
        ):
            self._read_feet_and_count(piece, read_size(feet[1], self.unit), int(feet[2]))
        elif (
            number.value < 120
            and self.phrase.after
            and self.phrase.after[0].text in words("sections")
        ):
            as_profile = Choice(_("It is a profile"), f"Ref:{self.text}")
            message = _("“%(text)s” was read as a piece. It could also be the name of a profile.")
            self._ask(
                message % {"text": excerpt(self.text)}, _choice([piece], self.unit), as_profile
            )
        if number.whole is None or self.entry.question:
            return
        counts_something = number.whole <= 30 and any(map(is_plural, self.phrase.after[:2]))
        if counts_something or (
            piece.length < 10 * CM and (self.phrase.before or number.whole < 10)
        ):
            message = _(
                "“%(text)s” was read as one piece of %(length)s. "
                "Is the number a quantity, or part of a name?"
            )
            values = {"text": excerpt(self.text), "length": measure(piece.length, self.unit)}
            self._ask(
                message % values,
                _choice([piece], self.unit),
                Choice(_("It is a note"), f"# {self.text}"),
            )

    def _read_feet_and_count(self, piece: Piece, feet: int, count: int) -> None:
        """In `8' - 6`, the 6 is inches or a quantity."""
        counted = [replace(piece, length=feet, count=count, most=count)]
        if count >= 12 or any(token.kind is Kind.EACH for token in self.phrase.after):
            self.entry.pieces = counted
        else:
            self._ask_either(counted)

    def _pieces_if(self, sense: Sense) -> list[Piece]:
        first, second = self.phrase.numbers
        if sense is Sense.COUNT_FIRST:
            return [self._piece(first, second)]
        if sense is Sense.LENGTH_FIRST:
            return [self._piece(second, first)]
        if self.phrase.after and all(token.kind is Kind.FIGURE for token in self.phrase.after):
            row = (*self.phrase.numbers, *self.phrase.after)
            return [Piece(read_size(size.text, self.unit), 1, 1) for size in row]
        shared = (
            second.unit
            if sense is Sense.OPENING and not first.unit and second.unit in UNITS
            else ""
        )
        sides = [
            self._piece(None, first._replace(text=first.text + shared)),
            self._piece(None, second),
        ]
        return (
            [replace(side, count=2, most=2) for side in sides] if sense is Sense.OPENING else sides
        )

    def _read_two_numbers(self, verdict: Verdict) -> None:
        refusals.check_pair(self.phrase, self.text, verdict, self.context)
        self.entry.pieces = self._pieces_if(verdict.likely)
        if verdict.other is Sense.OPENING:
            message = _(
                "“%(text)s” was read as %(likely)s. "
                "If it is an opening's width and height, list the pieces of its frame."
            )
            likely = _choice(self.entry.pieces, self.unit)
            frame = _choice(self._pieces_if(Sense.OPENING), self.unit)
            self._ask(message % {"text": excerpt(self.text), "likely": likely.title}, likely, frame)
        elif verdict.other:
            self._ask_either(self._pieces_if(verdict.other))
        elif (
            self.phrase.link is Link.LOOSE
            and self.phrase.before
            and self.phrase.before[-1].text in words("places")
        ):
            # Window 2 - 900
            name = f"{self.around.label} {self.phrase.numbers[0].text}"
            if verdict.likely is Sense.COUNT_FIRST:
                self._ask_either([replace(self.entry.pieces[0], count=1, most=1, label=name)])

    def _ask_about_strays(self, piece: Piece) -> None:
        stray = self.around.stray
        suspect = self.around.suspect
        if stray is None:
            return
        values = {"text": excerpt(suspect), "label": excerpt(piece.label)}
        as_label = _choice([piece], self.unit, _("It is a label"))
        rest = re.sub(rf"[(x ]*{re.escape(suspect)}[)x]*", " ", piece.label, count=1).strip(" -,:")
        plain = replace(piece, label=rest)
        if stray is Stray.UNIT:
            message = _(
                "“%(text)s” was read as a label. If it is a unit, write mm, cm, m, in or ft."
            )
            self._ask(
                message % values, as_label._replace(text=_quoted_label(as_label.text, piece.label))
            )
        elif stray in (Stray.SETS, Stray.QUANTITY):
            times = Token(Kind.COUNT, 0, 0, suspect.lower()).whole or 1
            more = replace(plain, count=piece.count * times, most=piece.most * times)
            message = _("“%(text)s” was read as part of the label. Does it multiply the quantity?")
            self._ask(message % values, as_label, _choice([more], self.unit))
        else:
            message = _("“%(label)s” was read as a label. Or is it more pieces?")
            name, _found, others = piece.label.partition(suspect)
            first = _written(replace(piece, label=name.strip(" -,:/")), self.unit)
            self._ask(
                message % values,
                as_label,
                Choice(_("It is more pieces"), f"{first}\n{suspect}{others}"),
            )

    def _ask_about_angle(self, piece: Piece) -> None:
        if not self.around.angles or self.around.ends or len(angles_in(self.around.angles)) > 1:
            return
        if piece.angles != SQUARE:
            one = replace(piece, angles=(piece.angles[0], Fraction(90)))
            self._ask(
                _("Only one angle is given, so it was used for both ends."),
                _choice([piece], self.unit, _("Both ends")),
                _choice([one], self.unit, _("One end")),
            )

    def _ask_about_size(self, piece: Piece) -> None:
        if self.context.sheets:
            self._ask_about_sheet(piece)
            return
        size = next((number for number in self.phrase.numbers if number.whole is None), None)
        if size is None or len(self.entry.pieces) > 1:
            return
        if self.unit != "in" and "/" in size.text and size.text[-1].isdigit() and size.unit == "in":
            message = _(
                "“%(size)s” was read in inches, as %(length)s. "
                "Write a decimal if you meant %(unit)s."
            )
            values = {
                "size": size.text,
                "length": measure(piece.length, self.unit),
                "unit": self.unit,
            }
            metric = replace(
                piece,
                length=piece.length
                * UNITS[self.unit]
                // UNITS["in"]
                // (MM // 1000)
                * (MM // 1000),
            )
            self._ask(message % values, _choice([piece], "in"), _choice([metric], self.unit))
        elif not size.unit and self.unit in ("mm", "cm"):
            self._ask_about_metres(piece)

    def _ask_about_metres(self, piece: Piece) -> None:
        """4x2,15 among centimetres."""
        metres = replace(piece, length=piece.length * METRE // UNITS[self.unit])
        tiny = piece.length < (CM if self.context.unit_stated else 7 * CM)
        if tiny and metres.length <= self.context.bar:
            if self.context.unit_stated:
                self._ask_either([metres])
            else:
                self.entry.pieces = [metres]
                self._ask_either([piece])

    def _ask_about_sheet(self, piece: Piece) -> None:
        first, *second = self.phrase.numbers
        if piece.label.endswith("!"):
            message = _("To keep the grain, the ! goes right after the size, like 600x400! door.")
            grained = replace(piece, label=piece.label[:-1].strip(), grain=True)
            quoted = _choice([piece], self.unit, _("It is a label"))
            if not self.text.endswith('"'):
                self._ask(message, _choice([grained], self.unit, _("Keep the grain")), quoted)
        elif second and first.sides and self.phrase.link is Link.TIMES and not self.phrase.marks[1]:
            if first.unit not in ("in", "ft") and (piece.count > 2 or second[0].unit):
                message = _("“%(text)s” was read as %(likely)s. Or is the last number a thickness?")
                likely = _choice([piece], self.unit)
                one = _choice([replace(piece, count=1, most=1)], self.unit)
                if self.context.habit.length_first < 2 or self.context.habit.one_last_number:
                    self._ask(
                        message % {"text": excerpt(self.text), "likely": likely.title}, likely, one
                    )
        elif second and piece.width < CM < piece.length and not second[0].unit:
            message = _(
                "These pieces are only %(width)s wide. "
                "The quantity comes first, and no thickness is needed: 4*600x400."
            )
            self._ask(
                message % {"width": measure(piece.width, self.unit)}, _choice([piece], self.unit)
            )
        elif (
            not second
            and first.sides[0].isdigit()
            and int(first.sides[0]) < 20
            and piece.length < 5 * CM
        ):
            message = _("This is one piece of %(size)s. With a quantity, write it like 4*600x400.")
            size = f"{dimensions(piece.length, piece.width, self.unit)} {self.unit}"
            self._ask(message % {"size": size}, _choice([piece], self.unit))


def _quoted_label(text: str, label: str) -> str:
    return text if text.endswith('"') else text.removesuffix(label) + f'"{label}"'
