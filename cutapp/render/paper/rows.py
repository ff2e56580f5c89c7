"""The rows under a bar's drawing: one for each run of like pieces."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cutapp.order.lengths import shown
from cutapp.order.model import SQUARE, Angles
from cutapp.render import numbering, words
from cutapp.render.drawings.shapes import shape_picture
from cutapp.render.drawings.svg import text_width
from cutapp.render.numbering import Numbers
from cutapp.render.paper.marks import marks_along
from cutapp.render.patterns import PatternView
from cutapp.render.sawing import Repeat, is_spelt_out, piece_rows
from cutapp.solver.plan import Batch

BOX = "☐"
MOST_BOXES = 3  # on a row, one for each time that it is cut
# In points, as `.row` is set in paper.css.
PAGE = 532
FONT = 8
PICTURE = 42
MOST_ABREAST = 6

Batches = Sequence[tuple[Batch, Numbers]]


@dataclass(frozen=True)
class Row:
    boxes: str
    letter: str
    count: int
    size: str
    # A square piece has neither.
    picture: str
    angles: str
    label: str
    repeats: Sequence[Repeat]

    def width(self) -> float:
        text = f"{self.boxes} {self.letter} {self.count} × {self.size} {self.angles} {self.label}"
        return text_width(text, FONT) + (PICTURE if self.picture else 0)


class Rows(NamedTuple):
    """`bars` names those that it is for, unless that is all of a pattern's."""

    rows: list[Row]
    bars: str = ""
    has_steps: bool = False
    marks: Sequence[str] = ()

    def abreast(self) -> int:
        """Rows run across, as the pieces do in the drawing."""
        widest = max((row.width() for row in self.rows), default=PAGE)
        return max(1, min(MOST_ABREAST, int(PAGE / widest)))


@lru_cache(maxsize=256)
def _picture_address(shape: Angles) -> str:
    """The engines read an image once, but an inline drawing each time that it comes."""
    if shape == SQUARE:
        return ""
    drawing = shape_picture(shape).replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"


def rows_under(view: PatternView, with_marks: bool) -> Iterator[Rows]:
    """Once, unless the bars differ in their angles."""
    cut_alike = view.cut_alike()
    for batches in cut_alike:
        rows = _rows(view, batches, with_marks)
        if len(cut_alike) > 1:
            rows = rows._replace(bars=_named(view, batches))
        yield rows


def _named(view: PatternView, batches: Batches) -> str:
    return numbering.named(view.group, [number for _batch, some in batches for number in some])


def _rows(view: PatternView, batches: Batches, with_marks: bool) -> Rows:
    unit = view.group.unit
    layout = view.pattern.bar_layout(view.group.rules, batches[0][0])
    loads = view.pattern.loads(view.group.rules)
    boxes = BOX * loads if loads <= MOST_BOXES and not view.differs_in_angles() else BOX
    rows = []
    first = 0
    for row in piece_rows(layout, unit):
        rows.append(
            Row(
                boxes,
                view.letter(row.cut),
                row.count,
                shown(row.cut.length, unit),
                _picture_address(row.cut.shape),
                row.angles,
                _label(view, batches, range(first, first + row.count)),
                row.repeats(),
            )
        )
        first += row.count
    marks = list(marks_along(view, layout)) if with_marks else []
    return Rows(rows, has_steps=is_spelt_out(layout), marks=marks)


def _label(view: PatternView, batches: Batches, places: range) -> str:
    """Where the bars differ, each label is given with its bars."""
    alike: dict[str, list[tuple[Batch, Numbers]]] = {}
    for batch, numbers in batches:
        alike.setdefault(_label_in(batch, places), []).append((batch, numbers))
    if len(alike) == 1:
        return next(iter(alike))
    return " · ".join(f"{_named(view, some)}: {label}" for label, some in alike.items() if label)


def _label_in(batch: Batch, places: range) -> str:
    """Of the pieces at these places on the bar. Labels that differ are counted."""
    counts: Counter[str] = Counter()
    first = 0
    for cut in batch.cuts:
        if shared := len(range(max(first, places.start), min(first + cut.count, places.stop))):
            counts[words.label(cut)] += shared
        first += cut.count
    if len(counts) == 1:
        return next(iter(counts))
    return ", ".join(f"{label} ({count})" for label, count in counts.items() if label)
