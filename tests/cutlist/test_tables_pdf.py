import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from weasyprint import HTML

from cutapp.cli import main
from cutapp.cutlist.tables import convert
from cutapp.cutlist.tables.pdf import reader
from cutapp.order.problems import Doubt, InputError
from tests.pdfs import aligned, pdf_of, ruled, text

HEADING = ["Item", "Qty", "Description", "Length (mm)"]
ROWS = [
    ["1", "2", "tube 40 x 40 x 2", "1500"],
    ["2", "4", "tube 40 x 40 x 2", "850"],
    ["3", "1", "flat bar 30 x 3", "66,5"],
    ["4", "4", "casters", ""],
]
TABLE = [HEADING, *ROWS]
FRAME = (
    "20 20 430 760 re S\n"
    + aligned([["C", "C"], ["3", "7"], ["B", "B"]], 5, 300, 450)
    + text("1. Grind all welds", 60, 720)
    + "100 600 m 300 720 l S\n"
)
TITLE_BLOCK = [["Drawn", "Scale", "Sheet", "Date", "Rev"], ["JS", "1:10", "1/2", "7/1/20", "2"]]


def tables(data):
    return [table.rows for table in convert.open_file(data, "drawing.pdf").tables]


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize("rows", [TABLE, TABLE[::-1], [*ROWS, HEADING]])
def test_a_table_comes_away_from_its_title_block(rows, turn):
    page = FRAME + ruled(rows) + ruled(TITLE_BLOCK, y=610, width=80)
    assert tables(pdf_of(page, turn=turn)) == [TABLE]


def test_text_written_twice_is_read_once():
    assert tables(pdf_of(ruled(TABLE) + "1 0 0 1 0.3 0 cm\n" + aligned(TABLE))) == [TABLE]


@pytest.mark.parametrize("draw", [ruled, aligned])
@pytest.mark.parametrize("again", [[HEADING], []])
def test_a_table_runs_over_pages(draw, again):
    around = text("Smith & Sons", 50, 770) + aligned(
        [["Printed 1/2/26", "Page 1"]], y=40, width=330
    )
    pages = [around + draw(TABLE[:3]), around + draw([*again, *ROWS[2:]])]
    assert tables(pdf_of(*pages)) == [TABLE]


@pytest.mark.parametrize("draw", [ruled, aligned])
def test_a_row_with_no_number_does_not_end_the_table(draw):
    rows = [*TABLE[:3], ["-", "some", "shims", "to suit"], *ROWS[2:]]
    assert tables(pdf_of(draw(rows))) == [rows]


def test_scattered_dimensions_are_no_table():
    notes = [["weld all round", "grind flush"], ["15"], ["20"], ["DETAIL B"], ["A"], ["545", "220"]]
    assert tables(pdf_of(ruled(TABLE), aligned(notes, y=400))) == [TABLE]


def test_parts_side_by_side_are_one_table():
    page = ruled(TABLE[:3], 20, width=90) + ruled([HEADING, *ROWS[2:]], 420, width=90)
    assert tables(pdf_of(page)) == [TABLE]


def test_a_list_repeated_on_another_sheet_is_not_doubled():
    source = convert.open_file(pdf_of(ruled(TABLE), ruled(TABLE)), "drawing.pdf")
    with pytest.raises(InputError, match="“p1”, “p2”"):
        convert.read_alone(source.tables, None)


@pytest.mark.parametrize("draw", [ruled, aligned])
def test_captions_name_the_material(draw):
    heading = ["Qty", "Length (mm)"]
    page = text("Tube 40x40", 54, 706) + draw([heading, ["2", "900"], ["1", "800"]])
    page += text("Flat 30x3", 54, 606) + draw([heading, ["3", "700"]], y=600)
    assert tables(pdf_of(page)) == [
        [heading, ["Tube 40x40", ""], ["2", "900"], ["1", "800"], ["Flat 30x3", ""], ["3", "700"]]
    ]


def test_the_title_block_gives_the_unit():
    page = ruled([["Qty", "Length"], ["2", "36"]]) + text("DIMENSIONS ARE IN INCHES", 300, 50)
    assert tables(pdf_of(page)) == [[["Qty", "Length (in)"], ["2", "36"]]]


@pytest.mark.parametrize(
    "style",
    [
        "",
        "td, th { border: 1px solid }",
        "td, th { border: 1px solid } table { border-collapse: separate }",
        "td, th { border-bottom: 1px solid } th { background: silver }",
        "td, th { border: solid; border-width: 0 1px } th, table { border: 1px solid }",
        "td + td, th + th { border-left: 1px solid } tr { border: solid; border-width: 1px 0 }",
        "table { width: 100% } th { text-align: left } td:nth-child(even) { text-align: right }",
    ],
)
def test_an_office_list_with_wrapped_cells(style):
    rows = [[str(at), "2", "tube 40x40", str(500 + at)] for at in range(1, 61)]
    rows[5][2] = "tube 40x40<br>galvanised"
    body = "".join("<tr><td>" + "<td>".join(row) for row in rows)
    page = (
        f"<style>table {{ border-collapse: collapse }} td, th {{ padding: 3px 9px }} {style}"
        "@page { @bottom-right { content: 'Page ' counter(page) } }</style>"
        "<h1>Order 1234</h1><p>Please cut these by 3 May.</p><table><thead><tr><th>Item<th>Qty"
        f"<th>Description<th>Length<br>(mm)</thead>{body}</table><p>Thank you</p>"
    )
    rows[5][2] = "tube 40x40 galvanised"
    assert tables(HTML(string=page).write_pdf()) == [[HEADING, *rows]]


def test_a_page_with_no_text_is_a_doubt():
    (doubt,) = convert.open_file(pdf_of(ruled(TABLE), "9 9 99 99 re f"), "a.pdf").warnings
    assert isinstance(doubt, Doubt)
    assert "Page 2" in doubt.message


def test_a_file_locked_only_against_changes_is_read():
    assert tables(pdf_of(ruled(TABLE), password="")) == [TABLE]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (pdf_of("9 9 99 99 re f"), "no text.*phone's camera"),
        (pdf_of(FRAME), "No table"),
        (pdf_of(ruled(TABLE), password="secret"), "password"),
        (pdf_of(ruled(TABLE))[:300], "damaged"),
        (b"", "damaged"),
        (pdf_of(*[""] * 51), "over 50 pages"),
    ],
    ids=["picture", "no table", "locked", "cut short", "empty", "long"],
)
def test_refusals(data, said):
    with pytest.raises(InputError, match=said):
        tables(data)


def test_a_slow_file_is_given_up(monkeypatch):
    monkeypatch.setattr(reader, "SECONDS", 0.01)
    with pytest.raises(InputError, match="too detailed"):
        tables(pdf_of(ruled(TABLE)))


def test_the_command_plans_a_drawing(tmp_path, capsys):
    (tmp_path / "a.pdf").write_bytes(pdf_of(ruled(TABLE[:3])))
    main(["plan", str(tmp_path / "a.pdf"), "--bar", "6m", "--json"])
    assert "2*1500" in json.loads(capsys.readouterr().out)["as_read"]


@pytest.mark.django_db
def test_the_page_previews_a_drawing(client):
    page = client.post("/import/", {"file": SimpleUploadedFile("a.pdf", pdf_of(ruled(TABLE)))})
    assert "flat bar 30 x 3" in page.text
