"""Surveys that arrive from a phone.

It sends the whole of one each time, so sending again adds nothing.
"""

from dataclasses import asdict, dataclass
from uuid import UUID

from django.utils.translation import gettext as _

from cutapp.cutlist.reader import order_unit
from cutapp.frames.openings import MOST_ALIKE, MOST_OPENINGS, Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order import limits
from cutapp.order.problems import Refusal
from cutapp.order.vocabulary import meanings, unit_words, words
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.locking import locked
from cutapp.workshop.models import Job, Survey, Workshop
from cutapp.workshop.survey import openings
from cutapp.workshop.survey.merging import Clash, merge_openings, merge_text
from cutapp.workshop.survey.openings import Openings


@dataclass(frozen=True)
class Sent:
    """`text` has only the typed lines.

    `openings` is None from a pad that knows only text, and cannot put a question to its user.
    `may_change` is the job's status, if the user was told it and agreed to change the job.
    """

    key: UUID
    revision: int
    name: str
    text: str
    unit: str
    openings: Openings | None = None
    may_change: str = ""


class JobUnderWay(Exception):
    """The survey would change a job that is planned, being cut or done. Its user must say."""

    def __init__(self, job: Job, survey: Survey) -> None:
        super().__init__()
        self.job = job
        self.survey = survey


def wording() -> dict[str, object]:
    """What the pad needs to read a length as the list does, with no server."""
    counting = ("half", "counters", "each", "sets", "degrees", "other_units")
    reserved = {*unit_words(), *meanings("numbers"), *meanings("multiples")}.union(
        *map(words, counting)
    )
    return {
        "units": unit_words(),
        "numbers": meanings("numbers"),
        "and": sorted(words("and")),
        "half": sorted(words("half")),
        "reserved": sorted(reserved),  # a label with one of these is put in quotes
        "mostMetres": limits.STOCK_METRES,
        "mostAlike": MOST_ALIKE,
        "mostOpenings": MOST_OPENINGS,
    }


def receive(workshop: Workshop, sent: Sent) -> Job:
    """The job that now holds the survey. Raises JobUnderWay, with nothing changed.

    A revision no newer than the last is late, and is ignored.
    """
    with locked(workshop):
        survey = workshop.surveys.filter(key=sent.key).first()
        survey = survey or Survey(workshop=workshop, key=sent.key)
        job = survey.job if survey.job and not survey.job.deleted else None
        if job and sent.revision <= survey.revision:
            return job
        measured = last_openings(survey) if sent.openings is None else sent.openings
        if not job:
            job = _new_job(workshop, sent.name, sent, measured)
        else:
            try:
                _update(job, survey, sent, measured)
            except Clash:
                # Neither side's work may be lost, so each keeps its own job.
                name = _("%(name)s (from the phone)") % {"name": sent.name[:170]}
                job = _new_job(workshop, name, sent, measured)
        survey.job = job
        survey.revision = sent.revision
        survey.name = sent.name
        survey.text = sent.text
        survey.openings = [[key.hex, asdict(opening)] for key, opening in measured.items()]
        survey.save()
    return job


def last_openings(survey: Survey) -> dict[UUID, Opening]:
    return {
        UUID(key): Opening(**values | {"recipe": RecipeText(*values["recipe"])})
        for key, values in survey.openings
    }


def _new_job(workshop: Workshop, name: str, sent: Sent, measured: Openings) -> Job:
    job = jobs.create(workshop, name=name, text=sent.text, unit=sent.unit)
    if measured:
        openings.store(job, measured)
    return job


def _update(job: Job, survey: Survey, sent: Sent, measured: Openings) -> None:
    """Add what the phone changed since it last sent to what the office has made of the job."""
    office_text = openings.typed_text(job)
    office_openings = openings.by_key(job)
    text = merge_text(survey.text, office_text, sent.text)
    wanted = merge_openings(last_openings(survey), office_openings, measured)
    list_changes = text != office_text or wanted != office_openings
    details = {}
    if sent.name != survey.name and job.name == survey.name:
        details["name"] = sent.name
    if text != office_text:
        if text == sent.text:
            details["unit"] = sent.unit
        elif order_unit(office_text, job.unit) != order_unit(sent.text, sent.unit):
            raise Clash  # lines in one unit cannot be added to a list in another
    if not list_changes and not details:
        return
    if job.status not in (Job.Status.DRAFT, sent.may_change):
        if sent.openings is None:
            raise Clash
        raise JobUnderWay(job, survey)
    if list_changes:
        _check_mergeable(job, wanted)
        openings.store(job, wanted, typed=text if text != office_text else None)
    jobs.edit(job, details, jobs.fingerprints(job))


def _check_mergeable(job: Job, wanted: Openings) -> None:
    if openings.is_edited_by_hand(job) or len(wanted) > MOST_OPENINGS:
        raise Clash
    try:
        for opening in wanted.values():
            opening.check()  # one side's size may not suit the other's recipe
    except Refusal:
        raise Clash from None
