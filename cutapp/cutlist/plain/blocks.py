"""Sorts plain lines into blocks, one for each profile."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from cutapp.cutlist.plain import settings
from cutapp.cutlist.plain.grammar import COLOUR, FREE, MISTYPED, NOTE, PIECE, Line, ref_text
from cutapp.order.names import check_name
from cutapp.order.problems import Report


@dataclass
class Block:
    """What stands before the first profile has no `heading`. `color_line` is its `Colour` line."""

    heading: Line | None = None
    profile: str = ""
    color: str = ""
    size: str = ""
    color_line: Line | None = None
    settings: list[Line] = field(default_factory=list)
    stocks: list[Line] = field(default_factory=list)
    pieces: list[Line] = field(default_factory=list)
    fittings: list[Line] = field(default_factory=list)

    @property
    def line(self) -> int:
        return self.heading.number if self.heading else 0

    @property
    def bars(self) -> list[Line]:
        return [line for line in self.stocks if line.key == "stock"]

    @property
    def size_line(self) -> Line | None:
        """Its heading, with the bar for its value."""
        if not (self.heading and self.size):
            return None
        return self.heading._replace(key="stock", text=self.size)

    @property
    def bar_lines(self) -> list[Line]:
        return [*filter(None, [self.size_line]), *self.bars]

    def stating(self, key: str) -> list[Line]:
        return [line for line in self.settings if line.key == key]


def split(lines: Iterable[Line], report: Report) -> list[Block]:
    blocks = [Block()]
    inherited: list[tuple[Block, Block]] = []
    for line in lines:
        block = blocks[-1]
        if line.key in (PIECE, FREE):
            block.pieces.append(line)
        elif line.key == "ref":
            blocks.append(Block(line, *ref_text(line.text)))
        elif line.key == COLOUR:
            if not block.heading or (block.pieces and block.color):
                blocks.append(Block(line, block.profile, size=block.size))
                inherited += [(block, blocks[-1])] if block.heading else []
            blocks[-1].color = line.text
            blocks[-1].color_line = line
        elif line.key == MISTYPED:
            report.refuse(line.number, settings.unknown(line.text.partition(":")[0]))
        elif line.key != NOTE:
            apart = {"stock": block.stocks, "offcut": block.stocks, "buy": block.fittings}
            apart.get(line.key, block.settings).append(line)
    for earlier, recolored in inherited:
        _inherit(earlier, recolored)
    for block in blocks:
        with report.at(block.line):
            check_name(block.profile)
            check_name(block.color)
    return blocks


def _inherit(earlier: Block, recolored: Block) -> None:
    """Another colour of a profile has its bars and settings, but not its offcuts."""
    restated = {line.key for line in recolored.settings}
    recolored.settings += [line for line in earlier.settings if line.key not in restated]
    if not recolored.bars:
        recolored.stocks += earlier.bars
