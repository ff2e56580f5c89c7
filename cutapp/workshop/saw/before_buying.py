"""What should be known before buying for some jobs."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from cutapp.render import words
from cutapp.workshop.jobs import present
from cutapp.workshop.ledger import holds, standing
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.models import Job, SavedPlan
from cutapp.workshop.saw import cutting, replanned


def warnings_for(jobs: Sequence[Job]) -> list[str]:
    """Anything that makes their purchase list wrong."""
    current = {job: current_plan(job) for job in jobs}
    warnings = [
        _("“%(job)s” has no saved plan, so it is left out.") % {"job": job.name}
        for job, plan in current.items()
        if not plan
    ]
    for plan in dict.fromkeys(filter(None, current.values())):
        warnings += _about_jobs(plan, current)
        warnings += [f"{plan.name}: {line}" for line in _about_plan(plan)]
    return warnings


def _about_jobs(plan: SavedPlan, current: dict[Job, SavedPlan | None]) -> Iterator[str]:
    changed = present.drift(plan)
    for job in plan.jobs.filter(deleted=None):
        names = {"plan": plan.name, "job": job.name}
        if current.get(job) != plan:
            yield _("The plan “%(plan)s” also buys bars for “%(job)s”.") % names
        elif changed:
            yield _("The list of “%(job)s” is not the one that its plan was made for.") % names


def _about_plan(plan: SavedPlan) -> Iterator[str]:
    chosen = standing.selection(plan)
    if gone := holds.gone_from(plan):
        yield str(gone)
    yield from map(str, chosen.result.to_check)
    yield from (words.shortage(group, each) for group, each in chosen.plans if each.missing)
    if at_saw := cutting.latest(plan):
        yield from replanned.needs(at_saw)
