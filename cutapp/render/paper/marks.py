"""The table under a bar's drawing: a row for each piece, with the marks to cut at."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.lengths import shown, shown_unit
from cutapp.order.mitres import RIGHT
from cutapp.render import numbering, tape, words
from cutapp.render.numbering import Numbers
from cutapp.render.paper.columns import Column, Table, set_table
from cutapp.render.patterns import PatternView
from cutapp.render.sawcuts import cut_words
from cutapp.solver.layouts.bar import Change, Placed, SawCut
from cutapp.solver.plan import Batch

BOX = "☐"
FENCE_EDGE = "▲"
FRONT_EDGE = "▼"
CHANGES = {None: "", Change.SWING: "↻", Change.TURN: "↕"}
MOST_ABREAST = 4
SHALLOWEST = 3  # rows that a column takes before another is begun
MOST_BOXES = 3  # on a row, one for each time that it is cut
MOST_ALIKE = 12  # equal pieces in a row that are all listed
# Nested pieces repeat in twos, after a first that may differ.
PERIOD = 2
LEAD = PERIOD + 1


class Row(NamedTuple):
    placed: Placed
    letter: str
    label: str
    # If not 0, the row stands for so many pieces that go on as those above it.
    skipped: int = 0


def key_to_symbols() -> list[str]:
    meanings = {
        "╲╱": _("the cut as drawn, with the fence at the top"),
        FENCE_EDGE: _("mark on the fence edge"),
        FRONT_EDGE: _("mark on the front edge"),
        CHANGES[Change.SWING]: _("swing the head first"),
        CHANGES[Change.TURN]: _("turn the bar over first, or swing the head"),
    }
    return [f"{symbol}\N{NO-BREAK SPACE}{meaning}" for symbol, meaning in meanings.items()]


def tables(view: PatternView) -> Iterator[tuple[str, Table]]:
    """One table, unless the bars differ in their angles. Then each is named for its bars."""
    cut_alike = view.cut_alike()
    for batches in cut_alike:
        name = ""
        if len(cut_alike) > 1:
            numbers = [number for _batch, some in batches for number in some]
            name = numbering.named(view.group, numbers)
        yield name, _table(view, batches)


def rows_of(view: PatternView, batches: Sequence[tuple[Batch, Numbers]]) -> list[Row]:
    layout = view.pattern.bar_layout(view.group.rules, batches[0][0])
    letters = [view.letter(run.cut) for run in layout.runs]
    rows = (
        Row(placed, letters[placed.run], label)
        for placed, label in zip(
            tape.pieces(layout, view.group.unit), _labels(batches), strict=True
        )
    )
    alike = groupby(rows, lambda row: (row.placed.cut.length, row.letter, row.label))
    return [row for _kind, run in alike for row in _shortened(list(run))]


def _labels(batches: Sequence[tuple[Batch, Numbers]]) -> Iterator[str]:
    """For each place on the bar. Where the bars differ, a line a label, with its bars' numbers."""
    each = (
        [label for cut in batch.cuts for label in [words.label(cut)] * cut.count]
        for batch, _numbers in batches
    )
    for labels in zip(*each, strict=True):
        bars: dict[str, list[Numbers]] = {}
        for label, (_batch, numbers) in zip(labels, batches, strict=True):
            bars.setdefault(label, []).append(numbers)
        if len(bars) == 1:
            yield labels[0]
        else:
            yield "\n".join(
                f"{numbering.spans(*numbers)}: {label}" for label, numbers in bars.items() if label
            )


def _shortened(rows: list[Row]) -> list[Row]:
    if len(rows) <= MOST_ALIKE:
        return rows
    shapes = [row.placed.cut.shape for row in rows[LEAD - PERIOD :]]
    if shapes[PERIOD:] != shapes[:-PERIOD]:
        return rows
    skipped = rows[LEAD:-1]
    return [*rows[:LEAD], skipped[0]._replace(skipped=len(skipped)), rows[-1]]


def _table(view: PatternView, batches: Sequence[tuple[Batch, Numbers]]) -> Table:
    unit = view.group.unit
    columns = [
        Column(""),
        Column(""),
        Column(shown_unit(unit), to_right=True),
        Column(_("Angles")),
        Column(_("Label"), wraps=True),
        Column(_("First"), to_right=True),
        Column(""),
        Column(_("Mark"), to_right=True),
        Column(""),
    ]
    loads = view.pattern.loads(view.group.rules)
    boxes = BOX * loads if loads <= MOST_BOXES and not view.differs_in_angles() else BOX
    rows = [[boxes, *_cells(row, unit)] for row in rows_of(view, batches)]
    return set_table(columns, rows, _abreast(len(rows)))


def _abreast(rows: int) -> int:
    return min(MOST_ABREAST, math.ceil(rows / SHALLOWEST))


def _cells(row: Row, unit: str) -> list[str]:
    cut = row.placed.cut
    piece = [row.letter, shown(cut.length, unit), words.angles(cut.angles).replace("°", "")]
    if row.skipped:
        more = ngettext("and %(count)d more", "and %(count)d more", row.skipped)
        return [*piece, more % {"count": row.skipped}, "", "", "…", ""]
    return [*piece, row.label, *_cut(row.placed.first, unit), *_cut(row.placed.last, unit)]


def _cut(cut: SawCut | None, unit: str) -> tuple[str, str]:
    """The mark with what to do before it, and the slope with the edge that the mark is on."""
    if cut is None:
        return "", ""
    said = cut_words(cut, unit)
    mark = f"{CHANGES[cut.change]} {said.mark}".strip()
    if cut.inside == RIGHT:
        return mark, "90°" if cut.change else ""
    edge = FENCE_EDGE if cut.inside < RIGHT else FRONT_EDGE
    return mark, f"{edge}{said.lean}{said.angle}"
