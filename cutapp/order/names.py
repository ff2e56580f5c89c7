"""Names and labels."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import plain_value, searchable, tidy
from cutapp.order.vocabulary import any_of, meanings, unit_words

KEY_CHARACTERS = 600
# Shorter words that differ in a letter are codes, such as HEA and HEB.
SHORTEST_MISTYPED = 4

_BEFORE_A_FRACTION = re.compile(r"(?<=[0-9])(?=[¼-¾⅐-⅞])")
_PLAIN_SIGNS = str.maketrans("×⁄‐–—", "x/---")
_GAP = re.compile(r"(?<=[^\s_-])[\s_-]+(?=[^\s_-])")
_ENDS_A_NUMBER = re.compile(r"[0-9][.,]?$")
_STARTS_A_NUMBER = re.compile(r"[.,]?[0-9]")
_WORD = re.compile(r"[^\W_]+|[^\w\s.,;()/-]")
_PLURAL = re.compile(r"(?:(?<=x)|(?<=[cs]h))es$|(?<!s)s$")
_NUMBER = r"(?:(?:[0-9]+[ -])?[0-9]+/[0-9]+|[0-9]+(?:[.,][0-9]+)*|(?<![a-z])\.[0-9]+)"
_SIZE = re.compile(rf"{_NUMBER}(?: *[x*] *{_NUMBER})*")
_UNIT_MARKS = {'"': "in", "'": "ft"}
_UNIT = re.compile(rf"(?<=[0-9]) ?([\"']|{any_of(unit_words())}(?![a-wyz]))")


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
    """Names that differ in these are never near. Zeros are left off, since 2.0 is 2."""
    return tuple(sorted(re.findall("[1-9]+", name_key(name))))


def is_near(one: str, other: str) -> bool:
    """Whether two names have the same numbers, and the same words but for their order, their form
    and one slip.
    """
    if name_key(searchable(one)) == name_key(searchable(other)):
        return True
    first, second = _parts(one), _parts(other)
    if (first.sizes, first.numbers) != (second.sizes, second.numbers):
        return False
    if first.units and second.units and first.units != second.units:
        return False
    extra = list((first.words - second.words).elements())
    missing = list((second.words - first.words).elements())
    return len(extra) == len(missing) <= 1 and all(map(_is_slip, extra, missing))


class _Parts(NamedTuple):
    sizes: list[list[str]]  # such as 40x40x2
    numbers: list[str]  # those that stand alone
    units: list[str]
    words: Counter[str]


def _parts(name: str) -> _Parts:
    text = searchable(plain_value(name))
    units = (_UNIT_MARKS.get(unit) or unit_words()[unit] for unit in _UNIT.findall(text))
    text = _UNIT.sub(" ", text)
    found = [list(map(_plain_number, re.split("[x*]", size))) for size in _SIZE.findall(text)]
    spelt_out = meanings("spelt_out")
    words = (spelt_out.get(word, word) for word in _WORD.findall(_SIZE.sub(" ", text)))
    return _Parts(
        [sorted(sides[:2]) + sides[2:] for sides in found if len(sides) > 1],
        [sides[0] for sides in found if len(sides) == 1],
        list(dict.fromkeys(units)),
        Counter(_singular(word) for word in words if word),
    )


def _plain_number(number: str) -> str:
    plain = number.strip().replace(",", ".").replace("-", " ")
    # A third decimal stays, since 1.500 may be 1500.
    return re.sub(r"^0(?=\.)|\.00?$|(?<=\.[0-9])0$", "", plain)


def _singular(word: str) -> str:
    return _PLURAL.sub("", word) if len(word) >= SHORTEST_MISTYPED else word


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
