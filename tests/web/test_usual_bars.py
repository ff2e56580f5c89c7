"""With no bar in the list, the profile or the shop, the page asks once."""

import re

import pytest
from django.test import Client
from django.urls import reverse

from cutapp.environment import PUBLIC
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.models import ShopDetails

pytestmark = pytest.mark.django_db
ASKED = "How long are the bars"


def plan(client, text="4*180", unit="cm", **more):
    return client.post("/", {"text": text, "unit": unit, **more}, follow=True)


@pytest.mark.parametrize(
    ("language", "unit", "offered"),
    [
        ("pt-br", "cm", ["6 m", "6,5 m"]),
        ("pt", "cm", ["6 m", "6,5 m"]),
        ("en", "cm", ["6 m", "6.1 m", "6.5 m", "7.5 m", "8 m"]),
        ("en", "in", ["20′", "21′", "24′"]),
    ],
)
def test_the_usual_lengths_are_offered(client, workshop, language, unit, offered):
    page = client.post("/", {"text": "4*72", "unit": unit}, headers={"Accept-Language": language})
    assert re.findall(r'name="bar"[^>]*>([^<]*)<', page.text) == offered
    assert "4*72</textarea>" in page.text
    assert not workshop.attempts.exists()


def test_it_is_asked_once_for_metres_and_once_for_inches(client, workshop):
    assert "Buy 2 bars of 20′." in plan(client, "4*72", "in", bar="20'", bar_unit="in").text
    assert ASKED in plan(client).text
    assert "Buy 2 bars of 600 cm." in plan(client, bar="6m", bar_unit="cm").text
    for text, bought in (("4*180", "600 cm"), ("Unit: in\n4*72", "20′")):
        page = plan(client, text).text
        assert f"Buy 2 bars of {bought}." in page
        assert "No bar length" not in page
    shop = ShopDetails.of(workshop)
    assert (shop.bar, shop.inch_bar) == ("6m", "20'")


@pytest.mark.parametrize(
    ("typed", "unit", "kept"),
    [
        ("5,8", "cm", "5.8m"),
        ("580", "cm", "5.8m"),
        ("5800", "cm", "5.8m"),
        ("20'", "mm", "6096mm"),
        ("12", "in", "12'"),
        ("246", "in", "246in"),
        ("6m", "in", "6000mm"),
    ],
)
def test_another_length(client, workshop, typed, unit, kept):
    assert "Buy " in plan(client, "4*30in", unit, other_bar=typed, bar_unit=unit).text
    shop = ShopDetails.of(workshop)
    assert (shop.bar or shop.inch_bar) == kept


@pytest.mark.parametrize("typed", ["long", "65m", "0", "\u200b", "244x122"])
def test_an_unlikely_answer_is_asked_again(client, workshop, typed):
    assert ASKED in plan(client, other_bar=typed, bar_unit="cm").text
    assert not workshop.details.exists()


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Ref:A:600\n180", False),
        ("Ref:A:650\n180", False),
        ("Ref:A:600\n700", False),
        ("Ref:A:600\n180\nRef:B\n180", True),
        ("Ref:A\nOffcut: 300\n180", True),
        ("Unit: cm\n2*700", True),
    ],
)
def test_only_a_list_that_lacks_a_bar_is_asked(client, text, asked):
    assert (ASKED in plan(client, text).text) == asked


def test_a_saved_profile_has_the_answer(client):
    client.post(reverse("profile-new"), {"profile": "A", "bars": "700", "unit": "cm"})
    assert "of 700 cm" in plan(client, "Ref:A\n180").text


def test_a_job_is_asked_and_stays_the_job(client, workshop):
    page = client.post(reverse("job-new"), {"name": "A", "text": "4*180", "unit": "cm", "plan": ""})
    assert ASKED in page.text
    assert f'name="jobs" value="{workshop.jobs.get().pk}"' in page.text


def test_jobs_are_asked_before_they_are_joined(client, workshop):
    both = [jobs.create(workshop, name=name, text="2*180") for name in "AB"]
    action = client.get(reverse("jobs-together"), {"job": [job.pk for job in both]}).context[
        "action"
    ]
    assert ASKED in client.post(action, {"other_bar": "long", "bar_unit": "cm"}).text
    page = client.post(action, {"bar": "8m", "bar_unit": "cm"}, follow=True)
    assert "Buy 1 bar of 800 cm." in page.text


def test_each_public_visitor_has_a_bar_of_their_own(settings):
    settings.MODE = PUBLIC
    one, other = Client(), Client()
    assert ASKED in plan(one).text
    plan(one, bar="8m", bar_unit="cm")
    assert "of 800 cm" in plan(one).text
    assert ASKED in plan(other).text
