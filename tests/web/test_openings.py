import json
import uuid
from dataclasses import replace

import pytest
from django.urls import reverse
from django.utils import translation

from cutapp import i18n
from cutapp.cutlist.reader import read
from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order.lengths import CM, INCH
from cutapp.web.survey_forms import as_fields, for_the_pad
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.survey import openings
from tests.helpers import saved

pytestmark = pytest.mark.django_db
FRAME = RecipeText("Frame", "F; 2; W - 1; 45/45; top\nF; 2; H; 45/45")
KITCHEN = Opening("Kitchen", FRAME, 120 * CM, 80 * CM, "cm", count=2, color="9010")
DOOR = Opening("Door 2", FRAME, 90 * CM, 200 * CM, "cm")
ONE, TWO, PAD = (uuid.UUID(int=number) for number in (1, 2, 3))


def pieces(text):
    return {
        (group.profile, group.color, piece.count, piece.length, piece.label)
        for group in read(text).groups
        for piece in group.pieces
    }


OF_KITCHEN = {("F", "9010", 4, 119 * CM, "Kitchen top"), ("F", "9010", 4, 80 * CM, "Kitchen")}


@pytest.fixture
def job(workshop):
    workshop.recipes.create(**FRAME._asdict())
    job = jobs.create(workshop, name="Silva", text="Ref:T\n2*100\n")
    openings.put(job, ONE, KITCHEN)
    return job


def retype(job, text):
    jobs.edit(job, {"text": text}, jobs.fingerprints(job))


def send(client, revision, measured, **more):
    entries = [for_the_pad(key, opening) for key, opening in measured.items()]
    values = {"key": PAD, "revision": revision, "name": "Site", "unit": "cm", "text": ""}
    return client.post(reverse("survey-send"), values | {"openings": json.dumps(entries)} | more)


@pytest.mark.parametrize(
    "typed",
    [
        "2*100\n",
        "Unit: mm\nSets: 3\nRef:T:6000\n2*1000\n",
        "Unit: in\nRef:F:9010:240\nSets: 2\n3*40\n",
        "Barra: 6m\n4x2,15\n",
        "Ref:T\n4 180\n150 3\n12 20\n",
        "Ref:T\n180 4\n150 3\n20 12\n",
    ],
)
def test_openings_and_typed_lines_keep_their_meanings(workshop, typed):
    job = jobs.create(workshop, name="Silva", text=typed)
    openings.put(job, ONE, KITCHEN)
    assert job.text.startswith(typed)
    assert pieces(job.text) == pieces(typed) | OF_KITCHEN
    assert openings.of(job) == [KITCHEN]
    openings.remove(job, ONE)
    assert job.text == typed


def test_lines_typed_below_the_openings_keep_their_profile(job):
    retype(job, job.text + "3*55 extra\n")
    extra = ("F", "9010", 3, 55 * CM, "extra")
    assert extra in pieces(job.text)
    openings.put(job, TWO, replace(DOOR, unit="mm"))
    assert extra in pieces(job.text)
    openings.store(job, {})
    assert pieces(job.text) == {extra, ("T", "", 2, 100 * CM, "")}


def test_lengths_in_inches_are_rounded_to_a_sixty_fourth():
    third = Opening("A", RecipeText("R", "F; 1; W/3"), 10 * INCH, INCH, "in")
    assert third.members[0].piece.length == 213 * INCH // 64


def test_a_section_written_in_another_language_is_not_taken_for_an_edit(job):
    with translation.override("pt"), i18n.speaking("pt"):
        openings.put(job, TWO, replace(DOOR, width=905 * CM // 10))
    assert "89,5" in job.text
    assert not openings.is_edited_by_hand(job)


def test_lines_edited_by_hand_are_written_over_only_after_asking(client, job):
    retype(job, job.text.replace("4*119", "4*118"))
    address = reverse("opening", args=[job.openings.get().pk])
    page = client.post(address, as_fields(KITCHEN) | {"height": "90"})
    assert page.status_code == 409
    assert "4*118" in page.text
    assert openings.of(job) == [KITCHEN]
    assert client.post(address, page.context["posted"]).status_code == 302
    job.refresh_from_db()
    assert {"4*119", "4*90"} <= set(job.text.split())


def test_a_recipe_edit_reaches_a_job_only_when_it_is_taken(client, job):
    job.workshop.recipes.update(text="F; 2; W - 5")
    client.post(reverse("opening", args=[job.openings.get().pk]), as_fields(KITCHEN))
    assert "Use the new version" in client.get(reverse("job", args=[job.pk])).text
    job.refresh_from_db()
    assert pieces(job.text) >= OF_KITCHEN
    client.post(reverse("openings-recipe", args=[job.pk]), {"name": "Frame"})
    job.refresh_from_db()
    assert pieces(job.text) == {("T", "", 2, 100 * CM, ""), ("F", "9010", 4, 115 * CM, "Kitchen")}
    assert not openings.newer_recipes(job)


def test_the_office_copies_and_deletes_and_a_duplicate_has_its_own(client, job):
    first = job.openings.get().pk
    address = reverse("opening-new", args=[job.pk], query={"copy": first})
    client.post(address, client.get(address).context["form"].initial)
    copy = jobs.duplicate(job)
    client.post(reverse("opening-delete", args=[first]))
    second = replace(KITCHEN, name="Opening 2")
    assert openings.of(job) == [second]
    assert openings.of(copy) == [KITCHEN, second]
    assert not openings.is_edited_by_hand(copy)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [({"width": "1"}, "too small"), ({"height": "tall"}, "not a length"), ({"seen": "x"}, "else")],
)
def test_a_bad_or_outdated_form_changes_nothing(client, job, wrong, cause):
    values = as_fields(KITCHEN) | {"count": 5} | wrong
    assert cause in client.post(reverse("opening", args=[job.openings.get().pk]), values).text
    assert openings.of(job) == [KITCHEN]


def test_changes_by_the_office_and_the_phone_are_merged(client, workshop):
    send(client, 1, {ONE: KITCHEN, TWO: DOOR})
    job = workshop.jobs.get()
    openings.put(job, ONE, replace(KITCHEN, color="white"))
    openings.remove(job, TWO)
    retype(job, "Ref:T\n2*100\n" + job.text)
    send(client, 2, {ONE: replace(KITCHEN, count=3), TWO: DOOR}, text="Unit: cm\n5*30\n")
    job = workshop.jobs.get()
    assert openings.of(job) == [replace(KITCHEN, color="white", count=3)]
    assert {("T", "", 2, 100 * CM, ""), ("", "", 5, 30 * CM, "")} < pieces(job.text)


@pytest.mark.parametrize("by_hand", [False, True])
def test_when_both_change_one_size_each_keeps_a_job(client, workshop, by_hand):
    send(client, 1, {ONE: KITCHEN})
    job = workshop.jobs.get()
    if by_hand:
        retype(job, job.text.replace("4*119", "4*118"))
    else:
        openings.put(job, ONE, replace(KITCHEN, width=119 * CM))
    wider = replace(KITCHEN, width=130 * CM)
    name = send(client, 2, {ONE: wider}).json()["name"]
    assert "4*118" in workshop.jobs.get(name="Site").text
    assert openings.of(workshop.jobs.get(name=name)) == [wider]


def test_a_planned_job_changes_only_with_consent_to_its_status(client, workshop):
    send(client, 1, {ONE: KITCHEN})
    job = workshop.jobs.get()
    saved(workshop, job.text, job=job)
    assert send(client, 2, {ONE: KITCHEN}, name="Costa").status_code == 409
    assert send(client, 3, {TWO: DOOR}, may_change="done").json()["status"] == "planned"
    assert openings.of(job) == [KITCHEN]
    assert send(client, 3, {TWO: DOOR}, may_change="planned").json()["name"] == "Site"
    assert openings.of(job) == [DOOR]


def test_a_pad_that_cannot_ask_leaves_a_planned_job_alone(client, workshop):
    values = {"key": PAD, "revision": 1, "name": "Silva", "unit": "cm", "text": "2*100\n"}
    client.post(reverse("survey-send"), values)
    saved(workshop, "2*100\n", job=workshop.jobs.get())
    client.post(reverse("survey-send"), values | {"revision": 2, "name": "Costa", "text": "50\n"})
    assert dict(workshop.jobs.values_list("name", "text")) == {
        "Silva": "2*100\n",
        "Costa (from the phone)": "50\n",
    }


@pytest.mark.parametrize(
    "entries",
    [
        {"a": 1},
        [1],
        [{"recipe": {}}],
        [for_the_pad(ONE, KITCHEN)] * 2,
        [for_the_pad(ONE, KITCHEN) | {"width": "0.5"}],
        [for_the_pad(ONE, KITCHEN) | {"count": [2]}],
        [for_the_pad(ONE, KITCHEN) | {"recipe": {"name": "R", "unit": "cm", "text": "F"}}],
    ],
)
def test_unreadable_openings_are_refused_whole(client, workshop, entries):
    assert send(client, 1, {}, openings=json.dumps(entries)).status_code == 422
    assert not workshop.jobs.exists()
