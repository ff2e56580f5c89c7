"""Sorts the lines of a list into blocks, one for each `Ref`. Values are read later, once the unit is known."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from cutapp.cutlist import limits, settings
from cutapp.cutlist.entries import check_name
from cutapp.cutlist.problems import Report
from cutapp.cutlist.text import lines, plain_value
from cutapp.i18n import gettext as _

_NAMED = re.compile(r"([^\W\d_][^:=：]{0,60}?) ?[:=：] ?(.*)")
_BARE_REF = re.compile(r"(?:ref\.?|perfil|profile) (?![:=：])(.+)", re.IGNORECASE)


class Line(NamedTuple):
    number: int
    key: str
    text: str


@dataclass
class Block:
    """`line` is 0 for what stands before the first `Ref`."""

    line: int = 0
    profile: str = ""
    color: str = ""
    size: str = ""
    settings: list[Line] = field(default_factory=list)
    stocks: list[Line] = field(default_factory=list)
    pieces: list[Line] = field(default_factory=list)


def split(text: str, report: Report) -> list[Block]:
    blocks = [Block()]
    for number, line in lines(text):
        if len(line) > limits.LINE_CHARACTERS:
            report.refuse(number, _("This line is too long. Put its entries on several lines."))
        elif bare := _BARE_REF.fullmatch(line):
            blocks.append(_open(number, bare[1], report))
        elif not (named := _NAMED.fullmatch(line)):
            blocks[-1].pieces.append(Line(number, "", line))
        elif not (key := settings.key_of(named[1])):
            report.refuse(number, settings.unknown(named[1]))
        elif key == "ref":
            blocks.append(_open(number, named[2], report))
        else:
            kind = blocks[-1].stocks if key in ("stock", "offcut") else blocks[-1].settings
            kind.append(Line(number, key, named[2]))
    return blocks


def _open(number: int, text: str, report: Report) -> Block:
    block = Block(number)
    fields = [part.strip() for part in re.split("[:：]", text)]
    if len(fields) > 2 or (len(fields) == 2 and re.match(r"[-.,]?[0-9]", plain_value(fields[1]))):
        block.size = fields.pop()
    with report.at(number):
        block.profile, block.color = check_name(fields[0]), check_name(":".join(fields[1:]))
    return block
