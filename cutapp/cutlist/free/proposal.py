"""The way in: from a free list to the plain lines that it most likely means, with their doubts."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cutapp.cutlist.free.choices import Choices
from cutapp.cutlist.free.decoder import Decoded, decode
from cutapp.cutlist.free.doubts import Doubter, Place, unused_numbers
from cutapp.cutlist.free.features import shape
from cutapp.cutlist.free.labeller import Labelled, label
from cutapp.cutlist.free.sense import Sense
from cutapp.cutlist.plain import pieces
from cutapp.cutlist.plain.grammar import FREE, NOTE, PIECE, Fit, Line, piece_text
from cutapp.cutlist.plain.units import Guess
from cutapp.order import limits
from cutapp.order.model import Defaults
from cutapp.order.problems import Doubt


@dataclass(frozen=True)
class Proposal:
    """`typed` is the list as the grammar found it, and `lines` what is to be assembled."""

    typed: Sequence[Line]
    lines: list[Line]
    guess: Guess | None = None
    doubts: tuple[Doubt, ...] = ()
    labelled: dict[int, Labelled] = field(default_factory=dict)
    free: bool = False

    @cached_property
    def by_number(self) -> dict[int, list[Line]]:
        return _by_number(self.lines)

    def unused_on(self, number: int) -> list[str]:
        return unused_numbers(self.labelled[number]) if number in self.labelled else []


def _by_number(lines: Sequence[Line]) -> dict[int, list[Line]]:
    by_number = defaultdict(list)
    for line in lines:
        by_number[line.number].append(line)
    return by_number


def propose(typed: Sequence[Line], defaults: Defaults) -> Proposal:
    typed = [_as_free(line) if re.match("#[0-9]", line.written) else line for line in typed]
    texts = _texts(typed)
    labelling = label(tuple(texts.values()))
    labelled = dict(zip(texts, labelling.lines, strict=True))
    decoded = decode(typed, labelled, defaults.catalogue)
    sense = Sense(decoded.lines, labelling.units, defaults, decoded.in_feet)
    wholes = {
        number: "\n".join(line.written for line in lines)
        for number, lines in _by_number(sense.lines).items()
    }
    lines = [line._replace(whole=wholes[line.number]) for line in sense.lines]
    doubts = _doubts(typed, labelled, decoded, sense, defaults)
    first_doubts = tuple(
        doubt for doubt, _at in zip(doubts, range(limits.ERRORS_SHOWN), strict=False)
    )
    read = {number: labelled[number] for number in decoded.said}
    return Proposal(typed, lines, sense.guess, first_doubts, read, free=True)


def _as_free(line: Line) -> Line:
    """Among free text, `#4 rebar` is no note."""
    return line._replace(key=FREE, text=line.written, fit=Fit.LOOSE)


def _texts(typed: Sequence[Line]) -> dict[int, str]:
    """What the model reads, by line number: each line without its note, and one blank for a gap."""
    texts: dict[int, str] = {}
    for line in typed:
        if texts:
            texts.setdefault(line.number - 1, "")
        texts[line.number] = line.said
    return texts


def _doubts(
    typed: Sequence[Line],
    labelled: dict[int, Labelled],
    decoded: Decoded,
    sense: Sense,
    defaults: Defaults,
) -> Iterator[Doubt]:
    by_number = _by_number(sense.lines)
    cut = {line.number for line in sense.lines if line.key == PIECE}
    shapes = {shape(labelled[number].text) for number in cut}
    uncounted = {
        n
        for n, said in decoded.said.items()
        if n in cut and not any(each.quantity for each in said.entries)
    }
    refs = [line.number for line in sense.lines if line.key == "ref"]
    second_ref = refs[1] if len(refs) > 1 else math.inf
    before = 0
    for line in typed:
        number = line.number
        if line.key == NOTE:
            continue
        choices = Choices(line.written, by_number[number], sense.unit_at(number))
        after = len(cut) - before - (number in cut)
        place = Place(
            before,
            after,
            shape(line.said) in shapes,
            len(cut) > 1 and uncounted <= {number},
            number > second_ref,
        )
        before += number in cut
        if other := sense.others.get(number):
            sizes = (piece_text(each.text) for each in choices.lines if each.key == PIECE)
            likely = choices.of_pieces(list(filter(None, sizes)))
            unlikely = choices.of_pieces(other)
            if likely and unlikely:
                yield Doubt(number, pieces.either(line.said, likely, unlikely), (likely, unlikely))
        elif number in decoded.said:
            doubter = Doubter(
                labelled[number], decoded.said[number], choices, place, defaults.catalogue
            )
            if query := doubter.query():
                mends = {mend.text: mend for mend in reversed(query.mends) if mend}
                kept = (mend for mend in query.mends if mend and mends[mend.text] is mend)
                yield Doubt(number, query.message, tuple(kept))
