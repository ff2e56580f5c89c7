"""What the model sees of each token. A change here needs the model to be trained again."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from cutapp.cutlist.free.tokens import tokenize

_USUAL_BARS = {5.8, 6, 6.1, 6.4, 6.5, 7.5, 8, 12, 20, 21, 24, 40, 240, 288, 600, 650}

Features = tuple[str, ...]


def features(texts: Sequence[str]) -> list[list[Features]]:
    """For each line, those of the line as a whole, and then those of each token."""
    shapes = ["", *map(shape, texts), ""]
    numbers = [-2.0, *map(_leading_number, texts), -2.0]
    lines = []
    for at, text in enumerate(texts, 1):
        whole = (
            "line",
            f"alike {shapes[at - 1] == shapes[at]} {shapes[at + 1] == shapes[at]}",
            f"counts {numbers[at - 1] + 1 == numbers[at]} {numbers[at] + 1 == numbers[at + 1]}",
        )
        lines.append([whole, *_of_tokens(text)])
    return lines


@lru_cache(maxsize=4096)
def shape(text: str) -> str:
    """Like `#x#w`."""
    signs = (
        "#" if token.is_number else "w" if len(token.text) > 2 else token.text
        for token in tokenize(text)
    )
    return "".join(sign for sign, _same in groupby(signs))


def _leading_number(text: str) -> float:
    return next((token.value for token in tokenize(text)[:3] if token.is_number), -2)


def _of_tokens(text: str) -> Iterator[Features]:
    tokens = tokenize(text)
    values = [token.value for token in tokens if token.is_number]
    rank = 0
    end = -1
    for token in tokens:
        found = (f"kind {token.kind}", f"glued {token.start == end}")
        if token.is_number:
            before = _scale(token.value / (values[rank - 1] or 1), 2.5) if rank else None
            after = (
                _scale(token.value / (values[rank + 1] or 1), 2.5)
                if values[rank + 1 : rank + 2]
                else None
            )
            yield (
                *found,
                f"before {before}",
                f"after {after}",
                *_of_number(token.text, token.value),
            )
            rank += 1
        else:
            yield (*found, *_of_word(token.text, text[token.start : token.end]))
        end = token.end


def _scale(value: float, base: float) -> int:
    return round(math.log(value or 0.1, base))


@lru_cache(maxsize=4096)
def _of_number(text: str, value: float) -> Features:
    return (
        f"word {text}",
        f"scale {_scale(value, 1.4)}",
        f"digits {re.sub('[0-9]', '9', text)} {text[0] == '0'}" if text[0] < "a" else "spoken",
        f"round {value % 5 == 0} {value % 100 == 0}",
        f"bar {value in _USUAL_BARS or value / 1000 in _USUAL_BARS}",
    )


@lru_cache(maxsize=4096)
def _of_word(text: str, typed: str) -> Features:
    if not text[0].isalpha():
        return (f"word {text}",)
    case = f"case {typed[0].isupper()} {typed.isupper()} {min(len(text), 5)}"
    return f"word {text}", f"starts {text[:3]}", f"starts {text[:5]}", f"ends {text[-3:]}", case
