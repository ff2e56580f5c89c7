"""Each line of a list, said back as it was read. Nothing is planned."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum

from cutapp.cutlist import entries
from cutapp.cutlist.plain import values, writer
from cutapp.cutlist.plain.blocks import Block, Line
from cutapp.cutlist.plain.settings import SETTINGS, read_setting
from cutapp.cutlist.plain.stocks import read_ref_stock, read_stocks
from cutapp.cutlist.reader import Reader
from cutapp.order.lengths import INCH, MM, decimal, measure, stock_measure
from cutapp.order.model import SQUARE, Defaults, Fitting, Order, Piece, Stock
from cutapp.order.problems import InputError, Problem, Refusal
from cutapp.order.text import typed_lines


class Role(StrEnum):
    PIECES = "pieces"
    PROFILE = "profile"
    STOCK = "stock"
    SETTING = "setting"
    NOTE = "note"
    REFUSED = "refused"


@dataclass(frozen=True)
class LineReading:
    """`said` is like `12 × 72″`. `problems` are the line's refusals or doubts."""

    number: int
    role: Role
    said: str
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class ReadBack:
    """`lines` leaves out blank ones. `order` is None if the list is refused. `general` is about no
    one line.
    """

    lines: tuple[LineReading, ...]
    general: tuple[Problem, ...]
    order: Order | None


def read_back(text: str, defaults: Defaults) -> ReadBack:
    reader = Reader(defaults)
    try:
        order: Order | None = reader.read(text)
        errors: tuple[Problem, ...] = ()
    except InputError as error:
        order = None
        errors = error.problems
    problems = defaultdict(list)
    for problem in (*errors, *reader.report.warnings):
        problems[problem.line].append(problem)
    refused = {problem.line for problem in errors}
    said = _said(reader)
    readings = []
    for number, _typed in typed_lines(text) if reader.blocks else ():
        role, words = (Role.REFUSED, "") if number in refused else said.get(number, (Role.NOTE, ""))
        readings.append(LineReading(number, role, words, tuple(problems.pop(number, ()))))
    return ReadBack(
        tuple(readings), tuple(problem for others in problems.values() for problem in others), order
    )


def _said(reader: Reader) -> dict[int, tuple[Role, str]]:
    said: dict[int, tuple[Role, str]] = {}
    for block in reader.blocks[:1]:
        said |= {
            line.number: (Role.SETTING, _setting(line, reader.settings_unit))
            for line in block.settings
        }
    for material in reader.materials:
        sheets = material.is_sheets(reader.defaults)
        pieces = defaultdict(list)
        for number, piece in material.pieces:
            pieces[number].append(piece)
        for block, unit in material.blocks:
            if block.line:
                said[block.line] = Role.PROFILE, _profile(block, unit)
                settings_unit = reader.settings_unit_of(block, unit)
                said |= {
                    line.number: (Role.SETTING, _setting(line, settings_unit))
                    for line in block.settings
                }
            said |= {
                line.number: (Role.STOCK, _stocks(line, unit, sheets)) for line in block.stocks
            }
            for line in block.pieces:
                name = f"{said[line.number][1]}: " if line.number == block.line else ""
                shown = (_piece(piece, unit) for piece in pieces[line.number])
                said[line.number] = Role.PIECES, name + " + ".join(shown)
    for number, fitting in reader.fittings.items():
        said[number] = Role.STOCK, _fitting(fitting)
    return said


def _fitting(fitting: Fitting) -> str:
    what = f"{fitting.count} × {fitting.name}"
    if fitting.length:
        what += f" · {measure(fitting.length, fitting.unit, fitting.width)}"
    return writer.setting("buy", what)


def _piece(piece: Piece, unit: str) -> str:
    """A length typed in inches among centimetres is shown back in inches."""
    in_inches = piece.length % (INCH // 16) == 0 and piece.length % MM != 0
    angles = (
        ""
        if piece.angles == SQUARE
        else "/".join(f"{decimal(angle, 4)}°" for angle in piece.angles)
    )
    size = entries.said(piece, "in" if in_inches else unit) + " ↔" * piece.grain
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
