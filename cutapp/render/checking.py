"""What was understood of a list, for the user to check and mend, as the templates read it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from cutapp.cutlist import mending
from cutapp.cutlist.readback import LineReading, ReadBack, Role
from cutapp.order.problems import Doubt, Problem, doubts_among
from cutapp.render.readings import DOUBTED, Button, buttons, kind_of, list_scale

# Beyond these, only the lines that need a look are shown.
MOST_LINES = 1000
MOST_CHARACTERS = 300
# A longer list does not fit a screen, so it gets links to the lines that need a look.
SCREENFUL = 15

P = TypeVar("P", bound=Problem)


class Question(NamedTuple):
    message: str
    buttons: list[Button]


class Entry(NamedTuple):
    """One line. `buttons` has the mends that its `questions` do not offer already."""

    number: int
    kind: str
    typed: str
    said: list[str]
    unused: list[str]
    questions: list[Question]
    buttons: list[Button]


class Part(NamedTuple):
    """The lines of one material. It has a `heading` unless one of them serves as that."""

    heading: str
    entries: list[Entry]


@dataclass(frozen=True)
class Checking:
    parts: list[Part]
    # The lines of a long list that have no entry.
    unshown: int
    # Whether the entries are the lines in the box, which can be mended.
    mendable: bool
    # Which angle is square, if one could be misread.
    scale: str = ""

    @property
    def entries(self) -> list[Entry]:
        return [entry for part in self.parts for entry in part.entries]

    @property
    def is_long(self) -> bool:
        return len(self.entries) > SCREENFUL

    @property
    def refused(self) -> list[int]:
        return sorted(entry.number for entry in self.entries if entry.kind == Role.REFUSED)

    @property
    def doubted(self) -> list[int]:
        return sorted(entry.number for entry in self.entries if entry.kind == DOUBTED)

    @property
    def unused(self) -> list[int]:
        return sorted(entry.number for entry in self.entries if entry.unused)

    def unsaid(self, problems: Iterable[P]) -> tuple[P, ...]:
        """Those that no entry asks about."""
        asked = {entry.number for entry in self.entries if entry.questions}
        return tuple(problem for problem in problems if problem.line not in asked)


def every_line(text: str, back: ReadBack, *, mendable: bool = True) -> Checking:
    shown = [*back.lines[:MOST_LINES], *filter(_needs_a_look, back.lines[MOST_LINES:])]
    shown = shown[: 2 * MOST_LINES]
    parts = _parts(shown, mending.fingerprint(text) if mendable else "")
    scale = list_scale(back.order.groups) if back.order else ""
    return Checking(parts, len(back.lines) - len(shown), mendable, scale)


def left_out(text: str, back: ReadBack) -> Checking | None:
    """For a plain list, whose other lines need no checking."""
    lines = [line for line in back.lines if line.role is Role.REFUSED]
    return Checking(_parts(lines, mending.fingerprint(text)), 0, True) if lines else None


def _needs_a_look(line: LineReading) -> bool:
    return bool(line.unused) or kind_of(line) in (Role.REFUSED, DOUBTED)


def _parts(lines: Iterable[LineReading], made_for: str) -> list[Part]:
    by_material = defaultdict(list)
    for line in lines:
        by_material[line.material].append(line)
    return [
        Part(
            "" if own[0].role is Role.PROFILE else material,
            [_entry(line, made_for) for line in own],
        )
        for material, own in by_material.items()
    ]


def _entry(line: LineReading, made_for: str) -> Entry:
    typed = line.typed[:MOST_CHARACTERS] + "…" * (len(line.typed) > MOST_CHARACTERS)
    said = line.said.split(" + ") if line.said else []
    if not made_for:
        return Entry(line.number, line.role, "", said, [], [], [])
    doubts = doubts_among(line.problems)
    questions = [Question(doubt.message, buttons(made_for, doubt)) for doubt in doubts]
    if line.role is Role.REFUSED:
        questions = questions or [Question(problem.message, []) for problem in line.problems]
    offered = {mend.text for doubt in doubts for mend in doubt.mends}
    others = tuple(mend for mend in line.mends if mend.text not in offered)
    mends = buttons(made_for, Doubt(line.number, "", others))
    return Entry(line.number, kind_of(line), typed, said, line.unused, questions, mends)
