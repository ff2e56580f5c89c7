"""A line as tokens, each with the role that it can play."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from cutapp.order.numbers import number_in_words, spelled
from cutapp.order.spelling import FRACTION, LENGTH, NUMBER_WORD, RAKE
from cutapp.order.text import folded
from cutapp.order.vocabulary import any_of, meanings, words

# More feet than this is no piece, so the word must name a part: 4*70 pés.
MOST_FEET = 40


class Kind(Enum):
    FIGURE = auto()  # a length, or a whole number that may be a length or a quantity
    COUNT = auto()  # can only be a quantity: four, 2 pairs, 6..9
    ANGLES = auto()
    ANGLE = auto()
    TIMES = auto()
    JOINER = auto()
    COUNTER = auto()
    EACH = auto()
    COUNT_LEAD = auto()
    LENGTH_WORD = auto()
    OPEN = auto()
    CLOSE = auto()
    SEPARATOR = auto()
    AND = auto()
    QUOTED = auto()
    WORD = auto()


class Token(NamedTuple):
    """`text` is folded. `sides` holds the numbers of a sheet's size, once they are joined into one
    token.
    """

    kind: Kind
    start: int
    end: int
    text: str
    sides: tuple[str, ...] = ()

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.FIGURE, Kind.COUNT)

    @property
    def whole(self) -> int | None:
        """Its value as a quantity, or None if it cannot be one. A range gives its start."""
        if self.kind is Kind.FIGURE:
            return int(self.text) if self.text.isdigit() else None
        return _count_of(self.text) if self.kind is Kind.COUNT else None

    @property
    def quantity(self) -> str:
        """Its text as a quantity in digits: `4` or `6..9`."""
        return self.text if re.search(r"\.\.|…", self.text) else str(self.whole)

    @property
    def unit(self) -> str:
        """The unit that it names, if any. A fraction is of an inch."""
        if self.kind is not Kind.FIGURE or self.text.isdigit():
            return ""
        parts = spelled(self.sides[-1] if self.sides else self.text)
        return parts.unit or ("in" if "/" in parts.whole else "") if parts else ""

    @property
    def value(self) -> float:
        """Its leading number, roughly, for telling large from small."""
        if self.text.isdigit():
            return float(self.text)
        number = re.match(r"[0-9]*[.,]?[0-9]+", re.sub(r"[.,](?=[0-9]{3}[.,])", "", self.text))
        return float(number[0].replace(",", ".")) if number else float(self.whole or 1)


_ANGLE = r"-?[0-9]{1,3}(?:[.,][0-9]{1,4})?"
_DEGREES = rf"(?: ?[°º]| ?{any_of(words('degrees'))}\b)"
_MULTIPLE = any_of(meanings("multiples"))
_HALF = any_of(words("half"))
_GLUED = any_of(words("counters") | words("each") | words("length_words"))
_NUMBER_ENDS = rf"(?:(?![^\W_])|(?=x(?![a-z]))|(?={_GLUED}\b))"
_ALTERNATIVES = {
    "QUOTED": r'(?<![^ ])"(?:[^"]|"")*"(?= ?[,;+]|$)',
    "FORMULA": r"(?<= )=(?:[0-9]+[+*]|[a-z]+\()\S*",
    "PLAIN": r"[0-9]{1,12}(?=$|[*x@])",
    "STAMP": (
        r"[0-9]{1,4}(?:/[0-9]{1,2}/|-[0-9]{1,2}-)[0-9]{2,4}\b|[0-9]{1,2}[:h][0-9]{2}\b"
        r"|[0-9]{1,2}[ºª°](?<![1-9][0-9].)"
    ),
    "ANGLES": (
        rf"(?!{FRACTION}|[0-9]+ ?/ ?[2-9][0-9]{{2}})(?<![0-9]){_ANGLE}{_DEGREES}? "
        rf"?/ ?{_ANGLE}(?![0-9/]){_DEGREES}?(?![^\W_]|[\"'])"
        rf"|(?<=[0-9m\"'] ){RAKE}"
        rf"|{_ANGLE}{_DEGREES}(?: ?[x,&+-] ?| e | and | ){_ANGLE}{_DEGREES}"
        rf"|(?:45|90)(?: ?[x-] ?)(?:45|90){_DEGREES}"
    ),
    "ANGLE": rf"(?<![0-9]){_ANGLE}{_DEGREES}",
    "COUNT": (
        r"[0-9]{1,12} ?(?:\.\.\.?|…) ?[0-9]{1,12}"
        rf"|(?:(?:[0-9]{{1,6}}|{NUMBER_WORD}|{_HALF}(?: a)?|a) ?)?{_MULTIPLE}\b"
    ),
    "FIGURE": rf"(?>{LENGTH}){_NUMBER_ENDS}",
    "SPELLED": NUMBER_WORD,
    "TIMES": r"\*|x(?![^\W\d_])",
    "LEAD": rf"{any_of(words('count_leads'))}(?=[0-9])",
    "WORD": r"c/|#?[^\W\d_]+[0-9][\w-]*|#\w+|[^\W\d_]+(?:['-][^\W\d_]+)*|\w+",
    "SIGN": r"\S",
}
_TOKEN = re.compile("|".join(f"(?P<{name}>{source})" for name, source in _ALTERNATIVES.items()))
_KINDS = {kind.name: kind for kind in Kind} | {
    "PLAIN": Kind.FIGURE,
    "STAMP": Kind.WORD,
    "FORMULA": Kind.WORD,
    "SPELLED": Kind.COUNT,
    "LEAD": Kind.COUNT_LEAD,
}
_ROLES = {
    **dict.fromkeys([*"@-=:~>→_", *words("joiners")], Kind.JOINER),
    **dict.fromkeys(words("length_words") | {"l"}, Kind.LENGTH_WORD),
    **dict.fromkeys(words("counters"), Kind.COUNTER),
    **dict.fromkeys(words("each"), Kind.EACH),
    **dict.fromkeys(words("count_leads"), Kind.COUNT_LEAD),
    **dict.fromkeys("([", Kind.OPEN),
    **dict.fromkeys(")]", Kind.CLOSE),
    **dict.fromkeys(",;+", Kind.SEPARATOR),
    **dict.fromkeys([*"&/|", *words("and")], Kind.AND),
}
_ENDS = words("both_ends") | words("one_end")
_PART = re.compile(rf"(.*?) ({any_of(words('also_parts'))})")


def _count_of(text: str) -> int:
    multiple = re.search(rf"{_MULTIPLE}$", text)
    factor: int = meanings("multiples")[multiple[0]] if multiple else 1
    if digits := re.match("[0-9]+", text):
        return int(digits[0]) * factor
    if re.match(_HALF, text):
        return factor // 2
    return (number_in_words(text) or 1) * factor


def _names_a_part(figure: Token, word: str, inches: bool) -> bool:
    """Portuguese shops work in metres, and call a table's legs its feet."""
    return figure.value > MOST_FEET or (word.startswith("p") and not inches)


def _scan(line: str, inches: bool) -> Iterator[Token]:
    for found in _TOKEN.finditer(line):
        name = found.lastgroup or ""
        text = found[0]
        if text == ".":
            continue  # of an abbreviation or a sentence
        kind = _ROLES.get(text, Kind.WORD) if name in ("WORD", "SIGN") else _KINDS[name]
        token = Token(kind, found.start(), found.end(), text)
        part = _PART.fullmatch(text) if name == "FIGURE" and " " in text else None
        if part and _names_a_part(token, part[2], inches):
            kind = Kind.COUNT if text[0].isalpha() else Kind.FIGURE
            yield Token(kind, token.start, token.start + part.end(1), part[1])
            yield Token(Kind.WORD, token.start + part.start(2), token.end, part[2])
        elif name == "COUNT" and (length := _length_before_multiple(token, line)):
            yield Token(Kind.FIGURE, token.start, token.start + length.end(1), length[1])
            yield Token(Kind.COUNT, token.start + length.start(2), token.end, length[2])
        else:
            yield token


def _length_before_multiple(count: Token, line: str) -> re.Match[str] | None:
    """In `2*90 pair`, the 90 counts no pairs."""
    parts = re.fullmatch("([0-9]+) ?([a-z]+)", count.text)
    starred = line[max(0, count.start - 2) : count.start].strip().endswith("*")
    return parts if parts and (starred or int(parts[1]) > 24) else None


def _counts(tokens: list[Token], at: int) -> bool:
    """Whether a word such as `piece` counts, as in `2 no. 1850`, or starts a label, as in `180
    piece 3`.
    """
    count = tokens[at - 1]
    if not at or count.whole is None:
        return False
    before = tokens[max(0, at - 4) : at - 1]
    parted = any(token.kind in (Kind.SEPARATOR, Kind.AND) for token in before[-1:])
    earlier = [] if parted else [token for token in before if token.is_number]
    later = [token for token in tokens[at + 1 : at + 4] if token.is_number]
    if later and (later[0].whole is None or later[0].value > count.value):
        return True
    return bool(earlier) and (earlier[-1].whole is None or earlier[-1].value > 4 * count.value)


def _is_part_of_label(tokens: list[Token], at: int) -> bool:
    """Small words have their roles only where those make sense: not in `4*180 A` or `180 each
    side`.
    """
    token = tokens[at]
    if token.text in words("naming_counters") and token.kind is Kind.COUNTER:
        return not _counts(tokens, at)
    following = tokens[at + 1] if at + 1 < len(tokens) else None
    if len(token.text) == 1 and token.text.isalpha() and token.kind is not Kind.TIMES:
        return following is None or following.kind is Kind.SEPARATOR
    ends = following and f"{token.text} {following.text}" in _ENDS
    return bool(ends) and any(other.is_number for other in tokens[max(0, at - 8) : at])


@lru_cache(maxsize=4096)
def _tokens(line: str, inches: bool) -> tuple[Token, ...]:
    tokens = list(_scan(folded(line), inches))
    for at, token in enumerate(tokens):
        if (
            token.kind is not Kind.WORD
            and token.text[0].isalpha()
            and _is_part_of_label(tokens, at)
        ):
            tokens[at] = token._replace(kind=Kind.WORD)
    return tuple(tokens)


def tokenize(line: str, inches: bool = False) -> tuple[Token, ...]:
    """`line` must have had its fractions spelled."""
    return _tokens(line, inches)
