"""A line as tokens. Each has a kind, by which the model knows words that it has never seen."""

import re
from bisect import bisect
from functools import cache, lru_cache
from typing import NamedTuple

from cutapp.order.spelling import FRACTION
from cutapp.order.text import folded
from cutapp.order.vocabulary import meanings, unit_words, words

_DATE = r"[0-9]{1,4}[/.-][0-9]{1,2}(?:[/.-][0-9]{2,4})?"
_TIME = r"[0-9]{1,2}[:.h][0-9]{2}(?::[0-9]{2})?(?: ?[ap]\.? ?m\.?| da \w+)?"
_WHEN = rf"(?:{_DATE},? (?:as |at )?{_TIME}|{_TIME},? {_DATE})"
_SENDER = r"(?:[^:]{1,60}:(?: |$))"
# What a chat puts before a message.
CHAT = re.compile(
    rf"\[(?:{_WHEN}|{_TIME})\] ?{_SENDER}?|{_WHEN} - {_SENDER}?|{_TIME} [a-z .]{{2,20}}: "
)
_TOKEN = re.compile(
    r"(?P<date>[0-9]{1,2}/[0-9]{1,2}/(?:20)?[23][0-9]\b|20[0-9]{2}-[0-9]{2}-[0-9]{2}\b"
    r"|[0-9]{1,2}[.-][0-9]{1,2}[.-]20[0-9]{2}\b)"
    rf"|(?P<fraction>(?=[0-9]{{1,2}}/){FRACTION})"
    # The comma of 2x315,4x200 and of 1200,850 parts two numbers.
    r"|(?P<number>(?<=[x*])[0-9]{2,}(?=,[0-9]{1,3}[x*][0-9])|[0-9]{4,}(?=,[0-9]{3})"
    r"|[0-9]{1,3}(?:\.[0-9]{3},|,[0-9]{3}\.)[0-9]+|[0-9]+[.,][0-9]+(?![0-9]|,[0-9])|[0-9]+\.[0-9]+"
    r"|[0-9]+|(?<![\w.])\.[0-9]+)"
    r"|(?P<word>(?:[cm]?m|in|ft|un|pcs?)(?=x ?[0-9])|[cpw]/|[^\W\d_ºª]+)"
    r"|\.\.+|--+|\S"
)
_WORD_KINDS = (
    *("count_leads", "counters", "each", "offcuts", "bars", "sets", "degrees", "half"),
    *("sheets", "sections", "gauges", "colour_names", "hardware", "frame_members", "parts"),
    *("length_words", "notes", "places", "chatter", "owning", "profile_words"),
)
_WHOLE_STEPS = (1, 2, 10, 13, 31, 61, 100, 300, 1000, 3000, 13000)
_DECIMAL_STEPS = (1, 7, 13, 100)


class Token(NamedTuple):
    """`text` is folded. `value` is that of a number, roughly, and otherwise 0."""

    text: str
    kind: str
    start: int
    end: int
    value: float = 0

    @property
    def is_number(self) -> bool:
        return self.kind[0] == "#" and len(self.kind) > 1


@cache
def _word_kinds() -> dict[str, str]:
    kinds = {word: kind for kind in reversed(_WORD_KINDS) for word in words(kind)}
    return kinds | dict.fromkeys(meanings("multiples"), "multiple") | unit_words()


def _number(text: str, start: int, end: int) -> Token:
    if text.isdigit():
        value = float(text[:15])
        return Token(text, f"#{bisect(_WHOLE_STEPS, value)}", start, end, value)
    if re.match(r"[1-9][0-9]?[.,][0-9]{3}(?![0-9])", text):
        return Token(text, "#thousands", start, end, float(re.sub("[.,]", "", text[:6])[:5]))
    value = float(".".join(re.split("[.,]", text[:15])[:2]))
    return Token(text, f"#decimal{bisect(_DECIMAL_STEPS, value)}", start, end, value)


def _word(text: str, start: int, end: int) -> Token:
    if value := meanings("numbers").get(text) or meanings("large_numbers").get(text):
        return Token(text, f"#word{bisect((2, 13, 100), value)}", start, end, value)
    if len(text) <= 2 and text not in unit_words():
        return Token(text, text, start, end)
    return Token(text, _word_kinds().get(text, "word"), start, end)


@lru_cache(maxsize=4096)
def tokenize(line: str) -> tuple[Token, ...]:
    """`line` must have had its fractions spelled."""
    text = folded(line)
    chat = CHAT.match(text)
    tokens = []
    for found in _TOKEN.finditer(text, chat.end() if chat else 0):
        if found.lastgroup == "number":
            tokens.append(_number(found[0], *found.span()))
        elif found.lastgroup == "word":
            tokens.append(_word(found[0], *found.span()))
        elif found.lastgroup:
            kind = "#fraction" if found.lastgroup == "fraction" else "date"
            tokens.append(Token(found[0], kind, *found.span(), 0.5))
        else:
            tokens.append(Token(found[0][:2], found[0][:2], *found.span()))
    return tuple(tokens)
