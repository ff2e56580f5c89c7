"""Tables of other shapes, languages and habits: the values tell what the headings do not."""

import pytest

import cutapp
from cutapp.order.lengths import MM
from cutapp.order.problems import doubts_among
from tests.cutlist.test_tables import imported, xlsx


def materials(data, **options):
    job, reading = imported(data, **options)
    assert not doubts_among(reading.problems())
    return {
        group.profile: [(piece.count, round(piece.length / MM, 1)) for piece in group.pieces]
        for group in job.groups
    }


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            "Mark,Diameter,Quantity,Rebar Length (mm),Total Length (m)\nF1,12,20,2350,47",
            {"12": [(20, 2350)]},
        ),
        (
            "Szelvény;Darab;Hossz\nRHS 40x20;4;1200\nRHS 40x20;6;850",
            {"RHS 40x20": [(4, 1200), (6, 850)]},
        ),
        ("1200,4\n850,2\n430,10", {"": [(4, 1200), (2, 850), (10, 430)]}),
        ('Mark,Count,Bar Length\nW1,6,"58 1/2"""', {"": [(6, 1485.9)]}),
        ("Profile,Length mm,Qty per frame,Frames,Total qty\nA,860,4,5,20", {"A": [(20, 860)]}),
        ("Profile,Qty,Length,Weight\n,,mm,kg\nL50*5,8,180,0.7", {"L50*5": [(8, 180)]}),
        ("Length (m),2.2,3.6,5\nN,30,14,45", {"": [(30, 2200), (14, 3600), (45, 5000)]}),
        (
            "Part,Qty\nT-slot 4040 620mm,4\nT-slot 2020 510mm,2",
            {"T-slot 4040": [(4, 620)], "T-slot 2020": [(2, 510)]},
        ),
        ("Qty,Size,Ft,In\n4,L2x2,5,6\n2,L2x2,8,0", {"L2x2": [(4, 1676.4), (2, 2438.4)]}),
        (
            "QTY.,DESCRIPTION,LENGTH\n2,TUBE 40X40,1500\n4,TUBE 40X40,850",
            {"TUBE 40X40": [(2, 1500), (4, 850)]},
        ),
        (
            "Material;Quant.;Dimensão;Unid. Medida\nA;4;1,25;m\nA;6;0,45;",
            {"A": [(4, 1250), (6, 450)]},
        ),
        ("Perfil;Qtde;Tamanho\nA;2;1.474\nA;8;688", {"A": [(2, 1474), (8, 688)]}),
        (
            "pedido,numero,longitud (m),cantidad\n1,#4,2.75,12\n2,#6,4.15,6",
            {"#4": [(12, 2750)], "#6": [(6, 4150)]},
        ),
        (
            "Profile,No.,Length (mm)\nA,2,900\nA,3,800\nA,4,700",
            {"A": [(2, 900), (3, 800), (4, 700)]},
        ),
        ("No.,Pezzi,Length (mm)\n1,4,900\n2,4,800\n3,9,700", {"": [(4, 900), (4, 800), (9, 700)]}),
        (
            "Description,Qty,Length\nFlat 20 x 5 mm,2,800\nflat 20 x5,1,580",
            {"Flat 20 x 5 mm": [(2, 800), (1, 580)]},
        ),
        (
            "Tubo 30x30;;;Tubo 20x20;\nQtd;Medida;;Qtd;Medida\n2;210;;12;204",
            {"Tubo 30x30": [(2, 2100)], "Tubo 20x20": [(12, 2040)]},
        ),
        (
            "ARO;\nQt;Medida\n4;1200\n;\nFOLHA;\nQt;Medida\n8;990",
            {"ARO": [(4, 1200)], "FOLHA": [(8, 990)]},
        ),
        (
            "Código;Descrição;Qtd;Medida\nSU-001;Trilho;2;900\nSU-001;Trilho;1;800",
            {"SU-001": [(2, 900), (1, 800)]},
        ),
        (
            "Description,Qty,Length,Material\ntube 30x30,2,900,steel\nshelf,1,800,plywood",
            {"tube 30x30": [(2, 900)]},
        ),
        (xlsx([["Qtd", "Medida"], [4, 1800]], [["Notes"], ["Cut on Monday"]]), {"": [(4, 1800)]}),
    ],
    ids=lambda value: str(value)[:40],
)
def test_the_values_tell_the_roles_and_the_unit(data, expected):
    assert materials(data) == expected


@pytest.mark.parametrize(
    ("data", "bar"),
    [
        ("Material,Length (in),Qty,Stock Length (ft)\n2x2 tube,18,4,24", 7315.2),
        ("Perfil;Qtde;Tamanho (mm);Barra\nSU-001;2;1474;6000", 6000),
        ("Obra 12 (barras de 6,1 m)\nPerfil;Qtd;Medida (mm)\nA;2;900", 6100),
        ("Section,Qty,Length (mm)\nA,2,900\n\nStock length: 7500", 7500),
    ],
)
def test_the_bar(data, bar):
    assert imported(data)[0].groups[0].stocks[0].length == round(bar * MM)


def test_lengths_that_suit_two_units_are_asked_about():
    (question,) = imported("Qtd;Medida\n4;450\n2;300")[1].questions
    assert [answer.value for answer in question.answers] == ["cm", "mm"]


def test_sheets_named_by_section_and_a_sheet_of_stock():
    rows = [["Qtd", "Medida"], [4, 1800]]
    assert list(materials(xlsx(rows, rows, names=["Tubo 40x40", "Tubo 20x20"]))) == [
        "Tubo 40x40",
        "Tubo 20x20",
    ]
    head = ["Perfil", "Comprimento", "Quantidade"]
    book = xlsx([head, ["A", 2400, 4]], [head, ["A", 1300, 1]], names=["Peças", "Stock"])
    assert [stock.length / MM for stock in imported(book)[0].groups[0].stocks] == [6500, 1300]


def test_pasted_cells_are_a_table_in_python_too():
    result = cutapp.plan("Section\tNo. off\tLength\nSHS 50x50\t4\t2100\nFlat 40x5\t12\t380")
    assert [group["profile"] for group in result["groups"]] == ["SHS 50x50", "Flat 40x5"]
    assert (result["unit"], result["plain"]) == ("mm", False)


def test_a_stray_full_stop_makes_no_other_colour():
    job, _reading = imported("Ref,Colour,Length (mm)\nA,White.,900\nA,White,800\nA,Nat.,700")
    assert [(group.color, len(group.pieces)) for group in job.groups] == [("White", 2), ("Nat.", 1)]
