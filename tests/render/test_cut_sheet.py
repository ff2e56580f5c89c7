import datetime
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from cutapp.order.display import Style, showing
from cutapp.render import numbering
from cutapp.render.drawings import bar
from cutapp.render.exports import plan_rows
from cutapp.render.paper.cut_sheet import CutSheet
from cutapp.render.paper.rows import rows_under
from cutapp.render.selection import Selection
from cutapp.render.text import result_text
from cutapp.workshop.saw.labels import for_plan
from tests.helpers import pdf_pages, pdf_text, saved, solved

DAY = datetime.date(2026, 3, 9)
SAW = "Unit: mm\nKerf: 4\n"
TWO_PROFILES = SAW + "Ref:A:6000\n3*5000\nRef:B:6000\n2*4000 door\n1*4000 gate"


def first_pattern(text):
    return Selection(solved(SAW + text)).groups[0].patterns()[0]


def paper(text, **options):
    return pdf_text(CutSheet(Selection(solved(SAW + text)), "", DAY, **options).pdf())


def polygons(text):
    drawing = ElementTree.fromstring(first_pattern(text).draw(bar.WIDE))
    found = (node.get("points") for node in drawing.iter() if node.tag.endswith("polygon"))
    return [[float(corner.split(",")[0]) for corner in points.split()] for points in found]


def sheet_text(chosen):
    return pdf_text(CutSheet(chosen, "", DAY).pdf())


def test_a_frame_member_has_its_long_points_at_the_fence_and_a_wedge_beside_it():
    first, second = polygons("Ref:A:6000\n2*2000 45/45")
    top_left, top_right, bottom_right, bottom_left = first
    assert top_left < bottom_left < bottom_right < top_right
    assert 0 < second[0] - top_right < second[3] - bottom_right


def test_a_shared_cut_is_one_line():
    first, second = polygons("Ref:A:6000\nNest: 40\n2*2000 45/45")
    assert (first[1], first[2]) == (second[0], second[3])
    assert first[1] != first[2]


def test_nested_pieces_of_two_slopes_do_not_overlap():
    first, second = polygons("Ref:A:6000\nNest: 100\n2000 45/45\n1900 30/30")
    assert sorted([second[0] - first[1], second[3] - first[2]])[0] == 0
    assert (first[1], first[2]) != (second[0], second[3])


def test_nested_pieces_use_no_more_than_they_take():
    view = first_pattern("Ref:A:6000\nNest: 100\n6*1020 45/45")
    assert (view.leftover(), view.used()) == ("Costly scrap 345.8 mm", "94.2% used")


def test_only_a_bar_with_mitres_shows_the_fence():
    assert ">fence<" in first_pattern("Ref:A:6000\n2000 45/90").wide()
    assert ">fence<" not in first_pattern("Ref:A:6000\n2000").wide()


def test_like_pieces_are_one_row_with_no_steps_marks_or_symbols():
    text = paper("Ref:A:6000\n2*1000 45/45 door\n100*30 peg")
    assert "☐ A 2 × 1000 45° / 45° door" in text
    assert "☐ B 100 × 30 peg" in text
    assert not re.search("[▲▼╲╱↻↕]|Marks|Set the saw", text)


def test_only_a_mitred_piece_has_a_picture():
    (table,) = rows_under(first_pattern("Ref:A:6000\n1000 45/45\n900 45/135\n800"), False)
    pictures = {row.size: row.picture for row in table.rows}
    assert len(set(pictures.values())) == 3
    assert not pictures["800"]


def test_angles_are_as_the_saw_reads_them():
    with showing(lambda: Style(square=0)):
        text = paper("Ref:A:6000\n1000 60/60")
    assert "30° / 30°" in text
    assert "60°" not in text


def test_nested_steps_are_said_once():
    text = paper("Ref:A:6000\nNest: 40\n4*1000 45/45")
    assert "Do this 4 times: Turn the bar over. Cut 1000 mm from the tip" in text
    assert text.count("Turn the bar over") == 1


def test_unshared_mitres_each_take_two_marks():
    text = paper("Ref:A:6000\n2*1000 45/45", marks=True)
    assert "Marks: A from 0 to 1000 · A from 1005.7 to 2005.7" in text


def test_a_nested_piece_has_one_mark_on_the_other_edge():
    text = paper("Ref:A:6000\nNest: 40\n2*1000 45/45", marks=True)
    assert "Marks: A from 0 to 1000 · A to 1965.7 on the front edge" in text


def test_marks_are_asked_for_in_the_address(client, workshop):
    address = f"/plans/{saved(workshop, TWO_PROFILES).pk}/"
    assert "marks=1" in client.get(address).text
    assert "A to 5000" in pdf_text(client.get(f"{address}sheet.pdf?marks=1").content)
    assert "A to 5000" not in pdf_text(client.get(f"{address}sheet.pdf").content)


def test_labels_that_differ_name_their_bars():
    assert "1 × 4000 Bars 4–5: door · Bar 6: gate" in sheet_text(Selection(solved(TWO_PROFILES)))


def test_labels_that_share_a_row_are_counted():
    assert "3 × 1000 door (2), gate (1)" in paper("Ref:A:6000\n2*1000 door\n1000 gate")


def test_a_long_label_is_wrapped_and_not_lost():
    assert paper("Ref:A:6000\n1000 45/45 " + "window " * 14).count("window") == 14


@pytest.mark.parametrize(("nest", "kinds"), [("", 3), ("Nest: 40\n", 2)])
def test_like_pieces_have_one_letter(nest, kinds):
    text = f"Ref:A:6000\n{nest}3*2500 45/90 a\n3*2500 45/90 b\n2500 90/45\n2500"
    view = Selection(solved(SAW + text)).groups[0]
    assert {view.letters.of(cut) for cut, _count in view.plan.cuts()} == set("ABC"[:kinds])


def test_bars_have_one_numbering_everywhere(client, workshop):
    plan = saved(workshop, TWO_PROFILES)
    assert [label.code for label in for_plan(plan) if label.label == "gate"] == ["6.1"]
    assert [row[-1] for row in plan_rows(plan.chosen)][1:] == ["1–3", "4–5", "6"]
    for text in (
        client.get(f"/plans/{plan.pk}/").content.decode(),
        result_text(plan.result),
        sheet_text(plan.chosen),
    ):
        assert "Bars 1–3" in text
        assert "Bars 4–6" in text


def test_a_changed_plan_keeps_its_own_numbers():
    result = solved(TWO_PROFILES)
    assert "Bars 1–2, 7" in sheet_text(Selection(result, numbers=[[1, 2, 7], [4, 5, 6]]))
    with pytest.raises(ValueError, match="one number"):
        Selection(result, numbers=[[1], [4, 5, 6]])


@pytest.mark.parametrize(
    ("bars", "said"),
    [(33, "33 bars: 5 loads of 6 and 1 of 3"), (4, "4 bars: 1 load of 4"), (1, "")],
)
def test_loads(bars, said):
    rules = replace(first_pattern("Ref:A:6000\n100").group.rules, bundle=6)
    assert numbering.loads(bars, rules) == said


def test_every_page_has_the_profile_the_blade_and_the_revision():
    lengths = ", ".join(str(4000 + step) for step in range(30))
    chosen = Selection(solved(f"{SAW}Ref:Sash:6000\n{lengths}"), revision=2)
    pages = pdf_pages(CutSheet(chosen, "House", DAY).pdf())
    assert len(pages) > 1
    for page in pages:
        for expected in ("Sash", "Blade 4 mm", "Revision 2"):
            assert expected in page.extract_text()


def test_what_to_fetch_and_count_is_given_without_prices():
    text = sheet_text(Selection(solved(SAW + "Ref:A:6000 @ 17.35\nOffcut: 900\n2*5900\n800")))
    assert "Fetch: ☐ 2 bars of 6000 mm · ☐ 1 × your offcut of 900 mm" in text
    assert "☐ A 2 × 5900" in text
    assert not re.search(r"Cost:|17\.35|34\.70", text)


def test_the_job_and_customer_are_at_the_top(client, workshop):
    job = workshop.jobs.create(name="Kitchen", customer="Silva <b>", text=TWO_PROFILES)
    plan = saved(workshop, job.text, job=job)
    text = pdf_text(client.get(f"/plans/{plan.pk}/sheet.pdf").content)
    assert "Job: Kitchen · Customer: Silva <b>" in text
