"""Asks about a name that is nearly one of the workshop's."""

import re
from collections.abc import Sequence

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.blocks import Block, Line
from cutapp.cutlist.plain.material import Material
from cutapp.i18n import gettext as _
from cutapp.order.names import MaterialName, name_key
from cutapp.order.problems import Mend, Report, excerpt
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

# The note that says a name is meant as it is written. It is the same in every language.
AS_WRITTEN = "# sic"
MOST_READINGS = 6

_COLOR_LINE = re.compile(r"(?P<key>[^:=：]+)[:=：] ?(?P<color>.*?)(?: ?# .*)?")


def ask_about_name(
    material: Material, others: Sequence[MaterialName], lines: dict[int, str], report: Report
) -> None:
    """`others` are the names that may have been meant, and `lines` the list as it was typed."""
    block, _unit = material.blocks[0]
    color_line = _color_line(block, lines)
    naming = [each.typed for each, _unit in material.blocks]
    if color_line:
        naming.append(color_line.typed)
    if any(typed.endswith(AS_WRITTEN) for typed in naming):
        return

    others = others[:MOST_READINGS]
    if color_line and name_key(others[0].profile) == name_key(block.profile):
        line = color_line
        mended = {other: _recolored(line, other.color) for other in others}
    else:
        line = Line(block.line, "ref", block.profile, block.typed)
        mended = {other: _renamed(block, other) for other in others}
    mends = [Mend(_("It is %(name)s") % {"name": name}, text) for name, text in mended.items()]
    mends.append(Mend(_("It is as I wrote it"), f"{line.typed} {AS_WRITTEN}"))
    message = _(
        "“%(name)s” was planned as written. "
        "Your workshop has offcuts or settings under a name much like it."
    )
    report.doubt(line.number, message % {"name": excerpt(str(material.name))}, mends)


def _color_line(block: Block, lines: dict[int, str]) -> Line | None:
    """The last `Colour:` line under the block's heading, if that is where its colour is from."""
    if not block.pieces:
        return None
    for number in range(block.pieces[-1].number + 1, block.line, -1):
        found = _COLOR_LINE.fullmatch(lines.get(number, ""))
        if found and found["color"] == block.color and fold(found["key"]) in words("colours"):
            return Line(number, found["key"], block.color, lines[number])
    return None


def _recolored(line: Line, color: str) -> str:
    return f"{line.key}: {color}" if color else ""


def _renamed(block: Block, name: MaterialName) -> str:
    """A heading may have pieces on its own line, and they must stay."""
    beside = [line.text for line in block.pieces if line.number == block.line]
    return "\n".join([writer.ref_line(name.profile, name.color, block.size), *beside])
