"""Sorts the lines of a list into blocks, one for each profile. Values are read later, once the unit
is known.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from cutapp.cutlist.grammar import prose
from cutapp.cutlist.grammar.headings import Heading, heading, split_stock
from cutapp.cutlist.grammar.leadins import Said, without_leadins
from cutapp.cutlist.grammar.phrases import phrases
from cutapp.cutlist.grammar.prose import Prose
from cutapp.cutlist.plain import settings
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.names import check_name
from cutapp.order.problems import Mend, Report, excerpt
from cutapp.order.text import fold, plain_value, typed_lines
from cutapp.order.vocabulary import words

_NAMED = re.compile(r"([^\W\d_][^:=：]{0,60}?) ?[:=：] ?(.*)")
_BARE_REF = re.compile(r"(?:ref\.?|perfil|profile) (?![:=：])(.+)", re.IGNORECASE)
_BARE_SETTING = re.compile(r"([^\W\d_][^0-9]{2,24}?)(?: de| of| is)? ([0-9]\S*(?: \S+)?)")
_PLAIN_PIECE = re.compile(r"[0-9]+\*[0-9]")


class Line(NamedTuple):
    """`text` is what is to be read, out of the whole line as it was `typed`."""

    number: int
    key: str
    text: str
    typed: str = ""
    numbered: bool = False

    def with_text(self, text: str) -> str:
        """The typed line, with its lead-in and comment as they were."""
        before, found, after = self.typed.rpartition(self.text)
        return before + text + after if found else text


@dataclass
class Block:
    """`line` is 0 for what stands before the first profile."""

    line: int = 0
    profile: str = ""
    color: str = ""
    size: str = ""
    typed: str = ""
    settings: list[Line] = field(default_factory=list)
    stocks: list[Line] = field(default_factory=list)
    pieces: list[Line] = field(default_factory=list)
    fittings: list[Line] = field(default_factory=list)


def split(text: str, report: Report) -> list[Block]:
    sorter = _Sorter(report)
    for said in without_leadins(typed_lines(text)):
        if len(said.text) > limits.LINE_CHARACTERS:
            report.refuse(
                said.number, _("This line is too long. Put its entries on several lines.")
            )
        elif said.text:
            sorter.take(said)
            if sorter.blocks[-1].line == said.number:
                sorter.blocks[-1].typed = said.typed
    sorter.close_block()
    return sorter.blocks


class _Sorter:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.blocks = [Block()]
        # Words after some pieces. They matter only if more pieces follow them.
        self.title: Said | None = None
        # The open block's heading, if it could also be pieces: `20x24 plate`.
        self.piece_like: tuple[Said, Heading] | None = None

    def take(self, said: Said) -> None:
        if _PLAIN_PIECE.match(said.text):
            self._add_pieces(said, said.text)
        elif bare := _BARE_REF.fullmatch(said.text):
            self._open_ref(said.number, bare[1])
        elif not (
            (named := _NAMED.fullmatch(said.text)) and self._take_named(said, named[1], named[2])
        ):
            self._take_words(said)

    def _take_named(self, said: Said, name: str, value: str) -> bool:
        """A `Name: value` line. False if the name is a piece's or a profile's."""
        key = settings.key_of(name)
        word = fold(name)
        if key == "ref" or word in words("materials"):
            self._open_ref(said.number, value)
        elif key:
            self._add_setting(said, key, value)
        elif word in words("colours"):
            self._set_color(said.number, value)
        elif word in words("bars") | words("offcuts") or prose.stock_key(f"{name} 6m"):
            if word in ("length", "lengths"):
                return False
            self._add_setting(said, prose.stock_key(f"{name} 6m") or "stock", value)
        elif unit := prose.stated_unit(said.text):
            self._add_setting(said, "unit", unit)
        elif word in words("notes") and not _holds_pairs(value):
            pass
        elif (
            settings.is_mistyped(name)
            and not _holds_pairs(value)
            and value
            and not heading(said.text)
        ):
            self.report.refuse(said.number, settings.unknown(name))
        else:
            return False
        return True

    def _take_words(self, said: Said) -> None:
        text = said.text
        bare = _BARE_SETTING.fullmatch(text)
        if unit := prose.stated_unit(text):
            self._add_setting(said, "unit", unit)
        elif key := prose.stock_key(text):
            self._add_setting(said, key, text)
        elif bare and (key := settings.key_of(bare[1])) in ("kerf", "trim", "waste"):
            self._add_setting(said, str(key), bare[2])
        elif found := heading(text):
            self._open_heading(said, found)
        elif kind := prose.prose(text):
            self._take_prose(said, kind)
        else:
            self._add_pieces(said, text)

    def _take_prose(self, said: Said, kind: Prose) -> None:
        block = self.blocks[-1]
        stated = any(line.key == "unit" for line in block.settings)
        if not (block.line or block.pieces or stated) and (
            unit := prose.unit_in_passing(said.text)
        ):
            self._add_setting(said, "unit", unit)
        elif kind is Prose.CODE and (block.pieces or not block.line):
            self._open(said.number, said.text.rstrip(":"))
        elif kind is Prose.TITLE and block.pieces:
            self.title = said

    def _add_setting(self, said: Said, key: str, value: str) -> None:
        block = self.blocks[-1]
        apart = {"stock": block.stocks, "offcut": block.stocks, "buy": block.fittings}
        apart.get(key, block.settings).append(Line(said.number, key, value, said.typed))

    def _add_pieces(self, said: Said, text: str) -> None:
        if title := self.title:
            message = _(
                "“%(text)s” was taken as a note, so the pieces below it share bars with those "
                "above."
            )
            mends = [
                Mend(_("It is another profile"), "Ref:" + title.text.replace(":", " ").strip()),
                Mend(_("It is a note"), f"# {title.typed}"),
            ]
            self.report.doubt(title.number, message % {"text": excerpt(title.text)}, mends)
            self.title = None
        numbered = said.numbered and text is said.text
        self.blocks[-1].pieces.append(Line(said.number, "", text, said.typed, numbered))

    def _open(self, number: int, profile: str, color: str = "", size: str = "") -> None:
        self.close_block()
        block = Block(number, size=size)
        with self.report.at(number):
            block.profile = check_name(profile)
            block.color = check_name(color)
        self.blocks.append(block)
        self.title = None

    def _open_ref(self, number: int, text: str) -> None:
        fields = [part.strip() for part in re.split("[:：]", text)]
        size = ""
        if len(fields) > 2 or (
            len(fields) == 2 and re.match(r"[-.,]?[0-9]", plain_value(fields[1]))
        ):
            size = fields.pop()
        elif len(fields) == 1 and (found := split_stock(text)).stock:
            fields = [found.name]
            size = found.stock
        self._open(number, fields[0], ":".join(fields[1:]), size)

    def _open_heading(self, said: Said, found: Heading) -> None:
        self._open(said.number, found.name, size=found.stock)
        if found.pieces:
            # A mend of the pieces must keep their heading.
            typed = said.typed if found.pieces in said.typed else f"{found.name}: {found.pieces}"
            self._add_pieces(said._replace(typed=typed), found.pieces)
        if re.fullmatch(r"[0-9]+ ?[xX×] ?[0-9]+ [^0-9]+", said.text):
            self.piece_like = said, found

    def close_block(self) -> None:
        """A heading that could be pieces is pieces if none follow it."""
        if not self.piece_like:
            return
        said, found = self.piece_like
        self.piece_like = None
        block = self.blocks[-1]
        if not (block.pieces or block.stocks or block.settings):
            self.blocks.pop()
            self._add_pieces(said, said.text)
        elif found.unsure:
            message = _("“%(text)s” was taken as the name of a profile. It could also be pieces.")
            mends = [
                Mend(_("It is a profile"), "Ref:" + found.name.replace(":", " ")),
                Mend(_("They are pieces"), re.sub(" ?[xX×] ?", "*", said.text, count=1)),
            ]
            self.report.doubt(said.number, message % {"text": excerpt(said.text)}, mends)

    def _set_color(self, number: int, color: str) -> None:
        block = self.blocks[-1]
        if not block.line or (block.pieces and block.color):
            self._open(number, block.profile, color, block.size)
            return
        with self.report.at(number):
            block.color = check_name(color)


def _holds_pairs(text: str) -> bool:
    return any(len(phrase.numbers) > 1 for phrase in phrases(text))
