"""Several jobs as one list to plan."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from cutapp.cutlist.combining import Source, combine
from cutapp.order.fingerprint import fingerprint
from cutapp.order.model import Order
from cutapp.order.problems import InputError, Problem, doubts_among, is_plain
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.orders import bar_question, read_order
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Job
from cutapp.workshop.usual_bars import BarQuestion


def controls_of(job: Job, usual: Controls) -> Controls:
    """Those with which the job was last planned, or else the `usual` ones, for it alone."""
    own = job.controls or replace(usual, unchecked=False, first_typed="")
    return replace(own.in_unit(job.unit), jobs=str(job.pk))


def joint_list(jobs: Sequence[Job], usual: Controls) -> tuple[str, Controls]:
    """The list for planning all of them, and the controls of the job with the widest blade."""
    widest = max((controls_of(job, usual) for job in jobs), key=lambda each: each.blade or 0)
    keys = " ".join(str(job.pk) for job in jobs)
    controls = replace(widest.in_unit(jobs[0].unit), seed=0, jobs=keys, seen="")
    if len(jobs) == 1:
        return jobs[0].text, replace(controls, seen=fingerprint(jobs[0].text))
    sources = [Source(job.name, sure_order(job, usual)) for job in jobs]
    plain = all(is_plain(source.order.warnings) for source in sources)
    controls = replace(controls, unchecked=not plain, first_typed="")
    return combine(sources, controls.blade or 0), controls


def question_about_bar(jobs: Sequence[Job], usual: Controls) -> BarQuestion | None:
    asked = (bar_question(job.workshop, job.text, controls_of(job, usual)) for job in jobs)
    return next(filter(None, asked), None)


def sure_order(job: Job, usual: Controls) -> Order:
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
