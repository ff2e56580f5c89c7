"""Labels the words of a list. The model, and NumPy with it, is loaded for the first free list."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from cutapp.cutlist.free.features import features
from cutapp.cutlist.free.tokens import Token, tokenize

# Lines are labelled so many at a time, which keeps memory level.
LINES_AT_ONCE = 250
# Marks a token that continues the span before it, where two of a kind may stand side by side.
GOES_ON = "+"
# The least chance at which a word beside a profile's name joins it.
LEAST_FOR_A_NAME = 0.2
UNITS = ("mm", "cm", "m", "in", "ft")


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
TAGS = (*Label, *(label + GOES_ON for label in RUN_TOGETHER))
_PROFILE = TAGS.index(Label.PROFILE)
# To take a number for another of its set changes nothing that is cut. All others are one set too.
_ALIKE = (COUNTS, (Label.LENGTH, Label.WIDTH), (Label.BAR,), (Label.OFFCUT,), (Label.SETS,))
_SETS = [next((at for at, alike in enumerate(_ALIKE) if tag[0] in alike), -1) for tag in TAGS]


class Span(NamedTuple):
    label: Label
    start: int
    end: int


class Labelled(NamedTuple):
    """A line. `sure` is the least chance that one of its numbers has the part that it was given,
    and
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


class Labelling(NamedTuple):
    """`units` has the chance of each, for the list's bare lengths."""

    lines: list[Labelled]
    units: dict[str, float]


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
def label(texts: tuple[str, ...]) -> Labelling:
    """One request reads its list several times."""
    from cutapp.cutlist.free.network import network

    labelling = Labelling([], {})
    for start in range(0, len(texts), LINES_AT_ONCE):
        some = texts[start : start + LINES_AT_ONCE]
        chances = network().chances(features(some))
        labelling.lines.extend(_labelled(some, iter(chances.tags.tolist())))
        if not start:
            labelling.units.update(zip(UNITS, chances.units.tolist(), strict=True))
    return labelling


def _labelled(texts: Sequence[str], rows: Iterator[list[float]]) -> Iterator[Labelled]:
    for text in texts:
        tokens = tokenize(text)
        _of_line, *of_tokens = islice(rows, len(tokens) + 1)
        best = [chances.index(max(chances)) for chances in of_tokens]
        numbers = (at for at, token in enumerate(tokens) if token.is_number)
        sure = min((_chance_of_its_set(best[at], of_tokens[at]) for at in numbers), default=1)
        in_a_name = [chances[_PROFILE] for chances in of_tokens]
        tags = _with_whole_names([TAGS[each] for each in best], in_a_name)
        yield Labelled(text, spans_of(tokens, tags), sure, max(in_a_name, default=0))


def _chance_of_its_set(tag: int, chances: list[float]) -> float:
    if chances[tag] > 0.99:
        return chances[tag]
    return sum(chance for chance, own in zip(chances, _SETS, strict=True) if own == _SETS[tag])


def _with_whole_names(tags: list[str], in_a_name: list[float]) -> list[str]:
    """A word too many in a profile's name does less harm than one too few."""
    forward = range(1, len(tags)), -1
    backward = range(len(tags) - 2, -1, -1), 1
    for places, beside in (forward, backward):
        for at in places:
            joins = tags[at] in (Label.OTHER, Label.NAME) and in_a_name[at] > LEAST_FOR_A_NAME
            if joins and tags[at + beside] == Label.PROFILE:
                tags[at] = Label.PROFILE
    return tags
