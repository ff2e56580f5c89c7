"""Turns labelled lines into plain ones, each in the run of its profile."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from cutapp.cutlist.free.entries import Entry, Said, entries_of
from cutapp.cutlist.free.labeller import COUNTS, Label, Labelled
from cutapp.cutlist.free.runs import Run, Runs, colour_line, plain_line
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
    is_formula,
    is_mere_label,
    piece_text,
    ref_text,
)
from cutapp.cutlist.plain.stocks import StockText, names_a_sheet
from cutapp.order.angles import Ends, angles_text, numbers_in, shape_of
from cutapp.order.model import Catalogue, material_key
from cutapp.order.names import MaterialName, as_name
from cutapp.order.numbers import any_unit_named, rough
from cutapp.order.problems import Refusal
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

RUNS_RECALLED = 30
MOST_USUAL_COUNT = 30

_THREE_STARRED = re.compile(r"([0-9]+)\*([0-9]+)\*([0-9]+)")
_BETWEEN = r", | ?[;+] ?"
_SIDE = "[0-9]+(?:[.,][0-9]+)?"
_PAIR = "(?:45|90|135)/(?:45|90|135)"
_TAUGHT = rf"[0-9]+(?:\.\.[0-9]+)?\*{_SIDE}(?:x{_SIDE})?(?:[cm]?m)?!?(?: {_PAIR})?"
_TAUGHT_RUN = re.compile(f"{_TAUGHT}(?:(?:{_BETWEEN}){_TAUGHT})+")


@dataclass
class Decoded:
    """`said` has what each line that the model read came to, by its number."""

    lines: list[Line]
    said: dict[int, Said]
    in_feet: bool = False


def is_saved(material: MaterialName, catalogue: Catalogue) -> bool:
    try:
        return bool(catalogue.profile(*material))
    except Refusal:  # in several colours
        return True


def angles_of(entry: Entry) -> str:
    """As the plain grammar takes them. Those that make no shape stay, for it to refuse."""
    texts = entry.angles[:2]
    if entry.width or not texts:
        return ""
    try:
        numbers = numbers_in("/".join(texts))
        # A 0 comes from a saw that reads it at square.
        from_square = entry.from_square or (0 in numbers and max(map(abs, numbers)) < 90)
        if not from_square:
            numbers = [number or Fraction(90) for number in numbers]
        return angles_text(shape_of(numbers, entry.ends, from_square=from_square))
    except Refusal:
        if entry.from_square:
            return f"{max(texts, key=len)}/0° from square"
        return f"{texts[0]}/{texts[-1]}°"


def piece_text_of(entry: Entry) -> PieceText:
    pair = angles_of(entry)
    # The sign keeps `36 30/60` from being read as a length with a fraction.
    pair += "°" * (pair[-1:].isdigit() and not pair.endswith(("45", "90")))
    parts = PieceText(entry.quantity or "1", entry.length, entry.width, entry.grain, pair)
    return writer.with_label(parts, entry.label)


def stock_text_of(entry: Entry) -> str:
    return str(StockText(entry.quantity, entry.length, entry.width))


def decode(
    lines: Sequence[Line], labelled: Mapping[int, Labelled], catalogue: Catalogue
) -> Decoded:
    """`labelled` is by line number. A certain line stays as it is, unless it is one number."""
    if all(line.key != FREE or _is_one_piece(line, labelled) for line in lines):
        lines = [_as_one_piece(line) if line.key == FREE else line for line in lines]
    lines = [part for line in lines for part in _taught_parts(line)]
    free = any(line.fit is Fit.LOOSE for line in lines)
    said = {
        line.number: entries_of(labelled[line.number])
        for line in lines
        if line.fit is not Fit.CERTAIN or (line.said.isdigit() and free)
    }
    _pair_across_lines(said)
    decoder = _Decoder(catalogue)
    for line in lines:
        if line.number in said:
            decoder.take_free(line, labelled[line.number], said[line.number])
        else:
            decoder.take_plain(line)
    return Decoded(decoder.lines(), said, decoder.in_feet)


def _taught_parts(line: Line) -> list[Line]:
    """Pieces in the taught form need no model, however many of them share a line."""
    if line.fit is not Fit.LOOSE or not _TAUGHT_RUN.fullmatch(line.said):
        return [line]
    note = line.written.removeprefix(line.said).strip()
    parts = [*re.split(_BETWEEN, line.said), *filter(None, [note])]
    return [plain_line(line.number, part) for part in parts]


def _is_one_piece(line: Line, labelled: Mapping[int, Labelled]) -> bool:
    """Like `100 door`, which is the taught form with no quantity if all other lines are taught."""
    parts = piece_text(line.text)
    if not parts or parts.width or not is_mere_label(parts.label):
        return False
    value, unit = rough(parts.length)
    read = labelled[line.number]
    other = read.all(Label.BOUGHT, Label.BAR, Label.OFFCUT, *COUNTS) or read.names_profile > 0.5
    if not is_formula(parts.label) and (other or may_end_in_a_count(parts.label)):
        return False
    return bool(unit or MOST_USUAL_COUNT < value < 10_000)


def may_end_in_a_count(label: str) -> bool:
    """Like `top 4`, and unlike `window 2`."""
    found = re.search(r"(\S+) ([2-9]|[1-9][0-9])$", fold(label))
    return bool(found and found[1] not in words("places") | words("counters"))


def _as_one_piece(line: Line) -> Line:
    return plain_line(line.number, f"1*{line.written}")


def _keep_typed_label(line: Line, labelled: Labelled, said: Said) -> None:
    """Where the model finds no more in `4*180 label` than the grammar, the label stays whole."""
    parts = piece_text(line.text)
    if not parts or len(said.entries) != 1 or said.materials:
        return
    (entry,) = said.entries
    alike = (entry.quantity, entry.length, entry.width) == parts[:3]
    alike = alike and not (entry.from_square or entry.ends is Ends.PARALLEL)
    if alike and bool(entry.angles) == bool(parts.angles) and not labelled.all(Label.BOUGHT):
        entry.label = re.sub("^[-:=,;] ", "", parts.bare_label)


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


@lru_cache(maxsize=256)
def _name_words(material: MaterialName) -> frozenset[str]:
    return frozenset(re.findall("[a-z]+|[0-9]+", fold(str(material))))


class _Decoder(Runs):
    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__()
        self.catalogue = catalogue
        # The sets of the pieces to come, as the line that says so.
        self.sets: Line | None = None
        self.in_feet = False

    def take_plain(self, line: Line) -> None:
        if line.key == "ref":
            self.runs.append(Run(MaterialName(*ref_text(line.text)[:2])))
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
        if (three := _THREE_STARRED.fullmatch(line.said)) and self._cuts_sheets():
            self.take_plain(plain_line(number, "{}*{}x{}".format(*three.groups())))
            return
        if line.key == PIECE:
            _keep_typed_label(line, labelled, said)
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
        elif note := line.written.removeprefix(line.said).strip():
            self._add(number, note)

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
        head = self.runs[0]
        if not (material.color or head.has(PIECE)):  # a colour above all profiles is that of each
            material = material._replace(color=head.material.color)
        whole = MaterialName(str(material), "")
        if material.color and is_saved(whole, self.catalogue):
            material = whole
        material = self._named_before(material, kind)
        if material_key(*material) != material_key(*run.material):
            self.runs.append(Run(material))
            self._add(number, writer.ref_line(*material))

    def _recolor(self, number: int, material: MaterialName) -> None:
        run = self.runs[-1]
        if run.has(PIECE) and not run.material.color:
            self.runs.append(Run(material, recolors=True))
            self._add(number, writer.ref_line(*material, *run.bars[:1]))
        else:
            self._add(number, colour_line(material.color))
            run.material = material

    def _named_before(self, material: MaterialName, kind: Label) -> MaterialName:
        """Offcuts are often listed apart from their pieces, under a shorter name or a longer."""
        if kind is Label.OFFCUT:
            runs = self.runs[-RUNS_RECALLED:]
        else:
            runs = [
                run
                for run in self.runs[-RUNS_RECALLED:]
                if run.has("offcut") and not run.has(PIECE)
            ]
        own = _name_words(material)
        others = {
            run.material
            for run in runs
            if run.material.profile
            and (
                own <= _name_words(run.material)
                or (own > _name_words(run.material) and not run.has(PIECE))
            )
        }
        return others.pop() if len(others) == 1 else material

    def _begin_piece(self, number: int) -> None:
        self.closing_bars = []
        run = self.runs[-1]
        if run.sets is not self.sets and run.has(PIECE):
            self.runs.append(Run(run.material))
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


def is_on_its_line(line: Labelled) -> bool:
    """Whether the sets follow the line's pieces, as in `4*180 (2 sets)`."""
    sets = line.all(Label.SETS)
    return bool(sets) and any(span.start < sets[0].start for span in line.all(Label.LENGTH))
