"""What is left of a sheet goes on the rack, and is planned from."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from benchmarks.ledger import imbalance
from cutapp.order.lengths import CM
from cutapp.workshop.ledger.holds import OffcutsGone
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Offcut
from cutapp.workshop.rack import catalogue, importing
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import labels, ticks
from cutapp.workshop.saw.following import follow_order
from cutapp.workshop.saw.mishaps import spoil, write_off
from cutapp.workshop.storage import export, limits, restoring, vetting
from tests.helpers import saved

pytestmark = pytest.mark.django_db
SHEET = "Ref:ACP:250x125\n"


def put(workshop, *sizes):
    """Returns the area, for the balance."""
    new = [rack.NewOffcut("ACP", "", length * CM, width * CM) for length, width in sizes]
    return sum(offcut.size.amount for offcut in rack.add(workshop, new))


def held(workshop, state="rack"):
    rows = workshop.offcuts.filter(state=state).order_by("code")
    return [(row.length / CM, row.width / CM) for row in rows]


def drawn_on(workshop, text):
    ((_group, plan),) = saved(workshop, text).chosen.plans
    return sorted(code for codes in plan.codes() for code in codes)


def on_sheet(action, cutting, number, *more, **options):
    return action(cutting, number, cutting.bars.get(number=number).version, *more, **options)


def test_a_finished_sheet_racks_its_rest_with_a_label_until_that_is_undone(client, workshop):
    plan = saved(workshop, SHEET + "200x125!")
    cutting = saw.start(plan)
    assert held(workshop) == []
    assert list(labels.for_plan(plan))[-1][:2] == ("A01", "50 × 125 cm")
    on_sheet(ticks.tick, cutting, 1, None)
    assert held(workshop) == [(50, 125)]
    assert "on the offcut of 50 × 125 cm" in client.get(f"/plans/{plan.pk}/saw/").text
    assert imbalance(workshop, 0) == 0
    assert on_sheet(ticks.undo, cutting, 1)
    assert held(workshop) == []
    on_sheet(ticks.tick, cutting, 1, None)
    rack.correct(workshop.offcuts.get(), "ACP", "", 50 * CM, 100 * CM)
    with pytest.raises(StateRefusal, match="A01"):
        on_sheet(ticks.undo, cutting, 1)


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (SHEET + "120x45", ["A01"]),
        (SHEET + "45x120!", ["A01"]),
        (SHEET + "120x45!", []),
        (SHEET + "Rotate: no\n120x45", []),
        (SHEET + "Trim: 3\n120x45", []),
        ("Ref:ACP:650\n250", ["A02"]),
        ("Ref:ACP:650\n620\n300\n45", ["A02"]),
    ],
)
def test_a_plan_takes_offcuts_of_its_own_kind_and_keeps_their_grain(workshop, text, codes):
    put(workshop, (50, 125), (300, 0))
    assert drawn_on(workshop, text) == codes


def test_old_offcuts_that_fit_nothing_do_not_hide_one_that_does(workshop):
    put(workshop, *[(30, 30)] * catalogue.MOST_SHEET_OFFCUTS, (120, 80))
    assert len(drawn_on(workshop, SHEET + "100x70")) == 1


def test_an_offcut_is_reserved_released_and_used(workshop):
    typed_in = put(workshop, (200, 80))
    plan = saved(workshop, SHEET + "100x80!")
    cutting = saw.start(plan)
    assert held(workshop, "reserved") == [(200, 80)]
    saw.cancel(cutting)
    assert held(workshop) == [(200, 80)]
    on_sheet(ticks.tick, saw.start(plan), 1, None)
    assert (held(workshop, "used"), held(workshop)) == ([(200, 80)], [(100, 80)])
    assert imbalance(workshop, typed_in) == 0


def test_an_offcut_of_another_width_no_longer_serves_the_plan(workshop):
    put(workshop, (200, 80))
    plan = saved(workshop, SHEET + "100x80")
    rack.correct(workshop.offcuts.get(), "ACP", "", 200 * CM, 70 * CM)
    with pytest.raises(OffcutsGone):
        saw.start(plan)


def test_a_begun_sheet_is_held_by_no_cancelled_cutting_and_can_be_carried_on(workshop):
    typed_in = put(workshop, (200, 80))
    cutting = saw.start(saved(workshop, SHEET + "2*50x80!"))
    on_sheet(ticks.tick, cutting, 1, 0)
    saw.cancel(cutting)
    assert held(workshop) == held(workshop, "reserved") == []
    assert imbalance(workshop, typed_in) == 0
    assert follow_order(cutting, cut_down=False)
    assert held(workshop, "reserved") == [(200, 80)]
    on_sheet(ticks.tick, cutting, 1, None)
    assert held(workshop) == [(100, 80)]
    assert imbalance(workshop, typed_in) == 0


def test_a_missing_offcut_gives_way_to_another_of_sheet(workshop):
    typed_in = put(workshop, (120, 80))
    cutting = saw.start(saved(workshop, SHEET + "100x80!"))
    typed_in += put(workshop, (400, 0), (110, 90))
    assert on_sheet(write_off, cutting, 1)
    assert (held(workshop, "thrown"), held(workshop, "reserved")) == ([(120, 80)], [(110, 90)])
    assert imbalance(workshop, typed_in) == 0


def test_a_spoiled_last_piece_is_cut_again_from_the_rest_of_its_sheet(workshop):
    cutting = saw.start(saved(workshop, SHEET + "2*60x125!", rack=False))
    on_sheet(ticks.tick, cutting, 1, 0)
    assert on_sheet(spoil, cutting, 1, 0, ticked=False)
    assert held(workshop, "reserved") == [(130, 125)]
    on_sheet(ticks.tick, cutting, 2, None)
    assert on_sheet(spoil, cutting, 1, 0, ticked=True)
    assert (held(workshop, "used"), held(workshop, "reserved")) == ([(130, 125)], [(70, 125)])
    assert imbalance(workshop, 0) == 0


def test_the_rest_of_a_sheet_in_three_stages_is_racked(workshop):
    on_sheet(
        ticks.tick, saw.start(saved(workshop, SHEET + "Pattern: three-stage\n150x125!")), 1, None
    )
    assert held(workshop) == [(100, 125)]


def test_a_sheet_that_was_laid_out_with_no_offcut_finishes_with_none(workshop):
    cutting = saw.start(saved(workshop, SHEET + "100x125"))
    workshop.offcuts.all().delete()
    assert on_sheet(ticks.tick, cutting, 1, None)
    assert not workshop.offcuts.exists()
    assert imbalance(workshop, 0) == 0
    assert on_sheet(ticks.undo, cutting, 1)


def test_the_page_plans_from_strips_and_whole_sheets(client, workshop):
    put(workshop, (250, 125), (250, 125), (250, 40))
    sent = {"text": SHEET + "240x35\n200x120", "rack": "on"}
    page = client.post("/", sent, follow=True).text
    assert "A01 (250 × 125 cm), A03 (250 × 40 cm)." in page


def test_sheets_are_typed_in_found_and_corrected(client, workshop):
    sent = {"profile": "ACP", "unit": "mm", "lengths": "1200x800; 2*1200x300"}
    assert "A01 (1200 × 800 mm)" in client.post("/rack/", sent, follow=True).text
    client.post("/rack/", {"profile": "T 120x80", "unit": "cm", "lengths": "2x145"})
    assert held(workshop) == [(120, 80), (120, 30), (120, 30), (145, 0), (145, 0)]
    page = client.get("/rack/").text
    assert (page.count("120 × 80 cm"), page.count("120 × 30 cm")) == (1, 2)
    for words, codes in [
        ("120x80", ["A01", "A04", "A05"]),
        ("acp 80 × 120", ["A01"]),
        ("1200x300mm", ["A02", "A03"]),
        ("120x0", []),
    ]:
        assert sorted(each.code for each in rack.find(workshop, words, "cm")) == codes
    address = f"/rack/{workshop.offcuts.get(code='A01').pk}/"
    assert client.get(address).context["form"]["length"].value() == "120x80"
    for bad in ("70x", "70x0", "1x2x3"):
        assert client.post(address, sent | {"length": bad}).status_code == 422
    client.post(address, sent | {"length": "700 x 900"})
    assert held(workshop)[0] == (70, 90)


def test_a_saved_profile_says_whether_it_is_sheets(client, workshop):
    client.post("/profiles/new/", {"profile": "ACP", "unit": "cm", "bars": "250x125"})
    client.post("/profiles/new/", {"profile": "Flat", "unit": "cm", "bars": "600"})
    sent = {"profile": "ACP", "unit": "cm"}
    assert client.post("/rack/", sent | {"lengths": "210"}).status_code == 422
    for row, cause in [(b"ACP,90,", "no width"), (b"Flat,90,4", "saved as bars")]:
        with pytest.raises(StateRefusal, match=cause):
            importing.import_file(workshop, b"Profile,Length (cm),Width (cm)\n" + row, "a.csv")
    client.post("/rack/", sent | {"lengths": "15x250"})
    assert held(workshop) == [(15, 250)]


@pytest.mark.parametrize("language", ["en", "pt"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_rack_of_bars_and_sheets_is_exported_and_imported(client, workshop, kind, language):
    put(workshop, (120, 80), (50, 125), (300, 0))
    file = client.get(f"/rack/rack.{kind}", headers={"Accept-Language": language}).content
    workshop.offcuts.all().delete()
    client.post("/rack/import/", {"file": SimpleUploadedFile(f"rack.{kind}", file)})
    assert held(workshop) == [(120, 80), (50, 125), (300, 0)]


def test_both_sides_in_one_cell_are_imported(workshop):
    table = b"Profile,Length (mm)\nACP,1200x800\nACP,50 x 125cm\nT40,900"
    said = importing.import_file(workshop, table, "a.csv")
    assert held(workshop) == [(120, 80), (50, 125), (90, 0)]
    assert "Rows 2–3 (2 in all): What has a width is kept as an offcut of a sheet." in said


def test_an_offcut_in_a_backup_with_no_widths_is_of_a_bar():
    assert vetting.record_from(Offcut, {"code": "A01", "length": 90}).size == (90, 0, False)


def test_a_backup_keeps_the_widths(workshop):
    put(workshop, (200, 80))
    saw.start(saved(workshop, SHEET + "100x80!"))
    restoring.restore(workshop, io.BytesIO(export.archive(workshop)), limits.OWN_SERVER)
    assert (held(workshop, "reserved"), held(workshop, "expected")) == ([(200, 80)], [(100, 80)])
