from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutapp.cutlist.reader import read
from cutapp.order.lengths import INCH
from cutapp.order.model import Defaults, Rules, Stock
from cutapp.order.problems import InputError
from cutapp.order.text import decode
from tests.helpers import mm


def problems(text):
    with pytest.raises(InputError) as error:
        read(text)
    return [str(problem) for problem in error.value.problems]


@pytest.mark.parametrize(
    ("line", "profile", "color", "stock"),
    [
        ("Ref:N12001:RAL 9007:650", "N12001", "RAL 9007", Stock(mm(6500))),
        ("ref : N12001 : Branco : 6,5m", "N12001", "Branco", Stock(mm(6500))),
        ("Ref:40x40x2:raw:6000mm", "40x40x2", "raw", Stock(mm(6000))),
        (
            "Ref:A06-03-Lacado:8*650 @ 31.20",
            "A06-03-Lacado",
            "",
            Stock(mm(6500), 8, Fraction("31.2")),
        ),
        ("Perfil: T: 600 @ R$ 31,20", "T", "", Stock(mm(6000), None, Fraction("31.2"))),
    ],
)
def test_ref_lines(line, profile, color, stock):
    job = read(f"Unit: cm\n{line}\n2*100")
    assert (job.groups[0].profile, job.groups[0].color, job.groups[0].stocks) == (
        profile,
        color,
        (stock,),
    )
    assert not job.warnings


@pytest.mark.parametrize(
    ("head", "profile"), [("Perfil N12001", "N12001"), ("", ""), ("Ref:6063:white", "6063")]
)
def test_the_default_bar_is_announced(head, profile):
    job = read(f"{head}\n2*100")
    assert (job.groups[0].profile, job.groups[0].stocks) == (profile, (Stock(mm(6500)),))
    assert "bars of 650 cm" in job.warnings[0].message


def test_a_bar_in_the_wrong_unit_is_questioned():
    assert "is 65 m" in read("Unit: cm\nRef:A:6500\n2*100").warnings[0].message


def test_settings_hold_for_the_job_or_the_profile_and_win_over_controls():
    job = read(
        "Kerf: 3\nUnit: mm\nRef:A:6000\n100\nRef:B:600\nUnit: cm\nKerf: 5mm\nTrim: 1/0\n100",
        Defaults("m", mm(9)),
    )
    assert job.unit == "mm"
    assert [(g.rules.kerf, g.rules.trim, g.pieces[0].length) for g in job.groups] == [
        (mm(3), (0, 0), mm(100)),
        (mm(5), (mm(10), 0), mm(1000)),
    ]
    assert job.overrides == ("unit", "kerf")


def test_portuguese_settings():
    group = read(
        "Unidade: mm\nEspessura da serra: 3,175\nDesperdício: 500\nRefilo: 10\nConjuntos: 3\n"
        "Máx. medidas: 2\n"
        "Excedente: sim\nPerfil:A:6000\nBarra: 5000\nSobra: 2*900\n2*100"
    ).groups[0]
    assert group.rules == Rules(mm(3.175), (mm(10), mm(10)), mm(500), mm(300), 2, True)
    assert group.stocks == (Stock(mm(6000)), Stock(mm(5000)), Stock(mm(900), 2, owned=True))
    assert group.pieces[0].count == 6


@pytest.mark.parametrize(
    ("trim", "ends"), [("1/2", (0.5, 0.5)), ("1/0", (1, 0)), ('1/2"/1/4"', (0.5, 0.25))]
)
def test_trim_in_inches(trim, ends):
    rules = read(f"Unit: in\nTrim: {trim}\nRef:A:240\n10").groups[0].rules
    assert (rules.trim, rules.waste) == (tuple(end * INCH for end in ends), 32 * INCH)


def test_blocks_of_one_material_are_planned_together():
    job = read("Ref:A:White:650\n100\nRef:B:650\n100\nRef: a : white :650\n2*90")
    assert [(g.profile, len(g.pieces), len(g.stocks)) for g in job.groups] == [
        ("A", 2, 1),
        ("B", 1, 1),
    ]


def test_unpriced_bars_take_the_first_rate():
    assert read("Ref:A:600\nStock: 500 @ 25\nStock: 400 @ 99\nOffcut: 100\n10").groups[
        0
    ].prices() == [30, 25, 99, 0]


def test_errors_come_all_at_once():
    found = problems("Kref: 3\nTrim: 5\nRef:A:650\n645\n2*abc\nWaste: 1\nWaste: 2")
    assert [problem.split(":")[0] for problem in found] == ["Line 1", "Line 4", "Line 5", "Line 7"]
    assert "“Kerf”" in found[0]
    assert "after 10 cm of trim" in found[1]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("# nothing", "no pieces"),
        ("#" * (1024 * 1024 + 1), "1 MB"),
        ("".join(f"Ref:P{n}:650\n10\n" for n in range(201)), "200 profiles"),
        ("Unit: mm\n" + "\n".join(map(str, range(1, 2002))), "2000 different lengths"),
        ("Sets: 2\n500000*100\n100", "1000000 pieces"),
        ("Ref:A:100001mm\n10", "100 m"),
    ],
    ids=lambda value: value[:20],
)
def test_limits(text, says):
    assert says in problems(text)[0]


def test_input_at_the_limits_is_read():
    assert (
        len(
            read(
                "".join(
                    f"Ref:P{n}:100m\n5000*10.001cm\n".replace("10.001", "10.0001")
                    for n in range(200)
                )
            ).groups
        )
        == 200
    )


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_files_as_they_are_saved(encoding):
    text, warnings = decode("Ref:A:650\r\n2*100 peça\r\n".encode(encoding))
    assert read(text).groups[0].pieces[0].label == "peça"
    assert bool(warnings) == (encoding == "cp1252")


@given(
    st.lists(
        st.sampled_from(
            [*"0123456789*x.,/ :@#'\"-+\n½", "..", "Ref:", "Trim:", "Offcut:", "mm", "in", "a"]
        )
    )
)
def test_any_text_is_read_or_clearly_refused(parts):
    try:
        assert read("".join(parts)).groups
    except InputError as error:
        assert error.problems
        assert all(problem.message for problem in error.problems)
