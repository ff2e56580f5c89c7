"""A list as it was read, and its doubts, in the shape that the templates read."""

from dataclasses import dataclass
from typing import NamedTuple

from cutapp.cutlist import mending
from cutapp.cutlist.plain.pieces import shapes_in
from cutapp.cutlist.plain.values import small_unit
from cutapp.cutlist.readback import LineReading, ReadBack, Role
from cutapp.i18n import gettext as _
from cutapp.order.display import style
from cutapp.order.lengths import measure
from cutapp.order.model import Group, Origin
from cutapp.order.problems import Doubt, LeftOut, Mend, Problem, doubts_among, excerpt
from cutapp.order.saw_scale import scale_for
from cutapp.render import words
from cutapp.render.drawings.shapes import shape_picture

DOUBTED = "doubted"


class Row(NamedTuple):
    """One line of the list. `kind` is its role, unless it is doubted."""

    number: int
    kind: str
    said: str


class Flag(NamedTuple):
    """A refusal or a doubt, said in full under the list."""

    kind: str
    problem: Problem


@dataclass(frozen=True)
class Readings:
    """What is shown under the box while the list is typed."""

    rows: tuple[Row, ...] = ()
    flags: tuple[Flag, ...] = ()
    summary: str = ""
    # The blade in use, where the blade field has no say for any profile.
    blade: str = ""


def readings(back: ReadBack) -> Readings:
    rows = tuple(map(_row, back.lines))
    flags = _flags(back.general, refused=back.order is None)
    for line in back.lines:
        flags += _flags(line.problems, refused=line.role == Role.REFUSED)
    if not back.order:
        return Readings(rows, tuple(flags))
    groups = back.order.groups
    summary = " · ".join(filter(None, [words.ordered(groups), list_scale(groups)]))
    return Readings(rows, tuple(flags), summary, _blade_set_elsewhere(groups))


def list_scale(groups: tuple[Group, ...]) -> str:
    """For a saw that reads 0, each line says "from square" itself."""
    return scale_for(groups) if style().square else ""


def _blade_set_elsewhere(groups: tuple[Group, ...]) -> str:
    origins = {group.origin_of("kerf") for group in groups}
    if Origin.CONTROLS in origins:
        return ""
    widths = dict.fromkeys(measure(group.rules.kerf, small_unit(group.unit)) for group in groups)
    if Origin.LIST in origins:
        sentence = _("%(width)s, from the list")
    else:
        sentence = _("%(width)s, from the saved profile")
    return sentence % {"width": " / ".join(widths)}


def kind_of(line: LineReading) -> str:
    return DOUBTED if line.role != Role.REFUSED and doubts_among(line.problems) else line.role


def _row(line: LineReading) -> Row:
    unsaid = _("not read") if line.role == Role.REFUSED else _("a note")
    return Row(line.number, kind_of(line), line.said or unsaid)


def _flags(problems: tuple[Problem, ...], *, refused: bool) -> list[Flag]:
    """Remarks are left for the answer."""
    flags = []
    for problem in problems:
        if isinstance(problem, LeftOut):
            flags.append(Flag(Role.REFUSED, problem))
        elif isinstance(problem, Doubt):
            flags.append(Flag(DOUBTED, problem))
        elif refused:
            flags.append(Flag(Role.REFUSED, problem))
    return flags


class Button(NamedTuple):
    title: str
    token: str
    picture: str = ""


class Query(NamedTuple):
    """A doubt, with the line as it was typed and a button for each reading."""

    doubt: Doubt
    typed: str
    buttons: list[Button]


def typed_excerpts(text: str) -> dict[int, str]:
    """Enough of each line to recognise it, by its number."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {number: excerpt(line) for number, line in enumerate(lines, 1)}


def queries(text: str, doubts: tuple[Doubt, ...]) -> list[Query]:
    if not doubts:
        return []
    typed = typed_excerpts(text)
    made_for = mending.fingerprint(text)
    return [Query(doubt, typed.get(doubt.line, ""), buttons(made_for, doubt)) for doubt in doubts]


def buttons(made_for: str, doubt: Doubt) -> list[Button]:
    return [
        Button(mend.title, mending.token(made_for, doubt, mend), picture)
        for mend, picture in zip(doubt.mends, _pictures(doubt.mends), strict=True)
    ]


def _pictures(mends: tuple[Mend, ...]) -> list[str]:
    """Of the first piece in whose shape the mends differ. A stored mend has only its text."""
    for shapes in zip(*(shapes_in(mend.text) for mend in mends), strict=False):
        if len(set(shapes)) > 1:
            return list(map(shape_picture, shapes))
    return [""] * len(mends)
