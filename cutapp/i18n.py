"""Translation for the code that must work without Django.

It reads the same catalogue as the pages.
"""

import ctypes
import gettext as stdlib
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LOCALE_FOLDER = Path(__file__).parent / "locale"
LANGUAGES = {"en": "English", "pt": "Português", "pt-br": "Português (Brasil)"}
# English with American words. It is no choice of its own: the browser's country decides.
AMERICAN = "en-us"

_language: ContextVar[str] = ContextVar("language", default="en")


@cache
def _catalogue(code: str) -> stdlib.NullTranslations:
    language, _, region = code.partition("-")
    name = f"{language}_{region.upper()}" if region else language
    if name == "en":  # which gettext would take for en_US
        return stdlib.NullTranslations()
    return stdlib.translation("django", LOCALE_FOLDER, [name], fallback=True)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def language() -> str:
    return _language.get()


def decimal_mark() -> str:
    return "," if _language.get().startswith("pt") else "."


def of_terminal() -> str:
    """The language that the environment asks for, or else Windows' own, or English."""
    named = (os.environ.get(key) for key in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    code = (next(filter(None, named), "") or _of_windows()).lower().replace("_", "-")
    return next((known for known in ("pt-br", "pt") if code.startswith(known)), "en")


def _of_windows() -> str:
    if sys.platform == "win32":
        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return ""


def gettext(message: str) -> str:
    return _catalogue(_language.get()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(_language.get()).ngettext(singular, plural, count)
