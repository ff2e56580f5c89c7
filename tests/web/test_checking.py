"""The user checks a free list, and can always mend it."""

import re
from html import unescape

import pytest
from django.urls import reverse

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM
from cutapp.render import checking
from cutapp.workshop.background import runner
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import present
from cutapp.workshop.models import Job, SavedPlan, Task
from cutapp.workshop.storage import vetting
from tests.helpers import saved

pytestmark = pytest.mark.django_db
FREE = "Bom dia, é para sexta dia 21\nRef:A:650\n4 de 180\nRef:B:600\n2 de 95\nobrigado"
PLAIN = "Ref:A:650\n4*180"
BAD_LINE = "\n0*20"
TICK = 'class="proven"'
BACK = "Back to the list as first typed"


def plan(client, text, **fields):
    return client.post("/", {"text": text, **fields}, follow=True)


def tap(client, page, **button):
    """Sends the page's form, as a browser would."""
    hidden = re.findall(r'<input type="hidden"\s+name="(\w+)"[^>]*?value="([^"]*)"', page.text)
    fields = {name: unescape(value) for name, value in hidden}
    fields |= {"text": page.context["text"], "kerf": page.context["controls"].kerf}
    return client.post("/", fields | button, follow=True)


def accept(client, page, **fields):
    return tap(client, page, accept=page.context["attempt"].pk, **fields)


def entries(page):
    return {entry.number: entry for entry in page.context["checking"].entries}


def tokens(page, number):
    return {button.title: button.token for button in entries(page)[number].buttons}


def mended(client, page, number, title):
    return tap(client, page, mend=tokens(page, number)[title])


def pieces(page):
    groups = [planned.group for planned in page.context["attempt"].result.groups]
    return [(piece.count, piece.length / CM) for group in groups for piece in group.pieces]


def save(client, page):
    client.post(reverse("result-save", args=[page.context["attempt"].pk]))
    return SavedPlan.objects.latest("created")


def plan_jobs(client, *some):
    return client.get(reverse("jobs-together"), {"job": [job.pk for job in some]}, follow=True)


def test_a_free_list_shows_each_piece_beside_its_words_above_the_plan(client):
    page = plan(client, FREE)
    parts = page.context["checking"].parts
    assert [[entry.number for entry in part.entries] for part in parts] == [[1], [2, 3], [4, 5, 6]]
    assert (entries(page)[3].typed, entries(page)[3].said) == ("4 de 180", ["4 × 180 cm"])
    assert page.text.index("Not used: 21") < page.text.index("Buy 2 bars")
    assert (entries(page)[6].said, entries(page)[6].unused) == ([], [])
    assert TICK not in page.text


def test_a_plain_list_has_nothing_to_check(client):
    page = plan(client, PLAIN)
    assert not page.context["checking"]
    assert ("Accept" in page.text, BACK in page.text, TICK in page.text) == (False, False, True)


def test_a_doubt_is_asked_once_on_its_line(client):
    page = plan(client, FREE + "\nKerf: 3")
    assert entries(page)[7].kind == "doubted"
    assert entries(page)[7].questions[0].buttons
    assert not page.context["queries"]


def test_a_doubt_about_no_line_stays_with_the_answer(client):
    assert "very wide" in plan(client, FREE, kerf="30").context["queries"][0].doubt.message


def test_accepting_gives_plain_lines_and_the_words_can_be_had_back(client):
    shown = plan(client, FREE)
    page = accept(client, shown)
    assert TICK in page.text
    assert pieces(page) == pieces(shown)
    assert {"4*180", "# obrigado"} <= set(page.context["text"].splitlines())
    back = tap(client, client.get(page.request["PATH_INFO"]), as_first_typed="on")
    assert back.context["text"] == FREE
    assert (TICK in back.text, BACK in back.text) == (False, False)


def test_the_first_words_outlast_mends_and_small_edits_but_not_another_list(client):
    page = accept(client, mended(client, plan(client, FREE), 5, "It is an offcut"))
    edited = tap(client, page, text=page.context["text"] + "1*50")
    assert edited.context["controls"].first_typed == FREE
    assert BACK not in tap(client, page, text="Ref:C:500\n7*70").text


@pytest.mark.parametrize("fields", [{"text": FREE + "\n3 de 70"}, {"accept": "gone"}])
def test_only_what_was_shown_is_accepted(client, fields):
    shown = plan(client, FREE)
    page = tap(client, shown, **{"accept": shown.context["attempt"].pk} | fields)
    assert "no line was rewritten" in page.text
    assert TICK not in page.text


@pytest.mark.parametrize(
    ("title", "line"),
    [
        ("95 × 2 cm", "95*2cm"),
        ("It is a profile", "Ref:2 de 95"),
        ("It is the bar", "Stock: 95"),
        ("It is an offcut", "Offcut: 2*95"),
        ("It is bought, not cut", "Buy: "),
        ("It is a note", "# 2 de 95"),
    ],
)
def test_a_line_is_set_right(client, title, line):
    lines = mended(client, plan(client, FREE), 5, title).context["text"].splitlines()
    assert lines[4].startswith(line)
    assert lines[:4] == FREE.splitlines()[:4]


def test_a_refused_list_can_be_mended_too(client):
    page = plan(client, "Ref:A:650\n4*900")
    assert page.status_code == 422
    assert not page.context["errors"]
    assert "longer than" in entries(page)[2].questions[0].message
    assert "It is a note" in tokens(page, 2)
    assert "Stock: 900" in mended(client, page, 2, "It is the bar").context["text"]


def test_a_bad_control_is_refused_without_the_lines(client):
    page = plan(client, FREE, kerf="wide")
    assert (page.status_code, page.context["checking"]) == (422, None)
    assert "Blade width" in page.context["errors"][0][0].message


def test_a_line_with_no_reading_is_left_out_and_accepted_as_a_note(client):
    page = plan(client, FREE + BAD_LINE)
    assert "1 line is left out of the plan." in page.text
    assert "becomes a note" in page.text
    assert pieces(page) == [(4, 180), (2, 95)]
    assert "# 0*20" in accept(client, page).context["text"]


def test_a_plain_list_shows_only_what_is_left_out(client):
    page = plan(client, PLAIN + BAD_LINE)
    assert list(entries(page)) == [3]
    assert ("Left out" in page.text, TICK in page.text) == (True, False)
    assert TICK in tap(client, page, mend=entries(page)[3].questions[0].buttons[0].token).text


def test_no_piece_is_left_out_for_a_bar_that_nobody_chose(client):
    assert plan(client, PLAIN + "\nRef:B\n2*700").context["bar_question"]


def test_a_list_with_a_line_left_out_can_be_swept(client):
    attempt = plan(client, PLAIN + BAD_LINE).context["attempt"]
    client.post(reverse("sweep", args=[attempt.pk]), {"kind": "sets", "question": "1:2"})
    assert "left out" in str(Task.objects.get().given["warnings"])


def test_a_changed_job_and_a_joint_list_leave_nothing_out(client, workshop):
    job = jobs.create(workshop, name="Silva", text=PLAIN + BAD_LINE)
    kept = save(client, plan_jobs(client, job))
    assert list(entries(plan_jobs(client, job))) == [3]
    other = jobs.create(workshop, name="Costa", text=PLAIN)
    assert "Settle this in the job" in plan_jobs(client, job, other).text
    job.refresh_from_db()
    jobs.edit(job, {"text": job.text + "\n2*50"}, jobs.fingerprints(job))
    assert "cannot be 0" in present.drift(kept).unreadable


def test_a_job_is_left_plain_and_keeps_its_first_words(client, workshop):
    job = jobs.create(workshop, name="Silva", text=FREE)
    page = accept(client, plan_jobs(client, job))
    assert save(client, page).result.plain
    job.refresh_from_db()
    assert job.text == page.context["text"]
    assert vetting.record_from(Job, {"controls": job.controls.dump()}).controls.first_typed == FREE
    again = plan_jobs(client, job)
    assert (TICK in again.text, BACK in again.text) == (True, True)

    address = reverse("job", args=[job.pk])
    assert BACK in client.get(address).text
    back = client.post(address, jobs.editable(job) | {"as_first_typed": ""})
    assert back.context["form"]["text"].value() == FREE
    assert BACK not in back.text
    jobs.edit(job, {"text": "Ref:C:500\n7*70"}, jobs.fingerprints(job))
    assert BACK not in client.get(address).text


def test_a_kept_order_is_shown_and_accepted_as_it_was_planned(client, workshop, monkeypatch):
    job = jobs.create(workshop, name="Silva", text=FREE)
    with monkeypatch.context() as earlier:
        earlier.setattr(
            "cutapp.solver.request.read",
            lambda text, defaults: read(text.replace("4 de 180", "3 de 170"), defaults),
        )
        saved(workshop, FREE, job=job)
    shown = plan_jobs(client, job)
    assert not shown.context["checking"].mendable
    assert ["3 × 170 cm"] in [entry.said for entry in entries(shown).values()]
    page = accept(client, shown)
    assert (pieces(page), TICK in page.text) == ([(3, 170), (2, 95)], True)
    save(client, page)
    job.refresh_from_db()
    assert "3*170" in job.text
    assert job.controls.first_typed == FREE


def test_a_joint_list_is_accepted_from_its_result(client, workshop):
    both = [jobs.create(workshop, name=text[:3], text=text) for text in (FREE, PLAIN)]
    shown = plan_jobs(client, *both)
    assert shown.context["checking"].mendable
    page = accept(client, shown)
    assert (pieces(page), TICK in page.text, BACK in page.text) == (pieces(shown), True, False)
    kept = save(client, page)
    assert kept.result.plain
    assert not present.drift(kept)


@pytest.mark.django_db(transaction=True)
def test_a_long_list_is_accepted_in_the_background(client):
    def finished(page):
        runner.run(Task.objects.get(state="waiting").pk)
        return client.get(page.request["PATH_INFO"], follow=True)

    text = "".join(f"Ref:P{n}:650\n2 de 300\n" for n in range(31)) + BAD_LINE
    shown = finished(plan(client, text))
    assert shown.context["checking"].refused == [64]
    page = finished(accept(client, shown))
    assert page.text.count(TICK) == 1
    assert page.context["controls"].first_typed == text


def test_a_very_long_list_still_shows_what_needs_a_look(client, monkeypatch):
    monkeypatch.setattr(checking, "MOST_LINES", 2)
    page = plan(client, FREE + BAD_LINE)
    assert list(entries(page)) == [1, 2, 7]
    assert "4 more lines are not shown" in page.text


def test_the_words_stay_text(client):
    page = plan(client, FREE + '\n"><script>x</script> 12\nRef:<i>:650\n0*2 <i>')
    for each in (page, accept(client, page)):
        assert "<script>x" not in each.text
        assert "<i>" not in each.text


def test_controls_stored_before_there_were_first_words_open():
    assert Controls.load({"unit": "mm"}).first_typed == ""
