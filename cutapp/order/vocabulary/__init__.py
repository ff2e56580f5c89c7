"""The words of a cut list. Each language has a file here, and a list may mix them all."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

_FILES = [
    tomllib.loads(path.read_text("utf-8")) for path in sorted(Path(__file__).parent.glob("*.toml"))
]


@cache
def words(kind: str) -> frozenset[str]:
    """Every language's words of one kind, in lower case and without accents."""
    return frozenset(word for file in _FILES for word in file.get(kind, ()))


@cache
def meanings(kind: str) -> dict[str, Any]:
    """Every language's words of one kind, each with what it stands for."""
    return {word: meaning for file in _FILES for word, meaning in file.get(kind, {}).items()}


@cache
def unit_words() -> dict[str, str]:
    """The unit that each word names: mm, cm, m, in or ft."""
    return {
        word: unit for file in _FILES for unit, names in file["units"].items() for word in names
    }


def any_of(names: Iterable[str]) -> str:
    """A regular expression for one of `names`, the longest first."""
    return (
        "(?:" + "|".join(map(re.escape, sorted(names, key=lambda name: (-len(name), name)))) + ")"
    )
