"""Answers a doubt by rewriting its line."""

import hashlib
import re

from cutapp.order.problems import Doubt, Mend

_LINE_END = re.compile(r"\r\n|\r|\n")
_TOKEN = re.compile(r"(?P<list>[0-9a-f]{16}) (?P<line>[0-9]{1,7}) (?P<text>.*)", re.DOTALL)


def fingerprint(text: str) -> str:
    """Stands for a list. It is blind to the kind of line end, which a browser changes."""
    lines = _LINE_END.sub("\n", text).rstrip("\n")
    return hashlib.sha256(lines.encode(errors="replace")).hexdigest()[:16]


def token(made_for: str, doubt: Doubt, answer: Mend) -> str:
    """One value for a button to carry: the list's fingerprint, the line, and its new text."""
    return f"{made_for} {doubt.line} {answer.text}"


def mend(text: str, tapped: str) -> str | None:
    """The list as the token `tapped` mends it, or None if that was made for another list."""
    found = _TOKEN.fullmatch(tapped)
    if not found or found["list"] != fingerprint(text):
        return None
    lines = _LINE_END.split(text)
    number = int(found["line"])
    if number > len(lines):
        return None
    if number:
        lines[number - 1] = found["text"]
    else:
        lines.insert(0, found["text"])
    return "\n".join(lines)
