"""What has changed in an order, in words."""

from cutapp.i18n import gettext as _
from cutapp.order.changes import Change, Changes, Shape
from cutapp.order.model import Group
from cutapp.render import words

MOST_LINES = 12


def shape(group: Group, piece: Shape) -> str:
    return f"{words.size(group, piece.size)} {words.angles(piece.angles)}".strip()


def lines(changes: Changes) -> list[str]:
    said = [_line(change) for change in changes.pieces[:MOST_LINES]]
    if more := len(changes.pieces[MOST_LINES:]):
        said.append(_("Other sizes that changed: %(count)d.") % {"count": more})
    if changes.fittings:
        said.append(_("The glass or fittings to buy have changed."))
    sentence = _("%(material)s: the same pieces, with other labels, bars or settings.")
    return said + [sentence % {"material": words.material_of(g)} for g in changes.otherwise]


def _line(change: Change) -> str:
    group = change.group
    if change.old and change.new:
        sentence = _("%(count)d × %(old)s is now %(new)s")
    elif change.new:
        sentence = _("%(count)d × %(new)s added")
    else:
        sentence = _("%(count)d × %(old)s taken out")
    sizes = {
        name: shape(group, piece)
        for name, piece in (("old", change.old), ("new", change.new))
        if piece
    }
    said = f"{words.material_of(group)}: {sentence % ({'count': change.count} | sizes)}"
    return f"{said} ({change.label})" if change.label else said
