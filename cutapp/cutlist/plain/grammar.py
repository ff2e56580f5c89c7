"""The closed grammar of a plain list. It alone says what a heading or a piece looks like.

    line    = [ref | setting | piece] [# note]
    ref     = Ref:profile[:colour][:stock]
    setting = name: value
    piece   = [quantity*]length[x width][!] [angles] [label]
    angles  = angle/angle | angle° from square (parallel | both ends | one end) | 45° parallel

Values are read later, once the unit is known.
"""

import re
from collections.abc import Container
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from cutapp.cutlist.plain import settings
from cutapp.cutlist.plain.stocks import StockText, is_stock, names_a_sheet, stock_texts
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.angles import BOTH_ENDS, DEGREES, FROM_SQUARE, ONE_END, PARALLEL
from cutapp.order.numbers import sharing_unit, spelled
from cutapp.order.problems import InputError, Problem, Refusal
from cutapp.order.spelling import LENGTH, NUMBER
from cutapp.order.text import (
    fold,
    folded,
    plain_value,
    spell_fractions,
    typed_lines,
    without_comment,
)
from cutapp.order.vocabulary import any_of, unit_words, words

# The keys of the lines that are no row of SETTINGS.
PIECE = "piece"
COLOUR = "colour"
NOTE = "note"
MISTYPED = "mistyped"
FREE = "free"


class Fit(Enum):
    CERTAIN = auto()
    # A setting that cannot be read. Among plain lines, it is refused.
    FAULTY = auto()
    # It has more than one meaning, or none, and makes its list a free one.
    LOOSE = auto()


class Line(NamedTuple):
    """`text` is the value in the line as it is `written`.

    One line of a free list may give several plain ones. All of them are then its `whole`.
    """

    number: int
    key: str
    text: str
    written: str
    fit: Fit = Fit.CERTAIN
    whole: str = ""

    @property
    def said(self) -> str:
        """The line without its note."""
        return self.text if self.key == FREE else without_comment(self.written)

    def rewritten(self, written: str) -> str:
        """What must stand in the list for this line to be written so."""
        lines = (self.whole or self.written).split("\n")
        lines[lines.index(self.written)] = written
        return "\n".join(lines)

    def with_text(self, text: str) -> str:
        """The same for another value, with the line's name and note as they were."""
        note = self.written.removeprefix(self.said)
        return self.rewritten(self.said.removesuffix(self.text) + text + note)


class PieceText(NamedTuple):
    quantity: str
    length: str
    width: str = ""
    grain: str = ""
    angles: str = ""
    label: str = ""

    def __str__(self) -> str:
        size = "x".join(filter(None, [self.length, self.width])) + self.grain
        counted = f"{self.quantity}*{size}" if self.quantity else size
        return " ".join(filter(None, [counted, self.angles, self.label]))

    @property
    def bare_label(self) -> str:
        return self.label[1:-1].replace('""', '"') if _QUOTED.fullmatch(self.label) else self.label

    @property
    def angle_words(self) -> str:
        """The start of a label that may have been meant for the angles before it."""
        found = _SAID_OF_ANGLES.match(folded(self.label)) if self.angles else None
        return found[0] if found else ""


class RefText(NamedTuple):
    profile: str
    color: str = ""
    size: str = ""


_NAMED = re.compile(r"([^\W\d_][^:=：]{0,60}?) ?[:=：] ?(.*)")
_BARE_REF = re.compile(r"(ref|perfil|profile) ([\w-]+)", re.IGNORECASE)
_ANGLE = r"-?[0-9]{1,3}(?:[.,][0-9]{1,4})?[°º]?"
# Words after any other pair have always been its label.
_WORDED_ANGLES = (
    rf"{_ANGLE}{DEGREES}? {FROM_SQUARE},? (?:{PARALLEL}|{BOTH_ENDS}|{ONE_END})"
    rf"|45{DEGREES} {PARALLEL}|(?:0[°º]?/{_ANGLE}|{_ANGLE}/0[°º]?) {FROM_SQUARE}"
)
_SAID_OF_ANGLES = re.compile(rf"(?:{FROM_SQUARE}(?:,? {PARALLEL})?|{PARALLEL})")
_PIECE = re.compile(
    rf"(?:(?P<quantity>[0-9]+(?: ?(?:\.\.\.?|…) ?[0-9]+)?) ?\* ?)?"
    rf"(?P<length>[0-9]{{1,12}}(?=$|x| {_ANGLE}/(?:45|90|135)\b)|(?>{LENGTH}))"
    rf"(?: ?x ?(?P<width>(?>{LENGTH})))?(?P<grain>!)?"
    rf"(?: (?P<angles>{_WORDED_ANGLES}|{_ANGLE}/{_ANGLE}))?(?: (?P<label>.+))?"
)
# The taught form with a length or a quantity that is none: 2*abc, 2*18O, 2*-180, 2.5*180.
_BROKEN_PIECE = re.compile(
    rf"[0-9]+ ?\* ?(?:-{NUMBER}|[a-z]*|[0-9]+[a-z][0-9]*)|[0-9]+[.,][0-9]+\*[0-9]{{3}}"
)
_SHORT_LENGTH = re.compile(r"(?:[-0-9.,/'\" ]|mm|cm|m|in|ft)+")
_FORMULA = re.compile(r"=(?:[0-9]+[+*]|[a-z]+\()\S*")
_JAMMED = re.compile("[0-9]{3},[0-9]{3}")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_SMALL_WORDS = any_of(
    words("joiners") | words("and") | words("count_leads") | words("length_words") | {"x", "mais"}
)
_AFTER_A_QUANTITY = any_of(words("joiners") | words("counters") | words("sets") | {"x"})
_STARTS_NO_LABEL = any_of(
    {*unit_words(), *words("other_units"), *words("offcuts"), *words("and"), *words("each")}
)
_NEVER_IN_A_LABEL = any_of(words("degrees") | words("sets") | words("both_ends") | words("one_end"))
# What makes more of a label than a name: it may hold other pieces, a quantity, angles or a section.
_NO_MERE_LABEL = re.compile(
    rf"^(?:[-:=] |[0-9\"'.,;!+*/@]|{_STARTS_NO_LABEL}\b(?<!^e))|\b{_NEVER_IN_A_LABEL}\b|!$"
    rf"|[0-9] ?(?:[*x@/.,] ?[0-9]|[°º\"']|{_AFTER_A_QUANTITY}\b|{any_of(unit_words())}\b)"
    rf"|(?:[,;+(=*@/]|\b{_SMALL_WORDS}) ?[0-9]"
    rf"|\b{any_of(words('sections') | words('angle_words'))} [0-9]"
)
# In the last field of a Ref with no bar: a bar or pieces, parted from it by something but a colon.
_NO_MERE_NAME = re.compile(
    rf"\*|\b{any_of(words('bars'))}\b.*[0-9]{{3}}0\b|[0-9] ?(?:'|(?:m|mts?|ft|met[re]\w*)\b)"
    r"|[ ,;/|.(-](?:[3-9][0-9][05]0|12000|[56][0-9]0|240|288)(?: ?[cm]m)?\)?$"
)


def read_lines(text: str, trusted: Container[int] = ()) -> list[Line]:
    """The lines that are not blank. Cutapp wrote the `trusted` ones, so their shape is enough."""
    lines: list[Line] = []
    sheets = False
    for number, typed in typed_lines(text):
        if len(typed) > limits.LINE_CHARACTERS and without_comment(typed)[limits.LINE_CHARACTERS :]:
            message = _("This line is too long. Put its entries on several lines.")
            raise InputError([Problem(number, message)])
        line = read_line(typed, number)
        if line.key in ("ref", "stock"):
            sheets = names_a_sheet(ref_text(line.text).size if line.key == "ref" else line.text)
        if number in trusted and line.key != FREE:
            line = line._replace(fit=Fit.CERTAIN)
        elif sheets and line.key == FREE and _is_one_panel(line.text):
            line = Line(number, PIECE, line.text, line.written)
        lines.append(line)
    # One dash before a quantity may be a minus sign. Several are bullets.
    dashed = [at for at, line in enumerate(lines) if line.written.startswith("-")]
    if len(dashed) == 1 and re.match(r"-[0-9]+\*", lines[dashed[0]].written):
        lines[dashed[0]] = lines[dashed[0]]._replace(key=PIECE, fit=Fit.FAULTY)
    # A number that heads counted pieces may be a profile's code.
    if (
        len(lines) > 1
        and lines[0].said.isdigit()
        and "*" in lines[1].text
        and lines[1].key == PIECE
    ):
        lines[0] = lines[0]._replace(fit=Fit.LOOSE)
    return lines


def read_line(typed: str, number: int = 0) -> Line:
    written = typed if typed.isascii() and "''" not in typed else spell_fractions(typed)
    text = without_comment(written)
    if not text:
        return Line(number, NOTE, "", written)
    if named := _NAMED.fullmatch(text) or _BARE_REF.fullmatch(text):
        key, fit = _setting_fit(named[1], named[2])
        return Line(number, key, text if key in (FREE, MISTYPED) else named[2], written, fit)
    piece = piece_text(text)
    if piece and _is_certain(piece):
        return Line(number, PIECE, text, written)
    if _BROKEN_PIECE.fullmatch(folded(text)):
        return Line(number, PIECE, text, written, Fit.FAULTY)
    return Line(number, PIECE if piece and piece.quantity else FREE, text, written, Fit.LOOSE)


@lru_cache(maxsize=4096)
def piece_text(text: str) -> PieceText | None:
    # A quote after a space opens a label, and is no inch mark.
    size, quote, rest = text.partition(' "')
    quoted = bool(_QUOTED.fullmatch(f'"{rest}')) and bool(quote)
    found = _PIECE.fullmatch(folded(size)) if quoted else None
    if found and not found["label"]:
        return PieceText(**found.groupdict(""))._replace(label=f'"{rest}')
    if not (found := _PIECE.fullmatch(folded(text))):
        return None
    parts = PieceText(**found.groupdict(""))
    return parts._replace(label=text[len(text) - len(parts.label) :])


def ref_text(text: str) -> RefText:
    profile, *fields = (field.strip() for field in re.split("[:：]", text))
    sized = len(fields) > 1 or (fields and re.match(r"[-.,]?[0-9]", plain_value(fields[0])))
    size = fields.pop() if sized else ""
    return RefText(profile, ":".join(fields), size)


def sides_in(line: Line) -> list[str]:
    """The lengths and widths on a line of pieces or stock. A width's unit serves its length too."""
    sizes: list[PieceText | StockText] = []
    if line.key == PIECE:
        sizes += filter(None, [piece_text(line.text)])
    else:
        with suppress(Refusal):
            owned = line.key == "offcut"
            sizes += stock_texts(line.text, owned=owned, sheets=names_a_sheet(line.text))
    return [side for size in sizes for side in sharing_unit(size.length, size.width) if side]


@lru_cache(maxsize=4096)
def is_mere_label(label: str) -> bool:
    start = label[: 2 * limits.NAME_CHARACTERS]
    return is_formula(start) or not _NO_MERE_LABEL.search(folded(start))


def is_formula(label: str) -> bool:
    return bool(_FORMULA.fullmatch(folded(label)))


def is_mere_name(name: str) -> bool:
    return not _NO_MERE_NAME.search(folded(name[: 2 * limits.NAME_CHARACTERS]))


def _is_one_panel(text: str) -> bool:
    """Under a sheet, `600x400 door` is two sides. `4x600` may still be a quantity."""
    piece = piece_text(text)
    if not piece or not piece.width or piece.quantity:
        return False
    counts = any(re.fullmatch("[0-9]", side) for side in (piece.length, piece.width))
    names_stock = re.search(rf"\b{any_of(words('sheets') | words('offcuts'))}\b", fold(piece.label))
    mere = _QUOTED.fullmatch(piece.label) or not re.search("[0-9]", piece.label)
    return bool(mere) and not (counts or names_stock) and _is_certain(piece._replace(quantity="1"))


def _is_certain(piece: PieceText) -> bool:
    if not all(_is_plain_length(side) for side in (piece.length, piece.width) if side):
        return False
    if not piece.quantity:
        alone = re.fullmatch(NUMBER, piece.length) is not None
        unlabelled = not piece.label or bool(_QUOTED.fullmatch(piece.label))
        return alone and len(piece.length) < 8 and not piece.width and unlabelled
    if piece.label and piece.length.endswith(" in") and not piece.angles:
        return False  # 18 in kitchen
    return not piece.label or bool(_QUOTED.fullmatch(piece.label)) or is_mere_label(piece.label)


def _is_plain_length(text: str) -> bool:
    if text.isdigit():
        return True
    parts = spelled(text)
    # In 6' 45, the 45 may be an angle.
    unmarked_part = parts and parts.unit == "ft" and parts.part.isdigit() and not parts.small
    return bool(_SHORT_LENGTH.fullmatch(text)) and not (
        parts and unmarked_part and int(parts.part) > 11
    )


def _setting_fit(name: str, value: str) -> tuple[str, Fit]:
    key = settings.key_of(name)
    if key == "ref":
        ref = ref_text(value)
        last = re.split("[:：]", value)[-1]
        certain = is_stock(ref.size) if ref.size else is_mere_name(last)
        certain = certain and not (":" in ref.color and re.search("[0-9]", ref.color))
        return key, Fit.CERTAIN if certain else Fit.LOOSE
    if key in ("stock", "offcut"):
        if value and not re.search("[0-9]", value) and not is_stock(value):
            return key, Fit.FAULTY
        return key, Fit.CERTAIN if is_stock(value) and not _JAMMED.search(value) else Fit.LOOSE
    if key == "buy":
        return key, Fit.CERTAIN if re.match("[0-9]|.*:", value) else Fit.FAULTY
    if key:
        return key, Fit.CERTAIN if settings.is_readable(key, value) else Fit.FAULTY
    if fold(name) in words("colours") and is_mere_name(value):
        return COLOUR, Fit.CERTAIN
    known = fold(name) in words("bars") | words("offcuts") | words("notes")
    if not known and re.fullmatch("[^ x:*]+", value) and settings.is_mistyped(name):
        return MISTYPED, Fit.FAULTY
    return FREE, Fit.LOOSE
