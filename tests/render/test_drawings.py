import datetime
import itertools
import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.orders import shop_job
from cutapp.render import words
from cutapp.render.differences import differences
from cutapp.render.drawings import bar
from cutapp.render.paper.cut_sheet import CutSheet
from cutapp.render.paper.rows import rows_under
from cutapp.render.selection import Selection
from tests.helpers import mm, pdf_pages, pdf_text, solved

DAY = datetime.date(2026, 3, 9)
MARKUP = "<b>&{{ 7 }}</text>"


def drawn(text, frame=bar.NARROW):
    chosen = Selection(solved(text))
    group, plan = chosen.plans[0]
    return ElementTree.fromstring(bar.draw_bar(group, plan.patterns[0], chosen.spans[0], frame))


def texts(drawing):
    return [node.text for node in drawing.iter() if node.tag.endswith("text")]


@pytest.mark.parametrize("frame", [bar.NARROW, bar.WIDE, bar.PAPER])
def test_every_length_is_written_even_40_mm_on_6_m(frame):
    assert set(texts(drawn("Unit: mm\nRef:A:6000\n4000, 3*40, 35, 30", frame))) == {
        "4000",
        "3×40",
        "35",
        "30",
        "1815",
    }


def test_pieces_are_to_scale():
    widths = [
        float(node.get("width"))
        for node in drawn("Ref:A:600\n300, 150")
        if node.tag.endswith("rect")
    ]
    assert widths == [330, 165, 82.5, 82.5]


def test_a_label_stays_text_in_the_drawing():
    assert MARKUP in texts(drawn(f"Ref:A:650\n600 {MARKUP}"))


def test_alternatives_are_put_in_plain_words():
    planned = solved("Ref:A:650\n50*180\n50*120").groups[0]
    fewest, least_scrap = planned.plans
    assert differences(planned.group, least_scrap, fewest).startswith(
        "3 more bars, 12.5 m less scrap"
    )
    assert words.proof(planned, fewest) == "It cannot be done with fewer."
    assert words.proof(planned, least_scrap) == "The cheapest plan buys 25 bars of 650 cm."


def test_an_unproven_plan_says_how_far_off_it_can_be():
    planned = solved("Ref:A:650\n4*400").groups[0]
    plan = replace(planned.plans[0], lower_bound=planned.plans[0].cost / 2)
    assert (
        words.proof(replace(planned, plans=(plan,)), plan)
        == "That is at most 2 bars over the fewest possible."
    )


def test_the_cut_sheet_says_what_to_buy_and_where_to_cut():
    result = solved(f"Unit: mm\nKerf: 3\nTrim: 10/0\nRef:A:6000\n1*1000 {MARKUP}\n500")
    text = pdf_text(CutSheet(Selection(result), "Silva <i>house", DAY, marks=True).pdf())
    for expected in (
        "Silva <i>house",
        "9 Mar 2026",
        "Buy 1 bar of 6000 mm.",
        "1010",
        "1513",
        MARKUP,
        "1 / 1",
    ):
        assert expected in text


def test_the_cut_sheet_says_what_is_missing_extra_and_owned():
    result = solved("Ref:A:1*650\nOffcut: 100\n3*300\n1..3*50")
    text = pdf_text(CutSheet(Selection(result), "", DAY).pdf())
    for expected in (
        "Still missing: 1 × 300 cm",
        "(extra)",
        "your offcut of 100 cm",
        "No blade width",
    ):
        assert expected in text


@pytest.mark.parametrize(
    ("unit", "paper", "width"), [("cm", None, 595), ("cm", "letter", 612), ("in", None, 612)]
)
def test_paper_sizes(unit, paper, width):
    sheet = CutSheet(Selection(solved(f"Unit: {unit}\nRef:A:240\n100")), "", DAY, paper)
    assert round(pdf_pages(sheet.pdf())[0].mediabox.width) == width


def test_no_bar_is_split_across_pages():
    pages = [
        page.extract_text()
        for page in pdf_pages(CutSheet(Selection(solved(shop_job(0, pieces=200))), "", DAY).pdf())
    ]
    assert len(pages) > 1
    for page in pages:
        for bar_text in page.split("× 6500 mm")[1:]:
            assert re.search(r"☐\s+[A-Z]+\s+\d+ × \d+", bar_text)


@settings(max_examples=25)
@given(st.integers(0, 10**6).map(random.Random))
def test_marking_a_bar_at_the_printed_positions_gives_each_piece(draw):
    kerf, trim = draw.randint(0, 5), draw.randint(0, 20)
    lines = [
        f"{draw.randint(1, 4)}*{draw.choice([510, 655, 900, 1333])} {name}" for name in "abcde"
    ]
    result = solved(
        "\n".join(["Unit: mm", f"Kerf: {kerf}", f"Trim: {trim}/7", "Ref:A:6000", *lines])
    )
    views = Selection(result).groups[0].patterns()
    assert views
    for view in views:
        (table,) = rows_under(view, with_marks=True)
        ends = [mm(trim - kerf), *(mm(int(said.split()[-1])) for said in table.marks)]
        between = [end - start - mm(kerf) for start, end in itertools.pairwise(ends)]
        for batch in view.pattern.batches:
            assert between == [cut.length for cut in batch.cuts for _ in range(cut.count)]
