"""A job that changes while it is being cut."""

from collections import Counter

import pytest

from cutapp.order.lengths import CM
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.ledger import standing
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import ticks
from tests.helpers import mm, pdf_text, saved

HOUSE = "Unit: mm\nKerf: 4\nTrim: 10\nRef:Frame:6500\n{}\n8*3000\nRef:Bead:6000\n6*2900"
KITCHEN = "4*1182,5 45/45 kitchen"


class Week:
    def __init__(self, client, workshop, text):
        self.client = client
        self.job = jobs.create(workshop, name="Silva", text=text)
        self.plan = saved(workshop, text, job=self.job)
        self.cutting = saw.start(self.plan)
        self.address = f"/plans/{self.plan.pk}/"

    def bars(self):
        return list(self.cutting.bars.order_by("number"))

    def cut(self, wanted=lambda bar: True):
        for bar in filter(wanted, self.bars()):
            ticks.tick(self.cutting, bar.number, bar.version, None)

    def edit(self, text):
        self.job.refresh_from_db()
        jobs.edit(self.job, {"text": text}, jobs.fingerprints(self.job))

    def get(self, page=""):
        return self.client.get(self.address + page)

    def post(self, page, **values):
        return self.client.post(self.address + page, values, follow=True)

    def at_the_saw(self, bar, do, **values):
        seen = {"cutting": self.cutting.pk, "bar": bar.number, "version": bar.version}
        return self.post("saw/tick/", do=do, **seen, **values)

    def status(self):
        self.job.refresh_from_db()
        return self.job.status

    def to_cut(self):
        counts = Counter()
        for cut in (cut for bar in self.bars() for cut in bar.uncut):
            counts[cut.length] += cut.count
        return +counts


@pytest.fixture
def week(client, workshop):
    return lambda text: Week(client, workshop, text)


def has_kitchen(bar):
    return any(cut.label == "kitchen" for cut in bar.uncut)


def test_job_plan_and_saw_say_at_once_what_changed(week, client):
    house = week(HOUSE.format(KITCHEN))
    polled = f"saw/?since={house.cutting.pk}.{house.cutting.revision}"
    assert house.get(polled).status_code == 204
    house.edit(HOUSE.format(KITCHEN.replace("1182", "1132")))
    for page in (house.get(), house.get(polled), client.get(f"/jobs/{house.job.pk}/")):
        assert "4 × 1182.5 mm 45°/45° is now 1132.5 mm 45°/45° (kitchen)" in page.text
        assert "Plan what is left" in page.text


def test_a_note_or_a_new_order_of_lines_is_no_change(week):
    house = week("Ref:A:650\n2*300\n100")
    house.edit("# for Friday\nRef:A:650\n100\n300\n300")
    assert "has changed" not in house.get().text


def test_cut_pieces_are_cut_down_and_nothing_is_bought_again(week):
    house = week(HOUSE.format(KITCHEN))
    house.cut(has_kitchen)
    cut = {bar.number: bar.pk for bar in house.bars() if bar.finished}
    house.edit(HOUSE.format(KITCHEN.replace("1182", "1180")))
    assert "no longer wanted: Frame: 4 × 1182.5 mm" in house.get().text
    assert "Nothing more has to be bought" in house.post("rest/").text
    bars = house.bars()
    assert [bar.number for bar in bars] == list(range(1, len(bars) + 1))
    assert {bar.number: bar.pk for bar in bars if bar.finished} == cut
    assert [bar.stock["length"] for bar in bars if bar.source] == [mm(1182.5)] * 4
    assert house.to_cut()[mm(1180.5)] == 4
    for page in ("sheet.pdf", "labels.pdf"):
        printed = pdf_text(house.get(page).content)
        assert "Revision 1" in printed
        assert "1180.5" in printed
    house.cut()
    assert house.status() == "done"


def test_unwanted_pieces_go_on_the_rack_at_their_length_between_the_mitres(week, workshop):
    house = week(HOUSE.format(KITCHEN))
    house.cut(has_kitchen)
    house.edit(HOUSE.format("4*900 45/45"))
    assert "on piece " in house.post("rest/", unwanted="rack").text
    racked = workshop.offcuts.exclude(was="").values_list("length", "state")
    assert list(racked) == [(mm(982.5), "rack")] * 4


def test_a_job_is_done_only_when_its_present_order_is_cut(week, client):
    house = week("Ref:A:650\n2*300")
    house.edit("Ref:A:650\n2*300\n500")
    house.cut()
    assert house.status() == "cutting"
    assert "Everything is cut" not in house.get("saw/").text
    assert "buy 1 × 650 cm on top" in house.post("rest/").text
    bought = client.get("/jobs/purchase/", {"job": house.job.pk}).context["sheet"].lines
    assert [(line.count, list(line.plans)) for line in bought] == [(2, ["Silva (Revision 1)"])]
    house.cut()
    assert house.status() == "done"


def test_a_list_that_changed_again_is_shown_again_before_it_is_followed(week):
    house = week("Ref:A:650\n2*300")
    house.edit("Ref:A:650\n2*310")
    seen = house.get().context["offer"].fingerprint
    house.edit("Ref:A:650\n2*320")
    assert "is now 320 cm" in house.post("rest/", seen=seen).text
    assert house.to_cut() == {300 * CM: 2}


def test_a_list_that_cannot_be_read_changes_nothing(week):
    house = week("Ref:A:650\n2*300")
    house.edit("Ref:A:650\n2*3000")
    assert "must be mended first" in house.post("rest/").text
    assert house.to_cut() == {300 * CM: 2}


def test_cut_bars_keep_the_blade_that_they_were_cut_with(week):
    house = week("Kerf: 2mm\nRef:A:650\n4*324.9")
    house.cut(lambda bar: bar.number == 1)
    house.edit("Kerf: 5mm\nRef:A:650\n4*324.9")
    house.post("rest/")
    plans = standing.selection(house.plan).plans
    assert [(group.rules.kerf, plan.bars) for group, plan in plans] == [(mm(2), 1), (mm(5), 2)]


def test_a_spoiled_piece_shows_as_spoiled_on_screen_and_paper(week):
    house = week("Ref:A:650\n2*300 door")
    page = house.at_the_saw(house.bars()[0], "spoil:0").text
    assert "A piece was spoiled" in page
    assert "✓" not in page
    assert "door (spoiled)" in house.get().text
    assert "Revision 1" in pdf_text(house.get("sheet.pdf").content)


def test_a_missing_offcut_is_struck_off_and_planned_around(week, workshop):
    rack.add(workshop, [("A", "", 310 * CM)])
    house = week("Ref:A:650\n300")
    assert "buy 1 × 650 cm" in house.at_the_saw(house.bars()[0], "spoil-missing").text
    assert workshop.offcuts.get(code="A01").state == "thrown"
    assert [(bar.number, bar.source) for bar in house.bars()] == [(1, None)]


def test_the_good_part_of_a_damaged_bar_is_used(week, client):
    house = week("Ref:A:650\n2*300\n2*200")
    bar = house.bars()[0]
    assert "more than the 650 cm" in house.at_the_saw(bar, "spoil-stock", usable="4100").text
    assert "Nothing more has to be" in house.at_the_saw(bar, "spoil-stock", usable="410").text
    assert [bar.stock["length"] for bar in house.bars()] == [410 * CM, 650 * CM]
    bought = client.get("/jobs/purchase/", {"job": house.job.pk}).context["sheet"].lines
    assert [line.count for line in bought] == [2]


def test_a_cancelled_cutting_is_taken_up_where_it_stopped(week):
    house = week("Ref:A:650\n6*300")
    house.cut(lambda bar: bar.number == 2)
    house.post("saw/cancel/")
    assert "Bars already cut: 1." in house.get("saw/").text
    assert "Nothing more has to be bought" in house.post("saw/start/").text
    assert [(bar.number, bar.finished) for bar in house.bars()] == [(1, 0), (2, 1), (3, 0)]


def test_a_begun_sheet_is_finished_as_drawn(week):
    house = week("Ref:A:200x100\n4*90x45")
    bar = house.bars()[0]
    ticks.tick(house.cutting, bar.number, bar.version, 0)
    house.edit("Ref:A:200x100\n2*90x45\n80x40")
    house.post("rest/")
    first, second = house.bars()
    assert [(cut.count, cut.extra) for cut in first.uncut] == [(1, False), (2, True)]
    assert [cut.length for cut in second.uncut] == [80 * CM]


def test_the_chosen_plan_stays_the_jobs_until_its_order_changes(client, workshop):
    job = jobs.create(workshop, name="Silva", text="Ref:A:650\n2*300")
    first = saved(workshop, job.text, job=job, name="first")
    client.post(f"/plans/{first.pk}/choose/")
    saved(workshop, job.text, job=job, name="second")
    assert current_plan(job) == first
    (line,) = client.get("/jobs/purchase/", {"job": job.pk}).context["sheet"].lines
    assert list(line.plans) == ["first"]
    assert saved(workshop, "Ref:A:650\n3*300", job=job) == current_plan(job)


def test_the_list_of_plans_shows_which_is_being_cut(week, client, workshop):
    house = week("Ref:A:650\n2*300")
    other = saved(workshop, house.job.text, job=house.job)
    assert client.get("/plans/").text.count("Being cut") == 1
    assert "already being cut" in client.post(f"/plans/{other.pk}/choose/", follow=True).text


def test_a_slider_moved_for_one_job_does_not_govern_the_next(client, workshop):
    first, second = (jobs.create(workshop, name="a", text="100") for _each in range(2))
    client.post("/", {"text": "100", "waste": 200, "jobs": first.pk})
    assert client.get("/").context["controls"].waste == 80
    client.post("/", {"text": "100", "waste": 200})
    page = client.get("/jobs/together/", {"job": second.pk}, follow=True)
    assert page.context["controls"].waste == 80
