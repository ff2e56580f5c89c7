"""Varies a labelled list, with other numbers and with the names and notes of lists like it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from random import Random

from training.text import Example

_NAME = re.compile(r"\[([pcnh])([^\]]*)\]")
_NUMBER = re.compile(r"(?<=\[[qlL])[1-9][0-9]*(?![0-9]*/)")
_BULLETS = ("- ", "• ", "* ", "{}. ", "{}) ", "{} - ")
_STARTS_A_PROFILE = re.compile(r"(?:ref\W*)?\[p", re.IGNORECASE)


class Lender:
    def __init__(self, examples: Sequence[Example], chance: Random) -> None:
        self.chance = chance
        self.names = defaultdict(list)
        self.notes = defaultdict[tuple[str, bool], list[str]](list)
        self.profiles = defaultdict(list)
        for example in examples:
            for label, name in _NAME.findall("\n".join(example.lines)):
                self.names[_voice(example), label, _has_digit(name)].append(name)
            if len(example.lines) > 3:
                ends = example.lines[0], example.lines[-1]
                self.notes[_voice(example)] += (line for line in ends if "[" not in line)
            if _STARTS_A_PROFILE.match(example.lines[0]) and "[m" not in "".join(example.lines):
                self.profiles[example.source, example.unit].append(example.lines)

    def varied(self, example: Example) -> Example:
        chance = self.chance
        if chance.random() < 0.15:
            return example
        lines = list(example.lines)
        if chance.random() < 0.12 and (more := self.profiles[example.source, example.unit]):
            lines += chance.choice(more)
        lent: dict[str, str] = {}

        def renamed(found: re.Match[str]) -> str:
            others = self.names[_voice(example), found[1], _has_digit(found[2])]
            name = chance.choice(others) if others and chance.random() < 0.6 else found[2]
            return lent.setdefault(found[0], f"[{found[1]}{self._unheard_of(name)}]")

        lines = [_NUMBER.sub(self._near, _NAME.sub(renamed, line)) for line in lines]
        if chance.random() < 0.1:
            lines = _bulleted(lines, chance.choice(_BULLETS))
        if chance.random() < 0.2:
            lines = [line for line in lines if "[" in line or line.endswith(":")] or lines
        elif chance.random() < 0.3 and (notes := self.notes[_voice(example)]):
            lines.insert(chance.choice([0, len(lines)]), chance.choice(notes))
        return example._replace(lines=tuple(lines))

    def _near(self, number: re.Match[str]) -> str:
        if self.chance.random() < 0.4:
            return number[0]
        return str(max(1, round(int(number[0]) * self.chance.uniform(0.6, 1.5))))

    def _unheard_of(self, name: str) -> str:
        """Now and then with a word spoilt, so that the model learns to go by what is around it."""

        def spoilt(word: re.Match[str]) -> str:
            jumbled = "".join(self.chance.sample(word[0], len(word[0])))
            return jumbled if self.chance.random() < 0.08 else word[0]

        return re.sub("[a-z]{4,}", spoilt, name)


def _voice(example: Example) -> tuple[str, bool]:
    return example.source.removesuffix("-everyday"), example.unit in ("in", "ft")


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _bulleted(lines: list[str], bullet: str) -> list[str]:
    if not all(line.startswith("[") for line in lines if "[l" in line):
        return lines
    numbers = iter(range(1, len(lines) + 1))
    return [bullet.format(next(numbers)) + line if "[l" in line else line for line in lines]
