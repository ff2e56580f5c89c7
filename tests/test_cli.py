import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import cutapp
from cutapp.cli import main
from cutapp.render.paper import pdf
from tests.helpers import pdf_text


@pytest.fixture
def plan(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "job.txt").write_text(text)
        code = main(["plan", str(tmp_path / "job.txt"), *map(str, flags)])
        return code, *capsys.readouterr()

    return run


def test_json_holds_the_public_keys(plan):
    code, out, _ = plan("Ref:N12076:white:650\n2*200\n150", "--json")
    data = json.loads(out)
    (group,) = data["groups"]
    (best,) = group["plans"]
    assert (code, data["format"], data["unit"], data["warnings"]) == (0, 1, "cm", [])
    assert (group["profile"], group["color"]) == ("N12076", "white")
    assert {
        "bars": 1,
        "cost": 650,
        "lower_bound": 650,
        "proven": True,
        "scrap": 0,
        "missing": [],
    }.items() <= best.items()
    placed = ((200, 0), (200, 200), (150, 400))
    pieces = [{"length": length, "label": "", "start": start} for length, start in placed]
    steps = [{"turn": False, "head": 0, "piece": at, "edge": "fence"} for at in range(3)]
    bar = {"count": 1, "stock": 650, "owned": False, "leftover": 100, "price": 650}
    assert best["patterns"] == [bar | {"pieces": pieces, "steps": steps}]


def test_json_says_which_piece_is_which():
    (group,) = cutapp.plan("Ref:A:650\n600 45/45 left\n600 45/45 right")["groups"]
    (pattern,) = group["plans"][0]["patterns"]
    piece = {"length": 600, "angles": [45, 45], "lies": [45, 45], "start": 0}
    assert pattern["pieces"] == [piece | {"label": "left / right"}]
    assert pattern["batches"][1] == {"count": 1, "pieces": [piece | {"label": "right"}]}


def test_text_opens_with_the_answer(plan):
    assert (
        plan("Ref:A:650\n4*300")[1].splitlines()[2]
        == "Buy 2 bars of 650 cm. It cannot be done with fewer."
    )


def test_flags_are_in_the_jobs_unit_and_lose_to_the_list(plan):
    group = json.loads(
        plan("Unit: mm\nWaste: 500\n1000", "--json", "--kerf", 3, "--waste", 9, "--bar", "6m")[1]
    )["groups"][0]
    assert (group["kerf"], group["waste"], group["plans"][0]["cost"]) == (3, 500, 6000)


def test_bad_input_exits_with_2_and_every_message(plan):
    code, out, err = plan("2*abc\n0*10", "--kerf", "wide")
    assert (code, out) == (2, "")
    assert [line.split(":")[0] for line in err.splitlines()] == ["Blade width", "Line 1", "Line 2"]


@pytest.mark.parametrize(
    "flags", [("--seed", -1), ("--time-limit", "nan"), ("--setup-cost", "-1"), ("--unit", "yd")]
)
def test_bad_flags_exit_with_2(plan, flags):
    assert plan("100", *flags)[0] == 2


def test_a_table_is_planned_and_its_problems_name_rows(plan):
    code, out, err = plan("Title\nProfile;Qty;Length (mm)\nA;2;1500\nBolt;8;", "--json")
    assert (code, json.loads(out)["unit"]) == (0, "mm")
    assert "Warning: Row 4: Bought in, not cut: 8 × Bolt." in err
    assert "Linha 3: Uma peça de 7000 mm" in plan("\nQty;Length (mm)\n2;7000", "--lang", "pt")[2]


def test_a_missing_file_is_named(capsys):
    assert main(["plan", "no-such-list.txt"]) == 2
    assert "no-such-list.txt" in capsys.readouterr().err


def test_a_partial_plan_exits_with_3(plan):
    code, out, _ = plan("Ref:A:1*650\n3*300", "--json")
    assert (code, json.loads(out)["groups"][0]["plans"][0]["missing"]) == (
        3,
        [{"length": 300, "count": 1}],
    )


def test_pdf(plan, tmp_path):
    assert plan("Ref:A:650\n4*300", "--pdf", tmp_path / "out.pdf")[0] == 0
    text = pdf_text((tmp_path / "out.pdf").read_bytes())
    assert ("job" in text.split(), "Buy 2 bars" in text) == (True, True)


def test_pdf_without_pango_says_what_to_install(plan, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_try", lambda name: None)
    code, _, err = plan("Ref:A:650\n4*300", "--pdf", tmp_path / "out.pdf")
    assert code == 1
    assert "libpango" in err


def test_standard_input_needs_no_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CUTAPP_DATA", str(tmp_path / "data"))
    done = subprocess.run(
        [sys.executable, "-m", "cutapp", "plan", "-"],
        input=b"4*300",
        capture_output=True,
        check=True,
    )
    assert b"Buy 2 bars" in done.stdout
    assert not (tmp_path / "data").exists()


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 1
    assert "another program is using it" in capsys.readouterr().err


@pytest.mark.parametrize(
    "path", sorted((Path(__file__).parents[1] / "examples").iterdir()), ids=lambda path: path.name
)
def test_the_examples_plan(path, capsys):
    assert main(["plan", str(path)]) == 0
    assert "Buy " in capsys.readouterr().out
