"""What to buy for several jobs."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from cutapp.render import words
from cutapp.render.paper.purchase import FittingNeed, Need
from cutapp.render.selection import Selection
from cutapp.workshop.jobs import present
from cutapp.workshop.jobs.progress import current_plan
from cutapp.workshop.models import Job, SavedPlan
from cutapp.workshop.saw import cutting, replanned, standing


def needs_of(jobs: Sequence[Job]) -> tuple[list[Need | FittingNeed], list[str]]:
    """What each job's plan takes as it now stands, once, and anything that makes the list wrong."""
    current = {job: current_plan(job) for job in jobs}
    warnings = [
        _("“%(job)s” has no saved plan, so it is left out.") % {"job": job.name}
        for job, plan in current.items()
        if not plan
    ]
    needs: list[Need | FittingNeed] = []
    for plan in dict.fromkeys(filter(None, current.values())):
        chosen = standing.selection(plan)
        needs += _needs(plan, chosen)
        warnings += _about_jobs(plan, current)
        warnings += [f"{plan.name}: {line}" for line in _about_plan(plan, chosen)]
    return needs, warnings


def _needs(plan: SavedPlan, chosen: Selection) -> Iterator[Need | FittingNeed]:
    name = words.revised(plan.name, chosen.revision)
    at_saw = cutting.latest(plan)
    counted = set()
    for group, each in chosen.plans:
        taken = Counter(each.stock_used)
        if at_saw and group.material not in counted:
            taken += standing.written_off(at_saw, group.material)
        counted.add(group.material)
        yield Need(name, group, taken, chosen.result.plain)
    for fitting in chosen.result.fittings:
        yield FittingNeed(name, fitting, chosen.result.plain)


def _about_jobs(plan: SavedPlan, current: dict[Job, SavedPlan | None]) -> Iterator[str]:
    changed = present.drift(plan)
    for job in plan.jobs.filter(deleted=None):
        names = {"plan": plan.name, "job": job.name}
        if current.get(job) != plan:
            yield _("The plan “%(plan)s” also buys bars for “%(job)s”.") % names
        elif changed:
            yield _("The list of “%(job)s” is not the one that its plan was made for.") % names


def _about_plan(plan: SavedPlan, chosen: Selection) -> Iterator[str]:
    yield from map(str, chosen.result.to_check)
    yield from (words.shortage(group, each) for group, each in chosen.plans if each.missing)
    if at_saw := cutting.latest(plan):
        yield from replanned.needs(at_saw)
