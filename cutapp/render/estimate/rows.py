"""The estimate as the rows of a spreadsheet. A figure that is not known is never a zero."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.order.lengths import FOOT, METRE
from cutapp.order.model import Fitting
from cutapp.render import words
from cutapp.render.estimate.costing import Sum
from cutapp.render.estimate.report import Estimate, Item, Share
from cutapp.render.estimate.rounding import to_cents
from cutapp.render.spreadsheet import Row

Cells = dict[str, str | int | Fraction]
PLACES = 3


def estimate_rows(estimate: Estimate, warnings: Sequence[str] = ()) -> list[Row]:
    headings = _headings(estimate)
    rows: list[Row] = [list(headings.values())]
    rows += ([cells.get(key, "") for key in headings] for cells in _figures(estimate))
    remarks = [*warnings, estimate.method(), *estimate.notes()]
    return [*rows, [], *([remark] for remark in remarks)]


def _headings(estimate: Estimate) -> dict[str, str]:
    headings = {"table": _("Material estimate")}
    if estimate.bearers.is_joint:
        headings["job"] = _("Job")
    headings |= {"name": _("Name"), "count": _("Quantity")}
    headings |= {"amount": _("Length or area"), "unit": _("Unit")}
    if estimate.weighed:
        headings["weight"] = f"{_('Weight')} ({words.weight_unit(estimate.unit)})"
    if estimate.priced:
        headings["cost"] = f"{_('Cost')} ({estimate.currency})" if estimate.currency else _("Cost")
        if estimate.markup:
            headings["quote"] = estimate.quote_name()
        headings["note"] = _("Notes")
    return headings


def _figures(estimate: Estimate) -> Iterator[Cells]:
    bought, used = estimate.tables
    for table in (bought, used):
        for item in table.items:
            yield {"table": table.title} | _item(estimate, item)
        total: Cells = {"table": table.title, "name": _("Total")}
        total |= _weight(estimate, table.total.kilograms) | _cost(table.total.cost)
        if table is used:
            total["quote"] = _money(estimate.quote)
        yield total
    for share in estimate.shares:
        if not share.parts:
            yield _share(share)
            continue
        yield from (_share(part) | {"job": share.name} for part in share.parts)
        yield _share(share) | {"table": _("Job's share"), "job": share.name, "name": _("Total")}


def _item(estimate: Estimate, item: Item) -> Cells:
    quantity = item.quantity
    cells: Cells = {"name": item.name, "count": quantity.count}
    if quantity.amount:
        side, unit = (FOOT, "ft") if estimate.unit == "in" else (METRE, "m")
        if item.line.is_area:
            side, unit = side**2, f"{unit}²"
        cells |= {"amount": round(Fraction(quantity.amount, side), PLACES), "unit": unit}
    if not isinstance(item.line.subject, Fitting):
        cells |= _weight(estimate, quantity.kilograms)
    return cells | _cost(quantity.cost)


def _share(share: Share) -> Cells:
    cells: Cells = {"table": _("Share"), "name": share.name, "quote": _money(share.quote)}
    return cells | _cost(share.cost)


def _weight(estimate: Estimate, kilograms: Sum) -> Cells:
    if kilograms.short and not kilograms.known:
        return {}
    return {"weight": round(words.in_weight_unit(kilograms.known, estimate.unit), PLACES)}


def _money(cost: Sum) -> str | Fraction:
    return "" if cost.short and not cost.known else to_cents(cost.known)


def _cost(cost: Sum) -> Cells:
    return {"cost": _money(cost), "note": _("A price is missing.") if cost.short else ""}
