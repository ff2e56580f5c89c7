"""Writes list text that reads back as what was written."""

import re
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from cutapp.cutlist import limits
from cutapp.cutlist.blocks import split
from cutapp.cutlist.entries import names_a_sheet, read_pieces
from cutapp.cutlist.job import SQUARE, Angles, Group, Piece, Rules, Size, Stock, material_key
from cutapp.cutlist.lengths import decimal, typed, unmistakable
from cutapp.cutlist.problems import InputError, Problem, Refusal, Report
from cutapp.cutlist.reader import stated_unit
from cutapp.cutlist.settings import read_setting
from cutapp.cutlist.text import plain_signs, tidy
from cutapp.i18n import gettext as _


def _no_comment(text: str) -> str:
    """A # before a space would start a note, so it is joined to the next word."""
    return re.sub(r"#[# ]*$", "", re.sub(r"#[# ]* ", "#", tidy(text))).strip()


def name(text: str) -> str:
    """A profile or colour that can stand in a Ref line."""
    return _no_comment(re.sub("[:：]", " ", text))[: limits.NAME_CHARACTERS].strip()


def ref_line(profile: str, color: str = "", size: str = "") -> str:
    profile, color = name(profile), name(color)
    # With no size, a colour such as 9010 would be taken for one unless an empty field follows.
    if color and not size and not color[0].isalpha():
        return f"Ref:{profile}:{color}:"
    return "Ref:" + ":".join([profile, *filter(None, [color, size])])


def setting(key: str, value: str) -> str:
    """A line with the setting's name in the user's language."""
    names = {
        "unit": _("Unit"),
        "kerf": _("Kerf"),
        "waste": _("Waste"),
        "costly": _("Costly scrap"),
        "trim": _("Trim"),
        "sets": _("Sets"),
        "max_sizes": _("Max sizes"),
        "surplus": _("Surplus"),
        "rotate": _("Rotate"),
        "pattern": _("Pattern"),
        "recut": _("Recut"),
        "surcharge": _("Surcharge"),
        "cut_cost": _("Cut cost"),
        "stock": _("Stock"),
        "offcut": _("Offcut"),
    }
    return f"{names[key]}: {value}"


def size_text(size: Size, unit: str) -> str:
    if not size.width:
        return typed(size.length, unit)
    length, width = typed(size.length, unit), typed(size.width, unit)
    # A suffix on the width alone would be taken for the length's too.
    return f"{length}{unit * (length[-1].isdigit() and not width[-1].isdigit())}x{width}{'!' * size.grain}"


def stock_text(stock: Stock, unit: str) -> str:
    price = f" @ {unmistakable(decimal(stock.price, 6))}" if stock.price else ""
    return (f"{stock.limit}*" if stock.limit else "") + size_text(stock.size, unit) + price


def rule_lines(group: Group) -> list[str]:
    """The lines that, after a Ref with the group's first bar, give its stock and rules."""
    usual = Rules(waste=-1)
    rules = [
        (f.name, value) for f in fields(Rules) if (value := getattr(group.rules, f.name)) != getattr(usual, f.name)
    ]
    stocks = (stock for stock in group.stocks[1:] if not stock.codes)
    return [
        *(setting("offcut" if stock.owned else "stock", stock_text(stock, group.unit)) for stock in stocks),
        *(_setting_line(key, value, group.unit) for key, value in rules),
    ]


def label_text(label: str) -> str:
    label = _no_comment(tidy(label)[: limits.NAME_CHARACTERS])
    plain = re.fullmatch(r"(?!(?:[mc]?m|mts?|met\w+|in|inch\w*|pol\w*|ft|x)\b|x[0-9])[^\W\d_][^,;+\"]*", label, re.I)
    return label if (plain and plain_signs(label) == label) or not label else '"' + label.replace('"', '""') + '"'


def angles_text(angles: Angles) -> str:
    text = "" if angles == SQUARE else "/".join(decimal(angle, 4) for angle in angles)
    # The degree sign keeps a pair such as 45/64 from being read as a fraction of an inch.
    return text + "°" if text and angles[1] in (*range(2, 17), 32, 64, 128) else text


def piece_line(piece: Piece, unit: str) -> str:
    quantity = f"{piece.count}..{piece.most}" if piece.most > piece.count else piece.count
    parts = f"{quantity}*{size_text(piece.size, unit)}", angles_text(piece.angles), label_text(piece.label)
    return " ".join(filter(None, parts))


def _setting_line(key: str, value: Any, unit: str) -> str:
    if key == "trim":
        value = "/".join(typed(end, "mm") + ("mm" if typed(end, "mm")[-1].isdigit() else "") for end in value)
    elif key in ("surcharge", "cut_cost"):
        value = "/".join(decimal(part, 8) for part in (value if key == "cut_cost" else [value]))
    elif isinstance(value, bool):
        value = _("yes") if value else _("no")
    elif key not in ("max_sizes", "pattern"):
        value = typed(value, unit)
    return setting(key, str(value))


def combine(lists: Sequence[tuple[str, str, str]]) -> str:
    """One list from several, given as (name, text, default unit). Each label starts with its list's name.

    Every block carries its own settings, so the reader points out any that contradict each other.
    """
    lines: list[str] = []
    seen: set[tuple[object, ...]] = set()
    for title, text, unit in lists:
        try:
            lines += ["", f"# {tidy(title)}", *_standing_alone(title, text, unit, seen)]
        except InputError as error:
            raise InputError(Problem(0, f"{title}: {problem}") for problem in error.problems) from None
    first = next((line for line in lines if line.startswith(setting("unit", ""))), "")
    return "\n".join([first, *(line for line in lines if line != first)]).strip() + "\n"


def _standing_alone(title: str, text: str, default_unit: str, seen: set[tuple[object, ...]]) -> list[str]:
    report, lines, stock_lines = Report(), [], set()
    head, *rest = split(text, report)
    job_unit = stated_unit(head, default_unit, report)
    for block in [head, *rest] if head.pieces else rest:
        unit, values = stated_unit(block, job_unit, report), {}
        for source, source_unit in ((head, job_unit), (block, unit)):
            for line in source.settings:
                with report.at(line.number):
                    values[line.key] = read_setting(line.key, line.text, source_unit)
        sets = values.pop("sets", 1)
        lines += [ref_line(block.profile, block.color, block.size), setting("unit", unit)]
        lines += [_setting_line(key, value, unit) for key, value in values.items() if key != "unit"]
        for line in block.stocks:
            # Two jobs that list the same offcut mean the same piece of metal.
            stock_lines.add(key := (material_key(block.profile, block.color), unit, line.key, line.text))
            lines += [] if key in seen else [setting(line.key, line.text)]
        for line in block.pieces:
            with report.at(line.number):
                for piece in _either_kind(line.text, unit, sheets=names_a_sheet(block.size)):
                    label = f"{title[:60]}: {piece.label}" if piece.label else title[:60]
                    many = replace(piece, count=piece.count * sets, most=piece.most * sets, label=label)
                    lines.append(piece_line(many, unit))
    report.finish()
    seen |= stock_lines
    return lines


def _either_kind(line: str, unit: str, *, sheets: bool) -> list[Piece]:
    """A profile's size may be the workshop's, so a line that is no piece of bar is tried as a piece of sheet."""
    try:
        return read_pieces(line, unit, lambda _warning: None, sheets=sheets)
    except Refusal:
        if sheets or not names_a_sheet(line):
            raise
        return read_pieces(line, unit, lambda _warning: None, sheets=True)
