"""The labels of a cutting, and of offcuts on the rack."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from cutapp.order.lengths import offcut_measure
from cutapp.render import words
from cutapp.render.paper.labels import Label
from cutapp.workshop.ledger.standing import cuts_with_fates
from cutapp.workshop.models import Offcut, SavedPlan
from cutapp.workshop.saw import cutting as saw


def for_offcuts(offcuts: Iterable[Offcut], unit: str, job: str = "") -> Iterator[Label]:
    for offcut in offcuts:
        material = words.material(offcut.profile, offcut.color)
        size = offcut_measure(offcut.length, unit, offcut.width)
        yield Label(offcut.code, size, "", _("Offcut"), job, material, offcut=True)


def for_plan(plan: SavedPlan) -> Iterator[Label]:
    """In cutting order. A piece's code is its bar and its place on it. Offcuts have codes once
    cutting starts.
    """
    names = list(plan.jobs.filter(deleted=None).values_list("name", flat=True))
    job = names[0] if len(names) == 1 else plan.name
    if cutting := saw.latest(plan):
        groups = saw.groups_of(cutting)
        if cutting.edition_shown:
            job = f"{words.revision(cutting.edition_shown)} · {job}"
        rows = cutting.bars.select_related("made").order_by("number")
        bars = (
            (row.number, groups[row.group], tuple(cuts_with_fates(row)), row.made) for row in rows
        )
    else:
        laid_out = (
            (group, batch.cuts)
            for group, chosen in plan.chosen.plans
            for pattern in chosen.patterns
            for batch in pattern.each_bar()
        )
        bars = ((number, group, cuts, None) for number, (group, cuts) in enumerate(laid_out, 1))
    for number, group, cuts, made in bars:
        material = words.material_of(group)
        for place, cut in enumerate((run for run in cuts for _piece in range(run.count)), 1):
            if cut.fate:
                continue
            size = words.size(group, cut.size) + " ↔" * cut.grain
            yield Label(
                f"{number}.{place}", size, words.angles(cut.angles), words.label(cut), job, material
            )
        yield from for_offcuts([made] if made else [], group.unit, job)
