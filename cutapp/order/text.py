"""From bytes to tidy lines: encodings, look-alike characters and comments."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.problems import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
_COMMENT = re.compile(r"^#|#(?= |$)")
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("“”„″", '"')
    | dict.fromkeys("‘’′´", "'")
    | dict.fromkeys("−–—‑", "-")
    | {"⁄": "/", "×": "x", "✕": "x", "∗": "*"}
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
)
_FRACTION_SIGN = re.compile(r"(?:([0-9])[ -]?)?([¼-¾⅓-⅞])")


def decode(data: bytes) -> tuple[str, list[Problem]]:
    """The text of a file, and a warning if its encoding had to be assumed."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if not marked and data[:400].count(0) * 4 > len(data[:400]):
        marked = "utf-16-le" if data[1:400:2].count(0) > data[0:400:2].count(0) else "utf-16-be"
    unreadable = InputError.saying(
        _("This file is not readable text. Save it as UTF-8 text and try again.")
    )
    warnings = []
    try:
        text = data.decode(marked or "utf-8-sig")
    except UnicodeDecodeError:
        if marked:
            raise unreadable from None
        # Only the bytes that are no UTF-8, so that one stray byte does not garble every accent.
        text = data.decode("utf-8-sig", errors="surrogateescape").translate(_STRAY_BYTES)
        message = _(
            "The file is not UTF-8, so it was read as Windows-1252. Check the accents in its names."
        )
        warnings.append(Problem(0, message))
    if "\x00" in text.rstrip("\x00"):
        raise unreadable
    return text, warnings


def tidy(text: str) -> str:
    """One line of visible text with single spaces."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def split_lines(text: str) -> list[str]:
    """Unlike str.splitlines, only at the line ends that a text box shows."""
    return re.split(r"\r\n|\r|\n", text)


def typed_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that are not blank."""
    if len(text.replace("\r\n", "\n").encode(errors="replace")) > limits.TEXT_BYTES:
        raise InputError.saying(
            _("The list is over the limit of 1 MB of text. Split it into smaller jobs.")
        )
    for number, raw in enumerate(split_lines(text), start=1):
        if line := tidy(raw):
            yield number, line


def without_comment(line: str) -> str:
    return _COMMENT.split(line, maxsplit=1)[0].rstrip() if "#" in line else line


def lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that say something, without their comments."""
    for number, typed in typed_lines(text):
        if line := without_comment(typed):
            yield number, line


def plain_signs(text: str) -> str:
    """`text` with ASCII signs in place of look-alikes, character for character."""
    return text.translate(_LOOK_ALIKES)


def spell_fractions(text: str) -> str:
    """10½ as 10 1/2, and two apostrophes after a number as an inch mark."""

    def spell(match: re.Match[str]) -> str:
        fraction = unicodedata.normalize("NFKC", match[2]).replace("⁄", "/")
        return f"{match[1]} {fraction}" if match[1] else fraction

    return re.sub(r"(?<=[0-9])['’′]{2}", '"', _FRACTION_SIGN.sub(spell, text))


def folded(text: str) -> str:
    """`text` in lower case, with plain signs and no accents, character for character."""
    if text.isascii():
        return text.lower()
    return "".join(map(_folded_character, plain_signs(text)))


@lru_cache(maxsize=1024)
def _folded_character(character: str) -> str:
    return unicodedata.normalize("NFD", character.lower())[0]


def plain_value(text: str) -> str:
    """A lone number or length, made ready for the readers of numbers."""
    return plain_signs(spell_fractions(tidy(text)))


def fold(text: str) -> str:
    """A keyword without its case, accents and punctuation."""
    return " ".join(re.findall("[a-z0-9]+", searchable(text)))


def searchable(text: str) -> str:
    """`text` without its case and accents."""
    return "".join(
        c
        for c in unicodedata.normalize("NFKD", tidy(text).casefold())
        if not unicodedata.combining(c)
    )
