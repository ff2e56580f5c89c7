"""Several jobs as one list to plan."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from cutapp.cutlist.combining import Source, combine
from cutapp.order.model import Order
from cutapp.order.problems import InputError, Problem, doubts_among
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.fingerprint import fingerprint
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Job


def controls_of(job: Job, usual: Controls) -> Controls:
    """Those with which the job was last planned, or else the `usual` ones, in the job's unit."""
    return (job.controls or usual).in_unit(job.unit)


def joint_controls(jobs: Sequence[Job], usual: Controls) -> Controls:
    """Those of the job with the widest blade, for planning all of them."""
    widest = max((controls_of(job, usual) for job in jobs), key=lambda each: each.blade or 0)
    return replace(
        widest.in_unit(jobs[0].unit),
        seed=0,
        jobs=" ".join(str(job.pk) for job in jobs),
        seen=fingerprint(jobs[0].text) if len(jobs) == 1 else "",
    )


def joint_list(jobs: Sequence[Job], usual: Controls) -> str:
    if len(jobs) == 1:
        return jobs[0].text
    sources = [Source(job.name, _sure_order(job, usual)) for job in jobs]
    return combine(sources, joint_controls(jobs, usual).blade or 0)


def _sure_order(job: Job, usual: Controls) -> Order:
    """A doubt could not be asked about in the joint list, so it must be settled first."""
    controls = replace(controls_of(job, usual), rack=False)
    problems: tuple[Problem, ...]
    try:
        order = read_order(job.workshop, job.text, controls)[0]
        problems = doubts_among(order.warnings)
    except InputError as error:
        problems = error.problems
    if problems:
        advice = _("Settle this in the job, then plan them together.")
        raise StateRefusal(f"{job.name}: {problems[0]} {advice}")
    return order
