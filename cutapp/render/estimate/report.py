"""The estimate as tables and sentences, the same on screen, on paper and in a spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import area, decimal, total
from cutapp.order.model import Fitting, Group
from cutapp.render import words
from cutapp.render.estimate.costing import Costing, Line, Quantity, Sum, has_prices, has_weights
from cutapp.render.estimate.markup import marked_up
from cutapp.render.estimate.rounding import apportion, to_cents
from cutapp.render.estimate.sharing import Bearer, Bearers, shares
from cutapp.render.selection import Selection


class Item(NamedTuple):
    """A line as it is bought or as it is used up, with its cost in cents."""

    line: Line
    quantity: Quantity
    name: str
    detail: str
    weight: str
    cost: str


class Table(NamedTuple):
    title: str
    items: list[Item]
    total: Quantity
    weight: str
    cost: str


class Share(NamedTuple):
    """`cost` and `quote` are in cents. A job's share has `parts`."""

    name: str
    cost: Sum
    quote: Sum
    parts: Sequence["Share"] = ()


def _rounded(whole: Sum, parts: Sequence[Sum]) -> list[Sum]:
    cents = apportion(to_cents(whole.known), [part.known for part in parts])
    return [Sum(known, part.short) for known, part in zip(cents, parts, strict=True)]


def _name(line: Line) -> str:
    if isinstance(line.subject, Fitting):
        return line.subject.name
    return words.material_of(line.subject)


def _names(lines: Iterable[Line]) -> str:
    return ", ".join(dict.fromkeys(map(_name, lines)))


def _natural(name: str) -> list[str]:
    """Sorts “Door 2” before “Door 10”, and what has no name last."""
    runs = re.split(r"([0-9]+)", name.casefold())
    return ["0" if name else "1", *(run.zfill(12) if run.isdigit() else run for run in runs)]


def qualified(figure: Sum, text: str, nothing_known: str) -> str:
    if not figure.short:
        return text
    return _("at least %(amount)s") % {"amount": text} if figure.known else nothing_known


@dataclass
class Estimate:
    chosen: Selection
    currency: str = ""
    markup: Fraction = Fraction(0)
    bearers: Bearers = field(default_factory=Bearers)

    def __post_init__(self) -> None:
        self.costing = Costing(self.chosen)
        self.priced = has_prices(self.chosen)
        self.weighed = has_weights(self.chosen)
        units = {group.unit for group, _plan in self.chosen.plans}
        self.unit = units.pop() if len(units) == 1 else self.chosen.result.unit

    def money(self, cost: Sum) -> str:
        return qualified(cost, words.money(cost.known, self.currency), _("no price"))

    def weight(self, kilograms: Sum) -> str:
        return qualified(kilograms, words.weight(kilograms.known, self.unit), "–")

    @cached_property
    def tables(self) -> list[Table]:
        lines = self.costing.lines
        bought = [(line, line.bought, self._bought(line)) for line in lines]
        used = [(line, line.used, self._used(line)) for line in lines]
        return [
            self._table(_("To buy"), self.costing.bought, bought),
            self._table(_("Used up"), self.costing.used, used),
        ]

    def _table(
        self, title: str, whole: Quantity, entries: Sequence[tuple[Line, Quantity, str]]
    ) -> Table:
        costs = _rounded(whole.cost, [quantity.cost for _line, quantity, _detail in entries])
        items = []
        for (line, quantity, detail), cost in zip(entries, costs, strict=True):
            weight = self.weight(quantity.kilograms) if isinstance(line.subject, Group) else "–"
            in_cents = replace(quantity, cost=cost)
            items.append(Item(line, in_cents, _name(line), detail, weight, self.money(cost)))
        return Table(title, items, whole, self.weight(whole.kilograms), self.money(whole.cost))

    def _amount(self, line: Line, quantity: Quantity) -> str:
        written = area if line.is_area else total
        return written(quantity.amount, self.unit).replace(" ", words.NO_BREAK)

    def _bought(self, line: Line) -> str:
        subject = line.subject
        if isinstance(subject, Fitting):
            counted = _("Quantity: %(count)d") % {"count": line.bought.count}
            return f"{counted} · {self._amount(line, line.bought)}" if subject.length else counted
        if not line.bought.count:
            return _("Buy nothing.")
        bars = " + ".join(
            _("%(bars)s of %(length)s")
            % {"bars": words.counted(subject, count), "length": words.stock_size(subject, size)}
            for size, count in sorted(line.sizes_bought.items(), reverse=True)
        )
        return f"{bars} · {self._amount(line, line.bought)}"

    def _used(self, line: Line) -> str:
        if isinstance(line.subject, Fitting):
            return self._bought(line)
        said = [self._amount(line, line.used)]
        if line.from_rack.count:
            amount = self._amount(line, line.from_rack)
            said.append(_("%(amount)s from your offcuts") % {"amount": amount})
        if line.kept.count:
            said.append(_("%(amount)s left to keep") % {"amount": self._amount(line, line.kept)})
        return " · ".join(said)

    def method(self) -> str:
        if not self.priced:
            return _("Used up is what is bought, plus your offcuts that are cut, less those kept.")
        costing = self.costing
        bought = to_cents(costing.bought.cost.known)
        used = to_cents(costing.used.cost.known)
        # One of the two offcut figures takes up the rounding, so that the sentence adds up.
        from_rack = to_cents(costing.from_rack.cost.known)
        if not costing.kept.cost.known or bought + from_rack < used:
            from_rack = used - bought
        figures = {"bought": bought, "rack": from_rack, "kept": bought + from_rack - used}
        return _(
            "Used up is what is bought (%(bought)s), plus your offcuts that are cut (%(rack)s), "
            "less the offcuts that are kept (%(kept)s). An offcut is valued as that much of a "
            "new bar or sheet. Scrap counts as used."
        ) % {key: words.money(value, self.currency) for key, value in figures.items()}

    @cached_property
    def quote(self) -> Sum:
        return self._marked_up(self.costing.used.cost)

    def _marked_up(self, cost: Sum) -> Sum:
        """From the cost as it is shown, so that a calculator gives the same."""
        return Sum(marked_up(to_cents(cost.known), self.markup), cost.short)

    def quote_name(self) -> str:
        return _("With %(percent)s markup") % {"percent": f"{decimal(self.markup, 4)}%"}

    @cached_property
    def shares(self) -> list[Share]:
        """Empty where there is nobody to tell apart."""
        exact = shares(self.costing.lines, self.bearers)
        if not self.priced or exact.keys() <= {Bearer("", "")}:
            return []
        unneeded = exact.get(None)
        by_job = defaultdict(list)
        for bearer in sorted(filter(None, exact), key=lambda each: list(map(_natural, each))):
            by_job[bearer.job].append(self._share(bearer.name or _("No label"), exact[bearer]))
        if self.bearers.is_joint:
            listed = [
                self._share(job or _("No label"), Sum.of(part.cost for part in parts), parts)
                for job, parts in by_job.items()
            ]
        else:
            listed = by_job[""]
        if unneeded:
            listed.append(self._share(_("No longer wanted"), unneeded))
        return list(self._in_cents(self._share("", self.costing.used.cost, listed)).parts)

    def _share(self, name: str, cost: Sum, parts: Sequence[Share] = ()) -> Share:
        return Share(name, cost, self._marked_up(cost), parts)

    def _in_cents(self, share: Share) -> Share:
        """Rounded from the whole down, so that each job's parts add up to it too."""
        costs = _rounded(share.cost, [part.cost for part in share.parts])
        quotes = _rounded(share.quote, [self._marked_up(cost) for cost in costs])
        parts = [
            self._in_cents(part._replace(cost=cost, quote=quote))
            for part, cost, quote in zip(share.parts, costs, quotes, strict=True)
        ]
        return share._replace(parts=parts)

    def warnings(self) -> list[str]:
        """Why the figures may not be the whole job's."""
        said = [
            f"{_('Check this before you buy or cut:')} {problem}"
            for problem in self.chosen.result.to_check
        ]
        unpriced = _names(line for line in self.costing.lines if line.used.cost.short)
        if self.priced and unpriced:
            message = _(
                "No price for: %(names)s. The totals leave that out. "
                "Give a price in the list or in the saved profile, and plan again."
            )
            said.append(message % {"names": unpriced})
        for group, plan in self.chosen.plans:
            if shortage := words.shortage(group, plan):
                left_out = _("The totals leave those pieces out.")
                said.append(f"{words.material_of(group)}: {shortage} {left_out}")
        return said

    def notes(self) -> list[str]:
        said = []
        materials = self.costing.materials
        unweighed = [line for line in materials if line.used.kilograms.short]
        if self.weighed and (names := _names(unweighed + self.costing.fittings)):
            said.append(_("The weight leaves out: %(names)s.") % {"names": names})
        message = _("%(name)s: %(size)s has no price of its own, and is priced in proportion.")
        for line in materials:
            if isinstance(line.subject, Group):
                for size in line.sizes_in_proportion:
                    sides = words.stock_size(line.subject, size)
                    said.append(message % {"name": _name(line), "size": sides})
        return said

    def in_all(self) -> str:
        """For the planner's answer. Empty where one material's own answer says it."""
        bought = self.costing.bought
        if len(self.costing.lines) < 2:
            return ""
        said = []
        if bought.cost.known:
            said.append(_("Total cost: %(amount)s.") % {"amount": self.money(bought.cost)})
            if names := _names(line for line in self.costing.lines if line.bought.cost.short):
                said.append(_("No price for: %(names)s.") % {"names": names})
        if bought.kilograms.known:
            said.append(_("Total weight: %(amount)s.") % {"amount": self.weight(bought.kilograms)})
        return " ".join(said)
