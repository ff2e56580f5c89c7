"""Brings the catalogues in cutapp/locale up to date with the code, and compiles them. It needs no
gettext tools.

Run it with .venv/bin/python scripts/translations.py, fill in any empty msgstr, and run it again.
The American catalogue is never edited: it is made from cutapp/locale/en_US/words.toml.
"""

import io
import re
import sys
import tomllib
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from itertools import zip_longest
from pathlib import Path

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

ROOT = Path(__file__).parents[1]
CATALOGUES = sorted((ROOT / "cutapp" / "locale").glob("pt*/LC_MESSAGES/django.po"))
AMERICAN_WORDS = ROOT / "cutapp" / "locale" / "en_US" / "words.toml"
AMERICAN = AMERICAN_WORDS.parent / "LC_MESSAGES" / "django.po"
MessageId = str | tuple[str, ...]


def messages_in_code() -> Iterator[MessageId]:
    sources = [path.read_text("utf-8") for path in sorted((ROOT / "cutapp").rglob("*.py"))]
    for path in sorted((ROOT / "templates").rglob("*.html")):
        # Django masks all but the calls to gettext. Without its indentation, that is close enough
        # to Python.
        sources += [
            line.strip()
            for line in templatize(path.read_text("utf-8")).splitlines()
            if "gettext" in line or "_(" in line
        ]
    for source in sources:
        for _line, message, *_ in extract(
            "python", io.BytesIO(source.encode()), DEFAULT_KEYWORDS | {"gettext_lazy": None}
        ):
            yield message[:2] if isinstance(message, tuple) else message


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return pofile.read_po(file)


def compiled(catalog: Catalog) -> bytes:
    mofile.write_mo(file := io.BytesIO(), catalog)
    return file.getvalue()


def untranslated(catalog: Catalog) -> list[MessageId]:
    def done(wanted: MessageId) -> bool:
        message = catalog.get(wanted)
        texts = message and (message.string if message.pluralizable else [message.string])
        return bool(message and texts and all(texts) and not message.fuzzy)

    return [wanted for wanted in dict.fromkeys(messages_in_code()) if not done(wanted)]


@cache
def _american_words() -> tuple[dict[str, str], re.Pattern[str]]:
    table = tomllib.loads(AMERICAN_WORDS.read_text("utf-8"))
    words = table["words"] | {phrase: phrase for phrase in table["kept"]}
    longest_first = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    # Placeholders and tags are matched only so that no word is found inside them.
    return words, re.compile(rf"%\(\w+\)|<[^<>]*>|\b(?:{longest_first})\b", re.IGNORECASE)


def in_american(text: str) -> str:
    words, pattern = _american_words()

    def swap(found: re.Match[str]) -> str:
        british = found[0]
        pairs = zip_longest(
            british.split(), words.get(british.lower(), british).split(), fillvalue=""
        )
        return " ".join(
            new[:1].upper() + new[1:] if old[:1].isupper() else new for old, new in pairs if new
        )

    return pattern.sub(swap, text)


def american_catalogue() -> Catalog:
    """Only the messages that differ. Its date is fixed, so that it changes only when they do."""
    date = datetime(2026, 1, 1, tzinfo=UTC)
    catalog = Catalog(
        "en_US",
        header_comment="# Made by scripts/translations.py from ../words.toml. Do not edit.",
        project="Cutapp",
        creation_date=date,
        revision_date=date,
        fuzzy=False,
    )
    for message in dict.fromkeys(messages_in_code()):
        text = (
            in_american(message) if isinstance(message, str) else tuple(map(in_american, message))
        )
        if text != message:
            catalog.add(message, text)
    return catalog


def write(path: Path, catalog: Catalog) -> None:
    with path.open("wb") as file:
        pofile.write_po(file, catalog, width=120, sort_output=True, ignore_obsolete=True)
    path.with_suffix(".mo").write_bytes(compiled(read(path)))


def main() -> int:
    write(AMERICAN, american_catalogue())
    missing = 0
    for path in CATALOGUES:
        catalog = read(path)
        template = Catalog(creation_date=catalog.creation_date)
        for message in messages_in_code():
            template.add(message)
        catalog.update(template, no_fuzzy_matching=True)
        write(path, catalog)
        missing += (count := len(untranslated(catalog)))
        print(f"{path.relative_to(ROOT)}: {count} to translate")
    return int(missing > 0)


if __name__ == "__main__":
    sys.exit(main())
