"""The stock and the weight that a table gives one material, as list text."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.stocks import bar_is_guessed, without_price
from cutapp.cutlist.tables.reading import Entry, Reading
from cutapp.i18n import gettext as _
from cutapp.order.model import Defaults, KnownProfile
from cutapp.order.prices import Rate, Weight
from cutapp.order.problems import Refusal

Measure = TypeVar("Measure", Rate, Weight)


def supply_of(
    entries: Sequence[Entry], reading: Reading, stock: str, defaults: Defaults, unit: str
) -> tuple[list[str], Weight | None]:
    """No sizes mean the usual stock. A weight or price that a list would refuse is left out."""
    stated = dict.fromkeys(entry.texts.get("stock", "") for entry in entries)
    sizes = list(filter(None, stated)) or list(filter(None, [stock]))
    rows = [entry.row for entry in entries]
    width = entries[0].piece.width
    weight = _agreed({entry.weight for entry in entries if entry.weight}, reading, rows)
    if weight and not weight.suits(sheets=bool(width)):
        reading.note(_("A bar's weight is per m or ft, and a sheet's per m2 or ft2."), *rows)
        weight = None
    rate = _agreed({entry.rate for entry in entries if entry.rate}, reading, rows)
    if not rate:
        return sizes, weight
    known = _known(entries[0], defaults)
    saved_weight = known.rules.get("weight") if known else None
    try:
        rate.price(entries[0].piece.length, width, weight or saved_weight)
    except Refusal as refusal:
        reading.note(_("The price was not used. %(reason)s") % {"reason": refusal}, *rows)
        return sizes, weight
    # A list gives a price only beside a size.
    usual = known.stocks if known and known.stocks else [defaults.stock(unit)]
    if not sizes and usual[0].guessed:
        reading.note(bar_is_guessed(usual[0], unit), *rows)
    sizes = sizes or [writer.stock_text(replace(s, price=None, rate=None), unit) for s in usual]
    return [size if without_price(size)[1] else f"{size} @ {rate}" for size in sizes], weight


def _agreed(measures: set[Measure], reading: Reading, rows: list[int]) -> Measure | None:
    if len(measures) > 1:
        message = _("One material has several weights or prices here, so none of them was used.")
        reading.note(message, *rows)
        return None
    return next(iter(measures), None)


def _known(entry: Entry, defaults: Defaults) -> KnownProfile | None:
    with suppress(Refusal):  # the list's reader will ask for the colour
        return defaults.catalogue.profile(entry.texts["profile"], entry.texts.get("color", ""))
    return None
