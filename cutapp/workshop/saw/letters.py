"""The letters of a material's pieces at the saw, which are those of the plan's drawings."""

from dataclasses import replace

from cutapp.order.model import Group
from cutapp.render.letters import Letters
from cutapp.workshop import document
from cutapp.workshop.ledger.standing import order_followed
from cutapp.workshop.models import Cutting
from cutapp.workshop.saw.cutting import indexes_of


def letters_of(cutting: Cutting, group: Group) -> Letters:
    """A cutting's own groups hold no pieces, so these come from the order that it follows."""
    listed = {each.material: each.pieces for each in order_followed(cutting.plan, cutting).groups}
    bars = cutting.bars.filter(group__in=indexes_of(cutting, group.material))
    cuts = (cut for each in bars.values_list("cuts", flat=True) for cut in document.load_cuts(each))
    return Letters(replace(group, pieces=listed.get(group.material, ())), cuts)
