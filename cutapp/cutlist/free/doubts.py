"""Where the reading of a free line is unsure. Doubts must stay rare, or nobody reads them."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from cutapp.cutlist.free.choices import Choices
from cutapp.cutlist.free.decoder import angles_of, is_on_its_line, is_saved, may_end_in_a_count
from cutapp.cutlist.free.entries import Entry, Said
from cutapp.cutlist.free.labeller import Label, Labelled
from cutapp.cutlist.free.spoken import quantity_text
from cutapp.cutlist.free.tokens import tokenize
from cutapp.cutlist.plain import pieces
from cutapp.cutlist.plain.grammar import PIECE, PieceText, piece_text
from cutapp.i18n import gettext as _
from cutapp.order import saw_scale
from cutapp.order.angles import Ends
from cutapp.order.lengths import CM, TICKS
from cutapp.order.model import Catalogue
from cutapp.order.numbers import rough
from cutapp.order.problems import Mend, excerpt
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

# The least chance of a number's part, and of a line's naming a profile or not, that is not doubted.
SURE_OF_A_NUMBER = 0.85
SURE_OF_A_PROFILE = 0.85
SHORTEST_USUAL = 3 * CM
_TWO_SIDES = re.compile(r"[0-9][0-9.,]+ ?(?:[cm]?m ?)?[x×] ?[0-9][0-9.,]+", re.IGNORECASE)


class Query(NamedTuple):
    """The first mend is the reading that was taken."""

    message: str
    mends: list[Mend | None]


class Place(NamedTuple):
    """How many lines of pieces stand before a line, and after it."""

    before: int
    after: int
    # Whether some of those have its shape, and whether all give their quantities.
    like_pieces: bool
    others_counted: bool
    # Whether several profiles were named above it.
    after_several: bool

    @property
    def between(self) -> bool:
        return bool(self.before and self.after)

    @property
    def alone(self) -> bool:
        return not (self.before or self.after)


@dataclass(frozen=True)
class Doubter:
    line: Labelled
    said: Said
    choices: Choices
    place: Place
    catalogue: Catalogue

    def query(self) -> Query | None:
        asks = (
            self._unread,
            self._correction,
            self._sets,
            self._profile_or_label,
            self._missing_quantity,
            self._count_in_label,
            self._two_bare_numbers,
            self._unlikely_piece,
            self._odd_one_out,
            self._unnamed_offcut,
            self._lone_colour,
            self._lone_angle,
            self._unsure_number,
            self._unsure_heading,
            self._opening,
        )
        return next(filter(None, (ask() for ask in asks)), None)

    @property
    def _cut(self) -> list[Entry]:
        return self.said.of_kind(Label.LENGTH)

    @property
    def _sizes(self) -> list[PieceText]:
        lines = (line for line in self.choices.lines if line.key == PIECE)
        return [parts for line in lines if (parts := piece_text(line.text))]

    def _asking(self, message: str, *others: Mend | None, text: str = "") -> Query:
        said = message % {"text": excerpt(text or self.line.text)}
        return Query(said, [self.choices.as_read(), *(others or self.choices.all()[:3])])

    def _either(self, other: Mend | None) -> Query | None:
        likely = self.choices.of_pieces(self._sizes)
        if not (likely and other):
            return None
        return Query(pieces.either(self.line.text, likely, other), [likely, other])

    def _unread(self) -> Query | None:
        if self.said.unreadable:
            message = _("“%(text)s” could not be read, and was left out. Write a piece like 4*180.")
            return self._asking(message, text=self.said.unreadable[0])
        if self.said.spare_counts:
            message = _("“%(text)s” has a quantity with no length. Write a piece like 4*180.")
            return self._asking(message)
        return None

    def _correction(self) -> Query | None:
        if not self.line.all(Label.CORRECTION):
            return None
        message = _("“%(text)s” seems to take something back. Mend the line that it means.")
        return self._asking(message, self.choices.as_note() if self._cut else None)

    def _sets(self) -> Query | None:
        sets = [quantity_text(self.line.of(span)) for span in self.line.all(Label.SETS)]
        if not (sets and sets[0].isdigit()):
            return None
        if is_on_its_line(self.line):
            counted = [each for each in self._sizes if each.quantity.isdigit()]
            more = [
                each._replace(quantity=str(int(each.quantity) * int(sets[0]))) for each in counted
            ]
            return self._either(self.choices.of_pieces(more))
        cued = any(
            token.kind in ("sets", "each") or token.text in words("repeating")
            for token in tokenize(self.line.text)
        )
        if cued and not (self._cut or self.place.between):
            return None
        message = _("“%(text)s” was taken to multiply the pieces from there on.")
        return self._asking(message, self.choices.of_pieces(self._sizes) or self.choices.as_note())

    def _profile_or_label(self) -> Query | None:
        """`aro 2x1200`, where the shop has no profile of that name."""
        if not self._cut or self.place.alone:
            return None
        first = self._cut[0]
        if first.material and _is_mere_words(first.material.profile):
            if is_saved(first.material, self.catalogue):
                return None
            message = _(
                "“%(text)s” was taken as a profile, with bars of its own. Or is it a label?"
            )
            label = self.choices.as_pieces()
            other = label and Mend(_("It is a label"), label.text)
            return self._asking(message, other, text=first.material.profile)
        leads = any(span.start < first.start for span in self.line.all(Label.NAME))
        if leads and fold(first.label) in words("frame_members") and not first.material:
            message = _(
                "“%(text)s” was taken as a label. Or is it a profile, with bars of its own?"
            )
            return self._asking(message, self.choices.as_profile(), text=first.label)
        return None

    def _missing_quantity(self) -> Query | None:
        """In `4x 820 + 560`, the 4 may count both."""
        cut = self._cut
        if all(each.quantity for each in cut) or not any(each.quantity for each in cut):
            return None
        if not cut[0].quantity or cut[0].start == cut[0].size_at:
            return self._asking(_("“%(text)s” has a length with no quantity, so one is cut."))
        sizes = self._sizes
        for at, entry in enumerate(cut[: len(sizes)]):
            if not entry.quantity:
                sizes[at] = sizes[at]._replace(quantity=sizes[at - 1].quantity)
        return self._either(self.choices.of_pieces(sizes)) if sizes != self._sizes else None

    def _count_in_label(self) -> Query | None:
        """Like `180 top 4`."""
        if len(self._cut) != 1 or self._cut[0].quantity or len(self._sizes) != 1:
            return None
        if not may_end_in_a_count(self._cut[0].label):
            return None
        name, _space, last = self._cut[0].label.rpartition(" ")
        counted = self._sizes[0]._replace(quantity=last, label=name)
        return self._either(self.choices.of_pieces([counted]))

    def _two_bare_numbers(self) -> Query | None:
        found = re.fullmatch(r"([0-9]+) ?([xX× ]) ?([0-9]+)", self.line.text)
        if not found or not self._cut:
            return None
        first, second = found[1], found[3]
        if len(self._cut) == 2:
            return self._either(self.choices.of_pieces([PieceText(first, second)]))
        count, length = int(self._cut[0].quantity or 1), rough(self._cut[0].length).value
        if count >= 50 and count / 4 < length < count * 4:
            return self._either(
                self.choices.of_pieces([PieceText("2", first), PieceText("2", second)])
            )
        alone = self.place.alone and self._cut[0].start == self._cut[0].size_at
        if alone and count * TICKS[self.choices.unit] >= pieces.SLIVER:
            return self._either(self.choices.swapped())
        return None

    def _unlikely_piece(self) -> Query | None:
        for size in self._sizes:
            value, unit = rough(size.length)
            ticks = value * TICKS[unit or self.choices.unit]
            many = size.quantity.isdigit() and int(size.quantity) >= pieces.MANY
            if many or (ticks < SHORTEST_USUAL and not unit):
                message = _("“%(text)s” gives an unusual piece. Check its quantity and its length.")
                return self._asking(message)
        return None

    def _odd_one_out(self) -> Query | None:
        """A note that looks like its list's pieces, or a piece that looks like a note."""
        tokens = tokenize(self.line.text)
        if not self.line.spans and self.place.like_pieces and any(t.is_number for t in tokens):
            return self._asking(_("“%(text)s” was taken as a note, though it looks like pieces."))
        uncounted = self._cut and not any(each.quantity for each in self._cut)
        if uncounted and self.place.others_counted and any(t.kind == "word" for t in tokens):
            return self._asking(_("“%(text)s” has a length with no quantity, so one is cut."))
        return None

    def _unnamed_offcut(self) -> Query | None:
        """At the end of a list of several profiles, a sentence may mean any of them."""
        wordy = sum(token.kind == "word" for token in tokenize(self.line.text)) > 1
        last = self.place.after_several and not self.place.after
        if not (self.said.of_kind(Label.OFFCUT) and wordy and last) or self.said.materials:
            return None
        return self._asking(_("“%(text)s” was taken to be of the last profile above it."), None)

    def _lone_colour(self) -> Query | None:
        if [span.label for span in self.line.spans] != [Label.COLOUR] or not self.place.between:
            return None
        if not any(line.key == "ref" for line in self.choices.lines):
            return None
        message = _("“%(text)s” was taken to start another profile, with bars of its own.")
        return self._asking(message, self.choices.as_note())

    def _unsure_number(self) -> Query | None:
        if self.line.sure >= SURE_OF_A_NUMBER:
            return None
        return self._asking(_("“%(text)s” could be read in another way."))

    def _unsure_heading(self) -> Query | None:
        """It matters only where there are other pieces, with which its own would share bars."""
        named = bool(self.line.all(Label.PROFILE))
        chance = self.line.names_profile if named else 1 - self.line.names_profile
        heads_some = self.place.after or self._cut
        if chance >= SURE_OF_A_PROFILE or not (self.place.before and heads_some):
            return None
        if named:
            message = _("“%(text)s” was taken to start another profile, with bars of its own.")
            return self._asking(
                message, self.choices.as_pieces() if self._cut else self.choices.as_note()
            )
        if self._cut:
            message = _("“%(text)s” was taken to share bars with the pieces above.")
        else:
            message = _(
                "“%(text)s” was taken as a note, so the pieces below it share bars with "
                "those above."
            )
        return self._asking(message, self.choices.as_profile())

    def _opening(self) -> Query | None:
        """Above some pieces, it is only their title."""
        if self.line.spans or self.place.after or not _TWO_SIDES.search(self.line.text):
            return None
        message = _(
            "“%(text)s” looks like a width and a height. "
            "Write each piece of the frame as quantity*length, like 2*120, 2*100."
        )
        return self._asking(message, None)

    def _lone_angle(self) -> Query | None:
        """It may be counted from the edge or from square, and its ends may lie in three ways."""
        first = next(filter(_has_open_shape, self._cut), None)
        if not first or len(self._sizes) != len(self._cut):
            return None
        scales = [first.from_square, True] if _has_open_scale(first) else [first.from_square]
        mends = [
            self._shaped(first, ends, from_square=from_square)
            for from_square in scales
            for ends in ([first.ends] if first.ends else Ends)
        ]
        return Query(_("Which shape is it? It was read as the first."), mends)

    def _shaped(self, first: Entry, ends: Ends, *, from_square: bool) -> Mend | None:
        """What is said of the `first` open shape settles all that the line leaves open."""
        sizes = self._sizes
        for at, entry in enumerate(self._cut):
            if _has_open_shape(entry):
                counted = entry.from_square or from_square
                meant = replace(entry, ends=entry.ends or ends, from_square=counted)
                sizes[at] = sizes[at]._replace(angles=angles_of(meant))
        names = {Ends.BOTH: _("both ends"), Ends.PARALLEL: _("parallel"), Ends.ONE: _("one end")}
        angle = f"{first.angles[0]}°"
        if from_square:
            angle = saw_scale.from_square(angle)
        elif _has_open_scale(first):
            angle = _("%(angle)s to the edge") % {"angle": angle}
        mend = self.choices.of_pieces(sizes)
        return mend and Mend(f"{angle}, {names[ends]}", mend.text)


def _lone_slope(entry: Entry) -> float:
    """The one angle that is given, or 0 if there are two or it is square."""
    if len(entry.angles) != 1 or entry.width:
        return 0
    angle = abs(float(entry.angles[0].replace(",", ".")))
    return 0 if angle == 90 else angle


def _has_open_scale(entry: Entry) -> bool:
    return not entry.from_square and _lone_slope(entry) != 45 and 0 < _lone_slope(entry) < 90


def _has_open_shape(entry: Entry) -> bool:
    return _has_open_scale(entry) or bool(_lone_slope(entry) and not entry.ends)


def _is_mere_words(name: str) -> bool:
    tokens = tokenize(name)
    kinds = {"sections", "sheets", "bars"}
    return bool(tokens) and not any(token.is_number or token.kind in kinds for token in tokens)


def unused_numbers(line: Labelled) -> list[str]:
    """Those that have no part in the order, with the signs between them: `12/03`, `40x40`."""
    runs: list[list[int]] = []
    spans = iter(line.spans)
    span = next(spans, None)
    for token in tokenize(line.text):
        while span and span.end <= token.start:
            span = next(spans, None)
        digits = token.text[0].isdigit()
        if not digits or (span and span.start < token.end):
            continue
        if runs and token.start - runs[-1][1] <= 1:
            runs[-1][1] = token.end
        else:
            runs.append([token.start, token.end])
    return [line.text[start:end] for start, end in runs]
