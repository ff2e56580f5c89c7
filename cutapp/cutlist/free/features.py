"""What the model sees of each token: itself, its neighbours, its line, and the lines around.

A change here needs the model to be trained again.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cutapp.cutlist.free.tokens import Token, tokenize

_CUES = ("offcuts", "bars", "sections", "sheets", "hardware", "sets", "notes", "owning")
_IMPERIAL = {'"', "'", "in", "ft", "#fraction"}
_USUAL_BARS = {6, 6.1, 6.4, 6.5, 7.5, 8, 12, 20, 21, 24, 40, 240, 288, 600, 650}
_EDGE = Token("|", "|", -2, -2)
# In a long line, a word further off than this says little of a number.
REACH = 8


class _Line(NamedTuple):
    """`shape` is like `#x#w`, and `sort` tells words alone from sections and from numbers."""

    text: str
    tokens: tuple[Token, ...]
    shape: str
    sort: str


def _coarse(token: Token) -> str:
    return "#" if token.is_number else "w" if len(token.text) > 2 else token.text


def _described(text: str) -> _Line:
    tokens = tokenize(text)
    shape = "".join(sign for sign, _same in groupby(map(_coarse, tokens[:40])))
    kinds = {token.kind for token in tokens}
    numbers = sum(token.is_number for token in tokens)
    cue = next((cue for cue in _CUES if cue in kinds), "")
    if not tokens:
        return _Line(text, tokens, "", "blank")
    start = "#" if tokens[0].is_number else "ref" if tokens[0].text in ("ref", "perfil") else "w"
    return _Line(text, tokens, shape, f"{start}{min(numbers, 3)}{cue}")


def _ratio(one: float, other: float) -> int:
    return max(-4, min(4, round(math.log((one or 0.1) / (other or 0.1), 2.5))))


def _orders(lines: Sequence[_Line]) -> dict[str, str]:
    """For each shape of line, whether its first number is mostly the smaller of the first two."""
    votes: dict[str, Counter[bool]] = defaultdict(Counter)
    for line in lines:
        numbers = [token.value for token in line.tokens if token.is_number]
        if len(numbers) > 1 and numbers[0] != numbers[1]:
            votes[line.shape][numbers[0] < numbers[1]] += 1
    return {shape: f"{min(vote[True], 2)}{min(vote[False], 2)}" for shape, vote in votes.items()}


def _leading_number(line: _Line) -> float:
    return next((token.value for token in line.tokens[:3] if token.is_number), -1)


def features(texts: Sequence[str]) -> Iterator[list[str]]:
    """For each token of each line, and for each line's end."""
    lines = [_described(text) for text in texts]
    said = [line for line in lines if line.tokens]
    orders = _orders(said)
    shapes = Counter(line.shape for line in said)
    imperial = any(token.kind in _IMPERIAL for line in said for token in line.tokens)
    large = any(300 <= token.value < 5000 for line in said for token in line.tokens)
    scale = f"{imperial:d}{large:d}"
    edge = _Line("", (), "edge", "edge")
    padded = [edge, edge, *said, edge, edge]
    title = edge
    heading = "none"
    at = 2
    for place, line in enumerate(lines):
        if line.tokens:
            before, after = padded[at - 1], padded[at + 1]
            number = _leading_number(line)
            counts_lines = (
                number + 1 == _leading_number(after),
                number - 1 == _leading_number(before),
            )
            spaced = place > 0 and not lines[place - 1].tokens
            around = _Around(
                sorts=[
                    f"before={before.sort}",
                    f"after={after.sort}",
                    f"after2={after.sort},{padded[at + 2].sort}",
                    f"both={before.sort},{line.sort},{after.sort}",
                    f"heading={heading},{line.sort},{spaced:d}",
                ],
                alike=f"{before.shape == line.shape:d}{after.shape == line.shape:d}{min(shapes[line.shape], 3)}",
                order=orders.get(line.shape, ""),
                counts_lines=f"{counts_lines}",
                scale=scale,
                title=[
                    f"title={cue}"
                    for token in title.tokens[:REACH]
                    for cue in {token.text, token.kind}
                ],
            )
            yield from _line_features(line, around)
            if line.sort[0] != "#" and (
                line.sort[1] == "0" or line.text.endswith(":") or line.sort[2:]
            ):
                title = line
                heading = line.sort
            elif line.sort.endswith("sections"):
                title = edge
                heading = line.sort
            at += 1
        yield ["end"]


class _Around(NamedTuple):
    """What a line's place in its list says. `title` is of the last line that may head others."""

    sorts: list[str]
    alike: str
    order: str
    counts_lines: str
    scale: str
    title: list[str]


def _line_features(line: _Line, around: _Around) -> Iterator[list[str]]:
    tokens = line.tokens
    padded = (_EDGE,) * 3 + tokens + (_EDGE,) * 3
    numbers = [at for at, token in enumerate(tokens) if token.is_number]
    ranks = {at: rank for rank, at in enumerate(numbers)}
    layout = "".join(map(_coarse, tokens)) if len(tokens) <= 12 else ""
    cue = "none"
    for at, token in enumerate(tokens):
        l3, l2, l1, _self, r1, r2, r3 = padded[at : at + 7]
        kind = token.kind
        coarse = _coarse(token)
        glued = f"{l1.end == token.start:d}{token.end == r1.start:d}"
        ahead = next((each.kind for each in tokens[at + 1 : at + REACH] if each.kind in _CUES), "")
        found = [
            f"k={kind}",
            f"w={token.text}",
            f"w-1={l1.text},{coarse}",
            f"w+1={r1.text},{coarse}",
            f"w-2={l2.text},{coarse}",
            f"w+2={r2.text},{coarse}",
            f"k-1={l1.kind},{kind}",
            f"k+1={kind},{r1.kind}",
            f"k-2={l2.kind},{l1.kind},{kind}",
            f"k+2={kind},{r1.kind},{r2.kind}",
            f"k3={l1.kind},{coarse},{r1.kind}",
            f"c-3={_coarse(l3)},{_coarse(l2)},{_coarse(l1)},{coarse}",
            f"c+3={coarse},{_coarse(r1)},{_coarse(r2)},{_coarse(r3)}",
            f"glued={glued},{_coarse(l1)},{coarse},{_coarse(r1)}",
            f"first={tokens[0].text},{coarse}",
            f"last={tokens[-1].kind},{coarse}",
            f"cue={cue},{coarse}",
            f"ahead={ahead},{coarse}",
            f"sort={line.sort},{kind}",
            f"alike={around.alike},{line.sort}",
            *around.sorts,
        ]
        if layout:
            found.append(f"layout={layout},{at}")
        if token.is_number:
            found += _number_features(tokens, numbers, ranks[at], around)
        elif token.text[0].isalpha():
            case = re.sub("[a-z]+", "a", re.sub("[A-Z]+", "A", line.text[token.start : token.end]))
            found += [
                f"starts={token.text[:4]}",
                f"ends={token.text[-3:]}",
                f"case={case[:3]},{min(at, 1)},{min(len(token.text), 4)}",
                f"pair-={l1.text},{token.text}",
                f"pair+={token.text},{r1.text}",
                f"span={min(len(tokens), 7)},{min(len(numbers), 3)},{kind}",
                f"word-before={token.text},{around.sorts[1][:8]},{line.sort[:2]}",
            ]
        yield found
        cue = kind if kind in _CUES else cue


def _number_features(
    tokens: Sequence[Token], numbers: list[int], rank: int, around: _Around
) -> list[str]:
    at = numbers[rank]
    token = tokens[at]
    value = token.value
    place = f"{min(rank, 3)},{min(len(numbers) - rank, 4)}"
    found = [
        f"place={place},{token.kind}",
        f"order={around.order},{place}",
        f"counts={around.counts_lines},{min(rank, 1)}",
        f"scale={around.scale},{token.kind}",
        f"round={value % 5 == 0:d}{value % 100 == 0:d}{token.text[0] == '0':d},{token.kind}",
        f"usual={value in _USUAL_BARS or value / 1000 in _USUAL_BARS},{token.kind}",
        *around.title,
    ]
    for side, other in (("<", rank - 1), (">", rank + 1)):
        if 0 <= other < len(numbers):
            first, last = sorted((at, numbers[other]))
            link = "".join(each.kind for each in tokens[first + 1 : min(last, first + 4)])
            ratio = _ratio(value, tokens[numbers[other]].value)
            found += [
                f"ratio{side}{ratio},{link}",
                f"ratio{side}{ratio},{token.kind},{around.scale}",
            ]
    for side, near in (("<", tokens[max(0, at - REACH) : at]), (">", tokens[at + 1 : at + REACH])):
        found += (f"near{side}{each.text[:5]}" for each in near if each.text[0].isalpha())
    return found


def unit_features(
    texts: Sequence[str], bare: Sequence[str], named: Sequence[str], bars: Sequence[str]
) -> list[str]:
    """For the unit of a list's `bare` lengths, beside the units `named` by others, and its bars."""
    tokens = [token for text in texts[:100] for token in tokenize(text)[:100]]
    said = {token.text for token in tokens if not token.is_number} | {
        token.kind for token in tokens
    }
    sizes = sorted((tokenize(size)[0] for size in bare), key=lambda token: token.value)
    scales = [f"{round(math.log(token.value or 0.1, 1.5))}" for token in sizes]
    middle = scales[len(scales) // 2]
    return [
        *sorted(said),
        *(f"has={kind}" for kind in sorted({token.kind for token in sizes})),
        *(f"named={unit}" for unit in sorted(set(named))),
        *(f"named={unit},{middle}" for unit in sorted(set(named))),
        *(f"bar={bar}" for bar in sorted(set(bars))),
        f"least={scales[0]}",
        f"middle={middle}",
        f"most={scales[-1]}",
        f"most={sizes[-1].kind}",
        f"middle={sizes[len(sizes) // 2].kind}",
    ]
