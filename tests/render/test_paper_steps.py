"""A sawyer who reads nothing but the PDF's text gets the order, by the steps of the JSON."""

import datetime
import re
from collections import Counter
from fractions import Fraction

import pytest

from cutapp.render.data import result_data
from cutapp.render.paper import pdf
from cutapp.render.paper.cut_sheet import CutSheet
from cutapp.render.selection import Selection
from tests.helpers import pdf_text, solved
from tests.solver.sawyer import Sawyer

GATE = """Unit: in
Kerf: 1/8
Ref:Tube:288
Nest: 2in
4*72 45/45 rail
5*46 1/2 45/45 stile
2*60 45/90 brace
2*20 stub
"""
HOUSE = """Unit: mm
Kerf: 4
Trim: 15
Ref:Frame:6500
8*1400 45/45 kitchen
4*1400 45/45 hall
12*1150 45/45 bedroom
4*2100 45/90 door
2*900 45/45 door
Ref:Bead:6000
24*1290 glass
20*495
"""
LENGTH = r"\d+(?: \d+/\d+)?"
ROW = rf"☐ [A-Z]+ (\d+) × ({LENGTH})(?: (\d+)° / (\d+)°)?"
SENTENCE = r"Do this \d+ times:|(?:Turn|Set|Square|Cut) [^.]*\."


def number(text):
    return float(sum(map(Fraction, text.split())))


def bars_on_paper(result):
    """How many bars, their length, and what is said under their drawing."""
    text = pdf_text(CutSheet(Selection(result), "", datetime.date(2026, 3, 9)).pdf())
    for part in re.split(r"Bars? [\d–]+ ?(?=\d+ × \d+ (?:mm|in) ·)", text)[1:]:
        count, length = re.match(r"(\d+) × (\d+)", part).groups()
        yield int(count), int(length), part.split("Count at the end")[0]


def sentences(text):
    """With repeats written out. In these jobs each runs to the end of its row."""
    for row in re.split("☐+", text):
        once, *repeated = re.split(r"Do this (\d+) times:", row)
        yield from re.findall(SENTENCE, once)
        for times, said in zip(repeated[::2], repeated[1::2], strict=True):
            yield from re.findall(SENTENCE, said) * int(times)


def spelt_out(text):
    """The passes, as turn, head, length and edge.

    Which way the head leans is drawn. In words, it shows in the edge of the next mitre.
    """
    said = list(sentences(text))
    turn, head = False, 0
    for at, sentence in enumerate(said):
        if sentence == "Turn the bar over.":
            turn = True
        elif sentence == "Set the saw square.":
            head = 0
        elif angle := re.match(r"Set the saw to (\d+)°", sentence):
            head = 90 - int(angle[1])
            if "along the fence" not in next((s for s in said[at:] if "along" in s), ""):
                head = -head
        else:
            length = re.match(rf"Cut ({LENGTH}) in from the tip", sentence)
            edge = "front" if "front edge" in sentence else "fence"
            yield (turn, head, number(length[1]), edge) if length else (turn, head, None, None)
            turn = False


def by_shape(text):
    """The passes for rows with no steps. Tips lie at the fence, and every bar is trimmed."""
    head = None
    for count, length, first, second in re.findall(ROW, text):
        for _piece in range(int(count)):
            if head != int(first or 90) - 90:
                yield False, int(first or 90) - 90, None, None
            head = 90 - int(second or 90)
            yield False, head, number(length), "fence"


def in_json(pattern):
    pieces = pattern.get("batches", [pattern])[0]["pieces"]
    for step in pattern["steps"]:
        length = None if step["piece"] is None else pieces[step["piece"]]["length"]
        yield step["turn"], step["head"], length, step["edge"]


def shape(length, angles):
    """The same whichever way the piece lies."""
    first, second = angles
    return length, *min(sorted(angles), sorted([180 - first, 180 - second]))


@pytest.mark.parametrize("engine", pdf.ENGINES)
@pytest.mark.parametrize(
    ("order", "read", "width", "kerf", "trim"),
    [(GATE, spelt_out, 2, 0.125, 0), (HOUSE, by_shape, 50, 4, 15)],
    ids=["gate", "house"],
)
def test_obeying_the_paper_gives_the_order(order, read, width, kerf, trim, engine, monkeypatch):
    monkeypatch.setenv("CUTAPP_PDF", engine)
    result = solved(order)
    patterns = [p for group in result_data(result)["groups"] for p in group["plans"][0]["patterns"]]
    fallen = Counter()
    for (count, length, text), pattern in zip(bars_on_paper(result), patterns, strict=True):
        passes = list(read(text))
        assert passes == list(in_json(pattern))
        sawyer = Sawyer(length - trim, width, kerf, trim)
        for turn, head, piece, edge in passes:
            if turn:
                sawyer.turn()
            if piece:
                fallen[shape(*sawyer.cut(head, piece, edge))] += count
            else:
                sawyer.shape_the_end(head)
    ordered = Counter()
    for count, length, *angles in re.findall(r"(\d+)\*(\d+(?: 1/2)?)(?: (\d+)/(\d+))?", order):
        ordered[shape(number(length), [int(angle or 90) for angle in angles])] += int(count)
    assert fallen == ordered
