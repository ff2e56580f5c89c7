"""A plan as short text for a chat. It has no prices, since it may be sent to anyone."""

from cutapp.i18n import gettext as _
from cutapp.render import answer, numbering, words
from cutapp.render.cautions import cautions
from cutapp.render.selection import GroupView, Selection
from cutapp.render.text import to_check_text


def purchase_text(chosen: Selection, name: str) -> str:
    rows = [_row(view) for view in chosen.groups]
    if total := answer.total(chosen):
        rows.append(f"{_('Total')}: {total}")
    return _message(chosen, name, ["\n".join(rows)])


def plan_text(chosen: Selection, name: str) -> str:
    blocks = ["\n".join([_row(view), view.rules, *_patterns(view)]) for view in chosen.groups]
    return _message(chosen, name, blocks)


def _message(chosen: Selection, name: str, blocks: list[str]) -> str:
    head = [words.revised(name, chosen.revision), to_check_text(chosen.result.to_check)]
    head.append(cautions(chosen).too_tight)
    return "\n\n".join(filter(None, [*head, *blocks, chosen.bought()]))


def _row(view: GroupView) -> str:
    purchase = words.purchase(view.group, view.plan, priced=False)
    return f"{view.title}: " + " ".join(filter(None, [purchase, answer.fetch(view), view.shortage]))


def _patterns(view: GroupView) -> list[str]:
    lines = []
    for pattern in view.patterns():
        for batch, numbers in pattern.numbered_batches():
            bars = numbering.named(view.group, numbers)
            if pattern.is_cut:
                bars = _("%(bars)s, already cut") % {"bars": bars}
            pieces = words.pieces(batch.cuts, view.group.unit)
            lines.append(f"{bars} ({pattern.stock()}): {pieces}")
    return lines
