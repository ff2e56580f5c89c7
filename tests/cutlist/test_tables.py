import io
import zipfile
from itertools import zip_longest

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from cutapp.cutlist.reader import read
from cutapp.cutlist.tables import convert
from cutapp.order.lengths import INCH, MM
from cutapp.order.problems import InputError

ROWS = [
    ["Order 12"],
    [],
    ["Perfil", "Qtd", "Comprimento (mm)"],
    ["T40", 2, 1250.5],
    ["T40", 3, 1.234],
    ["Total", 5],
]


def imported(data, unit=None, name="list.csv", **options):
    source = convert.open_file(data.encode() if isinstance(data, str) else data, name)
    reading = convert.read_alone(source.tables, unit, **options)
    return read(convert.list_text(reading)[0]), reading


def pieces(data, **options):
    job, _ = imported(data, **options)
    return [(group.profile, p.count, p.length / MM) for group in job.groups for p in group.pieces]


def xlsx(*sheets, names=()):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for rows, name in zip_longest(sheets, names):
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return file.getvalue()


def xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("List")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell)
    book.save(file)
    return file.getvalue()


def ods(rows):
    book, sheet, file = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="List"),
        io.BytesIO(),
    )
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row or [""]:
            kind = (
                {"valuetype": "string"}
                if isinstance(cell, str)
                else {"valuetype": "float", "value": cell}
            )
            line.addElement(box := table.TableCell(**kind))
            box.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.write(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "write", [xls, ods, lambda rows: xlsx([["Cover"]], rows)], ids=["xls", "ods", "xlsx"]
)
def test_workbooks_with_a_title_and_totals(write):
    assert pieces(write(ROWS)) == [("T40", 2, 1250.5), ("T40", 3, 1.234)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_encodings_and_delimiters(encoding, delimiter):
    data = (
        'Designação|Quant.|comprimento_mm|Cor\r\n\r\nPeça|2|"1.250,5"|Branco\r\nB|1|1.300|Branco'
    ).replace("|", delimiter)
    (group,) = imported(data.encode(encoding))[0].groups
    assert [(group.color, p.label, p.length / MM) for p in group.pieces] == [
        ("Branco", "Peça", 1250.5),
        ("Branco", "B", 1300),
    ]


@pytest.mark.parametrize(
    "quantity",
    ["Qty", "QTY.", "Quantity", "count", "Qtd", "Qtde", "Quant.", "QUANTIDADE", "Cantidad"],
)
@pytest.mark.parametrize(
    "length", ["length (mm)", "Comprimento", "Dimensão", "dimensao", "Medida", "Longitud"]
)
def test_headings(quantity, length):
    assert pieces(f"Nome do Material;{length};{quantity}\nA;500;2", unit="mm") == [("A", 2, 500)]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            "Nº DO ITEM;QTD.;DESCRIÇÃO;COMPRIMENTO\n1;2;TUBO 40 X 40 X 2;812,5",
            [("TUBO 40 X 40 X 2", 2, 812.5)],
        ),
        ("ITEM NO.,QTY.,DESCRIPTION,TOTAL LENGTH,LENGTH\n1,2,TUBE,1000,500", [("TUBE", 2, 500)]),
        (
            "Material;Length;Length - raw\nOak;400 mm;412,5 mm\nOak;~ 300 mm;~ 312 mm",
            [("Oak", 1, 412.5), ("Oak", 1, 312)],
        ),
        ("Comprimento;Comprimento - Bruto\n40 cm;41 cm", [("", 1, 410)]),
        (
            "Length,Width,Qty,Material,Label,Enabled\n500,,2,A,x,true\n600,,1,A,y,false",
            [("A", 2, 500)],
        ),
        (
            "Descrição;Qtde;Unid. Medida;Medida\nTubo;2;m;1,5\nTubo;1;UN;700\nParafuso;8;UN;\n"
            "Tinta;2;kg;1",
            [("Tubo", 2, 1500), ("Tubo", 1, 700)],
        ),
        ("Qty,Length\n2,500\n3,600\n\n5,2800", [("", 2, 500), ("", 3, 600)]),
        ('Qty,Length (in)\n2,"10 1/2"', [("", 2, 266.7)]),
        ("Qty,Length\n2,4.125E+02", [("", 2, 412.5)]),
        ("Profile,Length (mm),Total Qty\nA,1250,4", [("A", 4, 1250)]),
        ("Medida;Quantidade (pç);Qtd. Total\n900;2;6", [("", 2, 900)]),
        (
            "ITEM NO.,QTY.,DESCRIPTION,LENGTH,MATERIAL\n1,2,TUBE,120,Steel\n2,4,ANGLE,80,Steel",
            [("TUBE", 2, 120), ("ANGLE", 4, 80)],
        ),
        (
            "Descrição;Material;Medida\nTubo 40x40;Aço;100\nTubo 40x40;Inox;90",
            [("Tubo 40x40 Aço", 1, 100), ("Tubo 40x40 Inox", 1, 90)],
        ),
        ("Descrição;Material;Medida\nTravessa;Tubo 40x40;100", [("Tubo 40x40", 1, 100)]),
        (
            "Perfil;Cor;Qtd;Medida\nA;Branco;2;1200\n;;4;800\nB;;1;5\nA;Branco;1;7",
            [("A", 2, 1200), ("A", 4, 800), ("A", 1, 7), ("B", 1, 5)],
        ),
        (
            "Qtd;Medida\nTubo 40x40;\n4;450\nCantoneira 30;\n2;600",
            [("Tubo 40x40", 4, 450), ("Cantoneira 30", 2, 600)],
        ),
        ("Obra 7, medidas em cm\nQtd;Medida\n4;45", [("", 4, 450)]),
        ("sep=;\nQty;Length\n2,00;1 250", [("", 2, 1250)]),
        ("Profile,Qty,Length,Label\nA,1,500,Total width\nTOTAL,1,500,", [("A", 1, 500)]),
    ],
)
def test_real_shapes(data, expected):
    assert pieces(data, unit="mm") == expected


def test_one_angle_serves_both_ends_and_says_so():
    job, reading = imported("Qtd;Medida (mm);Ângulo\n2;500;45°\n1;400;45/90\n1;300;")
    assert [piece.angles for piece in job.groups[0].pieces] == [(45, 45), (45, 90), (90, 90)]
    assert reading.remarks == ["Where a row gives one angle, it was used for both ends."]


@pytest.mark.parametrize(
    "data",
    [
        "Qty,Length (ft)\n2,4.5",
        "Qty,Length,Unit\n2,4.5,FT",
        "Qty,Length\n2,4.5 ft",
        "Qty,Length\n2,4ft 6in",
        "Qty,Length in feet\n2,4' 6",
    ],
)
def test_feet_become_inches(data):
    job, _ = imported(data, "mm")
    assert (job.unit, job.groups[0].pieces[0].length) == ("in", 54 * INCH)


def test_solidworks_angles_where_0_is_square():
    job, _ = imported(
        "ITEM NO.,QTY.,DESCRIPTION,LENGTH,ANGLE1,ANGLE2\n1,2,TUBE,500,45.00°,0.00°\n"
        "2,1,TUBE,400,-,-",
        "mm",
    )
    assert [piece.angles for piece in job.groups[0].pieces] == [(45, 90), (90, 90)]


def test_skipped_rows_and_assumptions_are_told():
    _, reading = imported("Profile,Qty,Length\nA,2,50\n,1,40\nBolt,8,\nA,x,30")
    assert [(row.row, row.reason[:16]) for row in reading.skipped] == [(5, "“x” is not a qua")]
    assert reading.bought_in == [(4, "Bolt", 8, "")]
    assert ["names no unit" in reading.remarks[0], "the one above" in reading.remarks[1]] == [
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("data", "says"),
    [
        ("Qty,Length (mm)\n2,1.250", "Row 2: “1.250” could mean 1250 or 1.25"),
        ("Qty;Length (ft)\n2;4 1/2", "of a foot or of an inch"),
        ("Qty;Length (mm);Angle 1\n2;1.250;22.5", "could mean 1250"),
        ("Qtd;Comprimento (mm)\n2;1200\n\nQtd;Comprimento (cm)\n4;90", "Row 4: Another table"),
        ("Qty,Length,Length\n2,500,600", "could be the column"),
        ("Name,Qty\npost,2", "No column"),
        ("Qty,Length\n2,412,5", "more cells than there are headings"),
        ('Qty,Length,Label\n2,500,"door\n3,600,sill\n', "never closed"),
        ("Qty,Length (mm),Unit\n2,5,m", "The heading says mm"),
        (xlsx(ROWS, ROWS), "which sheet"),
        (b"PK\x03\x04 cut short", "cannot be read"),
        (b"\xd0\xcf\x11\xe0 cut short", "cannot be read"),
        (b"," * (5 * 1024 * 1024 + 1), "5 MB"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_an_ambiguous_or_broken_file_is_refused_with_the_cause(data, says):
    with pytest.raises(InputError, match=says.replace("(", r"\(")):
        imported(data)


def test_the_decimal_mark_can_be_stated():
    assert pieces("Qty,Length (mm)\n2,1.250", mark=",") == [("", 2, 1250)]


def test_small_workbooks_that_unpack_to_something_huge():
    with zipfile.ZipFile(packed := io.BytesIO(xlsx(ROWS)), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 50_000_000)
    with xlsxwriter.Workbook(sparse := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Length")
        sheet.write("XFD1048576", 1)
    for file in (packed, sparse):
        with pytest.raises(InputError, match="too large"):
            imported(file.getvalue())
