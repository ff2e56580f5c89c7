"""Each line of a list, said back as it was read, with the ways to set it right."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum

from cutapp.cutlist.free.choices import Choices
from cutapp.cutlist.plain import pieces, values, writer
from cutapp.cutlist.plain.assembly import Assembly
from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.grammar import Line
from cutapp.cutlist.plain.settings import SETTINGS, read_setting
from cutapp.cutlist.plain.stocks import read_ref_stock, read_stocks
from cutapp.cutlist.reader import reading_of
from cutapp.order.lengths import measure, stock_measure
from cutapp.order.model import Defaults, Fitting, Order, Piece, Stock
from cutapp.order.problems import InputError, LeftOut, Mend, Problem, Refusal
from cutapp.order.saw_scale import angles_in_words


class Role(StrEnum):
    """A line that is several things has the first of them."""

    REFUSED = "refused"
    PIECES = "pieces"
    PROFILE = "profile"
    STOCK = "stock"
    SETTING = "setting"
    NOTE = "note"


@dataclass(frozen=True)
class LineReading:
    """`said` is like `12 × 72″`. `problems` are the line's refusals or doubts.

    `material` is the one that it stands under, and `unused` its numbers that have no part in the
    order.
    """

    number: int
    role: Role
    said: str
    problems: tuple[Problem, ...]
    typed: str
    material: str
    unused: list[str]
    choices: Choices = field(repr=False)

    @property
    def mends(self) -> list[Mend]:
        return self.choices.all()


@dataclass(frozen=True)
class ReadBack:
    """`lines` leaves out blank ones. `order` is None if the list is refused. `general` is about no
    one line.
    """

    lines: tuple[LineReading, ...]
    general: tuple[Problem, ...]
    order: Order | None
    plain: bool = True


def read_back(text: str, defaults: Defaults) -> ReadBack:
    try:
        reading = reading_of(text, defaults)
    except InputError as error:
        return ReadBack((), error.problems, None)
    proposal = reading.proposal
    problems = defaultdict(list)
    for problem in (*reading.errors, *reading.assembly.report.warnings):
        problems[problem.line].append(problem)
    said = defaultdict(list)
    for number, role, words in _said(reading.assembly):
        said[number].append((role, words))
    refused = {problem.line for problem in reading.errors}
    places = _places(reading.assembly)
    place = "", reading.assembly.unit
    readings = []
    for line in proposal.typed:
        number = line.number
        own = tuple(problems.pop(number, ()))
        role = min((role for role, _words in said[number]), key=list(Role).index, default=Role.NOTE)
        words = " + ".join(filter(None, dict.fromkeys(words for _role, words in said[number])))
        if number in refused or any(isinstance(problem, LeftOut) for problem in own):
            role, words = Role.REFUSED, ""
        material, unit = place = places.get(number, place)
        choices = Choices(
            line.written, [] if role is Role.REFUSED else proposal.by_number[number], unit
        )
        unused = proposal.unused_on(number)
        readings.append(
            LineReading(number, role, words, own, line.written, material, unused, choices)
        )
    general = tuple(problem for others in problems.values() for problem in others)
    return ReadBack(tuple(readings), general, reading.order, not proposal.free)


def _places(assembly: Assembly) -> dict[int, tuple[str, str]]:
    """The material and the unit of each line that opens a block or has pieces."""
    return {
        number: (str(material.name), unit)
        for material in assembly.materials
        for block, unit in material.blocks
        for number in (block.line, *(line.number for line in block.pieces))
    }


def _said(assembly: Assembly) -> Iterator[tuple[int, Role, str]]:
    head = assembly.blocks[0]
    for line in head.settings:
        yield line.number, Role.SETTING, _setting(line, assembly.settings_unit)
    for material in assembly.materials:
        sheets = material.is_sheets(assembly.defaults)
        units = dict[int, str]()
        for block, unit in material.blocks:
            units |= {line.number: unit for line in block.pieces}
            if block.line:
                yield block.line, Role.PROFILE, _profile(block, unit)
                for line in block.settings:
                    yield (
                        line.number,
                        Role.SETTING,
                        _setting(line, assembly.settings_unit_of(block, unit)),
                    )
            if block.color_line:
                yield block.color_line.number, Role.PROFILE, _profile(block, unit)
            for line in block.stocks:
                yield line.number, Role.STOCK, _stocks(line, unit, sheets)
        by_line = defaultdict(list)
        for number, piece in material.pieces:
            by_line[number].append(_piece(piece, units[number]))
        for number, texts in by_line.items():
            yield number, Role.PIECES, " + ".join(texts)
    for number, fitting in assembly.fittings:
        yield number, Role.STOCK, _fitting(fitting)


def _fitting(fitting: Fitting) -> str:
    what = f"{fitting.count} × {fitting.name}"
    if fitting.length:
        what += f" · {measure(fitting.length, fitting.unit, fitting.width)}"
    return writer.setting("buy", what)


def _piece(piece: Piece, unit: str) -> str:
    angles = angles_in_words(piece.angles, with_scale=True)
    size = pieces.said([piece], unit) + " ↔" * piece.grain
    return " · ".join(filter(None, [size, angles, piece.label]))


def _stock(stock: Stock, unit: str) -> str:
    count = f"{stock.limit} × " if stock.limit else ""
    size = measure if stock.owned else stock_measure
    return count + size(stock.length, unit, stock.width).replace(" in", "″")


def _profile(block: Block, unit: str) -> str:
    parts = [block.profile, block.color]
    with suppress(Refusal):
        parts += [_stock(read_ref_stock(block.size, unit), unit)] if block.size else []
    return " · ".join(filter(None, parts))


def _stocks(line: Line, unit: str, sheets: bool) -> str:
    with suppress(Refusal):
        stocks = read_stocks(line.text, unit, owned=line.key == "offcut", sheets=sheets)
        return writer.setting(line.key, " + ".join(_stock(stock, unit) for stock in stocks))
    return ""


def _setting(line: Line, unit: str) -> str:
    with suppress(Refusal):
        value = read_setting(line.key, line.text, unit)
        kind = SETTINGS[line.key].kind
        if kind is values.SMALL_LENGTH:
            return writer.setting(line.key, measure(value, values.small_unit(unit)))
        if kind is values.LENGTH:
            return writer.setting(line.key, measure(value, unit))
        return writer.setting(line.key, str(value) if line.key == "unit" else line.text)
    return ""
