"""Labels the words of a list with a conditional random field. It is loaded for the first free list."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from cutapp.cutlist.free.features import features
from cutapp.cutlist.free.tokens import Token, tokenize

WORDS_MODEL = Path(__file__).parent / "words.crfsuite"
UNITS_MODEL = Path(__file__).parent / "units.crfsuite"
# Lines are labelled so many at a time, which keeps memory level.
LINES_AT_ONCE = 250
# Marks a token that continues the span before it, where two of a kind may stand side by side.
GOES_ON = "+"

# A tagger holds the sequence that it is working on.
_one_at_a_time = threading.Lock()


class Label(StrEnum):
    """The values are the marks of the training text."""

    COUNT = "q"
    LENGTH = "l"
    WIDTH = "w"
    PROFILE = "p"
    COLOUR = "c"
    BAR = "b"
    BAR_COUNT = "B"
    OFFCUT_COUNT = "Q"
    OFFCUT = "L"
    ANGLE = "a"
    NAME = "n"
    UNIT = "u"
    SETS = "m"
    BOUGHT_COUNT = "k"
    BOUGHT = "h"
    BLADE = "s"
    CORRECTION = "z"
    OTHER = "o"


COUNTS = (Label.COUNT, Label.OFFCUT_COUNT, Label.BAR_COUNT)
SIZES = (Label.LENGTH, Label.OFFCUT, Label.BAR)
RUN_TOGETHER = (Label.COUNT, *SIZES)
# To take one of these for another of its set changes nothing that is cut.
_ALIKE = (COUNTS, (Label.LENGTH, Label.WIDTH), (Label.BAR,), (Label.OFFCUT,), (Label.SETS,))


class Span(NamedTuple):
    label: Label
    start: int
    end: int


class Labelled(NamedTuple):
    """A line. `sure` is the least chance that one of its numbers has the part that it was given, and
    `names_profile` the chance that it names a profile.
    """

    text: str
    spans: tuple[Span, ...]
    sure: float = 1
    names_profile: float = 0

    def all(self, *labels: Label) -> list[Span]:
        return [span for span in self.spans if span.label in labels]

    def of(self, span: Span) -> str:
        return self.text[span.start : span.end]


@cache
def _tagger(model: Path) -> Any:
    import pycrfsuite

    tagger = pycrfsuite.Tagger()
    # CRFsuite cannot open a path with accents on Windows, and does not copy the bytes.
    data = model.read_bytes()
    tagger.open_inmemory(data)
    return tagger, data


def spans_of(tokens: Iterable[Token], tags: Iterable[str]) -> tuple[Span, ...]:
    spans: list[Span] = []
    before = Label.OTHER
    for token, tag in zip(tokens, tags, strict=True):
        label = Label(tag[0])
        if (
            label is before
            and spans
            and label is not Label.OTHER
            and (label not in RUN_TOGETHER or tag.endswith(GOES_ON))
        ):
            spans[-1] = spans[-1]._replace(end=token.end)
        elif label is not Label.OTHER:
            spans.append(Span(label, token.start, token.end))
        before = label
    return tuple(spans)


@lru_cache(maxsize=4)
def label(texts: tuple[str, ...]) -> list[Labelled]:
    """One request reads its list several times."""
    labelled: list[Labelled] = []
    for start in range(0, len(texts), LINES_AT_ONCE):
        some = texts[start : start + LINES_AT_ONCE]
        seen = list(features(some))
        with _one_at_a_time:
            labelled += _tagged(some, seen)
    return labelled


def _tagged(texts: Sequence[str], seen: list[list[str]]) -> Iterator[Labelled]:
    tagger, _data = _tagger(WORDS_MODEL)
    tags = tagger.tag(seen)
    known = tagger.labels()
    sets = [[tag for tag in known if tag[0] in alike] for alike in _ALIKE]
    idle = [tag for tag in known if not any(tag in each for each in sets)]
    like = {tag: each for each in (*sets, idle) for tag in each}
    first = 0
    for text in texts:
        tokens = tokenize(text)
        sure = 1.0
        names_profile = 0.0
        for at, token in enumerate(tokens, first):
            if token.is_number and tagger.marginal(tags[at], at) < sure:
                sure = min(sure, sum(tagger.marginal(tag, at) for tag in like[tags[at]]))
            names_profile = max(names_profile, tagger.marginal(Label.PROFILE.value, at))
        spans = spans_of(tokens, tags[first : first + len(tokens)])
        yield Labelled(text, spans, sure, names_profile)
        first += len(tokens) + 1


def unit_chances(seen: list[str]) -> dict[str, float]:
    with _one_at_a_time:
        tagger, _data = _tagger(UNITS_MODEL)
        tagger.set([seen])
        return {unit: tagger.marginal(unit, 0) for unit in tagger.labels()}
