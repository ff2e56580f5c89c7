"""Lines of pieces (`4*200 45/45 kitchen`) and of stock (`8*650 @ 31.20`)."""

import re
from collections.abc import Callable
from fractions import Fraction

from cutapp.cutlist import limits
from cutapp.cutlist.job import SQUARE, Angles, Piece, Stock
from cutapp.cutlist.lengths import CM, METRE, UNITS, dimensions, measure
from cutapp.cutlist.numbers import LENGTH, NUMBER, read_count, read_number, read_price, read_sides, read_size
from cutapp.cutlist.problems import Refusal, excerpt
from cutapp.cutlist.text import plain_signs, plain_value, spell_fractions
from cutapp.i18n import gettext as _

Warn = Callable[[str], None]

_QUANTITY = rf"-? ?{NUMBER}(?: ?(?:\.\.\.?|…) ?[0-9]{{1,12}})?"
_TIMES = r" ?[x*] ?"
_ANGLE = r"[0-9]{1,3}(?:[.,][0-9]{1,4})?"


def _pattern(source: str) -> re.Pattern[str]:
    return re.compile(source, re.IGNORECASE)


_COUNTED = _pattern(rf"({_QUANTITY}){_TIMES}")
_SPACED = _pattern(rf"({_QUANTITY}) (?={NUMBER})")
_LENGTH = _pattern(LENGTH)
_ANGLES = _pattern(rf" ({_ANGLE})[°º]? ?/ ?({_ANGLE})[°º]?(?![^ ,;+])")
_SEPARATOR = _pattern(r" ?[,;+] ?(?=-?[0-9]|[.,][0-9]|$)")
_NEXT_COUNTED = _pattern(rf"(?:[,;+] ?)(?={_QUANTITY}{_TIMES}[0-9])")
_JAMMED = _pattern(rf"(?<=[0-9]),(?=[0-9]{{1,12}}{_TIMES}[0-9])")
_SHEET = _pattern(rf"{_TIMES}[0-9]")
# Atomic, so that the end of a size is never given back to be read as a label or another entry.
# A * between the sides needs a quantity before them, since 2*600 is how bars are written.
_SIDES = rf"(?P<length>(?>{LENGTH})) ?(?(quantity)[x*]|x) ?(?P<width>(?>{LENGTH}))"
_RECTANGLE = _pattern(
    rf"(?:(?P<quantity>{_QUANTITY})(?:{_TIMES}| ))??{_SIDES}(?P<grain> ?!)?(?=$|[,;+]| (?![x*] ?[0-9]))"
)
_SHEET_STOCK = _pattern(rf"(?:(?P<quantity>{_QUANTITY}){_TIMES})??{_SIDES}")
_MORE_PIECES = _pattern(rf"^(?:(?:e|and|y|mais|plus) |[/&|-] ?)?{_QUANTITY}{_TIMES}[0-9]|[0-9] ?\* ?[0-9]")
_PIECES = r"(?:pe[cç]as|p[cç]s?|pieces|piezas|un|unid\w*|vezes|times|off)"
# 4 peças de 180, 180 (x4), 180 - 4 pcs
_COUNTING_WORDS = _pattern(
    rf"^(?:{_PIECES}\.? )?(?:de |of |com |(?<=\S ))[0-9]"
    rf"|(?:^|\()x ?[0-9]+\)?$|(?:^|[ (-])[0-9]+ ?(?:x|{_PIECES})\.?\)?$"
)
_QUOTED = _pattern(r' "((?:[^"]|"")*)"(?= ?[,;+]|$)')


def read_pieces(line: str, unit: str, warn: Warn, *, sheets: bool = False) -> list[Piece]:
    """Every entry on a line."""
    line = spell_fractions(line)
    if not sheets and _JAMMED.search(line):
        line = _part_jammed(line, warn)
    signs = plain_signs(line)
    pieces, at = [], 0
    while at < len(signs):
        piece, at = (_sheet_piece if sheets else _bar_piece)(line, signs, at, unit, warn)
        pieces.append(piece)
    return pieces


def _bar_piece(line: str, signs: str, at: int, unit: str, warn: Warn) -> tuple[Piece, int]:
    quantity, size, at = _quantity_and_size(signs, at)
    angles = SQUARE
    if ends := _ANGLES.match(signs, at):
        angles, at = read_angles(ends[0]), ends.end()
    label, at = _label(line, signs, at, size, unit, warn)
    piece = Piece(read_size(size, unit), *_read_quantity(quantity), label, angles)
    _ask_about_slips(piece, size, unit, warn)
    return piece, at


def _sheet_piece(line: str, signs: str, at: int, unit: str, warn: Warn) -> tuple[Piece, int]:
    if not (found := _RECTANGLE.match(signs, at)):
        raise Refusal(
            _(
                "This profile is a sheet, so a piece needs a length and a width, like 4*600x400. "
                "If it is meant to be 8 bars of 650, write 8*650 in its Ref line."
            )
        )
    if _ANGLES.match(signs, found.end()):
        raise Refusal(_("A piece of sheet is cut square. Remove the angles, or put them in quotes as a label."))
    length, width = read_sides(found["length"], found["width"], unit)
    label, at = _label(line, signs, found.end(), found["width"], unit, warn)
    if label.endswith("!"):
        warn(_("To keep the grain, the ! goes right after the size, like 600x400! door."))
    least, most = _read_quantity(found["quantity"] or "1")
    # In 600x400x18, what stands where the quantity should is a side, and the last is a thickness.
    like_a_board = width <= 5 * CM and least * UNITS[unit] >= max(20 * CM, 5 * width)
    if found["quantity"] and (width < CM < length or like_a_board):
        warn(
            _("These pieces are only %(width)s wide. The quantity comes first, and no thickness is needed: 4*600x400.")
            % {"width": measure(width, unit)}
        )
    if not found["quantity"] and found["length"].isdigit() and int(found["length"]) < 20 and length < 5 * CM:
        values = {"size": f"{dimensions(length, width, unit)} {unit}"}
        warn(_("This is one piece of %(size)s. With a quantity, write it like 4*600x400.") % values)
    return Piece(length, least, most, label, width=width, grain=bool(found["grain"])), at


def _part_jammed(line: str, warn: Warn) -> str:
    """Put the missing space into `2x315,4x200`, leaving labels and `2,5x180` alone."""
    head = re.match(rf"[0-9]+{_TIMES}[0-9x*×.,]+", line, re.IGNORECASE)
    if not head or not _JAMMED.search(head[0]):
        return line
    parted = _JAMMED.sub(", ", head[0])
    warn(_("Read as “%(text)s”. Put a space after a comma that parts two entries.") % {"text": excerpt(parted)})
    return parted + line[head.end() :]


def _quantity_and_size(signs: str, at: int) -> tuple[str, str, int]:
    quantity = "1"
    if counted := _COUNTED.match(signs, at):
        quantity, at = counted[1], counted.end()
    elif (spaced := _SPACED.match(signs, at)) and not _starts_with_size(signs, at, spaced.end()):
        quantity, at = spaced[1], spaced.end()
    size = _LENGTH.match(signs, at)
    if size and _SHEET.match(signs, size.end()):
        raise Refusal(
            _("A piece of bar has one length. To cut sheets, give the profile a sheet size, like Ref:ACP:3670x1850mm.")
        )
    if size and signs[size.end() : size.end() + 1] in ("", " ", ",", ";", "+"):
        return quantity, size[0], size.end()
    rest = signs[at:]
    if rest.startswith("-") and _LENGTH.match(rest, 1):
        raise Refusal(_("A length cannot be negative. Remove the minus sign."))
    if not rest:
        raise Refusal(_("The length is missing. Write quantity*length, like 4*180."))
    if counted:
        raise Refusal(_("“%(text)s” is not a length. Write quantity*length, like 4*180.") % {"text": excerpt(rest)})
    raise Refusal(
        _(
            "“%(text)s” is not a piece, a profile or a setting. Write a piece like 4*180, "
            "or start the line with # to make it a note."
        )
        % {"text": excerpt(rest)}
    )


def _starts_with_size(signs: str, at: int, second: int) -> bool:
    """Whether the first of two spaced numbers is the size: `10 1/2` or `180 45/45`, but not `4 180`."""
    size = _LENGTH.match(signs, at)
    return bool(size and size.end() > second) or bool(_ANGLES.match(signs, second - 1))


def _read_quantity(text: str) -> tuple[int, int]:
    first, *last = re.split(r"\.\.\.?|…", text)
    if not last:
        return (count := read_count(first)), count
    least, most = read_count(first, least=0), read_count(last[0])
    if most < least:
        raise Refusal(
            _("The range runs backwards. Write the smaller quantity first: %(most)d..%(least)d.")
            % {"most": most, "least": least}
        )
    return least, most


def read_angles(text: str) -> Angles:
    ends = _ANGLES.fullmatch(" " + text.strip())
    start, end = (read_number(ends[1]), read_number(ends[2])) if ends else (Fraction(0), Fraction(0))
    if not (0 < start < 180 and 0 < end < 180):
        raise Refusal(_("End angles lie between 0 and 180, and 90 is square. Write them like 45/90."))
    return start, end


def _label(line: str, signs: str, at: int, size: str, unit: str, warn: Warn) -> tuple[str, int]:
    """The label that starts at `at`, as typed, and where the next entry starts."""
    quoted = _QUOTED.match(signs, at)
    if separator := _SEPARATOR.match(signs, quoted.end() if quoted else at):
        end = separator.end()
    elif quoted and quoted.end() == len(signs):
        end = len(signs)
    else:
        following = _NEXT_COUNTED.search(signs, at)
        stop, end = following.span() if following else (len(signs), len(signs))
        label = check_name(line[at:stop].strip(" ,;"))
        _check_label(plain_signs(label), size if signs.endswith(size, 0, at) else "", unit, warn)
        return label, end
    return check_name(line[slice(*quoted.span(1))].replace('""', '"')) if quoted else "", end


def _check_label(label: str, size: str, unit: str, warn: Warn) -> None:
    """Stop at a label that may really be part of a number. `size` is what stands right before it."""
    if not label:
        return
    values = {"label": excerpt(label), "size": size}
    if re.fullmatch("[0-9]{1,2}", size) and re.match(r"[0-9]{3}(?![0-9])", label):
        raise Refusal(
            _(
                "“%(size)s %(label)s” could be one number, or a length and a label. "
                "Remove the space, or put the label in quotes."
            )
            % values
        )
    if _COUNTING_WORDS.search(label):
        raise Refusal(
            _(
                "“%(label)s” could be a label or a quantity. Write quantity*length, like 4*180, "
                "and put such a label in quotes."
            )
            % values
        )
    if _MORE_PIECES.search(label):
        raise Refusal(
            _("“%(label)s” could be a label or more pieces. Put it in quotes, or put a comma before it.") % values
        )
    if unit != "in" and size.lower().endswith(" in"):
        raise Refusal(
            _(
                "“%(size)s %(label)s” could be inches, or a label that starts with “in”. "
                'Write " for inches, or put the label in quotes.'
            )
            % values
        )
    if re.match(r"[0-9][0-9.,/°º]*(?:mm|cm|m|in|\")?(?: |$)", label):
        warn(_("“%(label)s” was read as a label. Put it in quotes if that is right.") % values)


def _ask_about_slips(piece: Piece, size: str, unit: str, warn: Warn) -> None:
    if unit != "in" and "/" in size and size[-1].isdigit():
        warn(
            _("“%(size)s” was read in inches, as %(length)s. Write a decimal if you meant %(unit)s.")
            % {"size": size, "length": measure(piece.length, unit), "unit": unit}
        )
    swapped = piece.count * UNITS[unit]
    few = size.isdigit() and int(size) <= 30 and piece.length <= 30 * CM
    if few and piece.count > 5 * int(size) and 20 * CM <= swapped <= 14 * METRE:
        warn(
            _("This is %(count)d pieces of %(length)s. Did you mean %(size)s*%(count)d? The quantity comes first.")
            % {"count": piece.count, "length": measure(piece.length, unit), "size": size}
        )


def check_name(name: str) -> str:
    if len(name) > limits.NAME_CHARACTERS:
        raise Refusal(
            _("“%(text)s” is longer than %(limit)d characters. Shorten it.")
            % {"text": excerpt(name), "limit": limits.NAME_CHARACTERS}
        )
    return name


def names_a_sheet(text: str) -> bool:
    return bool(_SHEET_STOCK.match(plain_value(text)))


def read_stocks(text: str, unit: str, *, owned: bool = False, sheets: bool = False) -> list[Stock]:
    """The entries of a `Stock` or `Offcut` line."""
    parts = re.split(r"[;+]|, ", plain_value(text))
    return [_read_stock(part, unit, owned, sheets) for part in parts if part.strip() or len(parts) == 1]


def read_ref_stock(text: str, unit: str) -> Stock:
    """The last field of a `Ref` line, where two sizes around an x are a sheet."""
    return _read_stock(plain_value(text), unit, owned=False, sheets=names_a_sheet(text))


def _read_stock(text: str, unit: str, owned: bool, sheets: bool) -> Stock:
    size, priced, price = (part.strip() for part in text.partition("@"))
    if owned and priced:
        raise Refusal(_("An offcut is already paid for. Remove its price, or list it as Stock."))
    if sheets:
        found = _SHEET_STOCK.fullmatch(size)
        count, (length, width) = (
            found and found["quantity"],
            read_sides(found["length"], found["width"], unit) if found else (0, 0),
        )
        # In 3000x1500x4, the last is a thickness and the first no count.
        if not found or (count and size.count("*") != 1 and width < 10 * CM):
            raise Refusal(
                _("“%(text)s” is not a sheet size. Write length x width, like 3670x1850mm.") % {"text": excerpt(size)}
            )
    else:
        counted = _COUNTED.match(size)
        count, length, width = counted and counted[1], read_size(size[counted.end() if counted else 0 :], unit), 0
    limit = read_count(count) if count else 1 if owned else None
    return Stock(length, limit, read_price(price) if priced else None, owned, width=width)
