"""Lists as people write them: each line is read as it was meant, doubted or refused."""

import pytest

from cutapp.cutlist import mending
from cutapp.cutlist.plain.stocks import read_stocks
from cutapp.cutlist.readback import Role, read_back
from cutapp.cutlist.reader import read
from cutapp.order.lengths import MM
from cutapp.order.model import Defaults, Stock, UnitGiven
from cutapp.order.problems import InputError, doubts_among
from tests.helpers import mm

MM_BAR = "Unit: mm\nRef:SHS 30:6000\n"
CM_BAR = "Ref:P:650\n"
INCH_BAR = "Unit: in\nRef:Angle:24'\n"


def order(job):
    return [[(piece.length / MM, piece.count) for piece in group.pieces] for group in job.groups]


def sure(text, defaults=None):
    job = read(text, defaults)
    assert not doubts_among(job.warnings)
    return job


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            INCH_BAR + '12 @ 72"\n8 ea 47 1/2"\n6 - 8\'-6"',
            [[(1828.8, 12), (1206.5, 8), (2590.8, 6)]],
        ),
        (
            "Perfil: Metalon 30x20\nBarra: 6m\n4x2,15\n6x1,40\n10x0,85",
            [[(2150, 4), (1400, 6), (850, 10)]],
        ),
        (MM_BAR + "- 4x1350\n- 6x720", [[(1350, 4), (720, 6)]]),
        (
            MM_BAR + "[14/03/2026, 08:12:40] Site: 4x1500\n[14/03/2026, 08:13:05] Site: 3x950",
            [[(1500, 4), (950, 3)]],
        ),
        (
            MM_BAR + "14/03/26, 8:12 AM - Zé 2: Bom dia\n14/03/2026 08:12 - Zé: 3 de 950",
            [[(950, 3)]],
        ),
        (MM_BAR + "1650mm qty 6\n740mm (8)", [[(1650, 6), (740, 8)]]),
        (INCH_BAR + '6 pcs @ 52in\n4 @ 31"', [[(1320.8, 6), (787.4, 4)]]),
        (
            "Unidade: m\nPerfil: Tubo 30\nBarra: 6\n4 peças de 1,65\n6 de 0,75",
            [[(1650, 4), (750, 6)]],
        ),
        ("Unit: mm\nStock: 6000\n50x50 box\n4x1100\n25x25 angle\n2x600", [[(1100, 4)], [(600, 2)]]),
        (MM_BAR + "legs 4x860\ntop rails: 2x1500", [[(860, 4), (1500, 2)]]),
        (INCH_BAR + '38.5" x 4\n61" x 3', [[(977.9, 4), (1549.4, 3)]]),
        (
            'Tubo 50x30x2 - barra 6m\n4x1,70m\nCantoneira 1" - barra 6m\n6x0,80m',
            [[(1700, 4)], [(800, 6)]],
        ),
        (INCH_BAR + "4x 7 feet\n3x 5 feet 4 inches", [[(2133.6, 4), (1625.6, 3)]]),
        ("Ref:P:20'\n6x54", [[(1371.6, 6)]]),
        ("Ref:P:6000\n4x1350", [[(1350, 4)]]),
        (MM_BAR + "1. 4x1350\n2) 720\n3 - 2x500", [[(1350, 4), (720, 1), (500, 2)]]),
        (CM_BAR + "6..9*25 45/90, 3..5*196 + 2*10,5", [[(250, 6), (1960, 3), (105, 2)]]),
        (CM_BAR + "2x180 tube 40x40\n2x90 angle 25x25", [[(1800, 2)], [(900, 2)]]),
        (CM_BAR + "2..4*180 top, 1..2*60 low", [[(1800, 2), (600, 1)]]),
        (INCH_BAR + "12*2\n8*1", [[(50.8, 12), (25.4, 8)]]),
        (CM_BAR + "180x4\n120x6\n95x2", [[(1800, 4), (1200, 6), (950, 2)]]),
        ("Tubo 40x40: 4x120, 2x80\nBarra chata 30x5: 3 de 95", [[(1200, 4), (800, 2)], [(950, 3)]]),
        (
            "Unit: mm\n2 off 40x40 SHS x 1500\n4x 50x50 box @ 1200\n3 tubos 30x20 de 1,2m",
            [[(1500, 2)], [(1200, 4)], [(1200, 3)]],
        ),
        ("Smith job, all in mm\nSHS 40x40x3 (6m lengths)\n4 off 450", [[(450, 4)]]),
    ],
)
def test_lists(text, expected):
    assert order(sure(text)) == expected


@pytest.mark.parametrize(
    "line",
    [
        *(
            "4 peças de 180",
            "4 pcs 180",
            "4 de 180",
            "4 c/ 180",
            "4 a 180",
            "4un 180",
            "4 = 180",
            "(4) 180",
        ),
        *(
            "180 (x4)",
            "180 - 4 pcs",
            "180, qty 4",
            "qtd: 4 - 180",
            "180cm x4",
            "180 4x",
            "4 off 180 long",
        ),
        *(
            "2 pares de 180",
            "four @ 180",
            "quatro de 1 metro e 80",
            "4x1m80",
            "4*1m 80cm",
            "4 x 180 cms",
        ),
        *("• 4x180", "a) 4x180", "I need 4 at 180 each", "1,80m = 4", "4 de um metro e oitenta"),
    ],
)
def test_ways_to_say_four_of_180(line):
    (piece,) = sure(CM_BAR + line).groups[0].pieces
    assert (piece.count, piece.length, piece.label) == (4, mm(1800), "")


@pytest.mark.parametrize(
    ("line", "count", "label", "angles"),
    [
        ("4*180 window 2", 4, "window 2", (90, 90)),
        ("2*180 piso 1 WC", 2, "piso 1 WC", (90, 90)),
        ("180 window 2", 1, "window 2", (90, 90)),
        ("180 Peça 3", 1, "Peça 3", (90, 90)),
        ("4x180 Peça #11", 4, "Peça #11", (90, 90)),
        ("4x180 E", 4, "E", (90, 90)),
        ("4x180 M1", 4, "M1", (90, 90)),
        ("4x180 each side", 4, "each side", (90, 90)),
        ("4 180 bar", 4, "bar", (90, 90)),
        ("4*180 =SUM(A1)", 4, "=SUM(A1)", (90, 90)),
        ("4*180 pés", 4, "pés", (90, 90)),
        ("4x180 tube", 4, "tube", (90, 90)),
        ("4 legs 180", 4, "legs", (90, 90)),
        ("180 top rail x2", 2, "top rail", (90, 90)),
        ("Janela 3 - 2x180", 2, "Janela 3", (90, 90)),
        ("4*180 45/-45", 4, "", (45, 135)),
        ("4x180 door (45/90)", 4, "door", (45, 90)),
        ("4x180 mitred 45° both ends", 4, "", (45, 45)),
        ("4 de 180 a 45 graus numa ponta", 4, "", (45, 90)),
    ],
)
def test_labels_and_angles(line, count, label, angles):
    (piece,) = sure(CM_BAR + line).groups[0].pieces
    assert (piece.length, piece.count, piece.label, piece.angles) == (
        mm(1800),
        count,
        label,
        angles,
    )


@pytest.mark.parametrize(
    "line", ["2*180 3*90", "2*180 e 3*90", "2 @ 180 and 3 @ 90", "top 2x180, side 3x90"]
)
def test_several_entries_on_a_line(line):
    assert order(sure(CM_BAR + line)) == [[(1800, 2), (900, 3)]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CM_BAR + "4 180", (1800, 4)),
        ("Ref:P:6,5m\n4*180", (1800, 4)),
        (INCH_BAR + "200*7", (177.8, 200)),
        (MM_BAR + "2400x5", (2400, 5)),
    ],
)
def test_clear_lists_raise_no_doubt(text, expected):
    assert order(sure(text)) == [[expected]]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        (MM_BAR + "1350 870", [[[(1350, 1), (870, 1)]], [[(870, 1350)]]]),
        (CM_BAR + "180x4", [[[(1800, 4)]], [[(40, 180)]]]),
        (MM_BAR + "2400*5", [[[(2400, 5)]], [[(5, 2400)]]]),
        (CM_BAR + "120x100", [[[(1000, 120)]], [[(1200, 2), (1000, 2)]]]),
        (CM_BAR + "4*180 (2 sets)", [[[(1800, 4)]], [[(1800, 8)]]]),
        (CM_BAR + "180 top 4", [[[(1800, 1)]], [[(1800, 4)]]]),
        (CM_BAR + "3 gates 4x180", [[[(1800, 12)]], [[(1800, 4)]]]),
        (CM_BAR + "2*180 200", [[[(1800, 2), (2000, 1)]], [[(1800, 2), (2000, 2)]]]),
        (
            CM_BAR + "2*180\n2*90\n2*70\n3*10 1/2",
            [[[(1800, 2), (900, 2), (700, 2), (n, 3)]] for n in (266.7, 105)],
        ),
        (CM_BAR + "2*180\n4x2,15", [[[(1800, 2), (2150, 4)]], [[(1800, 2), (21.5, 4)]]]),
        (CM_BAR + "2*180\nBronze\n2*90", [[[(1800, 2)], [(900, 2)]], [[(1800, 2), (900, 2)]]]),
        ("Unit: cm\nRef:P:6500\n4*180", [[[(1800, 4)]]] * 2),
        ("Ref:P:6000mm\n4*450", [[[(450, 4)]], [[(4500, 4)]]]),
    ],
)
def test_a_doubt_has_a_mend_for_each_reading_and_each_ends_it(text, readings):
    (doubt,) = doubts_among(read(text).warnings)
    taps = [mending.token(mending.fingerprint(text), doubt, mend) for mend in doubt.mends]
    assert [order(sure(mending.mend(text, tap))) for tap in taps] == readings


def test_a_mend_keeps_the_note_on_its_line():
    (doubt,) = doubts_among(read(CM_BAR + "4x180 45° # for Friday").warnings)
    assert [mend.text[-13:] for mend in doubt.mends] == [" # for Friday"] * 3


def test_very_many_short_pieces_are_read_as_typed():
    assert order(read(INCH_BAR + "200 x 7")) == [[(177.8, 200)]]


@pytest.mark.parametrize(
    ("given", "length"), [(UnitGiven.BY_CONTROL, 2150), (UnitGiven.BY_FLAG, 21.5)]
)
def test_a_unit_that_disagrees_with_the_bar_is_a_doubt(given, length):
    job = read("Barra: 6m\n4x2,15", Defaults("cm", unit_given=given))
    assert order(job) == [[(length, 4)]]
    assert {mend.text for mend in doubts_among(job.warnings)[0].mends} == {"Unit: m", "Unit: cm"}


def test_the_result_says_which_unit_the_bar_made_plain():
    job = sure("Barra: 6m\nSerra: 3mm\n4x2,15")
    assert (job.unit, job.groups[0].rules.kerf) == ("m", mm(3))
    assert "read in m" in job.warnings[-1].message


def test_a_piece_a_little_too_long_is_not_put_into_another_unit():
    with pytest.raises(InputError, match="longer than the longest bar"):
        read("Ref:P:6,5m\n4*180\n2*700")


def test_a_bar_given_beside_the_list_is_not_remarked_on():
    assert not read("2*100", Defaults(bar=Stock(mm(6000)))).warnings


@pytest.mark.parametrize(
    "text", ["2300 x 2", "2 @ 2300", "2 pcs 2300", "2300 (2)", "duas de 2,3m", "2300 e 2300"]
)
def test_offcuts_are_read_like_pieces(text):
    stocks = read_stocks(text, "mm", owned=True)
    assert [stock.length for stock in stocks for _each in range(stock.limit)] == [mm(2300)] * 2


@pytest.mark.parametrize(
    "line", ["Stock: 5 @ 6m", "Stock: 6000 x 5", "Barra: 5 barras de 6 metros"]
)
def test_limited_stock(line):
    assert sure(f"Unit: mm\n{line}\n2x900").groups[0].stocks == (Stock(mm(6000), 5),)


@pytest.mark.parametrize(
    "line", ["4 pcs 600 x 400", "600x400 (4)", "door 600x400 qty 4", "4 @ 60 x 40cm"]
)
def test_sheets_share_the_readings(line):
    (piece,) = sure(f"Unit: mm\nMDF 18mm sheet 2440x1220\n{line}").groups[0].pieces
    assert (piece.count, piece.length, piece.width) == (4, mm(600), mm(400))


def test_each_line_is_said_back():
    lines = read_back("Unit: in\n2x2 tube 24'\n\n12 @ 72\" legs\n# later\n2*abc", Defaults()).lines
    assert [(line.number, line.role, line.said) for line in lines] == [
        (1, Role.SETTING, "Unit: in"),
        (2, Role.PROFILE, "2x2 tube · 288″"),
        (4, Role.PIECES, "12 × 72″ · legs"),
        (5, Role.NOTE, ""),
        (6, Role.REFUSED, ""),
    ]
