"""The `Name: value` lines of a list. A new setting is a row of SETTINGS and a field of Rules."""

import difflib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cutapp.cutlist.plain import values
from cutapp.i18n import gettext as _
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import fold, plain_value


@dataclass(frozen=True)
class Setting:
    # What it is written as, in the user's language.
    title: Callable[[], str]
    # What it may be typed as, in any language.
    names: tuple[str, ...]
    # None for the lines that name a profile or stock, which have readers of their own.
    kind: values.ValueKind | None = None
    # Of the values of jobs that share bars, the one that suits them all, if there always is one.
    strictest: Callable[[Sequence[Any]], Any] | None = None
    for_sheets: bool = False


def _widest_trim(trims: Sequence[tuple[int, int]]) -> tuple[int, int]:
    return max(start for start, _end in trims), max(end for _start, end in trims)


def _lowest_limit(limits: Sequence[int | None]) -> int | None:
    return min(filter(None, limits), default=None)


SETTINGS = {
    "ref": Setting(lambda: "Ref", ("Ref", "Profile", "Perfil")),
    "stock": Setting(
        lambda: _("Stock"), ("Stock", "Bar", "Stick", "Sheet", "Barra", "Chapa", "Estoque")
    ),
    "offcut": Setting(
        lambda: _("Offcut"),
        ("Offcut", "Offcuts", "Drop", "Drops", "Sobra", "Sobras", "Retalho", "Retalhos"),
    ),
    "buy": Setting(lambda: _("Buy"), ("Buy", "Comprar")),
    "unit": Setting(lambda: _("Unit"), ("Unit", "Units", "Unidade", "Unidades"), values.UNIT),
    "sets": Setting(lambda: _("Sets"), ("Sets", "Conjuntos"), values.COUNT),
    "kerf": Setting(
        lambda: _("Kerf"),
        (
            *("Kerf", "Blade", "Blade width"),
            *("Serra", "Espessura da serra", "Lâmina", "Disco", "Espessura do disco"),
        ),
        values.SMALL_LENGTH,
        strictest=max,
    ),
    "waste": Setting(
        # With its colon, it is translated apart from the figure of the same name.
        lambda: _("Waste:").removesuffix(":"),
        ("Waste", "Desperdício", "Sobra mínima"),
        values.LENGTH,
    ),
    "costly": Setting(
        lambda: _("Costly scrap"),
        ("Costly", "Costly scrap", "Desperdício caro", "Sucata cara", "Sucata grande"),
        values.LENGTH,
    ),
    "trim": Setting(
        lambda: _("Trim"),
        ("Trim", "Desponte", "Refilo", "Aparo"),
        values.TRIM,
        strictest=_widest_trim,
    ),
    "max_sizes": Setting(
        lambda: _("Max sizes"),
        ("Max sizes", "Máx. medidas", "Máximo de medidas"),
        values.COUNT,
        strictest=_lowest_limit,
    ),
    "surplus": Setting(
        lambda: _("Surplus"), ("Surplus", "Excedente"), values.SWITCH, strictest=all
    ),
    "nest": Setting(lambda: _("Nest"), ("Nest", "Encaixe"), values.SMALL_LENGTH, strictest=min),
    "grip": Setting(lambda: _("Grip"), ("Grip", "Pinça"), values.SMALL_LENGTH, strictest=max),
    "bundle": Setting(
        lambda: _("Bundle"), ("Bundle", "Feixe"), values.COUNT, strictest=_lowest_limit
    ),
    "weight": Setting(lambda: _("Weight"), ("Weight", "Peso"), values.WEIGHT),
    "rotate": Setting(
        lambda: _("Rotate"),
        ("Rotate", "Rodar", "Girar"),
        values.SWITCH,
        strictest=all,
        for_sheets=True,
    ),
    "pattern": Setting(
        lambda: _("Pattern"), ("Pattern", "Padrão"), values.PATTERN, for_sheets=True
    ),
    "recut": Setting(
        lambda: _("Recut"), ("Recut", "Recorte"), values.SWITCH, strictest=all, for_sheets=True
    ),
    "surcharge": Setting(
        lambda: _("Surcharge"), ("Surcharge", "Sobretaxa"), values.SHARE, for_sheets=True
    ),
    "cut_cost": Setting(
        lambda: _("Cut cost"), ("Cut cost", "Custo do corte"), values.CUT_COSTS, for_sheets=True
    ),
}
_KEYS = {fold(name): key for key, setting in SETTINGS.items() for name in setting.names}
# One letter from a piece's name, as in Height, West or Piso. Only jumbled letters are a slip.
_LIKE_OTHER_WORDS = {"nest", "grip", "weight", "buy"}
# The same for single names, which are near Prop and Thick.
_NAMES_LIKE_OTHER_WORDS = {"drop", "drops", "stick"}


def key_of(name: str) -> str | None:
    return _KEYS.get(fold(name))


def is_mistyped(name: str) -> bool:
    """Whether `name` is so near a setting's that it cannot be a piece's."""
    typed = fold(name[:40])
    return any(
        (_KEYS[near] not in _LIKE_OTHER_WORDS and near not in _NAMES_LIKE_OTHER_WORDS)
        or set(near) == set(typed)
        for near in difflib.get_close_matches(typed, _KEYS, cutoff=0.74)
    )


def unknown(name: str) -> str:
    """The message for a name that is no setting."""
    spellings = {fold(each): each for setting in SETTINGS.values() for each in setting.names}
    if near := difflib.get_close_matches(fold(name[:40]), spellings, cutoff=0.7):
        nearest = min(near, key=lambda spelling: abs(len(spelling) - len(name)))
        message = _("“%(name)s” is not a setting. Did you mean “%(near)s”?")
        return message % {"name": excerpt(name), "near": spellings[nearest]}
    return _(
        "“%(name)s” is not a setting. Use Ref, Unit, Kerf, Waste or Trim, or start the line "
        "with # to make it a note."
    ) % {"name": excerpt(name)}


def _kind_of(key: str) -> values.ValueKind:
    kind = SETTINGS[key].kind
    assert kind, f"{key} has a reader of its own"
    return kind


def read_setting(key: str, text: str, unit: str) -> Any:
    if not text:
        raise Refusal(
            _("This setting has no value. Write one after the colon, or remove the line.")
        )
    return _kind_of(key).read(plain_value(text), unit)


def write_setting(key: str, value: Any, unit: str) -> str:
    return _kind_of(key).write(value, unit)


def is_readable(key: str, text: str) -> bool:
    """In some unit."""
    for unit in ("mm", "in"):
        with suppress(Refusal):
            read_setting(key, text, unit)
            return True
    return False
