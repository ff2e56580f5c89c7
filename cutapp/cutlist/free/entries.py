"""Joins a line's spans into entries: a size with its quantity, angles, label and material."""

import re
from bisect import bisect
from dataclasses import dataclass, field
from itertools import islice, pairwise

from cutapp.cutlist.free.labeller import COUNTS, SIZES, Label, Labelled, Span
from cutapp.cutlist.free.spoken import angle_texts, length_text, quantity_text
from cutapp.cutlist.plain.settings import key_of
from cutapp.order.angles import FROM_SQUARE, PARALLEL, Ends, ends_said
from cutapp.order.names import MaterialName, as_name
from cutapp.order.text import folded
from cutapp.order.vocabulary import any_of, words

_SEPARATOR = re.compile(rf"[,;+&|]|\. | / |\b{any_of(words('and') | {'plus', 'mais'})}\b")
_EACH = re.compile(rf"\b{any_of(words('each'))}\b")
_RANGE = re.compile(r"(?<![0-9.])[0-9]{1,9}\.\.[0-9]{1,9}(?=\*[0-9])")
_ANGLE_WORDS = re.compile(f"{FROM_SQUARE}|{PARALLEL}")
# No line has so many entries that their order is not clear from the first few.
NEAR = 4
MOST_RANGES = 50


@dataclass
class Entry:
    """`kind` is one of SIZES. Texts are as the plain grammar takes them, and empty if not said."""

    kind: Label
    start: int
    end: int
    length: str
    width: str = ""
    grain: str = ""
    quantity: str = ""
    angles: list[str] = field(default_factory=list)
    ends: Ends | None = None
    from_square: bool = False
    label: str = ""
    material: MaterialName | None = None
    # Where the size itself starts. `start` and `end` take in the quantity.
    size_at: int = 0


@dataclass
class Said:
    """A line's entries, and what was labelled on it and belongs to none of them."""

    entries: list[Entry] = field(default_factory=list)
    materials: list[MaterialName] = field(default_factory=list)
    spare_counts: list[str] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)

    def of_kind(self, kind: Label) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind is kind]


def entries_of(line: Labelled) -> Said:
    said = Said()
    line = _with_whole_ranges(_without_angle_words(line))
    _take_sizes(line, said)
    _take_counts(line, said)
    pieces = said.of_kind(Label.LENGTH)
    if pieces:
        _take_labels_and_angles(line, pieces)
    _take_materials(line, said)
    return said


def _without_angle_words(line: Labelled) -> Labelled:
    """The model may take `from square` or `parallel` for a part of a name."""
    sizes = line.all(Label.LENGTH)
    if not (sizes and line.all(Label.ANGLE)):
        return line
    start = min(sizes[0].start, line.all(Label.ANGLE)[0].start)
    spans = list(line.spans)
    for found in islice(_ANGLE_WORDS.finditer(folded(line.text), start), 2 * NEAR):
        spans = [part for span in spans for part in _outside(line, span, *found.span())]
    return line._replace(spans=tuple(spans))


def _with_whole_ranges(line: Labelled) -> Labelled:
    """The model has met few quantities like `1..2*`."""
    spans = list(line.spans)
    for found in islice(_RANGE.finditer(line.text), MOST_RANGES):
        start, end = found.span()
        apart = [span for span in spans if span.start < start or span.start >= end]
        spans = [part for span in apart for part in _outside(line, span, start, end)]
        spans.append(Span(Label.COUNT, start, end))
    return line._replace(spans=tuple(sorted(spans, key=lambda span: span.start)))


def _outside(line: Labelled, span: Span, start: int, end: int) -> list[Span]:
    is_name = span.label in (Label.NAME, Label.PROFILE, Label.COLOUR)
    if not is_name or span.end <= start or end <= span.start:
        return [span]
    parts = span._replace(end=start), span._replace(start=end)
    return [part for part in parts if line.of(part).strip(" ,")]


def _take_sizes(line: Labelled, said: Said) -> None:
    for span in line.all(*SIZES, Label.WIDTH):
        length = length_text(line.of(span))
        last = said.entries[-1] if said.entries else None
        if not length:
            said.unreadable.append(line.of(span))
        elif span.label is not Label.WIDTH:
            said.entries.append(Entry(span.label, span.start, span.end, length, size_at=span.start))
        elif last and not last.width:
            last.width = length
            last.grain = "!" * line.text.startswith("!", span.end)
            last.end = span.end
        else:
            said.unreadable.append(line.of(span))


def _is_parted(line: Labelled, start: int, end: int) -> bool:
    return bool(_SEPARATOR.search(folded(line.text[start:end])))


def _take_counts(line: Labelled, said: Said) -> None:
    """Each goes to the size before or after it: the one that no comma parts from it, or else as
    the line begins.
    """
    counts = line.all(*COUNTS)
    bars_counted = bool(line.all(Label.BAR_COUNT))
    sizes = [entry for entry in said.entries if entry.kind is not Label.BAR or bars_counted]
    starts = [entry.start for entry in sizes]
    count_first = bool(counts and sizes) and counts[0].start < sizes[0].start
    for count, following in zip(counts, [*counts[1:], None][: len(counts)], strict=True):
        at = bisect(starts, count.start)
        before = sizes[at - 1] if at and not sizes[at - 1].quantity else None
        after = sizes[at] if at < len(sizes) else None
        if after and following and following.start < after.start:
            after = None
        if before and after:
            parted = (
                _is_parted(line, before.end, count.start),
                _is_parted(line, count.end, after.start),
            )
            forward = count_first if parted[0] == parted[1] else parted[0]
            before, after = (None, after) if forward else (before, None)
        quantity = quantity_text(line.of(count))
        entry = before or after
        if not quantity:
            said.unreadable.append(line.of(count))
        elif not entry:
            said.spare_counts.append(quantity)
        else:
            if _EACH.search(folded(line.text[count.end : entry.start])):  # 2 of each: 90, 120
                until = bisect(starts, following.start) if following else len(sizes)
                for other in sizes[at:until]:
                    other.quantity = quantity
            entry.quantity = quantity
            entry.start = min(entry.start, count.start)
            entry.end = max(entry.end, count.end)


def _borders(line: Labelled, pieces: list[Entry], *, leading: bool) -> list[int]:
    """Where each piece's words end and the next one's begin."""
    borders = []
    for before, after in pairwise(pieces):
        gap = folded(line.text[before.end : after.start])
        marks = [before.end + found.start() for found in _SEPARATOR.finditer(gap)]
        borders.append(marks[-1] if marks else before.end if leading else after.start)
    return borders


def _take_labels_and_angles(line: Labelled, pieces: list[Entry]) -> None:
    names = line.all(Label.NAME)
    borders = _borders(line, pieces, leading=bool(names) and names[0].start < pieces[0].start)
    owner = None
    for name in names:
        owner = pieces[bisect(borders, name.start)]
        owner.label = f"{owner.label} {line.of(name).strip(' ,')}".strip()
    # In `legs: 4x86, 2x40`, the name heads the line.
    if len(names) == 1 and owner is pieces[0] and line.text.startswith(":", names[0].end):
        for piece in pieces:
            piece.label = pieces[0].label
    borders = _borders(line, pieces, leading=False)
    edges = [0, *borders, len(line.text)]
    for angle in line.all(Label.ANGLE):
        at = bisect(borders, angle.start)
        around = folded(line.text[edges[at] : edges[at + 1]])
        pieces[at].angles += angle_texts(line.of(angle))
        # In `4 parallel rails 900 45/45`, it is not the ends that are parallel.
        lead = max(0, min(pieces[at].size_at, angle.start) - edges[at])
        pieces[at].ends = ends_said(re.sub(PARALLEL, "", around[:lead]) + around[lead:])
        pieces[at].from_square = bool(re.search(FROM_SQUARE, around))


def _whole(line: Labelled, span: Span) -> str:
    """With the bracket that closes one within it."""
    text = line.of(span)
    closes = text.count("(") > text.count(")")
    name = as_name(text + ")" * closes).strip(" ,;-(")
    # The word that leads a Ref line is no part of the name, with or without its colon.
    lead, _space, rest = name.partition(" ")
    return rest if rest and span.start == 0 and key_of(lead) == "ref" else name


def _materials(line: Labelled, starts: list[int]) -> list[tuple[int, MaterialName]]:
    """Each with its place. Spans with no size between them are one name."""
    runs: list[list[Span]] = []
    one_colour = len(line.all(Label.COLOUR)) == 1
    for span in line.all(Label.PROFILE, Label.COLOUR):
        run = runs[-1] if runs else []
        together = run and bisect(starts, run[-1].start) == bisect(starts, span.start)
        labels = [each.label for each in run[:NEAR]]
        trailing = span.label is Label.COLOUR and one_colour
        if (
            together
            and not (span.label in labels and _is_parted(line, run[-1].end, span.start) and starts)
        ) or (run and trailing and len(runs) == 1):
            run.append(span)
        else:
            runs.append([span])
    found = []
    for run in runs:
        names = [span for span in run if span.label is Label.PROFILE]
        colours = [span for span in run if span.label is Label.COLOUR]
        # In `20 dia bright bar`, the colour is within the name.
        if names and all(names[0].start < span.start < names[-1].start for span in colours):
            names, colours = run, []
        profile, color = (
            " ".join(_whole(line, span) for span in spans) for spans in (names, colours)
        )
        found.append((run[0].start, MaterialName(as_name(profile), as_name(color))))
    return found


def _take_materials(line: Labelled, said: Said) -> None:
    cut = [entry for entry in said.entries if entry.kind is not Label.BAR]
    placed = _materials(line, [entry.size_at for entry in cut])
    said.materials = [material for _at, material in placed]
    if not placed:
        return
    places = [at for at, _material in placed]
    leading = not cut or places[0] < cut[0].size_at
    for entry in said.entries:
        at = bisect(places, entry.size_at)
        if leading or entry.kind is Label.BAR or at == len(places):
            at -= 1
        entry.material = said.materials[max(at, 0)]
    # In `tube: 4x90, and 2x60 in angle`, the last name has no pieces after it.
    if leading and len(placed) > 1 and len(cut) > 1 and places[-1] > cut[-1].size_at:
        cut[-1].material = said.materials[-1]
