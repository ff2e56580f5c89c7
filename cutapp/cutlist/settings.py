"""The `Name: value` lines of a list: their names in both languages, and their values."""

import difflib
from collections.abc import Callable
from typing import Any

from cutapp.cutlist.numbers import read_count, read_length, read_unit
from cutapp.cutlist.problems import Refusal, excerpt
from cutapp.cutlist.text import fold, plain_value
from cutapp.i18n import gettext as _

NAMES = {
    "ref": ("Ref", "Profile", "Perfil"),
    "stock": ("Stock", "Bar", "Barra", "Estoque"),
    "offcut": ("Offcut", "Offcuts", "Sobra", "Sobras", "Retalho", "Retalhos"),
    "unit": ("Unit", "Units", "Unidade", "Unidades"),
    "kerf": ("Kerf", "Blade", "Blade width", "Serra", "Espessura da serra", "Lâmina"),
    "waste": ("Waste", "Desperdício", "Sobra mínima"),
    "costly": ("Costly", "Costly scrap", "Desperdício caro"),
    "trim": ("Trim", "Refilo", "Aparo"),
    "sets": ("Sets", "Conjuntos"),
    "max_sizes": ("Max sizes", "Máx. medidas", "Máximo de medidas"),
    "surplus": ("Surplus", "Excedente"),
}
_KEYS = {fold(name): key for key, names in NAMES.items() for name in names}


def key_of(name: str) -> str | None:
    return _KEYS.get(fold(name))


def unknown(name: str) -> str:
    """The message for a name that is no setting."""
    spellings = {fold(spelling): spelling for names in NAMES.values() for spelling in names}
    if near := difflib.get_close_matches(fold(name[:40]), spellings, cutoff=0.7):
        near.sort(key=lambda spelling: abs(len(spelling) - len(name)))
        return _("“%(name)s” is not a setting. Did you mean “%(near)s”?") % {
            "name": excerpt(name),
            "near": spellings[near[0]],
        }
    return _(
        "“%(name)s” is not a setting. Use Ref, Unit, Kerf, Waste or Trim, or start the line with # to make it a note."
    ) % {"name": excerpt(name)}


def _read_trim(text: str, unit: str) -> tuple[int, int]:
    if unit == "in" or text.endswith(('"', "in")):
        # Here a slash may belong to a fraction: 1/2 is half an inch, and 1/2/0 is that at the start only.
        try:
            return (both := read_length(text, unit, small=True)), both
        except Refusal:
            pass
    readings = set()
    for at in (i for i, sign in enumerate(text[:80]) if sign == "/"):
        try:
            readings.add((read_length(text[:at], unit, small=True), read_length(text[at + 1 :], unit, small=True)))
        except Refusal:
            continue
    if len(readings) == 1:
        return readings.pop()
    if "/" in text:
        raise Refusal(
            _("“%(text)s” is not a clear trim. Write one length for both ends, or start/end, like 10mm/0.")
            % {"text": excerpt(text)}
        )
    return (both := read_length(text, unit, small=True)), both


def _read_switch(text: str, unit: str) -> bool:
    word = fold(text)
    if word not in ("yes", "y", "true", "sim", "s", "no", "n", "false", "nao"):
        raise Refusal(_("“%(text)s” is not an answer here. Write yes or no.") % {"text": excerpt(text)})
    return word in ("yes", "y", "true", "sim", "s")


_READERS: dict[str, Callable[[str, str], Any]] = {
    "unit": lambda text, unit: read_unit(text),
    "kerf": lambda text, unit: read_length(text, unit, small=True),
    "waste": read_length,
    "costly": read_length,
    "trim": _read_trim,
    "sets": lambda text, unit: read_count(text),
    "max_sizes": lambda text, unit: read_count(text),
    "surplus": _read_switch,
}


def read_setting(key: str, text: str, unit: str) -> Any:
    if not text:
        raise Refusal(_("This setting has no value. Write one after the colon, or remove the line."))
    return _READERS[key](plain_value(text), unit)
