"""Marks rounded to a tape never make a piece short, and never leave the bar."""

import random
from fractions import Fraction

import pytest

from cutapp.order import display
from cutapp.order.lengths import INCH, MM
from cutapp.order.mitres import end_at, joint, ways_to_lie
from cutapp.order.model import Rules, Stock
from cutapp.render import tape
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.layouts.cut import Cut

TAPE = {"in": INCH // 16, "mm": MM // 2}


@pytest.fixture
def taped():
    with display.showing(lambda: display.Style(taped=True)):
        yield


def random_bar(rng):
    """Half of them are all but full."""
    rules = Rules(
        kerf=rng.choice([0, 3 * INCH // 32, INCH // 10, INCH // 8, 32 * MM // 10, 4 * MM]),
        trim=(rng.choice([0, 10 * MM, INCH // 3]), rng.choice([0, 7 * MM])),
        nest=rng.choice([0, 0, 40 * MM]),
        grip=rng.choice([0, 0, 50 * MM]),
    )
    cuts = []
    for _ in range(rng.randint(1, 6)):
        angles = tuple(Fraction(rng.choice([90, 90, 45, 60, 135])) for _ in range(2))
        grain = rng.choice([INCH // 16, INCH // 1000, MM // 10, MM])
        length = rng.randint(200 * MM, 900 * MM) // grain * grain
        lies = rng.choice(ways_to_lie(angles, rules))
        cuts.append(Cut(length=length, count=rng.randint(1, 8), angles=angles, lies=lies))
    needed = BarLayout(cuts, Stock(1), rules).end + rules.kept_clear
    spare = rng.choice([0, rng.randint(0, 5 * MM), 500 * MM, rng.randint(100 * MM, 900 * MM)])
    return BarLayout(cuts, Stock(needed + spare), rules)


@pytest.mark.parametrize("unit", TAPE)
def test_a_bar_sawn_at_its_marks_gives_every_piece_and_its_offcut(unit, taped):
    rng = random.Random(16)
    for _ in range(1500):
        layout = random_bar(rng)
        rules = layout.rules
        pieces = list(tape.pieces(layout, unit))
        before = None
        for piece in pieces:
            # Where the last cut lets this piece begin.
            free = rules.trim[0]
            if before:
                ends = end_at(before.cut.lies[1], rules), end_at(piece.cut.lies[0], rules)
                free = before.last.mark + joint(*ends)
            if piece.first:
                assert 0 <= free - piece.first.mark < TAPE[unit]
            assert 0 <= piece.last.mark - free - piece.cut.length < TAPE[unit]
            before = piece
        assert before.last.mark <= layout.stock.length - rules.kept_clear

        blade = end_at(before.cut.lies[1], rules).blade
        left = max(0, layout.stock.length - rules.trim[1] - before.last.mark - blade)
        assert tape.leftover(layout, unit) == left // TAPE[unit] * TAPE[unit]

        if layout.leftover > len(pieces) * TAPE[unit] + rules.grip:
            cuts = [cut for piece in pieces for cut in (piece.first, piece.last) if cut]
            assert all(cut.mark % TAPE[unit] == 0 for cut in cuts)


def end_marks(bar):
    layout = BarLayout([Cut(length=10 * INCH, count=3)], Stock(bar), Rules(kerf=INCH // 10))
    return [Fraction(piece.last.mark, INCH) for piece in tape.pieces(layout, "in")]


def test_rounding_is_carried_along_the_bar(taped):
    assert end_marks(40 * INCH) == [10, 20.125, 30.25]


def test_a_full_bar_gets_finer_marks(taped):
    assert end_marks(3022 * INCH // 100) == [10, 20 + 7 / 64, 30 + 7 / 32]
    assert end_marks(302 * INCH // 10) == [10, Fraction("20.1"), Fraction("30.2")]


def test_the_command_line_keeps_exact_marks():
    assert end_marks(40 * INCH) == [10, Fraction("20.1"), Fraction("30.2")]
