"""Writes list text that reads back as what was written."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cutapp.cutlist import limits
from cutapp.cutlist.blocks import split
from cutapp.cutlist.entries import read_pieces
from cutapp.cutlist.job import SQUARE, Piece, material_key
from cutapp.cutlist.lengths import decimal, typed
from cutapp.cutlist.problems import InputError, Problem, Report
from cutapp.cutlist.reader import stated_unit
from cutapp.cutlist.settings import NAMES, read_setting
from cutapp.cutlist.text import tidy


def _no_comment(text: str) -> str:
    """A # before a space would start a note, so it is joined to the next word."""
    return re.sub(r"#[# ]*$", "", re.sub(r"#[# ]* ", "#", tidy(text))).strip()


def name(text: str) -> str:
    """A profile or colour that can stand in a Ref line."""
    return _no_comment(re.sub("[:：]", " ", text))[: limits.NAME_CHARACTERS].strip()


def ref_line(profile: str, color: str = "", size: str = "") -> str:
    # With no size, a colour such as 9010 would be taken for one unless an empty field follows.
    fields = [name(profile), name(color), size] if color else [name(profile), *filter(None, [size])]
    return "Ref:" + ":".join(fields[:2] if not size and color[:1].isalpha() else fields)


def label_text(label: str) -> str:
    label = _no_comment(tidy(label)[: limits.NAME_CHARACTERS])
    plain = re.fullmatch(r"(?!(?:[mc]?m|mts?|met\w+|in|inch\w*|pol\w*|ft|x)\b|x[0-9])[^\W\d_][^,;+\"]*", label, re.I)
    return label if plain or not label else '"' + label.replace('"', '""') + '"'


def piece_line(piece: Piece, unit: str) -> str:
    quantity = f"{piece.count}..{piece.most}" if piece.most > piece.count else piece.count
    angles = "" if piece.angles == SQUARE else "/".join(decimal(angle, 4) for angle in piece.angles)
    # The degree sign keeps a pair such as 45/64 from being read as a fraction of an inch.
    angles += "°" if angles and piece.angles[1] in (*range(2, 17), 32, 64, 128) else ""
    return " ".join(filter(None, (f"{quantity}*{typed(piece.length, unit)}", angles, label_text(piece.label))))


def _setting_line(key: str, value: Any, unit: str) -> str:
    if key == "trim":
        value = "/".join(typed(end, "mm") + ("mm" if typed(end, "mm")[-1].isdigit() else "") for end in value)
    elif key == "surplus":
        value = "yes" if value else "no"
    elif key != "max_sizes":
        value = typed(value, unit)
    return f"{NAMES[key][0]}: {value}"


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
    first = next((line for line in lines if line.startswith("Unit:")), "")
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
        lines += [ref_line(block.profile or ("" if block.size else "-"), block.color, block.size), f"Unit: {unit}"]
        lines += [_setting_line(key, value, unit) for key, value in values.items() if key != "unit"]
        for line in block.stocks:
            # Two jobs that list the same offcut mean the same piece of metal.
            stock_lines.add(key := (material_key(block.profile, block.color), unit, line.key, line.text))
            lines += [] if key in seen else [f"{NAMES[line.key][0]}: {line.text}"]
        for line in block.pieces:
            with report.at(line.number):
                for piece in read_pieces(line.text, unit, lambda _warning: None):
                    label = f"{title[:60]}: {piece.label}" if piece.label else title[:60]
                    many = replace(piece, count=piece.count * sets, most=piece.most * sets, label=label)
                    lines.append(piece_line(many, unit))
    report.finish()
    seen |= stock_lines
    return lines
