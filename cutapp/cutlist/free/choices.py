"""The ways to set a line right: each is the plain text that would stand in its place."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from cutapp.cutlist.free.spoken import length_text
from cutapp.cutlist.free.tokens import CHAT
from cutapp.cutlist.plain import pieces, writer
from cutapp.cutlist.plain.grammar import NOTE, PIECE, Line, PieceText, piece_text, ref_text
from cutapp.cutlist.plain.stocks import StockText, names_a_sheet, read_stocks, stock_texts
from cutapp.i18n import gettext as _
from cutapp.order.model import Piece
from cutapp.order.names import as_name
from cutapp.order.numbers import rough
from cutapp.order.problems import Mend, Refusal
from cutapp.order.spelling import LENGTH
from cutapp.order.text import folded, without_comment

_LENGTH = re.compile(rf"(?<![0-9.,])(?=[0-9])(?>{LENGTH})")
_DECORATION = " -*•·_:#>"


@dataclass(frozen=True)
class Choices:
    """For a line as it was `typed`, which was read as `lines` in a block of `unit`."""

    typed: str
    lines: Sequence[Line]
    unit: str

    def all(self) -> list[Mend]:
        """Those that can be made of the line, but for the way in which it was read."""
        keys = {line.key for line in self.lines if line.key != NOTE}
        own = next(iter(keys)) if len(keys) == 1 else NOTE if self.lines and not keys else ""
        by_key = {
            PIECE: self.as_pieces(),
            "swap": self.swapped(),
            "ref": self.as_profile(),
            "stock": self._as_stock("stock", _("It is the bar")),
            "offcut": self._as_stock("offcut", _("It is an offcut")),
            "buy": self._as_bought(),
            NOTE: self.as_note(),
        }
        return [mend for key, mend in by_key.items() if mend and key != own]

    def as_read(self) -> Mend:
        written = "\n".join(line.written for line in self.lines if line.key != NOTE)
        return Mend(_("It is right"), written + self._note) if written else self.as_note()

    def as_note(self) -> Mend:
        return Mend(_("It is a note"), f"# {self.typed}")

    def as_pieces(self) -> Mend | None:
        """A profile that was named on the line becomes their label."""
        sizes = [each._replace(quantity=each.quantity or "1") for each in self._sizes]
        if self._profile and any(line.key == PIECE for line in self.lines):
            named = (f"{self._profile} {each.bare_label}" for each in sizes)
            sizes = list(map(writer.with_label, sizes, named))
        return self.of_pieces(sizes, keep_profile=False)

    def swapped(self) -> Mend | None:
        sizes = [
            each for line in self.lines if line.key == PIECE and (each := piece_text(line.text))
        ]
        bare = [each._replace(length=re.sub('(?:[cm]m|")$', "", each.length)) for each in sizes]
        if not all(
            each.length.isdigit() and each.quantity.isdigit() and not each.width for each in bare
        ):
            return None
        return self.of_pieces(list(map(pieces.swapped, bare)))

    def of_pieces(self, sizes: Sequence[PieceText], *, keep_profile: bool = True) -> Mend | None:
        try:
            found = [pieces.read_piece(each, self.unit) for each in sizes]
        except Refusal:
            return None
        if not found:
            return None
        refs = [line.written for line in self.lines if line.key == "ref" and keep_profile]
        written = (self._written(each, piece) for each, piece in zip(sizes, found, strict=True))
        return Mend(
            pieces.said(found[:3], self.unit), "\n".join([*refs[:1], *written]) + self._note
        )

    def _written(self, size: PieceText, piece: Piece) -> str:
        """With its unit, so that it holds whatever is made of the other lines."""
        unit = "in" if rough(size.length).unit in ("in", "ft") else self.unit
        return writer.piece_line(piece, unit, marked=True)

    def as_profile(self) -> Mend | None:
        """The label of its pieces, or else the whole line."""
        sizes = [
            each for line in self.lines if line.key == PIECE and (each := piece_text(line.text))
        ]
        title = _("It is a profile")
        if self._profile:
            return Mend(title, self.as_read().text) if sizes else None
        if sizes and sizes[0].label and not self._words[0].isdigit():
            unlabelled = (str(each._replace(label="")) for each in sizes)
            return Mend(title, "\n".join([writer.ref_line(sizes[0].bare_label), *unlabelled]))
        return Mend(title, writer.ref_line(self._words)) if as_name(self._words) else None

    def _as_stock(self, key: str, title: str) -> Mend | None:
        counted = key == "offcut"
        sizes = (
            StockText(each.quantity * counted, each.length, each.width) for each in self._sizes
        )
        text = "; ".join(map(str, sizes))
        try:
            read_stocks(text, self.unit, owned=counted, sheets=names_a_sheet(text))
        except Refusal:
            return None
        return Mend(title, writer.setting(key, text))

    def _as_bought(self) -> Mend | None:
        counted = re.fullmatch(r"([1-9][0-9]{0,3})(?: ?[x*] ?| )(\D.*)", self._words)
        count, name = counted.groups() if counted else ("1", self._words)
        name = as_name(name.replace("@", " "))
        return (
            Mend(_("It is bought, not cut"), writer.setting("buy", f"{name}: {count}"))
            if name
            else None
        )

    @cached_property
    def _note(self) -> str:
        said = without_comment(self.typed)
        return self.typed.removeprefix(said) if said else ""

    @cached_property
    def _words(self) -> str:
        chat = CHAT.match(folded(self.typed))
        text = self.typed[chat.end() if chat else 0 :].strip(_DECORATION)
        return without_comment(text) or self.typed

    @cached_property
    def _profile(self) -> str:
        return next((ref_text(line.text).profile for line in self.lines if line.key == "ref"), "")

    @cached_property
    def _sizes(self) -> list[PieceText]:
        """Those that were read on the line, or else its last number or two."""
        if found := [size for line in self.lines for size in _sizes_of(line)]:
            return found
        numbers = [length_text(each) for each in _LENGTH.findall(folded(self._words))[-2:]]
        numbers = sorted(
            filter(None, numbers), key=lambda each: (not each.isdigit(), rough(each).value)
        )
        if len(numbers) == 2 and numbers[0].isdigit():
            return [PieceText(*numbers)]
        return [PieceText("", number) for number in numbers]


def _sizes_of(line: Line) -> Iterator[PieceText]:
    if line.key == PIECE:
        yield from filter(None, [piece_text(line.text)])
    elif line.key in ("stock", "offcut"):
        with suppress(Refusal):
            owned = line.key == "offcut"
            for each in stock_texts(line.text, owned=owned, sheets=names_a_sheet(line.text)):
                yield PieceText(each.quantity, each.length, each.width)
