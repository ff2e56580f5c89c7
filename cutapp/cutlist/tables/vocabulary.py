"""The patterns of vocabulary.toml."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path

from cutapp.order.text import fold

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_LONGEST = 200
# 40x40, 2" x 4", L50*5, Ø20, IPE200, and the rebars #4 and N12
_SECTION = re.compile(
    r"[0-9][\"”]? ?(?:mm)? ?[x×*] ?[0-9.]|[ø⌀] ?[0-9]"
    r"|^(?:#[0-9]{1,2}|[nrhty](?:08|1[026]|2[05]|32))$"
    r"|\b(?:ipe|ipn|hea|heb|upn|upe|unp|shs|rhs|chs|hss|pfc|fl|fb|pl|rd)[0-9]"
)


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(re.sub("<([a-z]+)>", lambda stem: f"(?:{_DATA['stems'][stem[1]]})", pattern))


HEADINGS = {role: [_compiled(rank) for rank in ranks] for role, ranks in _DATA["headings"].items()}
HINTS = {role: _compiled(pattern) for role, pattern in _DATA["hints"].items()}
WORDS = {kind: _compiled(pattern) for kind, pattern in _DATA["words"].items()}


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    return fold(text[:_LONGEST])


def says(kind: str, text: str) -> bool:
    """Whether the whole of `text` is a word of this kind."""
    return bool(WORDS[kind].fullmatch(plain(text)))


def starts_with(kind: str, text: str) -> bool:
    return bool(WORDS[kind].match(plain(text)))


def mentions(kind: str, text: str) -> bool:
    return bool(WORDS[kind].search(plain(text)))


def names_a_section(text: str) -> bool:
    text = text[:_LONGEST].lower()
    sized = re.search('[0-9]{2}|[0-9][/"]', text)
    return bool(_SECTION.search(text) or (sized and mentions("shape", text)))


def is_bar_stock(text: str) -> bool:
    return starts_with("shape", text) and names_a_section(text)


def is_shaped(text: str) -> bool:
    """Like Tube or Cantoneira, with or without a size, or like 40x40."""
    return starts_with("shape", text) or names_a_section(text)
