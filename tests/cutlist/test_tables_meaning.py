"""Tables as offices write them: nothing that changes a cut is dropped, and unlike stock stays
apart.
"""

import io
import json

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from cutapp.cli import main
from cutapp.cutlist.reader import read
from cutapp.cutlist.tables import convert
from cutapp.order.lengths import MM
from cutapp.order.problems import Doubt, doubts_among

SHEET = "2440x1220mm"


def imported(data, stock="6m", name="list.csv"):
    source = convert.open_file(data.encode() if isinstance(data, str) else data, name)
    reading = convert.read_alone(source.tables, "mm")
    return read(convert.list_text(reading, stock)[0]), reading


def sizes(job):
    return [
        [(*(n / MM for n in (p.length, p.width) if n), p.count) for p in group.pieces]
        for group in job.groups
    ]


def doubts(reading):
    return [doubt.message for doubt in doubts_among(reading.problems())]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            "Mark,Size,Qty,Length (mm)\nP1,SHS 50x50x3,2,1400\nR1,RHS 80x40x3,3,700",
            [[(1400, 2)], [(700, 3)]],
        ),
        ("Section,No. Off,Length (mm)\nSHS 30,6,1250\nSHS 30,4,880", [[(1250, 6), (880, 4)]]),
        ("Length (mm),Qty\n1000,2\n500,2\n1500,4", [[(1000, 2), (500, 2), (1500, 4)]]),
        ("Mark,Length,Qty\na,1000,2\nb,500,2\n,1500,4", [[(1000, 2), (500, 2)]]),
        (
            "Qtde;Descrição;Material;Comprimento (mm)\n2;Viga W200 x 15;A36;1600\n"
            "2;Cantoneira 50 x 50 x 5;A36;900\n1;Chapa de base;8 x 200 x 200;",
            [[(1600, 2)], [(900, 2)]],
        ),
        (
            "ITEM,ITEM QTY,QTY,LENGTH,DESCRIPTION\n1,4,3600 mm,900 mm,SHS 40x40x2\n"
            "2,2,2900 mm,1450 mm,SHS 40x40x2",
            [[(900, 4), (1450, 2)]],
        ),
        (
            "ITEM,ITEM QTY,UNIT QTY,QTY,STOCK NUMBER\n1,4,900 mm,3600 mm,L50\n2,8,Each,8,M8",
            [[(900, 4)]],
        ),
        (
            "Material;Bitola;Nº de peças;Compr.\nAço;3/8;2;900\nAço;1/2;3;800",
            [[(900, 2)], [(800, 3)]],
        ),
        (
            "Profile,Grade,Pcs,Length\nIPE200,S275,1,900\nIPE200,S355,1,800",
            [[(900, 1)], [(800, 1)]],
        ),
        (
            "Description,Size,Qty,Length\nLeg,SHS 40x40,4,700\nRail,SHS 40x40,2,900",
            [[(700, 4), (900, 2)]],
        ),
        (
            "Description,Size,Qty,Length\nTube,40x40,4,700\nAngle,40x40,2,900",
            [[(700, 4)], [(900, 2)]],
        ),
        ("Material,Width,Qty,Length\nOak,50,4,700\nOak,70,2,900", [[(700, 4)], [(900, 2)]]),
        (
            "Descrição;Material;Qtd;Medida\nTubo quadrado;Aço;2;500\nCantoneira;Aço;1;600",
            [[(500, 2)], [(600, 1)]],
        ),
        ("Profile,Qty,Length\n,(pcs),(cm)\nA,2,50", [[(500, 2)]]),
        ("Perfil;Un;Medida\nA;4;500\nA;2;600", [[(500, 4), (600, 2)]]),
        ("Perfil;Qtd;Medida\n1;2;3\nT40;2;500", [[(500, 2)]]),
        ("Item,Qty,Length,Weight,Price\n1,2,500,45,3\n2,3,600,90,4", [[(500, 2), (600, 3)]]),
        ("Kind,Qty,Length\nSHS 40,2,500\nIPE 200,1,600", [[(500, 2)], [(600, 1)]]),
        ("Name,Qty,Length\nSHS 40,2,500\nIPE 200,1,600", [[(500, 2)], [(600, 1)]]),
        ("Type,Size,Qty,Length\nSHS,40x40,2,500\nAngle,40x40,1,600", [[(500, 2)], [(600, 1)]]),
        ("Description,Qty,Length\nTube 40x40,2,500\nHex bolt M8,12,40", [[(500, 2)]]),
    ],
)
def test_bars(data, expected):
    job, reading = imported(data)
    assert (sizes(job), doubts(reading)) == (expected, [])


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            "Label,Width,Height,Quantity\nlid,900,400,2\nend,400,350,4",
            [[(900, 400, 2), (400, 350, 4)]],
        ),
        ("Peça;Altura;Largura;Qtd\nporta;700;400;2", [[(400, 700, 2)]]),
        ("Part,L,W,T,Qty\na,800,450,18,2\nb,600,500,6,1", [[(800, 450, 2)], [(600, 500, 1)]]),
        (
            "Peça;Qtd;Comprimento;Largura;Espessura;Material\ntampa;2;800;450;3;Aço 1020\n"
            "base;1;600;500;10;Aço 1020",
            [[(800, 450, 2)], [(600, 500, 1)]],
        ),
    ],
)
def test_sheets(data, expected):
    job, reading = imported(data, SHEET)
    assert (sizes(job), doubts(reading)) == (expected, [])


@pytest.mark.parametrize(
    ("heading", "value", "length", "grain"),
    [
        ("Grain", "length", 1150, True),
        ("Grain direction", "W", 720, True),
        ("Sentido do veio", "largura", 720, True),
        ("Veio", "não", 1150, False),
        ("Can rotate", "no", 1150, True),
        ("Girar", "sim", 1150, False),
    ],
)
def test_grain(heading, value, length, grain):
    job, _ = imported(f"Name,Length,Width,Qty,{heading}\nfront,1150,720,3,{value}", SHEET)
    assert [(piece.length / MM, piece.grain) for piece in job.groups[0].pieces] == [(length, grain)]


@pytest.mark.parametrize(
    ("headings", "values", "angles"),
    [
        ("Miter L,Miter R", "0,30", (90, 60)),
        ("Angle1,Angle2", "0,-30", (90, 120)),
        ("Ângulo esq.,Ângulo dir.", "45,-45", (45, 135)),
        ("Left cut,Right cut", "90,30", (90, 30)),
        ("Corte 1,Corte 2", "reto,45º", (90, 45)),
        ("Angles", "45/-45", (45, 135)),
        ("Ângulos", "45° x 90°", (45, 90)),
    ],
)
def test_angles(headings, values, angles):
    job, reading = imported(f"Size,Qty,Length (mm),{headings}\nSHS 40,2,900,{values}")
    assert (job.groups[0].pieces[0].angles, doubts(reading)) == (angles, [])


def test_bought_in_items_are_listed_apart():
    job, reading = imported(
        "Material;Quant.;Dimensão;Unid. Medida\nBarra chata 1 pol;4;1,25;m\n"
        "Parafuso M8;12;1;pç\nDobradiça;2;1;cj"
    )
    assert sizes(job) == [[(1250, 4)]]
    assert reading.bought_in == [(3, "Parafuso M8", 12, "pç"), (4, "Dobradiça", 2, "cj")]
    assert [type(problem) is Doubt for problem in reading.problems()] == [False]


def test_one_unreadable_width_leaves_out_one_row():
    job, reading = imported("Name,Length,Width,Qty\nshelf,800,300,4\nfiller,800,tbc,1", SHEET)
    assert sizes(job) == [[(800, 300, 4)]]
    assert doubts(reading) == [
        "Row 3: Left out (filler · 1 · 800 · tbc). It has no width that can be read."
    ]


@pytest.mark.parametrize(
    ("data", "says"),
    [
        ("Batch,Qty,Length\nM8,2,500\nM8,2,400\nM10,1,600", "“Batch” may name the section"),
        ("Qty,Length,Notes\n2,500,mitre both ends\n1,400,", "Row 2: A note speaks of angles"),
        ("Wanted,Length\n4,500\n2,600", "“Wanted” was taken to hold the quantities"),
        ("Qty,Sets,Length\n4,3,500", "“Sets” may hold quantities"),
        ("Qty,Length,Saw\n4,500,45\n2,600,90", "“Saw” may hold end angles"),
        ("Qty,Length,Width,Way\n4,500,100,across", "“Way” may give the grain"),
        ("Qty,Length,Angle 1,Angle 2\n4,500,30,30", "If square is 0"),
        ("Profile,Qty,Length\nA,2,500\nA,3,", "Row 3: Left out"),
        ("Qty;Medida;Cor\n2;500;azul\n3;600;#N/D", "holds an error"),
        ("Width,Height,Qty\n1200,900,2", "planned as bars"),
    ],
)
def test_doubts(data, says):
    (doubt,) = doubts(imported(data)[1])
    assert says in doubt


def test_remarks_are_grouped():
    _, reading = imported(
        "Profile,Qty,Length (mm)\nA,1,500\n" + ",1,400\nA,2,tbc\nBolt,4,\nTotal,,\n" * 500
    )
    assert len(reading.problems()) == 4
    assert all("(500 in all)" in problem.message for problem in reading.problems())


@pytest.mark.parametrize(
    "data",
    [
        "Cut list\nRef: 2291\nClient, Smith\n\nProfile,Qty,Length\nT40,2,500\nT40,3,600",
        "Obra 12\n\nPerfil     Obs     Qtd    Medida\n------     ---     ---    ------\n"
        "Tubo 40    base    2      500\nTubo 40            3      600",
        "| Qty | Length |\n|---|---|\n| 2 | 500 |\n| 3 | 600 |",
    ],
)
def test_a_table_in_a_text_file(data):
    assert sizes(imported(data, name="list.txt")[0]) == [[(500, 2), (600, 3)]]


@pytest.mark.parametrize(
    "typed",
    [
        "Tubo 50x30x2 - barra 6m\n4x180",
        "length 2400, qty 4\nlength 900, qty 2",
        "Bom dia, medidas, por favor\n4x180, 2x90",
        "Medidas:\n4x180\n2 de 90",
        "[10:02, 03/04/2025] Rui: medidas\n[10:02, 03/04/2025] Rui: 4 de 180",
        "4x180\nLength\n90",
    ],
)
def test_a_typed_list_is_no_table(typed):
    assert convert.open_file(typed.encode(), "list.txt").text == typed


# The angles are merged down, row 4 and the last column are hidden, and the last row has an error.
MARKED = [
    ["Profile", "Length (mm)", "Qty", "Angle1", "Angle2", "Length"],
    ["40x40", 1000, 2, 45, 45, 7],
    ["40x40", 1100, 2, "", "", 7],
    ["40x40", 2000, 30, "", "", 7],
    ["40x40", 1200, 2, "", "", 7],
    ["40x40", 2000, 3, 45, "", 7],
]


def marked_xlsx():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(MARKED):
            sheet.write_row(at, 0, row)
        sheet.merge_range("D2:D5", 45)
        sheet.merge_range("E2:E5", 45)
        sheet.set_row(3, options={"hidden": True})
        sheet.set_column("F:F", options={"hidden": True})
        sheet.write_formula("E6", "=NA()", None, "#N/A")
    return file.getvalue()


def marked_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("List", cell_overwrite_ok=True)
    for at, row in enumerate(MARKED):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell)
    for column in (3, 4):
        sheet.write_merge(1, 4, column, column, 45)
    sheet.row(3).hidden = True
    sheet.col(5).hidden = True
    sheet.row(5).set_cell_error(4, "#N/A!")
    book.save(file := io.BytesIO())
    return file.getvalue()


def marked_ods():
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="List"))
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=5))
    sheet.addElement(table.TableColumn(visibility="collapse"))
    for at, row in enumerate(MARKED):
        sheet.addElement(line := table.TableRow(visibility="filter" if at == 3 else "visible"))
        for column, cell in enumerate(row):
            spanned = {"numberrowsspanned": 4} if at == 1 and column in (3, 4) else {}
            line.addElement(box := table.TableCell(valuetype="string", **spanned))
            box.addElement(text.P(text="#N/A" if (at, column) == (5, 4) else str(cell)))
    book.write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("write", [marked_xlsx, marked_xls, marked_ods])
def test_merged_hidden_and_failed_cells(write):
    job, reading = imported(write())
    assert sizes(job) == [[(1000, 2), (1100, 2), (1200, 2)]]
    assert {piece.angles for piece in job.groups[0].pieces} == {(45, 45)}
    assert [remark[:24] for remark in reading.remarks] == [
        "Row 4: Left out, because",
        "Hidden columns were left",
    ]
    (doubt,) = doubts(reading)
    assert doubt.startswith("Row 6") and "“Angle2” holds an error" in doubt


def test_the_command_line_lists_a_tables_doubts(tmp_path, capsys):
    (file := tmp_path / "list.csv").write_text("Qty,Length (mm),Sets\n2,500,3")
    assert main(["plan", str(file), "--bar", "6m", "--json", "--lang", "en"]) == 0
    (doubt,) = json.loads(capsys.readouterr().out)["doubts"]
    assert "“Sets”" in doubt["message"]


def test_a_doubt_stays_one_when_it_is_placed_on_its_row():
    assert convert.by_row(Doubt(2, "Sure?"), [0, 7]) == Doubt(0, "Row 7: Sure?")
