"""Lines that name a profile in plain words, such as `Tubo 50x30x2 - barra 6m`."""

import re
from typing import NamedTuple

from cutapp.cutlist.grammar.phrases import GLUE, Link, Tokens, link_after, phrases
from cutapp.cutlist.grammar.sides import chain_end
from cutapp.cutlist.grammar.tokens import Kind, Token, tokenize
from cutapp.order.vocabulary import words

# The largest side of a section, as its number is written.
LARGEST_SIDE = 300
LARGEST_INCH_SIDE = 12
_PUNCTUATION = " ,;:=-([@"


class Heading(NamedTuple):
    """`stock` is its bar or sheet, and `pieces` any that follow on its line. If `unsure`, it could
    be a piece.
    """

    name: str
    stock: str = ""
    pieces: str = ""
    unsure: bool = False


def _is_bar_length(token: Token) -> bool:
    if token.kind is not Kind.FIGURE:
        return False
    least = {"m": 2, "ft": 8, "cm": 200, "mm": 2000, "in": 96}.get(token.unit)
    return least is not None and token.value >= least


def _is_small(token: Token) -> bool:
    """Small enough for a side of a section."""
    if token.unit in ("m", "ft"):
        return False
    return token.value <= (LARGEST_INCH_SIDE if token.unit == "in" else LARGEST_SIDE)


def _names_material(tokens: Tokens, at: int) -> bool:
    text = tokens[at].text
    if text in words("sections") | words("sheets"):
        # As a word of its own, `ea` after a number is "each"; as an angle it follows a section's
        # sides.
        return text != "ea" or (
            at > 2 and tokens[at - 2].kind is Kind.TIMES and tokens[at - 3].value >= 20
        )
    # A rolled shape and its depth: W8x10, L50x50x5.
    return bool(
        re.fullmatch(
            r"(?:w|l|c|u|hss|shs|rhs|chs|ipe|upn|he[ab]|ub|uc)[0-9]+(?:x[0-9x]+|[0-9]{2})", text
        )
    )


def _section_sides(sides: Tokens) -> bool:
    """Whether `a x b` is rather a section than a quantity and a length."""
    if not all(map(_is_small, sides)):
        return False
    if len(sides) != 2:
        return True
    first, second = sides
    if first.whole is None or first.value >= second.value:
        return second.unit not in ("cm",) and (
            first.whole is None or second.whole is not None or bool(second.unit)
        )
    if first.value <= 8 and second.value <= 8:
        return second.whole is not None or second.unit == "in"
    return first.value >= 15 and second.value <= 3 * first.value and second.unit in ("", "mm")


def _stock_at(tokens: Tokens, line: str) -> tuple[int, int, str] | None:
    """Where a heading gives its bar or sheet: the first and last token of that, and the size."""
    sheet = any(token.text in words("sheets") for token in tokens)
    at = 0
    while at < len(tokens):
        if tokens[at].kind is not Kind.FIGURE:
            at += 1
            continue
        first = at
        last = chain_end(tokens, at)
        sides = tokens[first : last + 1 : 2]
        lead = next(
            (place for place in range(at - 1, -1, -1) if tokens[place].kind is not Kind.JOINER), 0
        )
        led = lead > 0 and tokens[lead].text in words("bars") | words("sheets")
        followed = last + 1 < len(tokens) and tokens[last + 1].text in words("bars") | words(
            "sheets"
        )
        if (
            sheet
            and len(sides) == 2
            and (min(side.value for side in sides) >= 900 or _is_sheet_size(sides))
        ):
            found = True
        elif len(sides) > 1:
            # In 40x40x2 x 6m, the last is the bar.
            found = _is_bar_length(tokens[last]) and _section_sides(sides[:-1]) and len(sides) > 2
            first = last
        else:
            bare = not tokens[at].unit and (led or followed) and not _is_small(tokens[at])
            found = not sheet and (
                bare or (_is_bar_length(tokens[at]) and not _is_counted(tokens, at))
            )
        if found:
            size = line[tokens[first].start : tokens[last].end]
            return lead if led else first, last + followed, size
        at = last + 1
    return None


def _is_sheet_size(sides: Tokens) -> bool:
    least = {"m": 1, "ft": 4, "in": 48, "cm": 100}.get(sides[1].unit)
    return least is not None and min(side.value for side in sides) >= least


def _is_counted(tokens: Tokens, at: int) -> bool:
    """Whether a length has a quantity beside it, as in `tube 4 @ 3m` or `tube 3m x 4`."""
    previous = next((place for place in range(at - 1, -1, -1) if tokens[place].is_number), None)
    alone = previous is not None and (previous == 0 or tokens[previous - 1].kind is not Kind.TIMES)
    if previous is not None and alone and tokens[previous].whole is not None:
        link = link_after(tokens, previous)
        if link is Link.JOINED and not any(
            token.text in words("bars") for token in tokens[previous:at]
        ):
            return True
    return link_after(tokens, at) in (Link.TIMES, Link.STAR)


def _name_end(tokens: Tokens) -> int:
    """How many tokens the name takes: words, and sizes that are a section's."""
    at = 0
    sized = False
    while at < len(tokens):
        if not tokens[at].is_number:
            at += 1
            continue
        last = chain_end(tokens, at)
        sides = tokens[at : last + 1 : 2]
        starred = (
            any(token.text == "*" for token in tokens[at:last])
            and (at == 0 or sized)
            and len(sides) == 2
        )
        link = link_after(tokens, last)
        counts = (
            len(sides) == 1 and sides[0].whole is not None and link in (Link.JOINED, Link.NAMED)
        )
        ral = at > 0 and tokens[at - 1].text in words("places")
        alloy = len(sides) == 1 and sized and link is None and sides[0].whole is not None
        if (
            tokens[at].kind is Kind.COUNT
            or starred
            or counts
            or not (ral or alloy or _section_sides(sides))
        ):
            return at
        at = last + 1
        sized = True
    return at


def _text(tokens: Tokens, line: str) -> str:
    end = max(
        (
            at + 1
            for at, token in enumerate(tokens)
            if token.kind not in GLUE - {Kind.CLOSE, Kind.EACH}
        ),
        default=0,
    )
    return line[tokens[0].start : tokens[end - 1].end].strip(_PUNCTUATION) if end else ""


def split_stock(line: str) -> Heading:
    """A profile's name apart from its bar, as in `Tubo 30 - barra 6m`."""
    tokens = tokenize(line)
    stock = _stock_at(tokens[:60], line)
    if not stock or not stock[0] or any(token.kind not in GLUE for token in tokens[stock[1] + 1 :]):
        return Heading(line)
    return Heading(_name_before(tokens[: stock[0]], line), stock[2])


def _name_before(tokens: Tokens, line: str) -> str:
    end = len(tokens)
    while end and (
        tokens[end - 1].text in words("fillers") | words("stock_fillers") | words("bars")
        or tokens[end - 1].text in "(,-"
    ):
        end -= 1
    return _text(tokens[:end], line)


def _count_section_length(tokens: Tokens, material: int, line: str) -> Heading | None:
    """A line that names its own section between its numbers: `2 off 40x40 SHS x 1500`."""
    last = max((at for at, token in enumerate(tokens) if token.kind is Kind.FIGURE), default=0)
    if tokens[0].whole is None or last <= material or tokens[1].text == "*":
        return None
    # In 40x40x3 SHS 6m, the first number is a side.
    if (
        chain_end(tokens, 0) > 0
        and tokens[1].end == tokens[2].start
        and 4 * tokens[0].value >= tokens[2].value
    ):
        return None
    start = next(at for at in range(1, last + 1) if tokens[at].kind not in GLUE or at == last)
    name = tokens[start:last]
    sized = any(token.is_number for token in name) and _name_end(name) == len(name)
    if not sized or (name[0].is_number and not name[0].unit and chain_end(name, 0) == 0):
        return None
    ends_section = tokens[last - 1].kind is Kind.TIMES and tokens[last - 2].is_number
    if _is_small(tokens[last]) and (ends_section or tokens[last - 1].kind not in GLUE):
        return None
    return Heading(_text(name, line), pieces=f"{tokens[0].whole} x {line[tokens[last].start :]}")


def heading(line: str) -> Heading | None:
    tokens = tokenize(line)[:200]
    material = next((at for at in range(len(tokens)) if _names_material(tokens, at)), None)
    if material is None:
        # Any name will do where a bar is given in so many words: N12001 branco - barra 6,5m.
        named = (
            tokens
            and tokens[0].kind is Kind.WORD
            and any(t.text in words("bars") for t in tokens[1:])
        )
        found = split_stock(line) if named else None
        return found if found and found.stock and found.name else None
    if counted := _count_section_length(tokens, material, line):
        return counted
    lone = tokens[0].is_number and not tokens[0].unit and chain_end(tokens, 0) == 0
    if lone and tokens[1].text not in words("section_codes"):
        return None  # 180 tube is a piece with a label
    stock = _stock_at(tokens, line)
    if stock and stock[0] > material and _name_end(tokens[: stock[0]]) == stock[0]:
        rest = tokens[stock[1] + 1 :]
        pieces = (
            line[rest[0].start :].lstrip(" ,;:=-)")
            if any(token.is_number for token in rest)
            else ""
        )
        colour = "" if pieces else _text(rest, line).strip(") ,-")
        return Heading(
            f"{_name_before(tokens[: stock[0]], line)} {colour}".strip(), stock[2], pieces
        )
    end = _name_end(tokens)
    if end <= material:
        return None
    name = tokens[:end]
    sizes = [token for token in name if token.is_number]
    if end < len(tokens):
        pieces = line[tokens[end].start - (tokens[end - 1].kind is Kind.OPEN) :]
        return (
            Heading(_text(name, line), pieces=pieces)
            if sizes and len(phrases(pieces)[0].numbers) > 1
            else None
        )
    unsure = len(sizes) == 2 and sizes[0].whole is not None and sizes[0].value < sizes[1].value
    return Heading(_text(name, line), unsure=unsure and name[0] is sizes[0])
