from dataclasses import replace

import pytest

from cutapp.solver import planning
from cutapp.web import load
from cutapp.workshop import document
from cutapp.workshop.background import runner
from cutapp.workshop.models import Attempt, SavedPlan, Task

pytestmark = pytest.mark.django_db
HTMX = {"HX-Request": "true"}
TWO_SIZES = "Ref:A:650\n50*180\n50*120"
LEAST_WASTE = "No plan with these bars wastes less."


def answer(client, text, **controls):
    reply = client.post("/", {"text": text, **controls}, headers=HTMX)
    return reply.text, reply["HX-Replace-Url"]


def stored():
    return Attempt.objects.latest("created").result.groups[0]


def test_the_alternatives_follow_and_leave_the_plan_shown_as_it_is(client):
    page, address = answer(client, TWO_SIZES)
    (shown,) = stored().choices
    assert (f"{address}alternatives/" in page, "Least scrap" in page) == (True, False)
    assert "Least scrap" in client.post(f"{address}alternatives/", headers=HTMX).text
    assert len(stored().plans) > 1
    assert "alternatives/" not in client.get(address).text
    client.post(f"{address}save/?pick=0")
    assert SavedPlan.objects.get().chosen.plans[0][1].patterns == shown.patterns


def test_asking_twice_adds_nothing(client):
    address = answer(client, TWO_SIZES)[1]
    client.post(f"{address}alternatives/", headers=HTMX)
    once = stored()
    assert client.post(f"{address}alternatives/").url == f"{address}#result"
    assert stored() == once


def test_an_answer_is_saved_and_printed_before_its_alternatives(client):
    address = answer(client, TWO_SIZES)[1]
    assert "Buy 25 bars" in client.get(f"{address}sheet/").text
    assert "Buy 25 bars" in client.post(f"{address}save/", follow=True).text


def test_without_javascript_the_alternatives_come_at_once(client):
    page = client.post("/", {"text": TWO_SIZES}, follow=True).text
    assert ("alternatives/" in page, "Least scrap" in page) == (False, True)


@pytest.mark.parametrize(
    ("text", "setup_cost"),
    [(TWO_SIZES, "2"), ("Ref:P:200x100\n70x40", ""), ("Pattern: mixed\nRef:P:200x100\n70x40", "")],
)
def test_sheets_and_a_setup_cost_wait_for_nothing(client, text, setup_cost):
    assert "alternatives/" not in answer(client, text, setup_cost=setup_cost)[0]


def test_a_proven_loss_is_told_unless_the_list_is_in_doubt(client):
    page = answer(client, "Ref:A:650\n4*300")[0]
    assert (LEAST_WASTE in page, "Search longer" in page) == (True, False)
    assert LEAST_WASTE not in answer(client, "Ref:A:650\n4*300", kerf="30")[0]
    assert stored().plans[0].loss_proven


def test_a_longer_search_proves_the_loss_and_keeps_the_alternatives(client):
    address = client.post("/", {"text": TWO_SIZES}).url.removesuffix("#result")
    result = Attempt.objects.get().result
    (group,) = result.groups
    loose = replace(group, plans=tuple(replace(plan, loss_proven=False) for plan in group.plans))
    Attempt.objects.update(document=document.dump(replace(result, groups=(loose,))))
    before = client.get(address).text
    assert (LEAST_WASTE in before, "Could less be wasted?" in before) == (False, True)
    following = client.post(f"{address}longer/").url
    runner.run(Task.objects.get().pk)
    after = client.get(following, follow=True).text
    assert (LEAST_WASTE in after, "Search longer" in after) == (True, False)
    assert "Least scrap" in after


def test_moving_the_slider_back_plans_nothing(client, monkeypatch):
    answer(client, "Ref:A:650\n4*300", waste="40")
    answer(client, "Ref:A:650\n4*300", waste="60")
    monkeypatch.setattr(planning, "solve_one", None)
    assert "kept from 40 cm" in answer(client, "Ref:A:650\n4*300", waste="40")[0]


def test_alternatives_leave_a_slot_for_answers(client, monkeypatch):
    address = answer(client, TWO_SIZES)[1]
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(load, "turns", turns := load.Turns())
    assert turns.take(load.ONE_AT_A_TIME["result-alternatives"])
    assert client.post(f"{address}alternatives/", headers=HTMX).status_code == 429
    assert client.post("/", {"text": TWO_SIZES}, headers=HTMX).status_code == 200


def test_sheets_beside_bars_are_left_alone_when_the_alternatives_come(client):
    address = answer(client, f"{TWO_SIZES}\nRef:B:244x122\n3*60x40")[1]
    later = client.post(f"{address}alternatives/", headers=HTMX).text
    assert ("#choices-0" in later, "#choices-1" in later) == (True, False)
