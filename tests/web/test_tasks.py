import datetime
from dataclasses import replace

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from cutapp.workshop import document
from cutapp.workshop.background import queue as background
from cutapp.workshop.background import runner
from cutapp.workshop.models import Attempt, Task
from tests.solver.test_sweep import FRAMES

pytestmark = pytest.mark.django_db(transaction=True)


def planned(client, text):
    return client.post("/", {"text": text}, follow=True).request["PATH_INFO"]


def started(client, kind="lengths", question="3000:7000:4000", text=FRAMES):
    client.post(planned(client, text) + "sweep/", {"kind": kind, "question": question})
    return Task.objects.latest("created")


def fall_silent(task):
    Task.objects.filter(pk=task.pk).update(heard=timezone.now() - background.SILENCE * 2)


def test_a_point_of_a_sweep_opens_as_an_ordinary_list(client):
    task = started(client, text=FRAMES.replace("3000", "3000 @ 15\nStock: 4000") + "\n# kept")
    runner.run(task.pk)
    page = client.get(f"/tasks/{task.pk}/")
    answer, link, *_ = page.context["answers"][0]
    opened = client.get(f"{link}{answer.lines[1].point.value}", follow=True)
    assert "Buy 4 bars of 7000 mm." in opened.text
    assert opened.context["text"] == FRAMES.replace("3000", "7000 @ 35") + "\n# kept"


def test_a_bad_question_is_kept_for_mending(client):
    page = client.post(planned(client, FRAMES) + "sweep/", {"kind": "sets", "question": "9:5"})
    assert (page.status_code, 'value="9:5"' in page.text, "backwards" in page.text) == (
        422,
        True,
        True,
    )


def test_a_large_list_is_planned_in_the_background(client):
    address = planned(client, "".join(f"Ref:P{n}:650\n2*300\n" for n in range(31)))
    assert address.startswith("/tasks/")
    runner.run(Task.objects.get().pk)
    assert client.get(address, follow=True).text.count("Buy 1 bar") == 31


def search_longer(client):
    """The page after a longer search on a plan that has lost its proof."""
    address = planned(client, "Ref:A:650\n4*400")
    attempt = Attempt.objects.get()
    (group,) = attempt.result.groups
    loose = replace(
        group, plans=tuple(replace(plan, lower_bound=0) for plan in group.plans), tradeoffs=()
    )
    Attempt.objects.update(document=document.dump(replace(attempt.result, groups=(loose,))))
    before = client.get(address).text
    assert ("Search longer" in before, "no better plan" in before) == (True, False)
    following = client.post(address + "longer/").url
    runner.run(Task.objects.get().pk)
    return client.get(following, follow=True).text


def test_searching_longer_proves_what_was_open(client, monkeypatch):
    monkeypatch.setattr(runner, "TIDY_SECONDS", 0)
    assert "It cannot be done with fewer" in search_longer(client)


def test_a_longer_search_that_finds_nothing_says_so(client, monkeypatch):
    monkeypatch.setattr(
        runner._Run, "_search_on", lambda run, *_: document.load(run.task.given).groups[0]
    )
    assert "found no better plan" in search_longer(client)


def test_a_longer_search_starts_elsewhere_after_old_ones_are_pruned(client, monkeypatch):
    seeds = []

    def search_on(run, job, at, options, watch):
        seeds.append(options.seed)
        return document.load(run.task.given).groups[0]

    monkeypatch.setattr(runner._Run, "_search_on", search_on)
    for _ in range(2):
        search_longer(client)
        Attempt.objects.all().delete()
        Task.objects.all().delete()
    assert len(set(seeds)) == 2


def test_bar_lengths_are_not_offered_for_sheets_alone(client):
    assert list(client.get(planned(client, "Ref:P:200x100\n70x40")).context["questions"]) == [
        "sets",
        "lots",
    ]


def test_a_task_whose_worker_died_runs_again_and_then_fails(client):
    task, states = started(client), []
    for _ in range(2):
        Task.objects.update(state="running")
        fall_silent(task)
        states.append(client.get(f"/tasks/{task.pk}/").context["task"].state)
    assert (states, DBTaskResult.objects.count()) == (["waiting", "failed"], 2)


def test_waiting_behind_a_live_task_is_no_fault_but_waiting_for_nobody_is(client):
    first, second = started(client), started(client)
    Task.objects.filter(pk=first.pk).update(state="running")
    fall_silent(second)
    assert client.get(f"/tasks/{second.pk}/").context["task"].tries == 1
    first.delete()
    assert client.get(f"/tasks/{second.pk}/").context["task"].tries == 2


def test_a_stopped_task_is_not_run_and_old_ones_are_pruned(client):
    task = started(client)
    client.post(f"/tasks/{task.pk}/stop/")
    runner.run(task.pk)
    assert "was stopped" in client.get(f"/tasks/{task.pk}/").text
    Task.objects.update(created=timezone.now() - background.KEEP - datetime.timedelta(hours=1))
    newer = started(client)
    assert list(Task.objects.all()) == [newer]
