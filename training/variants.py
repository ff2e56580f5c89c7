"""Makes more lists of the labelled ones, by lending each the names and the notes of others."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random

from training.text import Example

_NAME = re.compile(r"\[([pcnh])([^\]]*)\]")
_NUMBER = re.compile(r"(?<=\[[qlL])[1-9][0-9]*(?![0-9]*/)")
_BULLETS = ("- ", "• ", "* ", "{}. ", "{}) ", "{} - ")


def variants(examples: Sequence[Example], each: int, chance: Random) -> Iterator[Example]:
    names = defaultdict(list)
    notes = defaultdict(list)
    for example in examples:
        for line in example.lines:
            for label, name in _NAME.findall(line):
                names[example.source, example.unit == "in", label].append(name)
        if len(example.lines) > 3:
            notes[example.source] += (
                line for line in (example.lines[0], example.lines[-1]) if "[" not in line
            )

    for example in [*examples] * each:
        lent: dict[str, str] = {}

        def renamed(
            found: re.Match[str], example: Example = example, lent: dict[str, str] = lent
        ) -> str:
            others = names[example.source, example.unit == "in", found[1]]
            name = _unheard_of(chance.choice(others), chance) if chance.random() < 0.7 else found[2]
            return lent.setdefault(found[0], f"[{found[1]}{name}]")

        lines = [
            _NUMBER.sub(lambda found: _near(found[0], chance), _NAME.sub(renamed, line))
            for line in example.lines
        ]
        if chance.random() < 0.15:
            lines = _bulleted(lines, chance.choice(_BULLETS))
        if chance.random() < 0.3:
            lines = [line for line in lines if "[" in line or line.endswith(":")] or lines
        elif chance.random() < 0.4 and notes[example.source]:
            lines.insert(chance.choice([0, len(lines)]), chance.choice(notes[example.source]))
        yield example._replace(lines=tuple(lines))


def _near(number: str, chance: Random) -> str:
    return str(max(1, round(int(number) * chance.uniform(0.6, 1.5))))


def _unheard_of(name: str, chance: Random) -> str:
    """Now and then with a word spoilt, so that the model learns to go by what stands around it."""

    def spoilt(word: re.Match[str]) -> str:
        return "".join(chance.sample(word[0], len(word[0]))) if chance.random() < 0.12 else word[0]

    return re.sub("[a-z]{4,}", spoilt, name)


def _bulleted(lines: list[str], bullet: str) -> list[str]:
    if not all(line.startswith("[") for line in lines if "[l" in line):
        return lines
    numbers = iter(range(1, len(lines) + 1))
    return [bullet.format(next(numbers)) + line if "[l" in line else line for line in lines]
