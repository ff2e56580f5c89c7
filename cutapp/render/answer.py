"""The answer that a plan opens with: a row for each profile, one total and one line of proof."""

from collections import Counter
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.render import words
from cutapp.render.kinds import kind_of
from cutapp.render.selection import GroupView, Selection


class ProofLine(NamedTuple):
    text: str
    ticked: bool = False


def fetch(view: GroupView) -> str:
    """What is cut from the shop's own stock: by code if it is on the rack, or else by size."""
    coded: list[str] = []
    uncoded: Counter[str] = Counter()
    for pattern, codes in zip(view.plan.patterns, view.plan.codes(), strict=True):
        if pattern.stock.owned:
            size = words.offcut_size(view.group, pattern.stock.size)
            coded += [f"{code} ({size})" for code in codes]
            uncoded += Counter({size: pattern.count - len(codes)})
    said = []
    if coded:
        said.append(_("Fetch from the rack: %(offcuts)s.") % {"offcuts": ", ".join(sorted(coded))})
    if uncoded:
        sizes = ", ".join(f"{count} × {size}" for size, count in uncoded.items())
        said.append(_("Fetch from your stock: %(sizes)s.") % {"sizes": sizes})
    return " ".join(said)


def total(chosen: Selection) -> str:
    """Like "31 bars + 2 sheets". Empty for one profile, whose row says it."""
    if len(chosen.plans) == 1:
        return ""
    bought = Counter[bool]()
    for group, plan in chosen.plans:
        bought[group.sheets] += plan.bought
    kinds = {group.sheets: kind_of(group) for group, _plan in chosen.plans}
    counts = [kinds[sheets].counted(count) for sheets, count in sorted(bought.items()) if count]
    return " + ".join(counts) or _("Buy nothing.")


def _is_least(view: GroupView) -> bool:
    plan = view.plan
    return plan.proven and not (plan.missing or plan.too_tight)


def proof_line(chosen: Selection) -> ProofLine:
    """Ticked only if it holds for every profile. A list in doubt has no proof at all."""
    views = chosen.groups
    proofs = {view.proof for view in views} - {""}
    least = sum(map(_is_least, views))
    if not proofs:
        return ProofLine("")
    if len(views) == 1 or (least == len(views) and len(proofs) == 1):
        return ProofLine(proofs.pop(), least == len(views))
    if least < len(views):
        some = _("Proven the least to buy for %(some)d of %(all)d profiles.")
        return ProofLine(some % {"some": least, "all": len(views)} if least else "")
    if any(view.group.sheets for view in views):
        return ProofLine(_("Cut this way, it cannot be done for less."), ticked=True)
    return ProofLine(_("It cannot be done for less."), ticked=True)
