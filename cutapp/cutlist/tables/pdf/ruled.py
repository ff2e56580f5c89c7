"""Tables with lines between their columns.

A table is a heading and the rows, under or over it, that have the heading's lines. A title block
that touches it has other lines, so it is left behind.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from cutapp.cutlist.tables.pdf.page import (
    NEAR,
    Box,
    Grid,
    Rule,
    View,
    Word,
    has_number,
    is_heading,
    is_number,
    joined,
    lines_of,
    text_of,
)

MOST_TITLE_ROWS = 3
TALLEST_HEADING = 8  # In lines of its text.


def close_sides(view: View) -> None:
    """Rules the sides of tables that have lines only between their columns."""
    alike = defaultdict(list)
    for rule in view.across:
        alike[round(rule.start), round(rule.end)].append(rule.at)
    sides = [
        Rule(side, top, bottom)
        for (left, right), levels in alike.items()
        for top, bottom in pairwise(levels)
        if any(
            left + NEAR < at < right - NEAR and start - NEAR <= top and bottom <= end + NEAR
            for at, start, end in view.down
        )
        for side in (left, right)
    ]
    view.down = joined(view.down + sides)


def _between(rules: list[Rule], at: float, along: float) -> tuple[float, float] | None:
    crossing = [rule.at for rule in rules if rule.start <= along <= rule.end]
    before = [each for each in crossing if each < at]
    return (before[-1], crossing[len(before)]) if 0 < len(before) < len(crossing) else None


def _box(view: View, x: float, y: float) -> Box | None:
    if not (sides := _between(view.down, x, y)):
        return None
    ends = _between(_spanning(view, *sides), y, x)
    return (sides[0], ends[0], sides[1], ends[1]) if ends else None


def _spanning(view: View, left: float, right: float) -> list[Rule]:
    return [r for r in view.across if r.start <= left + 2 * NEAR and r.end >= right - 2 * NEAR]


def _inside(words: list[Word], box: Box) -> list[Word]:
    return [word for word in words if box[0] <= word.x < box[2] and box[1] <= word.y < box[3]]


def _split(cells: list[list[Word]], alone: bool) -> list[list[str]]:
    """Where no lines part the rows, each line of text with a number, or most cells, is one."""
    numbers = [[line for line in lines_of(cell) if is_number(text_of(line))] for cell in cells]
    if sum(len(lines) > 1 for lines in numbers) < (1 if alone else 2):
        return [[text_of(cell) for cell in cells]]
    lines = lines_of(word for cell in cells for word in cell)
    rows: dict[float, set[Word]] = {
        line[0].y: set()
        for line in lines
        if 2 * sum(not set(line).isdisjoint(cell) for cell in cells) > len(cells)
        or has_number(text_of(set(line) & set(cell)) for cell in cells)
    }
    for line in lines:
        rows[min(rows, key=lambda y: round(abs(y - line[0].y)))].update(line)
    return [[text_of(row.intersection(cell)) for cell in cells] for row in rows.values()]


def _fill(view: View, grid: Grid, start: float) -> Grid:
    """Adds the rows from `start` on."""
    borders = [grid.columns[0][0], *(right for _left, right in grid.columns)]
    lines = [[rule for rule in view.down if abs(rule.at - x) <= 2 * NEAR] for x in borders]
    # A page may end with no line under its last row.
    ends = [end for rule in lines[1] for end in (rule.start, rule.end)]
    floors = [sorted([r.at for r in _spanning(view, *column)] + ends) for column in grid.columns]
    levels = [start]
    for level in sorted({y for floor in floors for y in floor}, reverse=grid.upwards):
        if (levels[-1] - level if grid.upwards else level - levels[-1]) > 2 * NEAR:
            levels.append(level)
    bands: list[list[list[Word]]] = []
    kept = 0
    for y in ((one + other) / 2 for one, other in pairwise(levels)):
        ruled = [any(rule.start <= y <= rule.end for rule in line) for line in lines]
        if not (ruled[0] and ruled[-1]) or len(bands) - kept > MOST_TITLE_ROWS:
            break
        cells: list[list[Word]] = [[] for _column in grid.columns]
        for at, ((left, right), floor) in enumerate(zip(grid.columns, floors, strict=True)):
            top = max((level for level in floor if level < y), default=y)
            bottom = min((level for level in floor if level > y), default=y)
            first = max(column for column in range(at + 1) if ruled[column])
            cells[first] += _inside(view.words, (left, top, right, bottom))
        bands.append(cells)
        if 2 * sum(ruled[1:-1]) > len(ruled) - 2:
            kept = len(bands)
    for cells in bands[:kept]:
        rows = _split(cells, alone=kept == 1)
        grid.rows += filter(any, rows[::-1] if grid.upwards else rows)
        grid.words.update(*cells)
    return grid


def _row(view: View, seed: Box, upwards: bool, tallest: float) -> list[Box]:
    """The cells in line with `seed`, on the side where its rows would be."""
    side = 1 if upwards else 3
    y = seed[side] + (NEAR if upwards else -NEAR)
    row = [seed]
    for leftwards in (True, False):
        while box := _box(view, row[0][0] - 2 * NEAR if leftwards else row[-1][2] + 2 * NEAR, y):
            if abs(box[side] - seed[side]) > NEAR or box[3] - box[1] > tallest:
                break
            row.insert(0 if leftwards else len(row), box)
    return row


def grids(view: View) -> Iterator[Grid]:
    """Every row of words that could be a heading, with its rows."""
    seeds = {
        box: TALLEST_HEADING * word.size
        for word in view.words
        if (box := _box(view, word.x, word.y)) and box[3] - box[1] <= TALLEST_HEADING * word.size
    }
    for upwards in (False, True):
        seen: set[Box] = set()
        for seed, tallest in seeds.items():
            if seed in seen:
                continue
            row = _row(view, seed, upwards, tallest)
            seen.update(row)
            cells = [_inside(view.words, box) for box in row]
            top = min(box[1] for box in row)
            for cell, (left, own_top, right, _bottom) in zip(cells, row, strict=True):
                # "Angle" may stand over both "Left" and "Right".
                if own_top > top and (over := _box(view, (left + right) / 2, own_top - NEAR)):
                    cell += _inside(view.words, over) if over[1] >= top else []
            if is_heading(heading := [text_of(cell) for cell in cells]):
                columns = [(box[0], box[2]) for box in row]
                grid = Grid(heading, columns, True, top, [], set().union(*cells), upwards)
                yield _fill(view, grid, seed[1 if upwards else 3])


def continued(view: View, before: Grid) -> Grid | None:
    """The rest of a table whose heading is on an earlier page."""
    inner = before.columns[0][1]
    tops = [rule.start for rule in view.down if abs(rule.at - inner) <= 2 * NEAR]
    return (
        _fill(view, Grid(before.heading, before.columns, True, min(tops)), min(tops))
        if tops
        else None
    )
