"""Writes list text that reads back as what was written."""

import re
from dataclasses import replace
from typing import Any

from cutapp.cutlist.entries import prepared, read_entries
from cutapp.cutlist.grammar.sense import Context
from cutapp.cutlist.plain.precedence import RULE_KEYS
from cutapp.cutlist.plain.settings import SETTINGS, write_setting
from cutapp.order import limits
from cutapp.order.angles import angles_text as angles_text
from cutapp.order.lengths import METRE, typed
from cutapp.order.model import Group, Piece, Rules, Size, Stock
from cutapp.order.names import as_label, as_name
from cutapp.order.prices import Rate
from cutapp.order.problems import Refusal


def ref_line(profile: str, color: str = "", size: str = "") -> str:
    profile = as_name(profile)
    color = as_name(color)
    # With no size, a colour such as 9010 would be taken for one unless an empty field follows.
    if color and not size and not color[0].isalpha():
        return f"Ref:{profile}:{color}:"
    return "Ref:" + ":".join([profile, *filter(None, [color, size])])


def setting(key: str, value: str) -> str:
    """A line with the setting's name in the user's language."""
    return f"{SETTINGS[key].title()}: {value}"


def size_text(size: Size, unit: str) -> str:
    if not size.width:
        return typed(size.length, unit)
    length = typed(size.length, unit)
    width = typed(size.width, unit)
    # A suffix on the width alone would be taken for the length's too.
    if length[-1].isdigit() and not width[-1].isdigit():
        length += unit
    return f"{length}x{width}{'!' if size.grain else ''}"


def stock_text(stock: Stock, unit: str) -> str:
    rate = stock.rate or (Rate(stock.price) if stock.price else None)
    price = f" @ {rate}" if rate else ""
    return (f"{stock.limit}*" if stock.limit else "") + size_text(stock.size, unit) + price


def stock_line(stock: Stock, unit: str) -> str:
    return setting("offcut" if stock.owned else "stock", stock_text(stock, unit))


def rule_line(key: str, value: Any, unit: str) -> str:
    return setting(key, write_setting(key, value, unit))


def rule_lines(group: Group) -> list[str]:
    """The lines that, after a Ref with the group's first bar, give its stock and rules."""
    lines = [stock_line(stock, group.unit) for stock in group.stocks[1:] if not stock.codes]
    usual = Rules(waste=-1)
    for key in RULE_KEYS:
        value = getattr(group.rules, key)
        if value != getattr(usual, key):
            lines.append(rule_line(key, value, group.unit))
    return lines


def _reads_back(line: str, piece: Piece, unit: str) -> bool:
    context = Context(unit, bar=limits.STOCK_METRES * METRE, sheets=bool(piece.width))
    try:
        entries = list(read_entries(prepared(line, sheets=context.sheets), context))
    except Refusal:
        return False
    return [(entry.pieces, entry.question) for entry in entries] == [([piece], "")]


def piece_line(piece: Piece, unit: str) -> str:
    """As plain as reads back with no question, or else with its unit, and its label in quotes."""
    piece = replace(piece, label=as_label(piece.label))
    quantity = f"{piece.count}..{piece.most}" if piece.most > piece.count else piece.count
    size = size_text(piece.size, unit)
    suffix = '"' if unit == "in" else unit
    marked = re.sub("(?<=[0-9])(?=!?$)", suffix, size)
    quoted = '"' + piece.label.replace('"', '""') + '"' if piece.label else ""
    for size_as, label_as in (
        (size, piece.label),
        (size, quoted),
        (marked, piece.label),
        (marked, quoted),
    ):
        line = " ".join(
            filter(None, [f"{quantity}*{size_as}", angles_text(piece.angles), label_as])
        )
        if _reads_back(line, piece, unit):
            break
    return line
