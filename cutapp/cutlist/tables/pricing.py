"""A row's weight and price. One that does not say per what may be a total, and is not read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from cutapp.cutlist.plain.fittings import if_it_suits
from cutapp.cutlist.tables.body import NOTHING, Row
from cutapp.cutlist.tables.columns import PER, PriceHeading, price_heading, table_unit
from cutapp.i18n import gettext as _
from cutapp.order.model import Fitting
from cutapp.order.prices import Rate, Weight, read_rate, read_weight
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value

_THREE_DECIMALS = re.compile(r"[0-9]([.,])[0-9]{3}(?![0-9.,])")


@contextmanager
def _remarked(row: Row) -> Iterator[None]:
    """A weight or price that cannot be read changes no cut, so its row stays."""
    try:
        yield
    except Refusal as refusal:
        row.note(_("A weight or price was not used. %(reason)s") % {"reason": refusal})


def _stated(row: Row, role: str) -> str:
    """Empty for a dash or a 0. A fourth decimal keeps three from being taken for thousands."""
    if NOTHING.fullmatch(row.text(role)):
        return ""
    if not isinstance(cell := row.values[role], str):
        return f"{float(cell):.6f}"
    mark = row.body.money_mark
    return _THREE_DECIMALS.sub(lambda found: found[0] + "0" * (found[1] == mark), plain_value(cell))


def _heading(row: Row, role: str) -> PriceHeading:
    heading = price_heading(row.body.title(role))
    if heading.role != role:
        raise Refusal(_("Its heading must say per what, like kg/m or Price/kg."))
    return heading


def weight(row: Row) -> Weight | None:
    if text := _stated(row, "weight"):
        with _remarked(row):
            if PER.search(text):
                return read_weight(text)
            _role, per, mass = _heading(row, "weight")
            return read_weight(f"{text.removesuffix(mass).strip()} {mass}/{per}")
    return None


def rate(row: Row) -> Rate | None:
    if text := _stated(row, "price"):
        with _remarked(row):
            found = read_rate(text)
            return found if found.per else found._replace(per=_heading(row, "price").per)
    return None


def priced(row: Row, fitting: Fitting) -> Fitting:
    found = if_it_suits(rate(row), fitting)
    if not found and (text := _stated(row, "price_each")):
        with _remarked(row):
            found = read_rate(text)
            if fitting.length and not found.per:  # it is counted in metres or feet
                found = found._replace(per=str(table_unit(row.text("unit"))))
    return replace(fitting, rate=if_it_suits(found, fitting))


def priced_as_typed(row: Row, fitting: Fitting, price: str) -> Fitting:
    with _remarked(row):
        return replace(fitting, rate=if_it_suits(read_rate(plain_value(price)), fitting))
    return fitting
