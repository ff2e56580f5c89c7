"""Names and labels."""

import re
import unicodedata
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import searchable, tidy

KEY_CHARACTERS = 600
# Shorter words that differ in a letter are codes, such as HEA and HEB.
SHORTEST_MISTYPED = 4

_BEFORE_A_FRACTION = re.compile(r"(?<=[0-9])(?=[¼-¾⅐-⅞])")
_PLAIN_SIGNS = str.maketrans("×⁄‐–—", "x/---")
_GAP = re.compile(r"(?<=[^\s_-])[\s_-]+(?=[^\s_-])")
_ENDS_A_NUMBER = re.compile(r"[0-9][.,]?$")
_STARTS_A_NUMBER = re.compile(r"[.,]?[0-9]")
_WORD = re.compile(r"[^\W\d_]+|[^\s_-]")


class MaterialName(NamedTuple):
    profile: str
    color: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def name_key(name: str) -> str:
    """The name without its case, spaces and hyphens. Keys are stored, so a change needs a
    migration.
    """
    plain = unicodedata.normalize("NFKC", _BEFORE_A_FRACTION.sub(" ", name))
    plain = plain.strip().casefold().translate(_PLAIN_SIGNS)
    return _GAP.sub(_closed, plain)[:KEY_CHARACTERS]


def _closed(gap: re.Match[str]) -> str:
    """A gap between two numbers stays, or 1 1/2 would become 11/2."""
    text = gap.string
    after_number = _ENDS_A_NUMBER.search(text, max(0, gap.start() - 2), gap.start())
    if after_number and _STARTS_A_NUMBER.match(text, gap.end()):
        return " "
    return ""


def numbers_in(name: str) -> tuple[str, ...]:
    """Names that differ in these are never taken for each other."""
    return tuple(re.findall("[0-9]+", name_key(name)))


def is_near(one: str, other: str) -> bool:
    """Whether two names are alike but for accents, or for one slip in one word."""
    one = searchable(one)
    other = searchable(other)
    if name_key(one) == name_key(other):
        return True
    words = _WORD.findall(one)
    other_words = _WORD.findall(other)
    if len(words) != len(other_words):
        return False
    unlike = [pair for pair in zip(words, other_words, strict=True) if pair[0] != pair[1]]
    return len(unlike) == 1 and _is_slip(*unlike[0])


def _is_slip(word: str, other: str) -> bool:
    """A letter is wrong, missing or added, or two have changed places."""
    if max(len(word), len(other)) < SHORTEST_MISTYPED:
        return False
    while word and other and word[0] == other[0]:
        word = word[1:]
        other = other[1:]
    swapped = word[:2][::-1] + word[2:]
    return word[1:] in (other, other[1:]) or other[1:] == word or swapped == other


def check_name(name: str) -> str:
    if len(name) > limits.NAME_CHARACTERS:
        raise Refusal(
            _("“%(text)s” is longer than %(limit)d characters. Shorten it.")
            % {"text": excerpt(name), "limit": limits.NAME_CHARACTERS}
        )
    return name


def _no_comment(text: str) -> str:
    """A # before a space would start a note, so it is joined to the next word."""
    return re.sub(r"#[# ]*$", "", re.sub(r"#[# ]* ", "#", tidy(text))).strip()


def as_name(text: str) -> str:
    """A profile or colour that can stand in a Ref line."""
    return _no_comment(re.sub("[:：]", " ", text))[: limits.NAME_CHARACTERS].strip()


def as_label(text: str) -> str:
    return _no_comment(tidy(text)[: limits.NAME_CHARACTERS])
