"""Mitres, nesting, grip and bundles, against exhaustive search and against polygons."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cutapp
from cutapp.cutlist.reader import read
from cutapp.order.lengths import MM
from cutapp.order.mitres import end_at
from cutapp.order.model import Rules
from cutapp.order.problems import InputError, doubts_among
from cutapp.solver.bars.ordering import Orderer
from cutapp.solver.checker.plan import BadPlan, check
from cutapp.solver.layouts.bar import BarLayout, Change
from cutapp.solver.plan import Batch, Cut
from tests.helpers import best, mm, solved

seeds = st.integers(0, 10**6).map(random.Random)
ANGLES = (90, 90, 45, 45, 135, 30, 60, 120)


@cache
def blade(angle, kerf):
    """In tenths of a millimetre, as are all lengths of the exhaustive search."""
    return math.ceil(kerf / math.sin(math.radians(angle)) - 1e-9)


@cache
def setback(angle, nest):
    return math.floor(nest * abs(1 / math.tan(math.radians(angle))) + 1e-9)


def orders_of(pieces, nest):
    for order in set(itertools.permutations(pieces)):
        ways = [
            {(length, a, b), (length, b, a) if nest else (length, a, b)} for length, a, b in order
        ]
        yield from itertools.product(*ways)


@cache
def least_span(pieces, kerf, nest):
    """Over every order: the lengths and joints, and then the last blade."""

    def measure(order):
        joints = (
            max(blade(one[2], kerf), blade(other[1], kerf))
            - min(setback(one[2], nest), setback(other[1], nest))
            for one, other in itertools.pairwise(order)
        )
        return sum(piece[0] for piece in order) + sum(joints), blade(order[-1][2], kerf)

    return min(map(measure, orders_of(pieces, nest)))


def fewest_bars(pieces, fits):
    @cache
    def bars(left):
        if not left:
            return 0
        first, *rest = left
        options = []
        for size in range(len(rest) + 1):
            for others in set(itertools.combinations(rest, size)):
                if fits((first, *others)):
                    remaining = Counter(rest) - Counter(others)
                    options.append(1 + bars(tuple(sorted(remaining.elements()))))
        return min(options)

    return bars(tuple(sorted(pieces)))


def tight_job(draw):
    """Pieces of about a third or a quarter of the bar, so that the joints decide what fits."""
    kerf = draw.choice([0, 2, 4])
    nest = draw.choice([0, 0, 25, 60])
    grip = draw.choice([0, 0, 30])
    part = draw.choice([3, 4])
    lines = ["Unit: mm", f"Kerf: {kerf}", f"Nest: {nest}", f"Grip: {grip}", "Trim: 5/10"]
    lines += [f"Max sizes: {draw.choice([1, 2, 9, 9, 9])}", "Ref:P:2000"]
    around = (1995 - max(10, grip)) // part - kerf
    lengths = [around + draw.randint(-3, 2 + nest // 2) for _length in range(3)]
    for _line in range(draw.randint(2, 4)):
        angles = f"{draw.choice(ANGLES)}/{draw.choice(ANGLES)}"
        lines.append(f"{draw.randint(1, 2)}*{draw.choice(lengths)} {angles}")
    return "\n".join(lines)


def tenths(length):
    return length * 10 // MM


@settings(max_examples=60)
@given(seeds)
def test_the_fewest_bars_are_found_and_the_bound_is_valid(draw):
    planned = solved(tight_job(draw)).groups[0]
    rules = planned.group.rules
    space = 20_000 - 50 - max(100, tenths(rules.grip))

    def fits(pieces):
        if len(pieces) > 5 or len({piece[0] for piece in pieces}) > rules.max_sizes:
            return False
        return least_span(pieces, tenths(rules.kerf), tenths(rules.nest))[0] <= space

    pieces = [
        (tenths(piece.length), *map(int, piece.angles))
        for piece in planned.group.pieces
        for _each in range(piece.count)
    ]
    fewest = fewest_bars(pieces, fits)
    assert planned.plans[0].bars == fewest
    assert planned.plans[0].lower_bound <= fewest * mm(2000)


def changes(order):
    head = 90
    count = 0
    for first, second in order:
        count += first != head
        head = 180 - second
    return count


@settings(max_examples=120)
@given(seeds)
def test_a_bar_is_cut_in_its_shortest_order_with_the_fewest_changes(draw):
    rules = Rules(kerf=mm(draw.choice([0, 3])), nest=mm(draw.choice([0, 40])))
    typed = [(draw.choice(ANGLES), draw.choice(ANGLES)) for _piece in range(draw.randint(1, 4))]
    cuts = [Cut(mm(500), 1, angles=tuple(map(Fraction, angles))) for angles in typed]
    stock = read("Ref:P:650\n1").groups[0].stocks[0]

    def measured(runs):
        layout = BarLayout(runs, stock, rules)
        return tenths(layout.end), tenths(layout.rest_start - layout.end)

    runs = Orderer([cut.angles for cut in cuts], rules).arrange(cuts)
    pieces = tuple((5000, *angles) for angles in typed)
    assert measured(runs) == least_span(pieces, tenths(rules.kerf), tenths(rules.nest))

    def lying(angles):
        a, b = angles
        return {(a, b), (b, a), (180 - a, 180 - b), (180 - b, 180 - a)} if rules.nest else {angles}

    # Sorting by changes first spares the measuring of most orders.
    orders = {
        lies
        for order in itertools.permutations(typed)
        for lies in itertools.product(*map(lying, order))
    }
    as_short = (
        order
        for order in sorted(orders, key=changes)
        if measured(Cut(mm(500), 1, lies=lies) for lies in order) == measured(runs)
        and not (rules.nest and any(map(lean_apart, order, order[1:])))
    )
    found = [run.lies for run in runs for _piece in range(run.count)]
    assert changes(found) == changes(next(as_short))


def lean_apart(one, other):
    return (90 - one[1]) * (90 - other[0]) > 0


def polygon(piece, width):
    """Corners as (along the bar, from the fence), from the public JSON."""
    left, right = (width / math.tan(math.radians(angle)) for angle in piece.get("lies", (90, 90)))
    start = piece["start"]
    end = start + piece["length"]
    return [
        (start + max(0, -left), 0),
        (end - max(0, -right), 0),
        (end - max(0, right), width),
        (start + max(0, left), width),
    ]


def beyond(face, points):
    """How far the nearest of `points` lies to the right of the line through a face."""
    (x1, y1), (x2, y2) = face
    return min((x - x1) * (y2 - y1) - (y - y1) * (x2 - x1) for x, y in points) / math.dist(*face)


@settings(max_examples=40)
@given(seeds)
def test_no_blade_touches_another_piece(draw):
    (group,) = cutapp.plan(tight_job(draw))["groups"]
    width = group["nest"] or draw.choice([20, 100])
    patterns = [pattern for plan in group["plans"] for pattern in plan["patterns"]]
    assert patterns
    for pattern in patterns:
        shapes = [polygon(piece, width) for piece in pattern["pieces"]]
        along = [x for shape in shapes for x, _y in shape]
        assert 5 - 1e-6 <= min(along) <= max(along) <= 2000 - max(10, group["grip"]) + 1e-6
        for one, other in itertools.combinations(shapes, 2):
            assert beyond((one[1], one[2]), other) >= group["kerf"] - 1e-6
            assert beyond((other[3], other[0]), one) >= group["kerf"] - 1e-6


@pytest.mark.parametrize(
    ("angle", "blade_mm", "setback_mm"),
    [(90, 4, 0), (45, 5.7, 40), (135, 5.7, 40), (30, 8, 69.2), (60, 4.7, 23)],
)
def test_what_an_end_takes(angle, blade_mm, setback_mm):
    assert end_at(Fraction(angle), Rules(mm(4), nest=mm(40))) == (mm(blade_mm), mm(setback_mm))


@pytest.mark.parametrize(
    ("text", "bars"),
    [
        ("Kerf: 4\nRef:A:6500\n4*1622 45/45", 2),
        ("Kerf: 4\nRef:A:6500\n3*1620 45/45\n1622.9 45/45", 1),
        ("Kerf: 4\nRef:A:6500\n2*3248 45/90", 2),
        ("Kerf: 4\nRef:A:6500\n3248 45/90\n3248 90/45", 1),
        ("Kerf: 2\nRef:A:6000\nNest: 40\n6*1020 45/45", 1),
        ("Kerf: 2\nRef:A:6000\nEncaixe: 40\n2*3018 45/90", 1),
        ("Kerf: 2\nRef:A:6000\nNest: 25\n56*868 55/125", 8),
        ("Kerf: 3\nRef:A:6000\nPinça: 150\n4*1480", 2),
        ('Kerf: 1/8\nRef:A:20\'\nNest: 2"\n4*61" 45/45', 1),
    ],
)
def test_known_jobs_are_proven(text, bars):
    plan = best(f"Unit: mm\n{text}")
    assert (plan.bars, plan.proven) == (bars, True)


def test_the_grip_stays_part_of_the_leftover():
    plan = best("Unit: mm\nKerf: 4\nTrim: 10\nGrip: 150\nRef:A:6000\n2*2000 45/45")
    assert plan.patterns[0].leftover == mm("1968.6")


@pytest.mark.parametrize(
    ("text", "bars", "loads"),
    [
        ("Bundle: 6\n200*1150\n24*2380\n24*230", 50, 9),
        ("Feixe: 3\n36*1140\n36*2250\n36*960\n36*1450\n20*1100", 39, 14),
        ("Bundle: 3\n24*940\n24*1030\n50*1010\n20*1720\n50*1230", 33, 12),
    ],
)
def test_with_bundles_the_setups_goal_counts_loads(text, bars, loads):
    result = cutapp.plan(f"Unit: mm\nKerf: 2\nRef:A:6000\n{text}", goal="setups")
    plan = result["groups"][0]["plans"][0]
    assert (plan["bars"], plan["loads"]) == (bars, loads)


def test_a_partial_plan_of_nested_pieces_has_a_valid_bound():
    plan = best("Unit: mm\nKerf: 2\nRef:A:2*6000\nNest: 40\n13*1020 45/45")
    assert (plan.bars, plan.missing[0][1], plan.proven) == (2, 1, True)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("Nest: 40\n79 45/45", "too short for its mitres"),
        ("Nest: 40\n40 45/135", "too short for its mitres"),
        ("Grip: 150\n5900", "the saw grips 150 mm"),
    ],
)
def test_a_piece_that_cannot_be_cut_is_refused(text, says):
    with pytest.raises(InputError, match=f"Line 4: .*{says}"):
        read(f"Unit: mm\nRef:A:6000\n{text}")


def test_a_width_that_may_be_in_millimetres_is_asked_about():
    (doubt,) = doubts_among(read("Ref:A:600\nNest: 40\n4*150 45/45").warnings)
    assert [mend.text for mend in doubt.mends] == ["Nest: 40mm", "Nest: 40cm"]


def relaid(plan, lies):
    (pattern,) = plan.patterns
    cut = pattern.batches[0].cuts[0]
    cuts = tuple(replace(cut, count=1, lies=each) for each in lies)
    return replace(plan, patterns=(replace(pattern, batches=(Batch(1, cuts),)),))


@pytest.mark.parametrize(
    ("nest", "lies", "says"),
    [
        (40, [(45, 45), (45, 45)], "path of the blade"),
        (40, [(45, 45), (135, 45)], "does not lie as it may"),
        (0, [(45, 45), (135, 135)], "does not lie as it may"),
        (0, [(90, 90), (90, 90)], "does not lie as it may"),
    ],
)
def test_the_checker_sees_a_piece_that_lies_wrongly(nest, lies, says):
    planned = solved(f"Unit: mm\nKerf: 4\nNest: {nest}\nRef:A:6000\n2*1000 45/45").groups[0]
    with pytest.raises(BadPlan, match=says):
        check(planned.group, relaid(planned.plans[0], lies))


@pytest.mark.parametrize(
    ("nest", "cuts"),
    [
        (
            0,
            [
                (0, Change.SWING),
                (1000, Change.SWING),
                (1005.7, Change.SWING),
                (2005.7, Change.SWING),
            ],
        ),
        (40, [(0, Change.SWING), (1000, Change.TURN), (1965.7, Change.TURN)]),
    ],
)
def test_nested_pieces_share_a_cut(nest, cuts):
    plan = best(f"Unit: mm\nKerf: 4\nNest: {nest}\nRef:A:6000\n2*1000 45/45")
    placed = plan.patterns[0].bar_layout(plan.rules).pieces()
    found = [(cut.mark, cut.change) for piece in placed for cut in (piece.first, piece.last) if cut]
    assert found == [(mm(mark), change) for mark, change in cuts]


@pytest.mark.parametrize("angles", [(52, 128), (58, 32), (116, 64)])
def test_a_stairs_angles_are_no_fraction_of_an_inch(angles):
    order = read("Ref:A:600\n2*200 {}/{}".format(*angles))
    (piece,) = order.groups[0].pieces
    assert (piece.length, piece.angles, order.warnings) == (mm(2000), angles, ())
