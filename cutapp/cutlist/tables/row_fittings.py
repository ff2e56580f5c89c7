"""Reads the rows that are bought in, and not cut."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from cutapp.cutlist.plain.fittings import if_it_suits
from cutapp.cutlist.tables import bought, cells
from cutapp.cutlist.tables.body import NO_LENGTH, Body, Unreadable, Values, shown_row
from cutapp.cutlist.tables.columns import FEET, Cell, table_unit
from cutapp.cutlist.tables.reading import BoughtIn, Reading, Skipped
from cutapp.cutlist.tables.row_pieces import PieceReader
from cutapp.cutlist.tables.vocabulary import (
    is_bar_stock,
    is_shaped,
    mentions,
    names_a_section,
    says,
    starts_with,
)
from cutapp.i18n import gettext as _
from cutapp.order.lengths import MM, typed
from cutapp.order.model import Fitting
from cutapp.order.problems import Refusal
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

_LONGEST_HARDWARE = 300 * MM


def _stock_name(texts: Mapping[str, str]) -> str:
    return " ".join(filter(None, (texts["profile"], texts.get("section"))))


def _is_plate(stock: str, length: str) -> bool:
    """Among bars, a plate or a board has both its sides where the length should be."""
    return bool(
        re.search("[0-9] ?[x×] ?[0-9]", length) and set(fold(stock).split()) & words("sheets")
    )


class FittingReader:
    def __init__(self, body: Body, reading: Reading, pieces: PieceReader) -> None:
        self.body = body
        self.reading = reading
        self.pieces = pieces
        self.prices = pieces.prices
        # Rows with a name and a quantity but no length. The other rows tell whether they are bought
        # in.
        self.unmeasured: list[tuple[BoughtIn, Fitting, str]] = []

    def read_marked(self, number: int, values: Values, texts: dict[str, str]) -> None:
        """A row that says that it is bought in keeps its size."""
        item = BoughtIn(number, texts["profile"], self.pieces.count(values, texts), "")
        fitting = Fitting(item.name, item.quantity, label=texts.get("label", ""))
        if texts["length"]:
            piece = self.pieces.entry(number, values, texts).piece
            fitting = replace(fitting, length=piece.length, width=piece.width)
        with self.prices.remarked(number):
            fitting = replace(
                fitting, rate=if_it_suits(bought.marked_rate(texts["stock"]), fitting)
            )
        self._buy(item, fitting)

    def _buy(self, item: BoughtIn, fitting: Fitting) -> None:
        self.reading.bought_in.append(item)
        self.reading.fittings[item.row] = fitting

    def sets_aside(
        self, number: int, row: list[Cell], values: Values, texts: dict[str, str]
    ) -> bool:
        """Whether the row has no real length, and so is not cut."""
        length = texts["length"]
        stock = _stock_name(texts)
        name = stock or texts.get("label", "")
        unit = texts.get("unit", "")
        counted = says("counted", unit) or says("counted", length)
        missing = bool(NO_LENGTH.fullmatch(length)) or says("counted", length)
        alone = sum(cell != "" for cell in row) == 1
        is_note = not re.search("[0-9]", length) and (alone or table_unit(length.strip("()[]")))
        if not texts.get("quantity") and (missing or is_note):
            raise Refusal(_("It has no length."))
        hardware = starts_with("hardware", re.sub(r"^M[0-9]\S* ", "", name))
        foreign = self._is_foreign(texts) and not missing
        if _is_plate(stock, length) or (
            foreign and mentions("board", f"{name} {texts['material']}")
        ):
            name, missing = f"{name} {length}", True
        if (
            not missing
            and not (counted and self._is_a_count(length))
            and not self._is_hardware(stock, values)
        ):
            if foreign:
                raise Unreadable("length", _("It names no section, and is of another material."))
            return False
        if not name and number == self.body.rows[-1][0] and len(self.reading.entries) > 1:
            self._refuse_sum(values, texts)
        if not name:
            raise Unreadable("length", _("It has no length."))
        item = BoughtIn(number, name, self.pieces.count(values, texts), unit)
        is_sized = not missing and not (counted and self._is_a_count(length))
        size = self._hardware_size(values) if is_sized else ""
        fitting = self.prices.priced(
            number, bought.as_fitting(item, texts.get("label", ""), size), values
        )
        if counted or hardware:
            self._buy(item, fitting)
        else:
            self.unmeasured.append((item, fitting, stock))
        return True

    def _is_foreign(self, texts: Mapping[str, str]) -> bool:
        """Like a duct among tubes."""
        metal = fold(texts.get("material", ""))
        return (
            bool(metal and self._metals)
            and metal not in self._metals
            and not is_shaped(_stock_name(texts))
            and not re.fullmatch(r"\w{1,3} ?[0-9]+", texts["profile"])
        )

    @cached_property
    def _metals(self) -> set[str]:
        rows = (self.body.values(row) for _number, row in self.body.rows)
        shaped = (row for row in rows if names_a_section(str(row.get("profile", ""))))
        return {fold(str(row.get("material", ""))) for row in shaped if "width" not in row}

    def _refuse_sum(self, values: Values, texts: dict[str, str]) -> None:
        if self.pieces.count(values, texts) == sum(
            each.piece.count for each in self.reading.entries
        ):
            raise Refusal(_("It is a row of totals."))

    def _hardware_size(self, values: Values) -> str:
        unit = self.pieces.length_unit(values)
        length, _rounded = cells.length(values["length"], unit, self.body.mark)
        unit = "in" if unit in ("in", FEET) else "mm"
        size = typed(length, unit)
        return f"{size} {unit}" if size[-1].isdigit() else size

    def _is_a_count(self, length: str) -> bool:
        """Beside “pcs”, the 1 in a column of sizes is one piece."""
        found = re.fullmatch("([0-9]{1,2})(?:[.,]0+)?", length)
        unit = self.body.heading_unit("length")
        if not found or unit in ("m", FEET):
            return False
        return int(found[1]) == 1 or (self.body.units_by_row and not unit and int(found[1]) <= 12)

    def _is_hardware(self, stock: str, values: Values) -> bool:
        """A bolt has a length too."""
        if starts_with("hardware", stock) and not is_bar_stock(stock):
            with suppress(Refusal):
                return (
                    cells.length(values["length"], self.pieces.length_unit(values), self.body.mark)[
                        0
                    ]
                    <= _LONGEST_HARDWARE
                )
        return False

    def sort_unmeasured(self) -> None:
        cut = {_stock_name(entry.texts).casefold() for entry in self.reading.entries}
        for item, fitting, stock in self.unmeasured:
            if not stock or stock.casefold() in cut or is_bar_stock(stock):
                shown = shown_row(self.body.table.rows[item.row - 1])
                self.reading.skipped.append(
                    Skipped(item.row, _("It has no length."), shown, "length")
                )
            else:
                self._buy(item, fitting)
        self.reading.bought_in.sort()
        self.reading.skipped.sort()
