"""One pass of the saw in words, the same on the saw screen and on paper."""

from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal, shown
from cutapp.order.mitres import RIGHT
from cutapp.solver.layouts.bar import Change, SawCut


class CutWords(NamedTuple):
    """A square cut has no `angle`, `lean` or `edge`. The fence is a drawing's top edge."""

    mark: str
    angle: str
    lean: str
    edge: str
    change: str


def cut_words(cut: SawCut, unit: str) -> CutWords:
    mark = shown(cut.mark, unit)
    if cut.inside == RIGHT:
        return CutWords(mark, "", "", "", _change(cut))
    lean = "╲" if cut.slope < RIGHT else "╱"
    edge = _("fence edge") if cut.inside < RIGHT else _("front edge")
    return CutWords(mark, f"{decimal(cut.angle, 4)}°", lean, edge, _change(cut))


def _change(cut: SawCut) -> str:
    if cut.change is Change.TURN:
        return _("Turn the bar over")
    if cut.change is Change.SWING:
        return _("Swing the head") if cut.inside != RIGHT else _("Set the head square")
    return ""
