"""A page as words and ruled lines, turned so that the words are upright. y grows downwards."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

NEAR = 1.5  # Points. Lines that are closer are one line.
UNKNOWN = "\N{REPLACEMENT CHARACTER}"
_NUMBER = re.compile(r"[\W\d]*\d[\W\dx]*(?:[a-z]{1,3}\.?)?", re.IGNORECASE)

Box = tuple[float, float, float, float]


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float
    spaced: bool = False  # A space was written after it.

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def size(self) -> float:
        return self.bottom - self.top


class Rule(NamedTuple):
    at: float
    start: float
    end: float


@dataclass
class View:
    words: list[Word]
    across: list[Rule]
    down: list[Rule]


@dataclass
class Grid:
    """A table on one page. `columns` has the left and right of each."""

    heading: list[str]
    columns: list[tuple[float, float]]
    ruled: bool
    top: float
    rows: list[list[str]] = field(default_factory=list)
    words: set[Word] = field(default_factory=set)
    upwards: bool = False


def is_number(text: str) -> bool:
    return len(text) < 30 and bool(_NUMBER.fullmatch(text))


def has_number(row: Iterable[str]) -> bool:
    return any(map(is_number, row))


def is_heading(row: list[str]) -> bool:
    """The letters round a drawing's frame, and those of its sections, head nothing."""
    return sum(map(bool, row)) > 1 and max(map(len, row)) > 1 and not has_number(row)


def lines_of(words: Iterable[Word]) -> list[list[Word]]:
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.y):
        if not lines or word.y - lines[-1][0].y > 0.4 * word.size:
            lines.append([])
        lines[-1].append(word)
    return [sorted(line, key=lambda word: word.left) for line in lines]


def text_of(words: Iterable[Word]) -> str:
    text = ""
    for line in lines_of(words):
        for at, word in enumerate(line):
            before = line[at - 1]
            touches = at and not before.spaced and word.left - before.right < 0.15 * word.size
            text += word.text if touches else f" {word.text}"
    return text.strip()


def _turned(shape: dict[str, Any], quarters: int) -> Box:
    left, top, right, bottom = shape["x0"], shape["top"], shape["x1"], shape["bottom"]
    for _quarter in range(quarters):
        left, top, right, bottom = -bottom, left, -top, right
    return left, top, right, bottom


def _words(chars: list[dict[str, Any]], quarters: int) -> list[Word]:
    words: list[Word] = []
    before = Word("", 0, 0, 0, 0)
    for char in chars:
        text = UNKNOWN if char["text"].startswith("(cid:") else char["text"]
        new = Word(text, *_turned(char, quarters))
        level = abs(new.y - before.y) < 0.2 * new.size
        # Bold type may be faked by writing a letter, or a whole text, twice.
        if level and text == before.text and abs(new.x - before.x) < (new.right - new.left) / 3:
            continue
        follows = (
            level and before.text.strip() and -0.3 < (new.left - before.right) / new.size < 0.15
        )
        if follows and text.strip():
            words[-1] = words[-1]._replace(text=words[-1].text + text, right=new.right)
        elif follows:
            words[-1] = words[-1]._replace(spaced=True)
        elif text.strip():
            words.append(new)
        before = new
    twins: dict[str, list[Word]] = defaultdict(list)
    kept = []
    for word in words:
        if all(abs(word.x - twin.x) + abs(word.y - twin.y) > 1 for twin in twins[word.text]):
            twins[word.text].append(word)
            kept.append(word)
    return kept


def joined(rules: list[Rule]) -> list[Rule]:
    """In order, with the strokes of one line made one rule."""
    levels: list[list[Rule]] = []
    for rule in sorted(rules):
        if not levels or rule.at - levels[-1][0].at > NEAR:
            levels.append([])
        levels[-1].append(rule)
    whole: list[Rule] = []
    for level in levels:
        at = level[0].at
        for rule in sorted(level, key=lambda rule: rule.start):
            if whole and whole[-1].at == at and rule.start <= whole[-1].end + 2 * NEAR:
                whole[-1] = whole[-1]._replace(end=max(rule.end, whole[-1].end))
            else:
                whole.append(rule._replace(at=at))
    return [rule for rule in whole if rule.end - rule.start > 4 * NEAR]


def _strokes(page: Any) -> Iterator[dict[str, Any]]:
    from pdfplumber.utils.geometry import obj_to_edges

    for shape in (*page.lines, *page.rects, *page.curves):
        # A thin filled shape is a line. A broad one is shading.
        if min(shape["width"], shape["height"]) <= 2 * NEAR:
            yield shape
        elif shape["stroke"]:
            yield from obj_to_edges(shape)


def views(page: Any) -> Iterator[View]:
    """One for each way that the text of a pdfplumber page runs."""
    by_turn = defaultdict(list)
    for char in page.chars:
        along, up = char["matrix"][:2]
        slanted = min(abs(along), abs(up)) > 0.05 * max(abs(along), abs(up))
        turn = (0 if along > 0 else 2) if abs(along) > abs(up) else (1 if up > 0 else 3)
        if not slanted and char["width" if turn % 2 else "height"] > 0:
            by_turn[turn].append(char)
    strokes = list(_strokes(page))
    for quarters, chars in by_turn.items():
        across, down = [], []
        for left, top, right, bottom in (_turned(stroke, quarters) for stroke in strokes):
            if bottom - top <= min(2 * NEAR, (right - left) / 8):
                across.append(Rule((top + bottom) / 2, left, right))
            elif right - left <= min(2 * NEAR, (bottom - top) / 8):
                down.append(Rule((left + right) / 2, top, bottom))
        yield View(_words(chars, quarters), joined(across), joined(down))
