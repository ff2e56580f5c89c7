"""The section of a list that is written from its openings.

It lies between two notes, so any reader of lists can plan it. The closing note has a seal: a digest
of the lines and of the pieces that they stand for. A seal that no longer fits shows a change by
hand, whatever the language that the section was written in.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cutapp.cutlist.plain import blocks, writer
from cutapp.cutlist.plain.fittings import fitting_line
from cutapp.cutlist.plain.grammar import read_line, read_lines
from cutapp.frames.openings import IsSheet, Opening
from cutapp.i18n import gettext as _
from cutapp.order.names import MaterialName, as_name
from cutapp.order.problems import Report
from cutapp.order.text import typed_lines

_START = re.compile(r"\s*# >>> .*\[openings\]\s*")
_END = re.compile(r"\s*# <<< .*\[openings ([0-9a-f]{8})\]\s*")


def no_sheets(_profile: str, _color: str) -> bool:
    return False


class Divided(NamedTuple):
    """A list around its section. With no whole section, all of it is `above`."""

    above: str
    lines: tuple[str, ...] = ()
    seal: str = ""
    below: str = ""

    @property
    def typed(self) -> str:
        """The list without the section."""
        return _joined(self.above, self._below_standing_alone()) if self.seal else self.above

    def is_written_from(self, openings: Sequence[Opening]) -> bool:
        return self.seal == _seal(self.lines, openings)

    def rewritten(self, openings: Sequence[Opening], is_sheet: IsSheet = no_sheets) -> str:
        if not openings:
            return self.typed
        return _joined(self.above, section(openings, is_sheet), self._below_standing_alone())

    def _below_standing_alone(self) -> str:
        """Lines typed straight after the section belong to its last profile, and must stay so."""
        loose = blocks.split(read_lines(self.below), Report())[0]
        last = blocks.split(map(read_line, self.lines), Report())[-1]
        if not last.heading or not (
            loose.pieces or loose.stocks or loose.settings or loose.fittings
        ):
            return self.below
        restated = {line.key for line in loose.settings}
        settings = [line.written for line in last.settings if line.key not in restated]
        return "\n".join([last.heading.written, *settings, self.below.lstrip("\n")])


def divide(text: str) -> Divided:
    lines = text.split("\n")
    start = None
    for at, line in enumerate(lines):
        if _START.fullmatch(line):
            start = at
        elif start is not None and (end := _END.fullmatch(line)):
            inside = tuple(filter(None, map(str.strip, lines[start + 1 : at])))
            return Divided("\n".join(lines[:start]), inside, end[1], "\n".join(lines[at + 1 :]))
    return Divided(text)


def line_numbers(text: str) -> range:
    """Those of the section, counting from 1."""
    if "[openings]" not in text:
        return range(0)
    start = None
    for number, line in typed_lines(text):
        if _START.fullmatch(line):
            start = number
        elif start and _END.fullmatch(line):
            return range(start, number)
    return range(0)


def as_typed(text: str) -> str:
    """The same list, with any section counting as typed by hand."""
    lines = text.split("\n")
    return "\n".join(line for line in lines if not (_START.fullmatch(line) or _END.fullmatch(line)))


def section(openings: Sequence[Opening], is_sheet: IsSheet = no_sheets) -> str:
    lines = section_lines(openings, is_sheet)
    start = _("Written from the openings. Type your own lines above")
    end = _("End of the openings")
    seal = _seal(lines, openings)
    return "\n".join([f"# >>> {start} [openings]", *lines, f"# <<< {end} [openings {seal}]"])


def section_lines(openings: Sequence[Opening], is_sheet: IsSheet = no_sheets) -> list[str]:
    """Each block states its Unit and Sets, so that those at the top of the list pass it by."""
    block_lines = defaultdict(list)
    buy_lines = defaultdict(list)
    for opening in openings:
        members = list(opening.members)
        for fitting in opening.fittings:
            if infill := opening.infill(fitting, is_sheet):
                members.append(infill)
            else:
                buy_lines[opening.unit].append(fitting_line(fitting, opening.unit))
        for material, piece in members:
            block_lines[_ref(material), opening.unit].append(writer.piece_line(piece, opening.unit))
    # A Buy line takes its Unit and Sets from the block that it stands in.
    last_refs = {unit: ref for ref, unit in block_lines}
    for unit, bought in buy_lines.items():
        ref = last_refs.get(unit) or writer.ref_line(_("Glass and fittings"))
        block_lines[ref, unit] += bought
    lines = []
    for (ref, unit), inside in block_lines.items():
        lines += [ref, writer.setting("unit", unit), writer.setting("sets", "1"), *inside]
    return lines


def _ref(material: MaterialName) -> str:
    if ":" in material.profile:  # the recipe gives this part a colour of its own
        return "Ref:" + ":".join(map(as_name, material.profile.split(":")))
    # Seals are stored, so this must stay as it is, whatever the writer does.
    profile, color = map(as_name, material)
    return (
        f"Ref:{profile}"
        + f":{color}" * bool(color)
        + ":" * (color[:1] != "" and not color[0].isalpha())
    )


def _seal(lines: Sequence[str], openings: Sequence[Opening]) -> str:
    pieces = [
        f"{_ref(material)} {piece.count} {piece.length} "
        f"{piece.angles[0]} {piece.angles[1]} {piece.label}"
        for opening in openings
        for material, piece in opening.members
    ]
    # Whether a pane is cut or bought is left out: saving a sheet is no change by hand.
    fittings = [
        f"{fitting.name} {fitting.count} {fitting.length} {fitting.width} {fitting.label}"
        for opening in openings
        for fitting in opening.fittings
    ]
    return hashlib.sha256("\n".join([*lines, *pieces, *fittings]).encode()).hexdigest()[:8]


def _joined(*parts: str) -> str:
    text = "\n\n".join(part.strip("\n") for part in parts if part.strip())
    return f"{text}\n" if text else ""
