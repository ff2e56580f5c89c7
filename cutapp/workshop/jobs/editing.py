"""Jobs: editing without losing anyone's work, finding, copying and deleting."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from uuid import uuid4

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from cutapp.order.fingerprint import fingerprint as fingerprint
from cutapp.order.names import name_key
from cutapp.order.text import searchable
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import progress
from cutapp.workshop.ledger import settling
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Cutting, Job, SavedPlan, Workshop

FIELDS = ("name", "customer", "notes", "text", "unit")


def editable(job: Job) -> dict[str, str]:
    return {field: getattr(job, field) for field in FIELDS}


def fingerprints(job: Job) -> dict[str, str]:
    return {field: fingerprint(value) for field, value in editable(job).items()}


def search_words(job: Job) -> str:
    """Each word once, which keeps a long list quick to search. A line that may name a material is
    there without its gaps too, so that RAL7016 finds RAL 7016.
    """
    words = searchable(f"{job.name} {job.customer} {job.notes}").split()
    for line in map(searchable, job.text.splitlines()):
        words += line.split()
        if not line[:1].isdigit():
            words += name_key(line).split()
    return " ".join(dict.fromkeys(words))


def _store(job: Job) -> Job:
    job.search = search_words(job)
    job.updated = timezone.now()
    job.save()
    return job


def create(workshop: Workshop, **values: Any) -> Job:
    with locked(workshop):
        return _store(Job(workshop=workshop, **values))


def edit(
    job: Job, values: Mapping[str, str], seen: Mapping[str, str], controls: Controls | None = None
) -> list[str]:
    """Save `values` over the job. `seen` has the fingerprint of each field as it was when editing
    began.

    Changes to different fields merge. If someone else changed a field that this edit changes too,
    nothing is saved, and those fields are returned.
    """
    with locked(job.workshop):
        job.refresh_from_db()
        changed = [
            f
            for f, value in values.items()
            if fingerprint(value) != seen.get(f) and value != getattr(job, f)
        ]
        if clashes := [
            field for field in changed if fingerprint(getattr(job, field)) != seen.get(field)
        ]:
            return clashes
        if job.controls and "text" in changed:
            job.controls = job.controls.after_edit(job.text, values["text"])
        for field in changed:
            setattr(job, field, values[field])
        if controls:
            job.controls = controls
            job.unit = controls.unit
        _store(job)
        if {"text", "unit"} & set(changed):
            progress.list_changed(job)
    return []


def find(workshop: Workshop, words: str, status: str) -> QuerySet[Job]:
    """A search also looks in the archive."""
    jobs = workshop.jobs.filter(deleted=None)
    for word in searchable(words).split()[:10]:
        jobs = jobs.filter(Q(search__contains=word) | Q(search__contains=name_key(word)))
    if status == "archived" or not words.strip():
        jobs = jobs.filter(archived=status == "archived")
    if status in Job.Status.values:
        jobs = jobs.filter(status=status)
    return jobs.order_by("-updated").only(
        "workshop", "name", "customer", "status", "archived", "updated"
    )


def duplicate(job: Job) -> Job:
    name = _("%(name)s (copy)") % {"name": job.name[:180]}
    with locked(job.workshop):
        job.refresh_from_db()
        copy = create(job.workshop, **editable(job) | {"name": name}, controls=job.controls)
        for row in job.openings.all():
            row.pk = uuid4()
            row.job = copy
            row.save(force_insert=True)
    return copy


def from_plan(plan: SavedPlan) -> Job:
    controls = plan.controls
    with locked(plan.workshop):
        job = create(
            plan.workshop, name=plan.name, text=plan.text, unit=controls.unit, controls=controls
        )
        job.plans.add(plan)
        plan.controls = replace(controls, jobs=str(job.pk), seen=fingerprint(job.text))
        plan.save(update_fields=["controls"])
        progress.update_status([job])
    return job


def set_archived(job: Job, archived: bool) -> None:
    with locked(job.workshop):
        job.workshop.jobs.filter(pk=job.pk).update(archived=archived)
        settling.settle(job.workshop, [job])


def restore(job: Job) -> None:
    with locked(job.workshop):
        job.workshop.jobs.filter(pk=job.pk).update(deleted=None)
        progress.update_status([job])


def delete(job: Job) -> None:
    """It can be brought back for a month. Its plans stay among the saved plans."""
    with locked(job.workshop):
        if job.plans.filter(cuttings__state=Cutting.State.OPEN).exists():
            raise StateRefusal(_("This job is being cut. Finish or cancel the cutting first."))
        job.workshop.jobs.filter(pk=job.pk).update(deleted=timezone.now())
        settling.settle(job.workshop, [job])
