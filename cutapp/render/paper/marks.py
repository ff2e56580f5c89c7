"""Marks along the whole bar, for those who lay it out before they cut."""

from collections.abc import Iterator

from cutapp.i18n import gettext as _
from cutapp.order.lengths import shown
from cutapp.order.mitres import RIGHT
from cutapp.render import tape
from cutapp.render.patterns import PatternView
from cutapp.solver.layouts.bar import BarLayout, SawCut


def marks_along(view: PatternView, layout: BarLayout) -> Iterator[str]:
    """For each piece. Its start is given only where that takes a cut of its own."""
    unit = view.group.unit
    letters = [view.letter(run.cut) for run in layout.runs]
    for piece in tape.pieces(layout, unit):
        said = {"piece": letters[piece.run], "end": _mark(piece.last, unit)}
        if piece.first:
            start = _mark(piece.first, unit)
            yield _("%(piece)s from %(start)s to %(end)s") % (said | {"start": start})
        else:
            yield _("%(piece)s to %(end)s") % said


def _mark(cut: SawCut, unit: str) -> str:
    mark = shown(cut.mark, unit)
    return _("%(mark)s on the front edge") % {"mark": mark} if cut.inside > RIGHT else mark
