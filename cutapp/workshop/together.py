"""Several jobs at once: one list to plan, and one list to buy."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cutapp.cutlist.combining import Source, combine
from cutapp.cutlist.numbers import read_length
from cutapp.cutlist.problems import InputError, Refusal
from cutapp.cutlist.text import plain_value
from cutapp.render import words
from cutapp.render.view import Chosen
from cutapp.workshop.common import NotNow
from cutapp.workshop.jobs import current_plan
from cutapp.workshop.models import Job, SavedPlan


def blade(job: Job) -> int:
    """The blade width that the job was last planned with."""
    try:
        unit = "in" if job.controls.get("unit") == "in" else "mm"
        return read_length(plain_value(job.controls.get("kerf", "0")), unit, small=True)
    except Refusal:
        return 0


def combined_list(jobs: Sequence[Job]) -> str:
    try:
        return combine([Source(job.name, job.text, job.unit, blade(job)) for job in jobs])
    except InputError as error:
        raise NotNow(str(error.problems[0])) from None


def plans_to_buy_for(jobs: Sequence[Job]) -> tuple[list[tuple[str, Chosen]], list[str]]:
    """Each job's current plan, once, and warnings about anything that would make the list wrong."""
    current: dict[Job, SavedPlan | None] = {job: current_plan(job) for job in jobs}
    warnings = [
        _("“%(job)s” has no saved plan, so it is left out.") % {"job": j.name} for j, p in current.items() if not p
    ]
    plans = []
    for plan in dict.fromkeys(filter(None, current.values())):
        plans.append((plan.name, chosen := Chosen(plan.result, plan.picks)))
        covered = list(plan.jobs.filter(deleted=None))
        for job in covered:
            names = {"plan": plan.name, "job": job.name}
            if current.get(job) != plan:
                warnings.append(_("The plan “%(plan)s” also buys bars for “%(job)s”.") % names)
            elif len(covered) == 1 and job.text != plan.text:
                warnings.append(_("The list of “%(job)s” is not the one that its plan was made for.") % names)
        warnings += [f"{plan.name}: {words.shortage(group, each)}" for group, each in chosen.plans if each.missing]
    return plans, warnings
