"""Plans what is left: from the order, the pieces already cut, and the bars and offcuts in hand.

A changed order, a spoiled piece, a bad bar and a cutting that is taken up again all come here.
The search must not hold the workshop's lock. So the change is first made in a transaction that is
rolled back, which gives what is left to plan. After the search it is made again, for good, and
the plans are used only if the same is left as before.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.utils.translation import gettext as _

from cutapp.order.model import Group, Order, Stock
from cutapp.solver import pool
from cutapp.solver.options import Options
from cutapp.solver.plan import Plan
from cutapp.workshop import document
from cutapp.workshop.ledger import standing
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Bar, Cutting, Offcut
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import in_hand, replanned, unwanted
from cutapp.workshop.saw.passed_on import passed_on
from cutapp.workshop.saw.tally import Tally

TRIES = 3


@dataclass
class Cause:
    """Why there is something to plan again, once it has been recorded."""

    materials: set[tuple[str, str]]
    # Whether unwanted pieces may be cut down.
    cut_down: bool = False
    # Rests of bars that lie by the saw. Any that is too short to keep, and not used, is scrap.
    rests: list[Offcut] = field(default_factory=list)


# Records what happened. It returns None if the request is out of date.
Event = Callable[[Cutting], Cause | None]


@dataclass(frozen=True)
class Rest:
    """What is left of one material. `problem` has stand-ins for the `real` stock."""

    index: int
    problem: Group
    real: dict[Stock, Stock]


def plan_the_rest(cutting: Cutting, event: Event) -> bool:
    """Returns False if the event was out of date, and nothing was done."""
    for _try in range(TRIES):
        with locked(cutting.workshop):
            trial = _record(cutting, event)
            transaction.set_rollback(True)
        if not trial:
            cutting.refresh_from_db()
            return False
        plans = [_solve(rest) for rest in trial[1]]
        with locked(cutting.workshop):
            recorded = _record(cutting, event)
            if recorded and recorded[1] == trial[1]:
                _apply(cutting, *recorded, plans)
                return True
            transaction.set_rollback(True)
    cutting.refresh_from_db()
    raise StateRefusal(_("Someone else is ticking off this plan. Try again in a moment."))


def _record(cutting: Cutting, event: Event) -> tuple[Cause, list[Rest]] | None:
    cutting.refresh_from_db()
    cause = event(cutting) if standing.under_way(cutting.plan) == cutting else None
    if not cause:
        return None
    order = standing.order_followed(cutting.plan, cutting)
    ordered = {group.material: group for group in order.groups}
    laid_out = {group.material: group for group in saw.groups_of(cutting)}
    rests = []
    for material, group in (laid_out | ordered).items():
        if material in cause.materials:
            rests += _Material(cutting, group, cause).clear()
    return cause, rests


class _Material:
    """Takes one material's uncut bars off the plan. A material no longer ordered has no pieces."""

    def __init__(self, cutting: Cutting, group: Group, cause: Cause) -> None:
        self.cutting = cutting
        self.group = replace(group, rules=replace(group.rules, mitres=True))
        self.cause = cause
        self.indexes = saw.indexes_of(cutting, group.material)
        self.tally = Tally(group.pieces)

    def _bars(self) -> list[Bar]:
        bars = self.cutting.bars.filter(group__in=self.indexes)
        return list(bars.select_related("source", "made").order_by("number"))

    def _taken(self) -> Counter[Stock]:
        return in_hand.taken(self.cutting, self.group.material, self._bars())

    def clear(self) -> list[Rest]:
        cutting = self.cutting
        group = self.group
        bought = in_hand.paid_for(cutting, group.material) | self._taken()
        bars = self._bars()
        freed = unwanted.free(unwanted.count_off_what_is_cut(self.tally, bars), group)
        released = self._drop_what_is_uncut(bars)
        cutting.missing = [entry for entry in cutting.missing if entry[0] not in self.indexes]
        spared = {each.offcut.code for each in freed}
        codes = [*released, *(rest.code for rest in self.cause.rests)]
        if self.cause.cut_down:
            self._cut_down(freed)
            codes += spared
            spared = set()
        pieces = self.tally.left()
        if not any(piece.count for piece in pieces):
            return []
        real = in_hand.bars_to_cut_from(group, bought, self._taken())
        for offcut in in_hand.offcuts_to_cut_from(cutting, replace(group, pieces=pieces), codes):
            if offcut.code not in spared:
                real[offcut.stock] = offcut.stock
        # With nothing at all to cut from, a stub lets the solver say what is missing.
        stocks = tuple(real) or (Stock(1, 1, owned=True, width=group.stocks[0].width and 1),)
        rules = replace(group.rules, surplus=False)
        problem = replace(group, stocks=stocks, pieces=pieces, rules=rules)
        return [Rest(saw.index_for(cutting, group), problem, real)]

    def _drop_what_is_uncut(self, bars: list[Bar]) -> list[str]:
        """A bar that is begun, or a piece being cut down, stays if all its pieces are wanted.

        Returns the codes of the offcuts that this frees.
        """
        dropped = []
        for bar in bars:
            begun = any(bar.done)
            settled = begun or (bar.source and bar.source.was)
            if bar.finished or (settled and self.tally.takes_all(bar.uncut)):
                if any(bar.unwanted):
                    saw.store(bar)
            elif not begun:
                dropped.append(bar)
            elif bar.layout:
                self._finish_as_drawn(bar)
            elif rest := saw.close_early(bar, keep=True):
                self.cause.rests.append(rest)
        saw.put_back(dropped)
        return [bar.source.code for bar in dropped if bar.source]

    def _finish_as_drawn(self, bar: Bar) -> None:
        """A sheet's strips are made already, so its unwanted pieces come out too, as extras."""
        cuts = list(document.load_cuts(bar.cuts))
        bar.unwanted = [bar.unwanted_of(at) for at in range(len(cuts))]
        for at, over in reversed(list(enumerate(self.tally.count_off(bar.uncut)))):
            if over == cuts[at].count:
                cuts[at] = replace(cuts[at], extra=True)
            elif over:
                cuts.insert(at + 1, replace(cuts[at], count=over, extra=True))
                cuts[at] = replace(cuts[at], count=cuts[at].count - over)
                for counts in (bar.done, bar.spoiled, bar.unwanted):
                    counts.insert(at + 1, 0)
        bar.cuts = document.dump_cuts(tuple(cuts))
        bar.history = []
        saw.store(bar)

    def _cut_down(self, freed: list[unwanted.Freed]) -> None:
        rules = unwanted.rules_for_cutting_down(self.group.rules)
        if patterns := list(unwanted.cut_down(freed, self.tally, rules)):
            index = saw.index_for(self.cutting, replace(self.group, rules=rules))
            sources = {each.offcut.code: each.offcut for each in freed}
            saw.lay_out(self.cutting, index, patterns, sources)


def _solve(rest: Rest) -> Plan:
    group = rest.problem
    options = Options("setups" if group.rules.bundle else "bars")
    return pool.solve(Order(group.unit, (group,)), options).groups[0].plans[0]


def _apply(cutting: Cutting, cause: Cause, rests: list[Rest], plans: list[Plan]) -> None:
    by_the_saw = {rest.code for rest in cause.rests}
    for rest, plan in zip(rests, plans, strict=True):
        patterns = [replace(pattern, stock=rest.real[pattern.stock]) for pattern in plan.patterns]
        patterns.sort(key=lambda pattern: by_the_saw.isdisjoint(pattern.stock.codes))
        codes = [code for pattern in patterns for code in pattern.stock.codes]
        sources = {each.code: each for each in cutting.workshop.offcuts.filter(code__in=codes)}
        saw.lay_out(cutting, rest.index, patterns, sources)
        cutting.missing += [[rest.index, list(size), count] for size, count in plan.missing]
    if not cutting.bars.exists():
        raise StateRefusal(
            _("That would leave nothing to cut from. Add stock to the list, and plan it again.")
        )
    if cutting.bars.count() > saw.MOST_BARS:
        raise saw.too_many_bars()
    _scrap_short_rests(cutting, cause.rests)
    # Cancelling gave up the offcuts of begun sheets, which are now at the saw again.
    waiting = cutting.bars.filter(finished=False, source__state=Offcut.State.USED)
    saw.move(waiting.values_list("source", flat=True), Offcut.State.RESERVED)
    saw.renumber(cutting)
    cutting.edition = cutting.edition_shown + 1
    for material in cause.materials:
        replanned.record(cutting, material)
    cutting.passed_on = list(
        passed_on(
            standing.order_followed(cutting.plan, cutting).groups,
            [group.material for group in saw.groups_of(cutting)],
            cutting.bars.order_by("number"),
        )
    )
    cutting.save()
    standing.checked(cutting)
    saw.settle(cutting, replanned=True)


def _scrap_short_rests(cutting: Cutting, rests: list[Offcut]) -> None:
    unused = cutting.bars.filter(made__in=rests, made__state=Offcut.State.RACK)
    for bar in unused.select_related("made"):
        if bar.made and bar.made.length < saw.group_of(cutting, bar.group).rules.waste:
            bar.made.delete()
