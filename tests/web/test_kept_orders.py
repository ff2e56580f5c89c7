"""A job that has a plan keeps that plan's order, whatever a later reader makes of its text."""

from dataclasses import replace

import pytest
from django.urls import reverse

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM, MM
from cutapp.order.problems import InputError, unchecked
from cutapp.workshop.background import runner, sweeps
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import present
from cutapp.workshop.jobs.plans import save_plan
from cutapp.workshop.ledger import standing
from cutapp.workshop.models import SavedPlan
from cutapp.workshop.saw import cutting as saw
from tests.helpers import saved

# Only the lists as typed have this note, so what Cutapp writes from them reads as before.
NOTE = "# as typed\n"
TEXT = NOTE + "Ref:A:600\nTrim: 1\n4*180"
MISREADINGS = {
    "pieces": lambda text: text.replace("4*180", "18*40"),
    "bar": lambda text: text.replace(":600", ":800"),
    "rule": lambda text: text.replace("Trim: 1", ""),
    "refusal": None,
}


@pytest.fixture(params=MISREADINGS)
def upgrade(request, monkeypatch):
    def later_reader(text, defaults):
        if NOTE not in text:
            return read(text, defaults)
        if not (misread := MISREADINGS[request.param]):
            raise InputError.saying("No reading.")
        return replace(read(misread(text), defaults), warnings=(unchecked(),))

    return lambda: monkeypatch.setattr("cutapp.solver.request.read", later_reader)


@pytest.fixture
def job(workshop):
    return jobs.create(workshop, name="Silva", text=TEXT)


def is_as_planned(group):
    long = sum(piece.count for piece in group.pieces if piece.length == 180 * CM)
    return (long, group.stocks[0].length, group.rules.trim) == (4, 600 * CM, (CM, CM))


def edit(job, text):
    job.refresh_from_db()
    jobs.edit(job, {"text": text}, jobs.fingerprints(job))


def together(client, *some):
    reply = client.get(reverse("jobs-together"), {"job": [job.pk for job in some]}, follow=True)
    return reply.context["attempt"]


def drift(plan):
    return present.drift(SavedPlan.objects.get(pk=plan.pk))


@pytest.mark.parametrize("added", ["", "\n# for Friday"])
def test_nothing_drifts_from_the_plan_to_the_saw(client, workshop, job, upgrade, added):
    plan = saved(workshop, TEXT, job=job)
    edit(job, TEXT + added)
    assert not drift(plan)
    upgrade()
    saw.start(plan)
    assert not drift(plan)
    client.post(reverse("plan-rest", args=[plan.pk]))
    assert is_as_planned(standing.selection(plan).plans[0][0])
    assert not client.get(reverse("plan-estimate", args=[plan.pk])).context["sheet"].outdated
    assert not client.get("/jobs/purchase/", {"job": job.pk}).context["sheet"].warnings
    assert ",4,180," in client.get(f"/plans/{plan.pk}/list.csv").text
    assert is_as_planned(together(client, job).result.groups[0].group)


def test_planning_again_keeps_the_order_and_the_words(client, workshop, job, upgrade):
    plan = saved(workshop, TEXT, job=job)
    upgrade()
    page = client.post(reverse("plan-again", args=[plan.pk]), follow=True)
    assert is_as_planned(page.context["attempt"].result.groups[0].group)
    assert page.context["text"] == TEXT
    assert "To have the list read anew" in page.text


def test_the_controls_still_count(client, workshop, job, upgrade):
    saved(workshop, TEXT, job=job)
    upgrade()
    page = client.post("/", {"text": TEXT, "jobs": job.pk, "kerf": "5", "waste": 40}, follow=True)
    group = page.context["attempt"].result.groups[0].group
    assert is_as_planned(group)
    assert (group.rules.kerf, group.rules.waste) == (5 * MM, 40 * CM)


def test_a_changed_list_is_read_anew(client, workshop, job):
    saved(workshop, TEXT, job=job)
    edit(job, TEXT.replace("4*", "5*"))
    assert together(client, job).result.groups[0].group.pieces[0].count == 5


def test_a_sweep_and_a_longer_search_keep_it(client, workshop, job, upgrade, monkeypatch):
    saved(workshop, TEXT, job=job)
    attempt = workshop.attempts.get()
    upgrade()
    client.post(reverse("sweep", args=[attempt.pk]), {"kind": "sets", "question": "1:2"})
    assert is_as_planned(sweeps.load(workshop.tasks.get().given, None).order.groups[0])
    client.post(reverse("longer", args=[attempt.pk]))
    monkeypatch.setattr(runner, "LONGER_SECONDS", 1)
    found = runner._Run(workshop.tasks.get(kind="longer")).longer()["attempt"]
    assert is_as_planned(found.result.groups[0].group)


def test_what_is_left_keeps_the_order_that_it_followed(client, workshop, job, upgrade):
    edit(job, TEXT + "\n50")
    plan = saved(workshop, job.text, job=job)
    saw.start(plan)
    edit(job, TEXT)
    client.post(reverse("plan-rest", args=[plan.pk]))
    upgrade()
    assert not drift(plan)
    assert is_as_planned(together(client, job).result.groups[0].group)


def test_a_joint_plan_keeps_each_jobs_order(client, workshop, job, upgrade):
    other = jobs.create(workshop, name="Costa", text="Ref:A:600\n2*95")
    plan = save_plan(together(client, job, other), (), "")[0]
    upgrade()
    saw.start(plan)
    assert not drift(plan)
    edit(other, "Ref:A:600\n3*95")
    assert [change.label for change in drift(plan).changes.pieces] == ["Costa"]
    client.post(reverse("plan-rest", args=[plan.pk]))
    assert is_as_planned(standing.selection(plan).plans[0][0])
    assert is_as_planned(together(client, job).result.groups[0].group)


def test_so_does_one_that_was_saved_with_no_readings(client, workshop, job, upgrade):
    other = jobs.create(workshop, name="Costa", text="Ref:A:600\n2*95")
    plan = save_plan(together(client, job, other), (), "")[0]
    workshop.plans.update(agreed="", readings=[], document=plan.document | {"version": 2})
    upgrade()
    assert not drift(plan)
