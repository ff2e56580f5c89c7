"""An order as a caller gives it: the list's text and its options, none of them read yet."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

from cutapp.cutlist.plain.stated import WIDE_BLADE, wide_blade
from cutapp.cutlist.plain.stocks import read_ref_stock
from cutapp.cutlist.plain.values import SMALL_LENGTH, read_blade
from cutapp.cutlist.reader import order_unit, read
from cutapp.cutlist.tables import convert
from cutapp.cutlist.tables.files import Table
from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal
from cutapp.order.model import DEFAULT_UNIT, Defaults, Order, UnitGiven
from cutapp.order.numbers import read_length, read_number, read_unit, unit_named
from cutapp.order.problems import Doubt, InputError, Problem, Refusal, Report, is_plain, unchecked
from cutapp.order.text import plain_value
from cutapp.solver.options import Options

Value = str | float | None


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return plain_value(value)
    # Four decimals or more, so that a number is never taken for one with a thousands mark.
    return decimal(Fraction(str(value)), 9, pad=True) if abs(value) < 1e11 else "?"


@dataclass(frozen=True)
class PlanRequest:
    """A length with no suffix is in `unit`, or if that is not given, in the job's unit."""

    text: str
    goal: str = "bars"
    unit: str | None = None
    kerf: Value = None
    waste: Value = None
    bar: Value = None
    setup_cost: str | float = 0
    seed: int = 0
    time_limit: float | None = None
    # The page's unit is a control that may have been overlooked, and its blade field has a unit of
    # its own.
    from_page: bool = False
    # The text was written from a reading that nobody has checked, however plain it is itself.
    unchecked: bool = False
    # For a text that was written from a table: the row of each line, and what was said of it.
    rows: tuple[int, ...] = ()
    remarks: tuple[Problem, ...] = ()

    def from_tables(
        self, tables: Sequence[Table], mark: str = "", sheet: str | None = None
    ) -> Self:
        """With nobody to ask. Raises InputError where it would have to guess."""
        reading = convert.read_alone(tables, unit_named(self.unit or ""), mark, sheet)
        defaults = PlanRequest("", unit=self.unit or reading.unit, bar=self.bar).defaults()
        of_sheets = bool(defaults.bar and defaults.bar.width)
        text, rows = convert.list_text(reading, "", lambda *_material: of_sheets, defaults)
        exported = not tables[0].joined and all(
            "settings" in each.texts for each in reading.entries
        )
        remarks = tuple(reading.problems())
        return replace(self, text=text, unchecked=not exported, rows=tuple(rows), remarks=remarks)

    def with_pasted_cells(self) -> Self:
        """As it is, unless the text is a table that can be read as one."""
        with suppress(InputError):
            if tables := convert.pasted(self.text):
                return self.from_tables(tables)
        return self

    def _placed(self, problems: Iterable[Problem]) -> list[Problem]:
        return [convert.by_row(each, self.rows) if self.rows else each for each in problems]

    def defaults(self, base: Defaults | None = None) -> Defaults:
        """What the list is read with. An option that cannot be read is left out."""
        return self._defaults(base, Report())

    def _defaults(self, base: Defaults | None, report: Report) -> Defaults:
        defaults = base or Defaults()
        if self.unit is not None:
            with report.at(0):
                given_by = UnitGiven.BY_CONTROL if self.from_page else UnitGiven.BY_FLAG
                defaults = replace(defaults, unit=read_unit(self.unit), unit_given=given_by)
        read_kerf = read_blade if self.from_page else SMALL_LENGTH.read
        readers: dict[str, tuple[str, Value, Callable[[str, str], Any]]] = {
            "kerf": (_("Blade width"), self.kerf, read_kerf),
            "waste": (_("Shortest offcut worth keeping"), self.waste, read_length),
            "bar": (_("Bar length"), self.bar, read_ref_stock),
        }
        given = {key: entry for key, entry in readers.items() if entry[1] is not None}
        unit = order_unit(self.text, DEFAULT_UNIT) if given and self.unit is None else defaults.unit
        for key, (name, value, reader) in given.items():
            try:
                defaults = replace(defaults, **{key: reader(_text(value or "0"), unit)})
            except Refusal as refusal:
                report.refuse(0, f"{name}: {refusal}")
        return defaults

    def read(self, base: Defaults | None = None) -> tuple[Order, Options]:
        """Raises InputError with all that is wrong, in the options and in the list."""
        report = Report()
        setup_cost = Fraction(0)
        defaults = self._defaults(base, report)
        try:
            setup_cost = read_number(_text(self.setup_cost))
        except Refusal:
            report.refuse(0, _("The setup cost must be a number of bars, like 0.5."))
        try:
            options = Options(self.goal, setup_cost, self.seed, self.time_limit)
            order = read(self.text, defaults)
        except InputError as error:
            raise InputError([*report.errors, *self._placed(error.problems)]) from None
        report.finish()
        order = replace(order, warnings=(*self.remarks, *self._placed(order.warnings)))
        if defaults.kerf > WIDE_BLADE and any(
            group.rules.kerf == defaults.kerf for group in order.groups
        ):
            order = replace(
                order, warnings=(Doubt(0, wide_blade(defaults.kerf, order.unit)), *order.warnings)
            )
        if self.unchecked and is_plain(order.warnings):
            order = replace(order, warnings=(unchecked(), *order.warnings))
        return order, options
