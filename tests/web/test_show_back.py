import json

import pytest

from cutapp.cutlist import mending
from cutapp.order.problems import Doubt, Mend, Problem
from cutapp.render.data import result_data
from cutapp.render.sweep import sweep_data, sweep_text
from cutapp.render.text import result_text
from cutapp.solver.request import PlanRequest
from cutapp.solver.sweep import prepare
from cutapp.web import load
from cutapp.workshop import document
from cutapp.workshop.background import queue as background
from cutapp.workshop.background import sweeps
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.models import Attempt, Spending, Workshop
from tests.helpers import pdf_text, saved, solved

pytestmark = pytest.mark.django_db
PLAIN = "Ref:A:650\n4*300"
DOUBTED = "Ref:A:650\nKerf: 3\n4*300"  # 3 cm is a very wide blade
ASKS = "Check this before you buy or cut"
PROOF = "cannot be done"


def read_back(client, text, **controls):
    return client.post("/readings/", {"text": text, **controls}).context["readings"]


def plan(client, text, **fields):
    return client.post("/", {"text": text, **fields}, follow=True)


def first_mend(page):
    return page.context["queries"][0].buttons[0].token


def test_every_line_has_its_row_and_only_trouble_is_flagged(client):
    shown = read_back(client, "Ref:A:650\nKerf: 3\n\n# later\n4*300\n0*20")
    kinds = {row.number: row.kind for row in shown.rows}
    assert kinds == {1: "profile", 2: "doubted", 4: "note", 5: "pieces", 6: "refused"}
    assert shown.rows[3].said.startswith("4 × 300")
    assert [(flag.kind, flag.problem.line) for flag in shown.flags] == [
        ("doubted", 2),
        ("refused", 6),
    ]


def test_the_readings_follow_the_unit_and_outlast_a_bad_control(client):
    assert read_back(client, "Ref:A:240\n12*72", unit="in", kerf="wide").rows[1].said == "12 × 72″"
    assert read_back(client, PLAIN, unit="furlong").summary == "4 pieces, 12 m"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Profile\tQuantity\tLength\nA\t2\t100", "looks like a table"),
        ("100\n" * 2000, "too long"),
        (" \n", ""),
    ],
    ids=["table", "long", "empty"],
)
def test_what_is_not_read_line_by_line_shows_no_errors(client, text, said):
    shown = read_back(client, text)
    assert (shown.rows, shown.flags) == ((), ())
    assert said in shown.summary


def test_typing_stores_nothing_and_waits_for_no_turn(client, settings, monkeypatch):
    settings.MODE = "public"
    monkeypatch.setattr(load.turns, "take", lambda _owner: False)
    assert "4 × 300" in client.post("/readings/", {"text": PLAIN}).text
    assert (Workshop.objects.count(), Attempt.objects.count()) == (0, 0)
    assert not Spending.objects.filter(key__startswith="workshops").exists()


def test_a_label_stays_text(client):
    reply = client.post("/readings/", {"text": '4*300 "<b>x</b>"'})
    assert "&lt;b&gt;" in reply.text
    assert "<b>" not in reply.text


def test_pages_come_with_their_readings(client, workshop):
    job = jobs.create(workshop, name="Gate", text=PLAIN, unit="cm")
    for page in (
        plan(client, PLAIN),
        plan(client, PLAIN + "\n0*5"),
        client.get(f"/jobs/{job.pk}/"),
    ):
        assert page.context["readings"].rows[1].said.startswith("4 × 300")


def test_a_mend_rewrites_its_line_and_plans_again(client):
    asked = plan(client, DOUBTED)
    assert asked.text.index(ASKS) < asked.text.index("Buy 2 bars")
    mended = plan(client, DOUBTED.replace("\n", "\r\n"), mend=first_mend(asked))
    new_line = asked.context["chosen"].result.doubts[0].mends[0].text
    assert mended.context["text"] == f"Ref:A:650\n{new_line}\n4*300"
    assert ASKS not in mended.text
    assert 'class="proven"' in mended.text


def test_a_mend_leaves_a_changed_list_alone(client):
    changed = "2*100\n" + DOUBTED
    page = plan(client, changed, mend=first_mend(plan(client, DOUBTED)))
    assert page.context["text"] == changed
    assert "no line was rewritten" in page.text


@pytest.mark.parametrize(
    ("line", "mended"), [(0, "x\ny\na\n\nb"), (1, "x\ny\n\nb"), (3, "a\n\nx\ny"), (4, None)]
)
def test_where_a_mend_goes(line, mended):
    token = mending.token(mending.fingerprint("a\n\nb"), Doubt(line, "?"), Mend("", "x\ny"))
    assert mending.mend("a\r\n\rb", token) == mended
    assert mending.mend("a\n\nb", token[1:]) is None


@pytest.mark.parametrize(("text", "doubted"), [(PLAIN, False), (DOUBTED, True)])
def test_a_doubt_takes_the_proof_from_every_answer(client, workshop, text, doubted):
    kept = saved(workshop, text)
    answers = [
        plan(client, text).text,
        client.get(f"/plans/{kept.pk}/").text,
        client.get(f"/plans/{kept.pk}/saw/").text,
        pdf_text(client.get(f"/plans/{kept.pk}/sheet.pdf").content),
        result_text(kept.result),
    ]
    for answer in answers:
        assert (ASKS in answer, PROOF in answer) == (doubted, not doubted)
        assert "Covers 4 pieces, 12 m." in answer
    assert ('class="proven"' in answers[0]) != doubted


def test_a_doubt_follows_a_plan_to_comparing_and_buying(client, workshop):
    job = jobs.create(workshop, name="Gate", text=DOUBTED, unit="cm")
    keys = [saved(workshop, DOUBTED, job=job).pk, saved(workshop, "Ref:A:650\n9*300").pk]
    compared = client.get("/plans/compare/", {"plan": keys}).text
    assert "very wide" in compared
    assert "✓" not in compared
    assert "very wide" in client.get("/jobs/purchase/", {"job": job.pk}).text


@pytest.mark.parametrize(("text", "doubted"), [(PLAIN, False), (DOUBTED, True)])
def test_a_sweep_keeps_its_doubts(client, workshop, text, doubted):
    sweep = prepare(PlanRequest(text), "sets", "1:2")
    list(sweep.run())
    task = background.start(workshop, "sweep", text, {}, name="A", given=sweeps.dump(sweep, "1:2"))
    workshop.tasks.update(state="done", so_far=sweeps.dump_points(sweep))
    page = client.get(f"/tasks/{task.pk}/").text
    assert ("✓" in page) != doubted
    for answer in (page, sweep_text(sweep)):
        assert (ASKS in answer) == doubted
        assert "One set is 4 pieces, 12 m." in answer
    assert len(sweep_data(sweep)["doubts"]) == doubted


def test_json_lists_doubts_and_keeps_the_proof():
    assert result_data(solved(PLAIN))["doubts"] == []
    data = result_data(solved(DOUBTED))
    (doubt,) = data["doubts"]
    assert data["warnings"] == [f"Line 2: {doubt['message']}"]
    assert doubt["line"] == 2
    assert data["groups"][0]["plans"][0]["proven"]


def test_doubts_are_stored_with_their_mends_and_the_first_version_opens():
    warnings = (
        Problem(0, "Quiet."),
        Doubt(1, "Bare?"),
        Doubt(2, "Which?", (Mend("This", "a\nb"),)),
    )
    assert (
        document.load_warnings(json.loads(json.dumps(document.dump_warnings(warnings)))) == warnings
    )
    assert document.load(document.dump(solved(DOUBTED))).doubts[0].mends
    first = document.load(document.dump(solved(PLAIN)) | {"version": 1, "warnings": [[2, "Old."]]})
    assert (first.remarks, first.doubts) == ((Problem(2, "Old."),), ())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Unit: in\nRef:A:240\n12*72\n8*47 1/2\n6*102", "Covers 26 pieces, 155 ft."),
        ("Ref:A:650\n1..6*100", "Covers 1 piece, 1 m."),
        ("Ref:ACP:300x200\n4*100x50", "Covers 4 pieces, 2 m²."),
        (PLAIN + "\nRef:ACP:300x200\n4*100x50", "In all: 8 pieces, 12 m + 2 m²."),
    ],
)
def test_an_answer_says_what_it_covers(text, said):
    assert said in result_text(solved(text))
