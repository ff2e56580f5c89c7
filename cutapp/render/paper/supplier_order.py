"""An order to one supplier: as paper, as a spreadsheet's rows, and as a message."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.utils.formats import date_format

from cutapp.i18n import gettext as _
from cutapp.order.fingerprint import fingerprint
from cutapp.render import exports
from cutapp.render.paper.purchase import Listing, Purchase, ShownLine, mass_for, summed
from cutapp.render.spreadsheet import Row


class Disclosed(NamedTuple):
    """What the supplier may see of the shop's own business."""

    prices: bool = False
    names: bool = False


def as_ordered(lines: Iterable[Purchase], disclosed: Disclosed) -> list[Purchase]:
    """What is not disclosed is taken out here, so that no output can show it."""
    if not disclosed.prices:
        lines = (replace(line, price=None, rate=None) for line in lines)
    if not disclosed.names:
        lines = (replace(line, plans=(), labels=()) for line in lines)
    return [line.rounded_up() for line in summed(lines)]


@dataclass
class SupplierOrder(Listing):
    """`supplier` is empty for the order of all that names none."""

    template = "paper/supplier_order.html"

    name: str = field(init=False)
    supplier: str
    reference: str
    # The shop's name, and each line of its contact.
    sender: list[str]

    def __post_init__(self) -> None:
        self.name = f"{self.title()} {self.supplier}".strip()

    def fingerprint(self) -> str:
        """Of what is ordered, and how much."""
        return fingerprint(repr([(line.item, line.amount) for line in self.lines]))

    def has_codes(self) -> bool:
        return any(line.supplier_code for line in self.lines)

    def title(self) -> str:
        return _("Order %(reference)s") % {"reference": self.reference}

    def day(self) -> str:
        return date_format(self.date, "j M Y")

    def addressee(self) -> str:
        return _("To: %(supplier)s") % {"supplier": self.supplier} if self.supplier else ""

    def caution(self) -> str:
        if all(line.plain for line in self.lines):
            return ""
        return _("These quantities come from a list whose reading has not been checked.")

    def totals(self) -> list[str]:
        totals = []
        if weight := self.total_weight():
            totals.append(_("Weight of bars and sheets: %(weight)s") % {"weight": weight})
        if cost := self.total():
            totals.append(f"{_('Total')}: {cost}")
        return totals

    def message(self) -> str:
        paragraphs = [
            [self.title(), self.day(), self.addressee(), self.caution()],
            [_message_line(shown) for shown in self.shown()],
            self.totals(),
            self.sender,
        ]
        return "\n\n".join("\n".join(filter(None, lines)) for lines in paragraphs if lines)

    def rows(self) -> Iterator[Row]:
        head = [self.title(), self.day(), self.addressee(), *self.sender, self.caution()]
        yield from ([text] for text in head if text)
        yield []
        yield from self._table()
        yield []
        yield from ([text] for text in self.totals())

    def _table(self) -> Iterator[Row]:
        """A column that is empty throughout is left out."""
        mass = mass_for(self.lines)
        headings = [_("Supplier's code"), *exports.purchase_headings(mass)]
        rows = [[line.supplier_code, *exports.purchase_row(line, mass)] for line in self.lines]
        filled = [at for at in range(len(headings)) if any(row[at] for row in rows)]
        for row in (headings, *rows):
            yield [row[at] for at in filled]


def _message_line(shown: ShownLine) -> str:
    line = shown.line
    code = f" [{line.supplier_code}]" if line.supplier_code else ""
    parts = [
        f"{line.quantity()} × {line.material()}{code}",
        line.size(),
        shown.weight,
        shown.cost,
        ", ".join(line.plans + line.labels),
    ]
    return " – ".join(filter(None, parts))
