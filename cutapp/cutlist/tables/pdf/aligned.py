"""Tables whose columns are told apart only by the space between them."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from cutapp.cutlist.tables.pdf.page import (
    Grid,
    View,
    Word,
    has_number,
    is_heading,
    lines_of,
    text_of,
)

# In heights of the text.
WIDE_GAP = 3.5
MARGIN = 12


class Phrase(NamedTuple):
    words: list[Word]
    text: str
    left: float
    right: float


Line = list[Phrase]
Columns = list[tuple[float, float]]


def _phrase(words: list[Word]) -> Phrase:
    left, right = min(word.left for word in words), max(word.right for word in words)
    return Phrase(words, text_of(words), left, right)


def _centred(over: Line, line: Line, under: Line) -> Line | None:
    """As one line, if cells of two lines straddle those of one."""
    if max(_apart(line, over), _apart(line, under)) > 0.9 or has_number(_texts(over + under)):
        return None
    columns = _spans(over)
    if len(over) != len(under) or not _fits(under, columns):
        return None
    if any(max(_overlaps(phrase, columns)) > 0 for phrase in line):
        return None
    tall = [_phrase(one.words + other.words) for one, other in zip(over, under, strict=True)]
    return sorted(line + tall, key=lambda phrase: phrase.left)


def phrases(view: View) -> list[Line]:
    lines: list[Line] = []
    for line in lines_of(view.words):
        runs = [[line[0]]]
        for before, word in pairwise(line):
            if word.left - before.right > (0.75 if before.spaced else 0.45) * word.size:
                runs.append([])
            runs[-1].append(word)
        lines.append([_phrase(run) for run in runs])
        if len(lines) > 2 and (whole := _centred(*lines[-3:])):
            lines[-3:] = [whole]
    return lines


def _spans(line: Line) -> Columns:
    return [(phrase.left, phrase.right) for phrase in line]


def _texts(line: Line) -> list[str]:
    return [phrase.text for phrase in line]


def _apart(one: Line, other: Line) -> float:
    return abs(one[0].words[0].y - other[0].words[0].y) / one[0].words[0].size


def _overlaps(phrase: Phrase, columns: Columns) -> list[float]:
    return [min(phrase.right, right) - max(phrase.left, left) for left, right in columns]


def _column(phrase: Phrase, columns: Columns) -> int:
    overlaps = _overlaps(phrase, columns)
    return overlaps.index(max(overlaps))


def _fits(line: Line, columns: Columns) -> bool:
    """Each phrase stands in one column, and has it to itself."""
    return len({_column(phrase, columns) for phrase in line}) == len(line) and all(
        sum(overlap > 0 for overlap in _overlaps(phrase, columns)) == 1 for phrase in line
    )


def _is_row(line: Line) -> bool:
    return len(line) > 1 and has_number(_texts(line))


def _widen(columns: Columns, line: Line) -> None:
    """A full row shows how wide the columns are: numbers may stand far right of their heading."""
    if len(line) == len(columns):
        wider = [(min(a, p.left), max(b, p.right)) for (a, b), p in zip(columns, line, strict=True)]
        if all(one[1] < other[0] for one, other in pairwise(wider)):
            columns[:] = wider


def _body(lines: list[Line], columns: Columns) -> list[Line]:
    """The lines down to the last row before another heading."""
    body: list[Line] = []
    last: Line = []
    for whole in lines:
        margin = MARGIN * whole[0].words[0].size
        line = [
            p
            for p in whole
            if columns[0][0] - margin < p.right and p.left < columns[-1][1] + margin
        ]
        nearly_full = len(line) >= max(2, len(columns) - 1)
        if nearly_full and is_heading(_texts(line)):
            # A row may have no number. It is then spaced as the others are.
            pitch = _apart(*body[-2:]) if len(body) > 1 else 2
            untitled = last and (len(body[-1]) > 1 or _column(body[-1][0], columns) > 0)
            if not (untitled and _fits(line, columns) and _apart(line, body[-1]) < 1.2 * pitch):
                break
        if _is_row(line):
            far = bool(last) and _apart(line, last) > WIDE_GAP
            sure = len(line) == len(columns) > 2 or _fits(line, columns)
            if far and not (sure and 2 * len(line) > len(columns)):
                continue
            _widen(columns, line)
            last = line
        body += [line] if line else []
    return body[: body.index(last) + 2] if last else []


def _fill(grid: Grid, lines: list[Line]) -> Grid:
    columns = grid.columns
    body = _body(lines, columns)
    rows = [line for line in body if _is_row(line)]
    for line in rows:
        for phrase in line if len(line) > len(columns) else ():
            if max(_overlaps(phrase, columns)) < 0:  # A column with no heading.
                at = sum(left < phrase.left for left, _right in columns)
                columns.insert(at, (phrase.left, phrase.right))
                grid.heading.insert(at, "")
    pitch = median([_apart(*pair) for pair in pairwise(body) if all(map(_is_row, pair))] or [1.5])
    cells: dict[int, list[list[Word]]] = {}
    for at, line in enumerate(body):
        home = at
        if not _is_row(line):
            # The rest of a cell that wraps, or else a title among the rows.
            near = min(rows, key=lambda row: round(_apart(line, row), 1))
            apart = _apart(line, near)
            indented = (
                _column(line[0], columns) > 0 and apart < 1.6 and 2 * len(line) <= len(columns)
            )
            if _fits(line, columns) and (indented or apart < min(1.6, 0.9 * pitch)):
                home = body.index(near)
            elif at == len(body) - 1:
                continue
        row = cells.setdefault(home, [[] for _column in columns])
        for phrase in line:
            row[_column(phrase, columns) if len(line) > 1 or home != at else 0] += phrase.words
            grid.words.update(phrase.words)
    # Text that only happens to lie under other text is no table.
    if 2 * sum(_fits(line, columns) for line in rows) > len(rows) and len(cells) <= 3 * len(rows):
        grid.rows = [[text_of(cell) for cell in cells[at]] for at in sorted(cells)]
    return grid


def _wraps(line: Line, heading: Line, columns: Columns) -> bool:
    """Whether `line` has more of the heading, such as its units."""
    return (
        _apart(line, heading) < 1.6
        and _fits(line, columns)
        and not any(char.isdigit() or char == ":" for char in "".join(_texts(line)))
        and (len(line) > 1 or _column(line[0], columns) > 0 or line[0].text[0] in "([")
    )


def grids(view: View) -> Iterator[Grid]:
    """Every line of words that could be a heading, with its rows."""
    lines = phrases(view)
    for at, line in enumerate(lines):
        if not is_heading(_texts(line)):
            continue
        columns = _spans(line)
        cells: list[list[Word]] = [[] for _phrase in line]
        near = range(max(0, at - 1), min(len(lines), at + 2))
        parts = [each for each in near if each == at or _wraps(lines[each], line, columns)]
        for phrase in (phrase for each in parts for phrase in lines[each]):
            cells[_column(phrase, columns)] += phrase.words
        words = set().union(*cells)
        top = min(word.top for word in words)
        grid = Grid([text_of(cell) for cell in cells], columns, False, top, [], words)
        yield _fill(grid, lines[parts[-1] + 1 :])


def continued(view: View, before: Grid) -> Grid | None:
    """The rest of a table whose heading is on an earlier page."""
    lines = phrases(view)
    for at, line in enumerate(lines):
        if len(line) >= max(2, len(before.columns) - 1) and is_heading(_texts(line)):
            break
        if _is_row(line) and 2 * len(line) > len(before.columns) and _fits(line, before.columns):
            grid = Grid([*before.heading], [*before.columns], False, line[0].words[0].top)
            return _fill(grid, lines[at:])
    return None
