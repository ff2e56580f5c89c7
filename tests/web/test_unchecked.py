"""A guess never gets a tick."""

import json
from dataclasses import replace

import pytest
from django.urls import reverse

import cutapp
from cutapp import i18n
from cutapp.cli import main
from cutapp.cutlist.reader import read
from cutapp.order.problems import unchecked
from cutapp.render.exports import list_rows
from cutapp.render.spreadsheet import to_csv, to_xlsx
from cutapp.render.sweep import sweep_data
from cutapp.solver.request import PlanRequest
from cutapp.solver.sweep import prepare
from cutapp.workshop import document
from cutapp.workshop.background import sweeps
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs.plans import save_plan
from cutapp.workshop.saw import cutting as saw
from tests.helpers import pdf_text, saved, solved

pytestmark = pytest.mark.django_db
FREE = "Ref:A:650\n4 de 180"
PLAIN = "Ref:A:650\n4*180"
SAID = "has not been checked"
PROOF = "cannot be done with fewer"


def planned_job(workshop, text, name="Silva"):
    job = jobs.create(workshop, name=name, text=text)
    return job, saved(workshop, text, job=job)


def edit(job, text):
    job.refresh_from_db()
    jobs.edit(job, {"text": text}, jobs.fingerprints(job))


@pytest.mark.parametrize(("text", "free"), [(FREE, True), (PLAIN, False)])
def test_the_answer_has_a_tick_or_a_caution(client, text, free):
    page = client.post("/", {"text": text}, headers={"HX-Request": "true"}).text
    assert page.count(SAID) == free
    assert (PROOF in page, 'class="proven"' in page) == (not free, not free)


@pytest.mark.parametrize(("text", "free"), [(FREE, True), (PLAIN, False)])
def test_every_screen_and_paper_says_so(client, workshop, text, free):
    job, plan = planned_job(workshop, text)
    ticked = f"?job={job.pk}"
    routes = ("plan", "saw", "plan-estimate")
    pages = [client.get(reverse(route, args=[plan.pk])).text for route in routes]
    pages.append(client.get(f"/jobs/purchase/{ticked}").text)
    orders = client.get(f"/jobs/orders/{ticked}")
    pages.append(orders.context["orders"][0].message())
    pages.append(str(list(orders.context["orders"][0].rows())))
    papers = (
        f"/plans/{plan.pk}/sheet.pdf",
        f"/jobs/purchase/{ticked}&file=pdf",
        f"/jobs/orders/{ticked}&file=pdf",
    )
    pages += [pdf_text(client.get(address).content) for address in papers]
    saw.start(plan)
    pages.append(client.get(reverse("saw", args=[plan.pk])).text)
    assert [SAID in page for page in pages] == [free] * len(pages)
    assert any(PROOF in page for page in pages) != free


def test_a_comparison_calls_nothing_better(client, workshop):
    plans = saved(workshop, FREE), saved(workshop, PLAIN.replace("650", "800"))
    page = client.get("/plans/compare/", {"plan": [plan.pk for plan in plans]}).text
    assert SAID in page
    assert "✓" not in page


def test_a_stored_sweep_has_no_tick(client, workshop):
    sweep = prepare(PlanRequest(FREE), "lengths", "600:800:100")
    list(sweep.run())
    assert (sweep_data(sweep)["plain"], sweep_data(sweep)["warnings"]) == (False, [])
    stored = {"given": sweeps.dump(sweep, "600:800:100"), "so_far": sweeps.dump_points(sweep)}
    task = workshop.tasks.create(kind="sweep", state="done", controls=Controls(), **stored)
    page = client.get(reverse("task", args=[task.pk])).text
    assert SAID in page
    assert "✓" not in page


def test_it_is_stored_and_older_documents_are_plain():
    result = solved(PLAIN)
    assert document.load(document.dump(result) | {"version": 2}).plain
    free = replace(result, warnings=(unchecked(),))
    assert document.load(json.loads(json.dumps(document.dump(free)))) == free


def test_the_saw_follows_the_job_from_plain_to_free_and_back(client, workshop):
    job, plan = planned_job(workshop, PLAIN)
    saw.start(plan)
    edit(job, "Ref:A:650\n5 de 180")
    client.post(reverse("plan-rest", args=[plan.pk]))
    assert SAID in client.get(reverse("saw", args=[plan.pk])).text
    edit(job, "Ref:A:650\n5*180")
    client.get(reverse("job", args=[job.pk]))
    assert SAID not in client.get(reverse("saw", args=[plan.pk])).text


def test_accepting_the_jobs_list_checks_its_plan_only_if_the_order_is_the_same(client, workshop):
    job, plan = planned_job(workshop, FREE)
    for text, said in (("Ref:A:650\n5*180", True), (PLAIN, False)):
        edit(job, text)
        client.get(reverse("job", args=[job.pk]))
        assert (SAID in client.get(reverse("plan", args=[plan.pk])).text) == said


def test_a_joint_list_stays_unchecked(client, workshop):
    both = [jobs.create(workshop, name=text[-3:], text=text) for text in (FREE, PLAIN + "\n90")]
    page = client.get(reverse("jobs-together"), {"job": [job.pk for job in both]}, follow=True)
    attempt = page.context["attempt"]
    assert not attempt.result.plain
    assert 'name="unchecked"' in page.text
    again = client.post("/", {"text": attempt.text, "unchecked": "on"}, follow=True)
    assert SAID in again.text
    plan = save_plan(attempt, (), "")[0]
    assert SAID in client.get(reverse("plan", args=[plan.pk])).text
    edit(both[0], PLAIN)
    client.get(reverse("job", args=[both[0].pk]))
    assert SAID not in client.get(reverse("plan", args=[plan.pk])).text


def test_json_tells_it_by_one_key():
    data = cutapp.plan(FREE)
    assert (data["plain"], data["warnings"], data["doubts"]) == (False, [], [])
    assert data["groups"][0]["plans"][0]["proven"]
    again = cutapp.plan(data["as_read"])
    assert (again["plain"], again["groups"]) == (True, data["groups"])


def test_json_lists_all_the_stock():
    data = cutapp.plan("Ref:A:650\nStock: 2*700\nOffcut: 90\n600\nRef:B:244x122\n60x40")
    assert [group["stock"] for group in data["groups"]] == [
        [
            {"length": 650, "count": None, "owned": False},
            {"length": 700, "count": 2, "owned": False},
            {"length": 90, "count": 1, "owned": True},
        ],
        [{"length": 244, "width": 122, "count": None, "owned": False}],
    ]


def command(tmp_path, capsys, name, data, *flags):
    (tmp_path / name).write_bytes(data)
    assert main(["plan", str(tmp_path / name), "--lang", "en", *flags]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "text"), [("list.txt", FREE), ("list.csv", "Length,Quantity\n180,4\n")]
)
def test_the_command_claims_no_proof(tmp_path, capsys, name, text):
    said = command(tmp_path, capsys, name, text.encode())
    assert SAID in said
    assert PROOF not in said


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize(("name", "written"), [("list.csv", to_csv), ("list.xlsx", to_xlsx)])
def test_a_table_that_cutapp_exported_is_plain(tmp_path, capsys, name, written, language):
    with i18n.speaking(language):
        data = written(list_rows(read(PLAIN).groups))
    assert json.loads(command(tmp_path, capsys, name, data, "--json"))["plain"]
