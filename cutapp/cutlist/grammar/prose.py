"""Lines of words: settings with no colon, notes about the job, and what may be a heading."""

import re
from enum import Enum, auto

from cutapp.cutlist.grammar.phrases import GLUE, REACH, Tokens, is_index, phrases
from cutapp.cutlist.grammar.tokens import Kind, tokenize
from cutapp.order.numbers import unit_named
from cutapp.order.text import folded
from cutapp.order.vocabulary import words


class Prose(Enum):
    NOTE = auto()  # cannot be a profile: a greeting, the customer, a room
    TITLE = auto()  # may be a profile
    CODE = auto()  # is likely a profile: N12001


def stated_unit(line: str) -> str | None:
    """The unit of a line such as `all sizes in mm`."""
    said = re.findall(r"\w+", folded(line))
    units = [
        unit for word in said if word not in words("unit_notes") and (unit := unit_named(word))
    ]
    others = [word for word in said if word not in words("unit_notes") and not unit_named(word)]
    return units[0] if len(units) == 1 and not others else None


def unit_in_passing(line: str) -> str | None:
    """The unit that a title or a note mentions: `Smith job (mm)`, `segue a lista em cm`."""
    said = re.search(r"(?:\b(?:in|em) |[(\[])([a-z]{2,12})\b", folded(line))
    return unit_named(said[1]) if said and said[1] != "in" else None


def _only(tokens: Tokens, kind: str) -> bool:
    """Whether a word of that kind is said, and nothing else but numbers and small words."""
    named = [token.text for token in tokens if token.kind is Kind.WORD or token.text in words(kind)]
    return any(word in words(kind) for word in named) and set(named) <= words(kind) | words(
        "fillers"
    ) | words("stock_fillers")


def stock_key(line: str) -> str | None:
    """`barras de 6m` is a Stock line, and `2 offcuts of 900` an Offcut line."""
    tokens = tokenize(line)[: 10 * REACH]
    numbers = [token for token in tokens if token.is_number]
    if not numbers or any(token.text == "*" for token in tokens[:2]):
        return None
    first_word = next(
        (at for at, token in enumerate(tokens) if token.text[0].isalpha() and token.text != "x"), 0
    )
    leads = sum(token.is_number for token in tokens[:first_word]) < 2
    if (
        len(tokens) == 2
        and first_word == 1
        and not numbers[0].unit
        and not tokens[1].text.endswith("s")
    ):
        return None  # may be a piece with a label
    if _only(tokens, "offcuts") and leads:
        return "offcut"
    # 4 bars of 120 are pieces for railings, and `length 120` is a piece too.
    alone = len(numbers) == 1 and not any(token.text == "length" for token in tokens[:1])
    long = numbers[0].unit in ("m", "ft") or numbers[0].value >= 144
    if _only(tokens, "bars") and ((alone and long) or tokens[0].text == "stock"):
        return "stock"
    return "stock" if _only(tokens, "sheets") and len(numbers) == 2 and first_word == 0 else None


def prose(line: str) -> Prose | None:
    """None if the line may hold pieces."""
    tokens = tokenize(line)
    if not any(character.isalnum() for character in line):
        return Prose.NOTE
    found = phrases(line, False, False)
    paired = any(len(phrase.numbers) > 1 for phrase in found)
    if tokens and tokens[0].text in words("notes") and not paired:
        return Prose.NOTE
    for at, token in enumerate(tokens):
        spoken = token.kind is Kind.COUNT and token.whole == 1
        if token.kind in (Kind.ANGLES, Kind.ANGLE) or paired:
            return None
        if (
            token.is_number
            and not spoken
            and not (is_index(tokens, at) and (token.value < 30 or "ral" in line.lower()))
        ):
            return None
    said = [token.text for token in tokens if token.kind not in GLUE]
    if any(word in words("sets") or re.match("[0-9]+[a-z]*[0-9]", word) for word in said):
        return None
    if any(word in words("chatter") | words("places") for word in said):
        return Prose.NOTE
    return (
        Prose.CODE
        if any(re.fullmatch(r"[a-z]+-?[0-9]{2}[\w-]*", word) for word in said)
        else Prose.TITLE
    )
