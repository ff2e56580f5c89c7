"""Changes one thing in a list's text, and leaves the other lines as they were typed."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from cutapp.cutlist.mending import fingerprint, token
from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.assembly import Assembly
from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.grammar import Line
from cutapp.cutlist.plain.precedence import RULE_KEYS
from cutapp.cutlist.plain.settings import read_setting
from cutapp.cutlist.reader import proposal_for, reading_of
from cutapp.order.model import Defaults, Group, Stock, material_key
from cutapp.order.numbers import read_count
from cutapp.order.problems import Doubt, LeftOut, Mend, Refusal
from cutapp.order.text import plain_value, split_lines


def accepted(text: str, defaults: Defaults) -> str:
    """A free list as the plain lines that it was read as. What gave none stays, as a note."""
    reading = reading_of(text, defaults)
    if not reading.proposal.free:
        return text
    assembly = reading.assembly
    written = [] if assembly.unit_stated else [writer.setting("unit", assembly.unit)]
    left_out = {doubt.line for doubt in assembly.report.doubts if isinstance(doubt, LeftOut)}
    kept = set(assembly.lines)
    for line in reading.proposal.lines:
        if line.key == "ref" and written:
            written.append("")
        if line.number in left_out and line not in kept:
            written.append(f"# {line.written}")
        else:
            written.append(_in_its_unit(line, assembly))
    return "\n".join(written) + "\n"


def _in_its_unit(line: Line, assembly: Assembly) -> str:
    """Under `Unit: m`, a bare setting would come to be in metres."""
    if line.key in RULE_KEYS and assembly.settings_unit != assembly.unit:
        with suppress(Refusal):
            value = read_setting(line.key, line.text, assembly.settings_unit)
            return writer.rule_line(line.key, value, assembly.unit)
    return line.written


def _assembled(text: str, unit: str = Defaults.unit) -> Assembly:
    defaults = Defaults(unit)
    proposal = proposal_for(text, defaults)
    return Assembly(proposal.lines, defaults, proposal.guess)


def _edited(
    text: str, changes: Mapping[Line, str], top: Iterable[str] = (), *, renumber: bool = True
) -> str:
    """A line that is changed to nothing goes, or without `renumber` stays blank."""
    wholes: dict[int, list[str]] = {}
    for line, written in changes.items():
        whole = wholes.setdefault(line.number, (line.whole or line.written).split("\n"))
        whole[whole.index(line.written)] = written
    lines = list(top)
    for number, typed in enumerate(split_lines(text), 1):
        left = list(filter(None, wholes[number])) if number in wholes else [typed]
        lines += left if left or renumber else [""]
    return "\n".join(lines)


def _sets_lines(text: str) -> list[Line]:
    return [line for line in _assembled(text).lines if line.key == "sets"]


def stated_sets(text: str) -> int:
    """The number of sets that a valid list asks for; the first, if its profiles differ."""
    return next((read_count(plain_value(line.text)) for line in _sets_lines(text)), 1)


def with_sets(text: str, sets: int | None) -> str:
    """With None, the list has no Sets line, and its other lines keep their numbers."""
    removed = dict.fromkeys(_sets_lines(text), "")
    if sets is None:
        return _edited(text, removed, renumber=False)
    return _edited(text, removed, [writer.setting("sets", str(sets))])


def with_bar(text: str, group: Group, bar: Stock, default_unit: str) -> str:
    """The list with `bar` as the only one to buy for `group`."""
    assembly = _assembled(text, default_unit)
    changes = dict[Line, str]()
    top = []
    for block, unit in _blocks_of(group, assembly):
        size = writer.stock_text(bar, unit)
        # Those above its heading are shared with other profiles.
        changes |= {
            line: ""
            for line in block.bars
            if line.number >= block.line and (not block.line or line not in assembly.blocks[0].bars)
        }
        if block.heading:
            changes[block.heading] = writer.ref_line(block.profile, block.color, size)
        else:
            top = [writer.setting("stock", size)]
    return _edited(text, changes, top)


def rule_token(text: str, group: Group, key: str, value: object) -> str:
    """The mend that writes a rule under the heading of `group`, or with none, at the top."""
    rule = writer.rule_line(key, value, group.unit)
    for block, _unit in _blocks_of(group, _assembled(text)):
        if heading := block.heading:
            # The line stays as it was typed if it can, so that a free list stays unchecked.
            typed = split_lines(text)[block.line - 1]
            alone = heading.whole.count("Ref:") < 2
            lines = f"{typed}\n{rule}" if alone else heading.rewritten(f"{heading.written}\n{rule}")
            return token(fingerprint(text), Doubt(block.line, ""), Mend("", lines))
    return token(fingerprint(text), Doubt(0, ""), Mend("", rule))


def _blocks_of(group: Group, assembly: Assembly) -> list[tuple[Block, str]]:
    profile, color = group.material
    blocks = {material_key(*each.name): each.blocks for each in assembly.materials}
    # A block with no colour may have taken the group's from the workshop.
    return blocks.get((profile, color)) or blocks.get((profile, ""), [])
