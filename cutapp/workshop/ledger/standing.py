"""A plan as it now stands: the order that it follows, and its bars, cut or still to cut."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from cutapp.order.model import Fitting, Group, Size, Stock
from cutapp.order.problems import Problem
from cutapp.render.selection import Selection
from cutapp.solver.checker.standing import check_standing
from cutapp.solver.layouts.cut import Cut, Fate
from cutapp.solver.plan import Batch, GroupResult, Pattern, Plan, Result
from cutapp.workshop import document
from cutapp.workshop.models import Bar, Cutting, SavedPlan


class Followed(NamedTuple):
    """An order, with the list and the unit control that it was read from."""

    text: str
    unit: str
    groups: tuple[Group, ...]
    warnings: tuple[Problem, ...]
    fittings: tuple[Fitting, ...]

    @classmethod
    def load(cls, data: document.Document) -> "Followed":
        return cls(
            data["text"],
            data["unit"],
            tuple(map(document.load_group, data["groups"])),
            document.load_warnings(data["warnings"]),
            document.load_fittings(data.get("fittings", [])),
        )

    def dump(self) -> document.Document:
        return {
            "text": self.text,
            "unit": self.unit,
            "groups": [document.dump_group(group) for group in self.groups],
            "warnings": document.dump_warnings(self.warnings),
            "fittings": document.dump_fittings(self.fittings),
        }


def under_way(plan: SavedPlan) -> Cutting | None:
    """The plan's last cutting, unless it was cancelled before anything was cut."""
    cutting = plan.cuttings.defer("order").order_by("-created").first()
    if cutting and cutting.state == Cutting.State.CANCELLED and not cutting.bars.exists():
        return None
    return cutting


def order_followed(plan: SavedPlan, cutting: Cutting | None) -> Followed:
    if cutting and cutting.order:
        return Followed.load(cutting.order)
    groups = _one_per_material(planned.group for planned in plan.result.groups)
    return Followed(
        plan.text, plan.controls.unit, groups, plan.result.warnings, plan.result.fittings
    )


def _one_per_material(groups: Iterable[Group]) -> tuple[Group, ...]:
    """An old plan may hold two spellings of one material as two groups. The first's rules hold."""
    merged: dict[tuple[str, str], Group] = {}
    for group in groups:
        if first := merged.get(group.material):
            stocks = tuple(dict.fromkeys(first.stocks + group.stocks))
            group = replace(first, stocks=stocks, pieces=first.pieces + group.pieces)
        merged[group.material] = group
    return tuple(merged.values())


def selection(plan: SavedPlan) -> Selection:
    """What drawings, paper and purchases show."""
    cutting = under_way(plan)
    if not cutting or not cutting.edition_shown or cutting.state == Cutting.State.CANCELLED:
        return plan.chosen
    return checked(cutting)


def checked(cutting: Cutting) -> Selection:
    """Raises BadPlan unless the cutting's bars can be cut, and give the order that it follows."""
    order = order_followed(cutting.plan, cutting)
    bars = defaultdict(list)
    for bar in cutting.bars.order_by("number"):
        bars[bar.group].append(bar)
    groups = [document.load_group(group) for group in cutting.groups]
    materials = [group.material for group in groups]
    lost = defaultdict(list)
    for index, stock in cutting.lost:
        if not stock["owned"]:
            lost[index].append(document.load_stock(stock))
    shown = sorted({*bars, *lost, *(index for index, _size, _count in cutting.missing)})
    shown.sort(key=lambda index: materials.index(materials[index]))
    # A material that is laid out as several groups lists its pieces once.
    unlisted = {group.material: group.pieces for group in order.groups}
    planned = []
    for index in shown:
        group = replace(groups[index], pieces=unlisted.pop(materials[index], ()))
        missing = tuple((Size(*size), count) for at, size, count in cutting.missing if at == index)
        planned.append(_planned(group, bars[index], missing, lost[index]))
    check_standing(order.groups, ((each.group, each.plans[0]) for each in planned))
    return Selection(
        Result(cutting.plan.document["unit"], tuple(planned), order.warnings, (), order.fittings),
        numbers=[[bar.number for bar in bars[index]] for index in shown],
        revision=cutting.edition_shown,
        finished={bar.number for some in bars.values() for bar in some if bar.finished},
    )


def _planned(
    group: Group, bars: list[Bar], missing: tuple[tuple[Size, int], ...], lost: list[Stock]
) -> GroupResult:
    patterns = tuple(_pattern(list(alike)) for _key, alike in groupby(bars, _likeness))
    stocks = dict.fromkeys([*group.stocks, *(pattern.stock for pattern in patterns), *lost])
    group = replace(group, stocks=tuple(stocks))
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    nothing = Fraction(0)
    plan = Plan((), patterns, group.rules, nothing, nothing, missing, written_off=tuple(lost))
    cost = sum((prices[stock] * count for stock, count in plan.stock_bought.items()), nothing)
    return GroupResult(group, (replace(plan, cost=cost),))


def _likeness(bar: Bar) -> object:
    """A bar that was ended early keeps its setup, but has fewer pieces."""
    return bar.setup, bar.stock, bar.leftover, sum(cut[1] for cut in bar.cuts), bar.finished


def _pattern(bars: list[Bar]) -> Pattern:
    alike = groupby(tuple(cuts_with_fates(bar)) for bar in bars)
    batches = tuple(Batch(len(list(run)), cuts) for cuts, run in alike)
    return replace(bars[0].pattern, batches=batches)


def cuts_with_fates(bar: Bar) -> Iterator[Cut]:
    """The bar's cuts, with the pieces that serve no longer set apart from their twins."""
    for at, cut in enumerate(document.load_cuts(bar.cuts)):
        lost = {Fate.UNWANTED: bar.unwanted_of(at), Fate.SPOILED: bar.spoiled[at]}
        before = bar.done[at] - sum(lost.values())
        if before == bar.done[at]:
            yield cut
            continue
        parts = [(None, before), *lost.items(), (None, cut.count - bar.done[at])]
        yield from (replace(cut, count=count, fate=fate) for fate, count in parts if count)


def written_off(cutting: Cutting, material: tuple[str, str]) -> Counter[Stock]:
    """The bars that were found short or damaged before any piece was cut from them."""
    return Counter(
        document.load_stock(stock)
        for index, stock in cutting.lost
        if document.load_group(cutting.groups[index]).material == material
    )
