"""A job's openings. Every change to them rewrites their section of the job's list."""

from collections.abc import Mapping
from dataclasses import replace
from uuid import UUID

from django.utils.translation import gettext as _

from cutapp.cutlist import generated
from cutapp.frames.openings import MOST_OPENINGS, IsSheet, Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order import limits
from cutapp.order.fingerprint import fingerprint
from cutapp.order.problems import InputError, Refusal
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Job, JobOpening
from cutapp.workshop.rack.catalogue import WorkshopCatalogue
from cutapp.workshop.survey import recipes

# In order, each under the key that it keeps on the phone and in the office.
Openings = Mapping[UUID, Opening]


class EditedByHand(Exception):
    """The section is not as it was written. Give `consent` back to write over it.

    `lines` would be lost. `found` is false if the list has no section any more.
    """

    def __init__(self, job: Job) -> None:
        super().__init__()
        divided = generated.divide(job.text)
        present = of(job)
        # A pane may have been written before its sheet was saved.
        written = set(generated.section_lines(present))
        written.update(generated.section_lines(present, _is_sheet(job)))
        self.lines = [line for line in divided.lines if line not in written]
        self.found = bool(divided.seal)
        self.consent = fingerprint(job.text)


def of(job: Job) -> list[Opening]:
    """In order, each with the recipe as it was used."""
    return list(by_key(job).values())


def by_key(job: Job) -> dict[UUID, Opening]:
    return {row.key: row.opening for row in job.openings.all()}


def is_edited_by_hand(job: Job) -> bool:
    present = of(job)
    return bool(present) and not generated.divide(job.text).is_written_from(present)


def typed_text(job: Job) -> str:
    """The job's list without the pieces of its openings."""
    return generated.divide(job.text).typed if job.openings.exists() else job.text


def put(job: Job, key: UUID, opening: Opening, consent: str = "") -> None:
    with locked(job.workshop):
        store(job, by_key(job) | {key: opening}, consent)


def remove(job: Job, key: UUID, consent: str = "") -> None:
    with locked(job.workshop):
        others = by_key(job)
        others.pop(key, None)
        store(job, others, consent)


def rewrite(job: Job, consent: str = "") -> None:
    with locked(job.workshop):
        store(job, by_key(job), consent)


def newer_recipes(job: Job) -> list[RecipeText]:
    """The workshop's recipes that were edited since the job used them."""
    used = {opening.recipe for opening in of(job)}
    own = recipes.own(job.workshop)
    outdated = {recipe.name for recipe in used if not any(map(recipe.cuts_as, own))}
    return list({recipe.name: recipe for recipe in own if recipe.name in outdated}.values())


def take_newer_recipe(job: Job, name: str, consent: str = "") -> None:
    with locked(job.workshop):
        newer = {recipe.name: recipe for recipe in newer_recipes(job)}
        wanted = by_key(job)
        for key, opening in wanted.items():
            if opening.recipe.name == name and name in newer:
                wanted[key] = replace(opening, recipe=newer[name])
        store(job, wanted, consent)


def store(job: Job, wanted: Openings, consent: str = "", typed: str | None = None) -> None:
    """Make these the job's openings, and `typed`, if given, the rest of its list.

    Raises EditedByHand, or StateRefusal, with nothing changed.
    """
    with locked(job.workshop):
        job.refresh_from_db()
        if is_edited_by_hand(job) and consent != fingerprint(job.text):
            raise EditedByHand(job)
        text = _list_with(_divided(job, typed), list(wanted.values()), _is_sheet(job))
        _store_rows(job, wanted)
        jobs.edit(job, {"text": text}, jobs.fingerprints(job))


def _is_sheet(job: Job) -> IsSheet:
    return WorkshopCatalogue(job.workshop, rack=False).is_sheet


def _divided(job: Job, typed: str | None) -> generated.Divided:
    divided = generated.divide(job.text)
    if typed is None and divided.seal and job.openings.exists():
        return divided
    # A section that came without its openings, as from a saved plan, is only text.
    return generated.Divided(generated.as_typed(job.text if typed is None else typed))


def _list_with(divided: generated.Divided, wanted: list[Opening], is_sheet: IsSheet) -> str:
    too_many = StateRefusal(_("This job has no room for more openings. Start another job."))
    if len(wanted) > MOST_OPENINGS:
        raise too_many
    for opening in wanted:
        try:
            opening.check()
        except Refusal as refusal:
            raise StateRefusal(f"{opening.name}: {refusal}") from None
    try:
        text = divided.rewritten(wanted, is_sheet)
    except InputError:
        raise too_many from None
    if wanted and len(text.encode()) > limits.TEXT_BYTES:
        raise too_many
    return text


def _store_rows(job: Job, wanted: Openings) -> None:
    job.openings.exclude(key__in=list(wanted)).delete()
    rows = {row.key: row for row in job.openings.all()}
    for position, (key, opening) in enumerate(wanted.items()):
        row = rows.get(key)
        if row and row.position == position and row.opening == opening:
            continue
        row = row or JobOpening(workshop=job.workshop, job=job, key=key)
        row.position = position
        row.opening = opening
        row.save()
