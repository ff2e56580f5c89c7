"""Changes one thing in a list's text, and leaves the rest as it was typed."""

import re

from cutapp.cutlist.mending import fingerprint, token
from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.blocks import Block, Line, split
from cutapp.cutlist.reader import stated_unit
from cutapp.order.model import Group, Stock, material_key
from cutapp.order.numbers import read_count
from cutapp.order.problems import Doubt, Mend, Report
from cutapp.order.text import plain_value


def _replaced(text: str, lines: dict[int, list[str]]) -> str:
    """`lines` gives what stands in place of each line number, where 0 is before the first."""
    old = re.split(r"\r\n|\r|\n", text)
    return "\n".join(
        [
            *lines.get(0, []),
            *(new for at, line in enumerate(old, 1) for new in lines.get(at, [line])),
        ]
    )


def _sets_lines(text: str) -> list[Line]:
    return [
        line for block in split(text, Report()) for line in block.settings if line.key == "sets"
    ]


def stated_sets(text: str) -> int:
    """The number of sets that a valid list asks for; the first, if its profiles differ."""
    return next((read_count(plain_value(line.text)) for line in _sets_lines(text)), 1)


def with_sets(text: str, sets: int | None) -> str:
    """With None, the list has no Sets line, and its other lines keep their numbers."""
    stated = [line.number for line in _sets_lines(text)]
    if sets is None:
        return _replaced(text, {number: [""] for number in stated})
    return _replaced(
        text, {0: [writer.setting("sets", str(sets))]} | {number: [] for number in stated}
    )


def with_bar(text: str, group: Group, bar: Stock, default_unit: str) -> str:
    """The list with `bar` as the only one to buy for `group`."""
    report = Report()
    lines = dict[int, list[str]]()
    head, *rest = split(text, report)
    unit = stated_unit(head, default_unit, report)
    for block in _blocks_of(group, [head, *rest]):
        size = writer.stock_text(bar, stated_unit(block, unit, report))
        lines |= {line.number: [] for line in block.stocks if line.key == "stock"}
        if block.line:
            lines[block.line] = [writer.ref_line(block.profile, block.color, size)]
        elif block.pieces:
            lines[0] = [writer.setting("stock", size)]
    return _replaced(text, lines)


def rule_token(text: str, group: Group, key: str, value: object) -> str:
    """The mend that writes a rule under the heading of `group`, or with none, at the top."""
    line = writer.rule_line(key, value, group.unit)
    for block in _blocks_of(group, split(text, Report())):
        if block.line:
            lines = f"{block.typed}\n{line}"
            return token(fingerprint(text), Doubt(block.line, ""), Mend("", lines))
    return token(fingerprint(text), Doubt(0, ""), Mend("", line))


def _blocks_of(group: Group, blocks: list[Block]) -> list[Block]:
    profile, color = material_key(group.profile, group.color)
    keyed = [(material_key(block.profile, block.color), block) for block in blocks]
    if named := [block for key, block in keyed if key == (profile, color)]:
        return named
    # A block with no colour may have taken the group's from the workshop.
    return [block for key, block in keyed if block.line and key == (profile, "")]
