"""Reads the labelled lists, whose format the README beside them gives."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cutapp.cutlist.free.labeller import GOES_ON, RUN_TOGETHER, Label, Labelled, Span
from cutapp.cutlist.free.spoken import length_text
from cutapp.cutlist.free.tokens import tokenize
from cutapp.order.numbers import is_bare
from cutapp.order.text import spell_fractions

FOLDER = Path(__file__).parent / "lists"
_MARKED = re.compile(rf"\[([{''.join(Label)}])([^\]]*)\]")


class Example(NamedTuple):
    """`lines` still have their marks."""

    unit: str
    lines: tuple[str, ...]
    source: str = ""


def examples() -> Iterator[Example]:
    for path in sorted(FOLDER.glob("*.txt")):
        for line in path.read_text("utf-8").splitlines():
            if line and not line.startswith("#"):
                unit, _space, text = line.partition(" ")
                lines = (" ".join(each.replace("→", " ").split()) for each in text.split("~"))
                yield Example(unit, tuple(map(spell_fractions, lines)), path.stem)


def labelled(marked: str) -> Labelled:
    text = ""
    spans = []
    # Unmarked text, a label and its text take turns.
    parts = iter(_MARKED.split(marked))
    for unmarked in parts:
        text += unmarked
        if label := next(parts, ""):
            start = len(text)
            text += next(parts)
            spans.append(Span(Label(label), start, len(text)))
    if not any(span.label is Label.LENGTH for span in spans):
        spans = [span for span in spans if span.label is not Label.NAME]
    return Labelled(text, tuple(spans))


def tags(line: Labelled) -> Iterator[str]:
    """For the line as a whole, which says whether it names a profile, and for each token."""
    yield Label.PROFILE if line.all(Label.PROFILE) else Label.OTHER
    before = None
    for token in tokenize(line.text):
        span = next((s for s in line.spans if s.start < token.end and token.start < s.end), None)
        if span is None:
            yield Label.OTHER.value
        else:
            yield span.label + GOES_ON * (span is before and span.label in RUN_TOGETHER)
        before = span


def has_bare_lengths(lines: Iterable[Labelled]) -> bool:
    """If not, the list's unit is arbitrary."""
    sizes = (length_text(line.of(span)) for line in lines for span in line.all(Label.LENGTH))
    return any(is_bare(size) for size in sizes if size)
