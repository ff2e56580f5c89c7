"""Turns labelled lines into plain ones, and settles how far a profile, a bar or a set reaches."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from cutapp.cutlist.free.entries import Entry, Said, entries_of
from cutapp.cutlist.free.labeller import Label, Labelled
from cutapp.cutlist.free.spoken import length_text, quantity_text
from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.grammar import (
    COLOUR,
    FREE,
    MISTYPED,
    PIECE,
    Fit,
    Line,
    PieceText,
    read_line,
    ref_text,
)
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.i18n import gettext as _
from cutapp.order.model import Catalogue, material_key
from cutapp.order.names import MaterialName, as_name
from cutapp.order.numbers import any_unit_named, rough
from cutapp.order.problems import Refusal
from cutapp.order.text import fold

NAMELESS = MaterialName("", "")


@dataclass
class _Run:
    """The lines of one profile, from where it is named to where another is."""

    material: MaterialName = NAMELESS
    lines: list[Line] = field(default_factory=list)
    sets: Line | None = None

    # Those of its lines, so that a long run is not searched for each piece.
    keys: set[str] = field(default_factory=set)
    bars: list[str] = field(default_factory=list)

    def add(self, line: Line) -> None:
        self.lines.append(line)
        self.keys.add(line.key)
        bar = ref_text(line.text).size if line.key == "ref" else line.text * (line.key == "stock")
        self.bars += filter(None, [bar])

    def has(self, key: str) -> bool:
        return key in self.keys


@dataclass
class Decoded:
    """`said` has what each line that the model read came to, by its number."""

    lines: list[Line]
    said: dict[int, Said]
    in_feet: bool = False


def plain_line(number: int, written: str) -> Line:
    """One that is proposed, which its having a `whole` shows."""
    return read_line(written, number)._replace(fit=Fit.CERTAIN, whole=written)


def is_saved(material: MaterialName, catalogue: Catalogue) -> bool:
    try:
        return bool(catalogue.profile(*material))
    except Refusal:  # in several colours
        return True


def piece_text_of(entry: Entry) -> PieceText:
    angles = entry.angles[:2]
    if len(angles) == 1:
        angles.append("90" if entry.ends == 1 else angles[0])
    # A saw that reads 0 at square.
    pair = "/".join(angle if angle.strip("0.,") else "90" for angle in angles)
    pair = (
        ""
        if entry.width or pair in ("", "90/90")
        else pair + "°" * (not pair.endswith(("45", "90")))
    )
    parts = PieceText(entry.quantity or "1", entry.length, entry.width, entry.grain, pair)
    return writer.with_label(parts, entry.label)


def stock_text_of(entry: Entry) -> str:
    return str(PieceText(entry.quantity, entry.length, entry.width))


def decode(
    lines: Sequence[Line], labelled: Mapping[int, Labelled], catalogue: Catalogue
) -> Decoded:
    """`labelled` is by line number. A line that is certain stays as it is, unless it is one number."""
    said = {
        line.number: entries_of(labelled[line.number])
        for line in lines
        if line.number in labelled and (line.fit is not Fit.CERTAIN or line.said.isdigit())
    }
    _pair_across_lines(said)
    decoder = _Decoder(catalogue)
    for line in lines:
        if line.number in said:
            decoder.take_free(line, labelled[line.number], said[line.number])
        else:
            decoder.take_plain(line)
    return Decoded(decoder.finish(), said, decoder.in_feet)


def _pair_across_lines(said: dict[int, Said]) -> None:
    """`Quantity: 6` on one line, and `Length: 420` on the next or the one before."""
    for number, line in said.items():
        if len(line.spare_counts) != 1:
            continue
        for near in (number - 1, number + 1):
            entries = [entry for entry in said.get(near, Said()).entries if not entry.quantity]
            if line.spare_counts and entries and entries[0].kind is not Label.BAR:
                quantity = line.spare_counts.pop()
                for entry in entries:
                    entry.quantity = quantity


def _fit_to_stock(entry: Entry, line: Labelled, *, sheets: bool) -> None:
    """`60 x 40` is two sides on a sheet, and a length and a quantity on a bar."""
    sides = re.fullmatch(
        r"([0-9.,]+) ?[x×] ?([0-9.,]+)", line.text[entry.start : entry.end].lower()
    )
    if sides and sheets and not entry.width:
        entry.length, entry.width, entry.quantity = *sides.groups(), ""
    elif sides and not sheets and re.fullmatch("[0-9]{1,2}", entry.width):
        entry.quantity, entry.width = entry.width, ""


def _name_words(material: MaterialName) -> set[str]:
    return set(re.findall("[a-z]+|[0-9]+", fold(str(material))))


class _Decoder:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.runs = [_Run()]
        # What holds for the whole list, by its key.
        self.overall: dict[str, Line] = {}
        # The sets of the pieces to come, and the line that said so.
        self.sets: Line | None = None
        self.all_sets: list[Line] = []
        # A bar on a line that names no profile, after the last piece so far.
        self.closing_bars: list[Line] = []
        self.in_feet = False

    def take_plain(self, line: Line) -> None:
        if line.key == "ref":
            self.runs.append(_Run(MaterialName(*ref_text(line.text)[:2])))
        elif line.key == COLOUR:
            self.runs[-1].material = self.runs[-1].material._replace(color=line.text)
        elif line.key == PIECE:
            self._begin_piece(line.number)
        self.runs[-1].add(line)

    def take_free(self, line: Line, labelled: Labelled, said: Said) -> None:
        number = line.number
        if line.key == PIECE and line.fit is Fit.FAULTY:
            self.take_plain(line)
            return
        self._take_settings(number, labelled, said)
        for entry in said.entries:
            self._name(number, self._material_of(entry, said), entry.kind)
            if entry.kind is Label.LENGTH:
                self._begin_piece(number)
                _fit_to_stock(entry, labelled, sheets=self._cuts_sheets())
                self._add(number, str(piece_text_of(entry)))
            elif entry.kind is Label.OFFCUT:
                self._add(number, writer.setting("offcut", stock_text_of(entry)))
            else:
                self._add_bar(number, entry)
        if said.materials and not any(
            entry.material is said.materials[-1] for entry in said.entries
        ):
            self._name(number, said.materials[-1], Label.PROFILE)
        self._take_bought(number, labelled)
        attempted = line.key not in (FREE, MISTYPED) and re.search("[0-9]", line.text)
        if attempted and not labelled.spans:
            self.take_plain(line)  # to be read, or refused with its cause
        elif not any(each.number == number for each in self.runs[-1].lines[-1:]):
            self._add(number, f"# {line.written}")

    def _add(self, number: int, written: str) -> None:
        self.runs[-1].add(plain_line(number, written))

    def _cuts_sheets(self) -> bool:
        run = self.runs[-1]
        bars = run.bars or self.runs[0].bars
        if bars:
            return names_a_sheet(bars[0])
        with suppress(Refusal):
            saved = self.catalogue.profile(*run.material)
            return bool(saved and saved.stocks and saved.stocks[0].width)
        return False

    def _material_of(self, entry: Entry, said: Said) -> MaterialName | None:
        """A label that is the name of a saved profile is that profile."""
        if (
            not entry.material
            and entry.label
            and is_saved(MaterialName(entry.label, ""), self.catalogue)
        ):
            entry.material = MaterialName(as_name(entry.label), "")
            entry.label = ""
            said.materials.append(entry.material)
        return entry.material

    def _name(self, number: int, material: MaterialName | None, kind: Label) -> None:
        if not material:
            return
        run = self.runs[-1]
        if not material.profile:
            material = material._replace(profile=run.material.profile)
            if material_key(*material) != material_key(*run.material):
                self._recolor(number, material)
            return
        whole = MaterialName(str(material), "")
        if material.color and is_saved(whole, self.catalogue):
            material = whole
        material = self._named_before(material, kind)
        if material_key(*material) != material_key(*run.material):
            self.runs.append(_Run(material))
            self._add(number, writer.ref_line(*material))

    def _recolor(self, number: int, material: MaterialName) -> None:
        self._add(number, f"{_('Colour')}: {material.color}")
        self.runs[-1].material = material

    def _named_before(self, material: MaterialName, kind: Label) -> MaterialName:
        """Offcuts and bars are often listed apart, under a shorter name or a longer."""
        own = _name_words(material)
        others = {
            run.material
            for run in self.runs[-50:]
            if run.material.profile
            and (kind is not Label.LENGTH or not run.has(PIECE))
            and (kind in (Label.OFFCUT, Label.BAR) or run.has("offcut"))
            and (
                own <= _name_words(run.material)
                or (own >= _name_words(run.material) and not run.has(PIECE))
            )
        }
        return others.pop() if len(others) == 1 and kind is not Label.BAR else material

    def _begin_piece(self, number: int) -> None:
        self.closing_bars = []
        run = self.runs[-1]
        if run.sets is not self.sets and run.has(PIECE):
            self.runs.append(_Run(run.material))
            self._add(self.sets.number if self.sets else number, writer.ref_line(*run.material))
        self.runs[-1].sets = self.sets

    def _add_bar(self, number: int, entry: Entry) -> None:
        run = self.runs[-1]
        self._add(number, writer.setting("stock", stock_text_of(entry)))
        if not entry.material or run.has(PIECE):
            self.closing_bars.append(run.lines[-1])

    def _take_settings(self, number: int, line: Labelled, said: Said) -> None:
        for span in line.all(Label.UNIT)[:1]:
            unit = any_unit_named(line.of(span))
            self.in_feet = self.in_feet or unit == "ft"
            if unit:
                written = writer.setting("unit", "in" if unit == "ft" else unit)
                self.overall.setdefault("unit", plain_line(number, written))
        for span in line.all(Label.BLADE)[:1]:
            if width := length_text(line.of(span)):
                value, unit = rough(width)
                width += "" if unit else '"' if value < 0.5 else "mm"
                self.overall.setdefault("kerf", plain_line(number, writer.setting("kerf", width)))
        for span in line.all(Label.SETS)[:1]:
            sets = quantity_text(line.of(span))
            pieces = said.of_kind(Label.LENGTH)
            if sets.isdigit() and int(sets) and not (pieces and is_on_its_line(line)):
                self.sets = plain_line(number, writer.setting("sets", sets))
                self.all_sets.append(self.sets)

    def _take_bought(self, number: int, line: Labelled) -> None:
        counts = [quantity_text(line.of(span)) for span in line.all(Label.BOUGHT_COUNT)]
        names = [as_name(line.of(span).replace("@", " ")) for span in line.all(Label.BOUGHT)]
        for name, count in zip(names, counts + [""] * len(names), strict=False):
            if name:
                many = count if count.isdigit() and int(count) else "1"
                self._add(number, writer.setting("buy", f"{name}: {many}"))

    def finish(self) -> list[Line]:
        self._name_the_first_pieces()
        head = self.runs[0]
        if not head.has(PIECE) and len(self.runs) > 1:
            self.runs[1].lines[1:1] = [line for line in head.lines if line.key == "offcut"]
            head.lines = [line for line in head.lines if line.key != "offcut"]
        self._share_bars()
        self._state_sets()
        stated = {line.key for line in head.lines}
        head.lines[:0] = [line for key, line in self.overall.items() if key not in stated]
        return [line for run in self.runs for line in _joined(run.lines)]

    def _name_the_first_pieces(self) -> None:
        """`all in tube 30x30`, under pieces that had no profile."""
        head, *named = self.runs
        if head.has(PIECE) and named and not named[0].has(PIECE) and named[0].material.profile:
            at = min(
                at for at, line in enumerate(head.lines) if line.key in (PIECE, "offcut", "stock")
            )
            before, after = _Run(), _Run(named[0].material, sets=head.sets)
            after.add(plain_line(head.lines[at].number, writer.ref_line(*after.material)))
            for place, line in enumerate(head.lines):
                (before if place < at else after).add(line)
            self.runs[:1] = before, after

    def _share_bars(self) -> None:
        """A bar that closes the list, or heads it under a name with no pieces, serves all."""
        head, *named = self.runs
        barred = [run for run in self.runs if run.bars]
        if len(barred) != 1 or len(named) < 2 or head.has(PIECE) or barred[0] is head:
            return
        bars = [line for line in barred[0].lines if line.key == "stock"]
        heads_all = barred[0] is named[0] and not named[0].has(PIECE)
        if (heads_all or bars == self.closing_bars) and not any("x" in line.text for line in bars):
            barred[0].lines = [line for line in barred[0].lines if line.key != "stock"]
            head.lines += bars

    def _state_sets(self) -> None:
        cut = [run for run in self.runs if run.has(PIECE) and not run.has("sets")]
        # One number of sets, above all the pieces or below them.
        if len(self.all_sets) == 1 and len({id(run.sets) for run in cut}) == 1:
            self.overall["sets"] = self.all_sets[0]
            return
        for run in cut:
            if run.sets:
                run.lines.insert(run is not self.runs[0], run.sets)
            elif self.runs[0].sets and not self.runs[0].has("sets"):
                run.lines.insert(1, plain_line(run.lines[0].number, writer.setting("sets", "1")))


def is_on_its_line(line: Labelled) -> bool:
    """Whether the sets follow the line's pieces, as in `4*180 (2 sets)`, and may be theirs alone."""
    sets = line.all(Label.SETS)
    return bool(sets) and any(span.start < sets[0].start for span in line.all(Label.LENGTH))


def _joined(lines: list[Line]) -> list[Line]:
    """A bar that was said with its profile goes into the Ref line."""
    if [line.key for line in lines[:2]] != ["ref", "stock"] or lines[0].number != lines[1].number:
        return lines
    ref, bar, *rest = lines
    return [plain_line(ref.number, writer.ref_line(*ref_text(ref.text)[:2], bar.text)), *rest]
