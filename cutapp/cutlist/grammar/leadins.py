"""What a chat or a word processor puts before a line: the time and sender, a bullet, or a
number.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cutapp.order.text import plain_signs, spell_fractions, without_comment

_DATE = r"[0-9]{1,4}[/.-][0-9]{1,2}(?:[/.-][0-9]{2,4})?"
_TIME = r"[0-9]{1,2}[:.h][0-9]{2}(?::[0-9]{2})?(?: ?[ap]\.? ?m\.?| da \w+)?"
_WHEN = rf"(?:{_DATE},? (?:[àa]s |at )?{_TIME}|{_TIME},? {_DATE})"
_SENDER = r"(?:[^:]{1,60}:(?: |$))"
_CHAT = re.compile(rf"\[(?:{_WHEN}|{_TIME})\] ?{_SENDER}?|{_WHEN} - {_SENDER}?", re.IGNORECASE)
_BULLET = re.compile(r"(?:[•·▪●◦‣○■□☐☑✓✔➤→>]+\ufe0f? ?|(?:[-*+o]|->|\[[ x]?\]|[a-z]\)) )+")
_EMPHASIS = re.compile(r"([*_])([^*_].*)\1")
_NUMBERING = re.compile(r"([0-9]{1,4})(?:\.?\) ?|\. |\.- ?|[ºª°] (?:- )?)")
_LEADING_NUMBER = re.compile(r"\(?([0-9]{1,4})[ )-]")


class Said(NamedTuple):
    """A line without its lead-in or comment. `numbered` says that its first number may only count
    the lines.
    """

    number: int
    text: str
    typed: str
    numbered: bool = False


def _past_chat_and_bullet(line: str, dashes: bool) -> str:
    if chat := _CHAT.match(plain_signs(line)):
        line = line[chat.end() :]
    if bullet := _BULLET.match(plain_signs(line)):
        line = line[bullet.end() :]
    elif dashes and plain_signs(line).startswith("-"):
        line = line[1:]
    emphasis = _EMPHASIS.fullmatch(line)
    return emphasis[2] if emphasis else line


def without_leadins(lines: Iterable[tuple[int, str]]) -> Iterator[Said]:
    lines = list(lines)
    # One dash with no space after it may be a minus sign. Several are bullets.
    dashes = sum(typed[0] in "-–—" for _number, typed in lines) > 1
    last = 0
    for number, typed in lines:
        typed = typed if typed.isascii() and "''" not in typed else spell_fractions(typed)
        text = without_comment(_past_chat_and_bullet(without_comment(typed), dashes))
        numbering = _NUMBERING.match(text) or _LEADING_NUMBER.match(text)
        in_order = bool(numbering) and int(numbering[1] if numbering else 0) in (1, last + 1)
        if numbering and (in_order or "." in numbering[0]):
            last = int(numbering[1])
            if numbering.re is _NUMBERING:
                text = text[numbering.end() :]
                in_order = False
        yield Said(number, text.strip(), typed, in_order)
