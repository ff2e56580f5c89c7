"""The inverse of the grammar: it writes plain lines that read back as what was written."""

from typing import Any

from cutapp.cutlist.plain.grammar import PieceText, is_mere_label, is_mere_name, piece_text
from cutapp.cutlist.plain.precedence import RULE_KEYS
from cutapp.cutlist.plain.settings import SETTINGS, write_setting
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.order.angles import angles_text as angles_text
from cutapp.order.lengths import CM, UNITS, typed
from cutapp.order.model import Group, Piece, Rules, Size, Stock
from cutapp.order.names import as_label, as_name
from cutapp.order.prices import Rate


def ref_line(profile: str, color: str = "", size: str = "") -> str:
    profile = as_name(profile)
    color = as_name(color)
    # With no size, a colour such as 9010 would be taken for one unless an empty field follows.
    if not size and not (is_mere_name(color or profile) and (color or "a")[0].isalpha()):
        return f"Ref:{profile}:{color}:"
    return "Ref:" + ":".join([profile, *filter(None, [color, size])])


def setting(key: str, value: str) -> str:
    """A line with the setting's name in the user's language."""
    return f"{SETTINGS[key].title()}: {value}"


def size_text(size: Size, unit: str, *, marked: bool = False) -> str:
    """A `marked` size has its unit written out."""
    sides = [typed(side, unit) for side in (size.length, size.width) if side]
    # A suffix on the width alone would be taken for the length's too.
    if marked or not sides[-1][-1].isdigit():
        suffix = '"' if unit == "in" else unit
        sides = [side + suffix if side[-1].isdigit() else side for side in sides]
    return "x".join(sides) + ("!" if size.grain else "")


def stock_text(stock: Stock, unit: str) -> str:
    rate = stock.rate or (Rate(stock.price) if stock.price else None)
    price = f" @ {rate}" if rate else ""
    size = size_text(stock.size, unit, marked=stock.is_unlikely)
    if stock.width and not names_a_sheet(size):  # 1000x80 would be 80 bars
        size = size_text(stock.size, unit, marked=True)
    return (f"{stock.limit}*" if stock.limit else "") + size + price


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


def quoted(label: str) -> str:
    return '"' + label.replace('"', '""') + '"' if label else ""


def with_label(parts: PieceText, label: str) -> PieceText:
    """In quotes only if it would not read back without them."""
    label = as_label(label)
    bare = parts._replace(label=label)
    reads_back = not label or (is_mere_label(label) and piece_text(str(bare)) == bare)
    return bare if reads_back and not bare.angle_words else parts._replace(label=quoted(label))


def _may_pass_for_a_slip(piece: Piece, unit: str) -> bool:
    number = piece.length / UNITS[unit]
    if piece.count >= min(300, max(20, 4 * number)):
        return True
    thin = 0 < piece.width < CM or (piece.length < 7 * CM and not number.is_integer())
    return thin and unit != "in"


def piece_line(piece: Piece, unit: str, *, marked: bool = False) -> str:
    """The unit is written out if `marked`, and wherever the line could be taken for a slip."""
    quantity = f"{piece.count}..{piece.most}" if piece.most > piece.count else str(piece.count)
    size = size_text(piece.size, unit, marked=marked or _may_pass_for_a_slip(piece, unit))
    parts = piece_text(f"{quantity}*{size} {angles_text(piece.angles)}".strip())
    assert parts, "the writer is the grammar's inverse"
    return str(with_label(parts, piece.label))
