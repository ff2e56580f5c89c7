"""What stands around an entry's numbers: its name, its angles, and any number that is not accounted
for.
"""

import difflib
import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from cutapp.cutlist.grammar.phrases import (
    GLUE,
    Link,
    Mark,
    Phrase,
    Tokens,
    is_index,
    link_after,
    mark_of,
)
from cutapp.cutlist.grammar.sides import chain_end
from cutapp.cutlist.grammar.tokens import Kind, Token
from cutapp.order.text import folded
from cutapp.order.vocabulary import any_of, unit_words, words

# Further into a label, a pair such as 12/14 is taken for angles only if both are of these.
USUAL_ANGLES = {"0", "22.5", "22,5", "30", "45", "60", "67.5", "67,5", "90", "120", "135"}
_ENDS = re.compile(
    rf"\b(?:(?P<both>{any_of(words('both_ends'))})|(?P<one>{any_of(words('one_end'))}))\b"
)
_PUNCTUATION = re.compile(r"^(?:[-:=] |[ ,;])+|[-:=,; ]$")


class Stray(Enum):
    """What a number, or a word, outside the entry's own may be."""

    SETS = auto()
    QUANTITY = auto()
    LENGTH = auto()
    MORE_PIECES = auto()
    UNIT = auto()


@dataclass(frozen=True)
class Surroundings:
    """`angles` is as typed: a pair, or one.

    For one, `ends` is how many it is said to be for, or 0.
    """

    label: str = ""
    angles: str = ""
    ends: int = 0
    grain: bool = False
    stray: Stray | None = None
    suspect: str = ""


def _is_usual_pair(token: Token) -> bool:
    return (
        bool(re.search("[°ºa-z]", token.text))
        or set(re.split(" ?/ ?", token.text.replace("-", ""))) <= USUAL_ANGLES
    )


def _angles_at(tokens: Tokens) -> int | None:
    for at, token in enumerate(tokens):
        leading = all(
            other.kind in GLUE or other.text in words("angle_words")
            for other in tokens[: min(at, 5)]
        )
        if token.kind is Kind.ANGLE or (
            token.kind is Kind.ANGLES and (leading or _is_usual_pair(token))
        ):
            return at
        if at == 0 and re.fullmatch("[1-9][0-9]{1,2}/[0-9]+", token.text):
            return at  # the size is complete, so 45/10 is no fraction of it
        if token.text in USUAL_ANGLES - {"0", "90", "120", "135"}:
            around = " ".join(other.text for other in tokens[max(0, at - 2) : at + 4])
            if re.search("mit[er]|esquadr", around) or _ENDS.search(around):
                return at
    return None


def _without_angles(tokens: Tokens, at: int, line: str) -> tuple[list[Tokens], int]:
    """The stretches of label before and after the angles, and how many ends they are said to be
    for.
    """
    before = list(tokens[:at])
    after = list(tokens[at + 1 :])
    ends = 0
    for part in (before, after):
        if part and (said := _ENDS.search(folded(line[: part[-1].end]), part[0].start)):
            ends = 2 if said["both"] else 1
            part[:] = [token for token in part if not said.start() <= token.start < said.end()]
    while before and (before[-1].kind in GLUE or before[-1].text in words("angle_words")):
        before.pop()
    if ends and all(token.kind in GLUE or token.text in words("angle_words") for token in after):
        after = []
    return [before, after[1:] if after and after[0].kind is Kind.CLOSE else after], ends


def _trailing(phrase: Phrase) -> Tokens:
    """What follows the numbers, less the words that belong to them: `long`, `each`, `pcs`."""
    after = phrase.after
    if phrase.link is Link.STAR:
        return after
    glue = next((at for at, token in enumerate(after) if token.kind not in GLUE), len(after))
    if glue == len(after):
        return ()
    own = {Kind.CLOSE, Kind.EACH}
    if phrase.marks[-1]:
        own.add(Kind.COUNTER)
    if any(token.text in "-,(" for token in after[1:glue]):
        own.add(Kind.LENGTH_WORD)
    return after[next(at for at, token in enumerate(after) if token.kind not in own) :]


def _name(tokens: Tokens) -> Tokens:
    """A name before or between the numbers, less the words that lead to them."""
    if (
        len(tokens) == 2
        and tokens[1].text in ":-="
        and len(tokens[0].text) == 1
        and tokens[0].text.isalpha()
    ):
        return tokens[:1]  # a mark such as A or L, although it is also a small word
    start = 0
    end = len(tokens)
    while start < end and (
        tokens[start].kind in GLUE or tokens[start].text in words("fillers") | words("bars")
    ):
        start += 1
    while start < end and tokens[end - 1].kind in GLUE and tokens[end - 1].kind is not Kind.CLOSE:
        end -= 1
    return tokens[start:end]


@lru_cache(maxsize=1024)
def _like_a_unit(word: str) -> bool:
    if word in words("other_units") or word in ("cmm", "mmm", "mn", "nm", "cn"):
        return True
    if len(word) < 4 or not word.isalpha() or word in unit_words():
        return False
    alike = [name for name in unit_words() if name[:2] == word[:2] and len(name) > 3]
    return bool(alike and difflib.get_close_matches(word, alike, 1, 0.88))


def _is_section(tokens: Tokens, at: int) -> bool:
    last = chain_end(tokens, at)
    beside = [token.text for token in (*tokens[max(0, at - 2) : at], *tokens[last + 1 : last + 3])]
    return last - at > 2 or any(word in words("sections") for word in beside)


def _stray_in_label(tokens: Tokens, counted: bool, adjoining: bool) -> tuple[Stray, Token] | None:
    """`counted` says that the entry has its quantity, and `adjoining` that the label follows its
    size.
    """
    if adjoining and tokens and tokens[0].kind is Kind.WORD and _like_a_unit(tokens[0].text):
        return Stray.UNIT, tokens[0]
    at = 0
    while at < len(tokens):
        number = tokens[at]
        if (
            number.is_number
            and not _is_section(tokens, at)
            and (stray := _stray_number(tokens, at, counted))
        ):
            return stray, number
        at = chain_end(tokens, at) + 1 if number.is_number else at + 1
    return None


def _stray_number(tokens: Tokens, at: int, counted: bool) -> Stray | None:
    number = tokens[at]
    link = link_after(tokens, at)
    mark = mark_of(tokens, at)
    leading = all(token.kind in GLUE or token.kind is Kind.AND for token in tokens[:at])
    following = tokens[at + 1].text if at + 1 < len(tokens) else ""
    if following in words("sets"):
        return Stray.SETS
    if link in (Link.STAR, Link.TIMES, Link.JOINED) and number.whole is not None:
        size = next(token for token in tokens[at + 1 :] if token.is_number)
        if leading or link is Link.STAR or size.unit or size.value >= 5 * number.value:
            return Stray.MORE_PIECES
    if number.kind is Kind.COUNT and (
        number.whole == 1 or (following and tokens[at + 1].kind is Kind.WORD)
    ):
        return None
    if is_index(tokens, at) and mark is not Mark.SAID:
        return None
    bracketed = not leading and at > 0 and tokens[at - 1].kind is Kind.OPEN and mark is Mark.HINTED
    if mark and not (counted and (bracketed or (number.text.isalpha() and not leading))):
        return Stray.SETS if counted else Stray.QUANTITY
    if number.whole is None:
        return Stray.LENGTH if leading else None
    if not counted:
        return Stray.QUANTITY if number.whole < 100 else Stray.LENGTH
    return (Stray.SETS if number.whole <= 30 else Stray.LENGTH) if leading else None


def _stray_in_name(tokens: Tokens) -> tuple[Stray, Token] | None:
    """A number before a name multiplies it: 3 gates. One after a word tells which: gate 3."""
    for at, token in enumerate(tokens):
        leading = all(other.kind in GLUE or other.text in words("fillers") for other in tokens[:at])
        if token.whole not in (None, 1) and (leading or mark_of(tokens, at) is not Mark.NONE):
            return Stray.SETS, token
    return None


def _as_typed(tokens: Tokens, line: str) -> str:
    if not tokens:
        return ""
    end = tokens[-1].end + line.startswith(".", tokens[-1].end)
    return _PUNCTUATION.sub("", line[tokens[0].start : end]).strip()


def _is_plain_label(tokens: Tokens) -> bool:
    """Most lines have only words after their size, and need no closer look."""
    only_words = all(token.kind is Kind.WORD for token in tokens)
    return only_words and tokens[0].text != "!" and not _like_a_unit(tokens[0].text)


def _past_grain(tokens: Tokens) -> tuple[Tokens, bool]:
    marked = bool(tokens) and tokens[0].text == "!"
    return (tokens[1:], True) if marked else (tokens, False)


def surroundings(phrase: Phrase, line: str, *, numbered: bool = False) -> Surroundings:
    """`numbered` says that the line's first number only counts the lines."""
    if not (phrase.before or phrase.after or phrase.link is Link.NAMED):
        return Surroundings()
    if phrase.link is Link.STAR and not phrase.before and _is_plain_label(phrase.after):
        return Surroundings(_as_typed(phrase.after, line))
    sheet = any(number.sides for number in phrase.numbers)
    after, grain = _past_grain(_trailing(phrase)) if sheet else (_trailing(phrase), False)
    between, grain_between = _past_grain(phrase.between) if sheet else (phrase.between, False)
    before = phrase.before[1:] if numbered and phrase.start == 0 else phrase.before
    parts = [_name(before), _name(between), after]
    angles = ""
    ends = 0
    for place in (2, 1, 0):
        if not angles and (at := _angles_at(parts[place])) is not None:
            angles = parts[place][at].text
            (parts[place], more), ends = _without_angles(parts[place], at, line)
            parts.insert(place + 1, more)
    found = _stray_in_name(before)
    for part in parts[2:]:
        adjoining = (
            bool(part) and part[0] is phrase.after[0] and not phrase.numbers[-1].unit
            if phrase.after
            else False
        )
        found = found or _stray_in_label(part, counted=len(phrase.numbers) > 1, adjoining=adjoining)
    texts = [_label_text(part, line) for part in parts]
    stray, suspect = (found[0], line[found[1].start : found[1].end]) if found else (None, "")
    return Surroundings(
        " ".join(filter(None, texts)), angles, ends, grain or grain_between, stray, suspect
    )


def _label_text(tokens: Tokens, line: str) -> str:
    if len(tokens) == 1 and tokens[0].kind is Kind.QUOTED:
        return line[tokens[0].start + 1 : tokens[0].end - 1].replace('""', '"')
    return _as_typed(tokens, line)
