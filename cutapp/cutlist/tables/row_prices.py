"""Reads the weight and the price in a row."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from cutapp.cutlist.plain.fittings import if_it_suits
from cutapp.cutlist.tables import cells, pricing
from cutapp.cutlist.tables.body import NO_LENGTH, Body, Values
from cutapp.cutlist.tables.columns import Cell, table_unit
from cutapp.cutlist.tables.reading import Reading
from cutapp.i18n import gettext as _
from cutapp.order.model import Fitting
from cutapp.order.prices import Rate, Weight
from cutapp.order.problems import Refusal


def _stated(values: Values, role: str) -> Cell:
    """Empty for a dash or a 0, which stand for no weight or price."""
    cell = values.get(role, "")
    return "" if NO_LENGTH.fullmatch(cells.as_text(cell)) else cell


class PriceReader:
    def __init__(self, body: Body, reading: Reading) -> None:
        self.body = body
        self.reading = reading

    @contextmanager
    def remarked(self, number: int) -> Iterator[None]:
        """A weight or price that cannot be read changes no cut, so its row stays."""
        try:
            yield
        except Refusal as refusal:
            message = _("A weight or price was not used. %(reason)s") % {"reason": refusal}
            self.reading.note(message, number)

    def _heading(self, role: str) -> pricing.Heading:
        at = self.body.columns[role][0]
        return pricing.read_heading(self.body.heading[at] if at < len(self.body.heading) else "")

    def weight(self, number: int, values: Values) -> Weight | None:
        if cell := _stated(values, "weight"):
            with self.remarked(number):
                return pricing.weight(cell, self._heading("weight"), self.body.money_mark)
        return None

    def rate(self, number: int, values: Values) -> Rate | None:
        if cell := _stated(values, "price"):
            with self.remarked(number):
                return pricing.price(cell, self._heading("price"), self.body.money_mark)
        return None

    def priced(self, number: int, fitting: Fitting, values: Values) -> Fitting:
        rate = if_it_suits(self.rate(number, values), fitting)
        if not rate and (cell := _stated(values, "price_each")):
            with self.remarked(number):
                rate = pricing.price_each(cell, self.body.money_mark)
                if fitting.length and not rate.per:  # it is counted in metres or feet
                    rate = rate._replace(per=str(table_unit(str(values["unit"]))))
        return replace(fitting, rate=if_it_suits(rate, fitting))
