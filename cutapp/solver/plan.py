"""Plans: what the solver returns, and what is drawn and stored. Lengths are in ticks."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

from cutapp.order.model import Fitting, Group, Rules, Size, Stock
from cutapp.order.problems import Doubt, Problem, Unchecked, doubts_among, is_plain, to_check_among
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.layouts.cut import Cut as Cut
from cutapp.solver.layouts.sheet import Layout, Sawing

GOALS = ("bars", "scrap", "setups")


@dataclass(frozen=True)
class Batch:
    """`count` bars of a pattern that are alike in labels and angles too."""

    count: int
    cuts: tuple[Cut, ...]


@dataclass(frozen=True)
class Pattern:
    """One saw setup: bars of the same stock, cut to the same lengths and angles in the same order.

    A sheet has a `layout`, and its `leftover` is all the area that is not pieces.
    """

    stock: Stock
    leftover: int
    batches: tuple[Batch, ...]
    layout: Layout | None = None

    @cached_property
    def count(self) -> int:
        return sum(batch.count for batch in self.batches)

    @property
    def used(self) -> int:
        return sum(cut.size.amount * cut.count for cut in self.batches[0].cuts)

    def loads(self, rules: Rules) -> int:
        """How often the saw is loaded for it."""
        return -(-self.count // (rules.bundle or 1))

    def each_bar(self) -> Iterator[Batch]:
        return (batch for batch in self.batches for _ in range(batch.count))

    def bar_layout(self, rules: Rules, batch: Batch | None = None) -> BarLayout:
        return BarLayout((batch or self.batches[0]).cuts, self.stock, rules)

    def sawing(self, rules: Rules) -> BarLayout | Sawing:
        return Sawing(self.layout, self.stock, rules) if self.layout else self.bar_layout(rules)

    def offcut(self, rules: Rules) -> int:
        """The length or area of what is worth keeping."""
        if self.layout:
            return Sawing(self.layout, self.stock, rules).offcut()
        return self.leftover if self.leftover >= rules.waste else 0

    def scrap(self, rules: Rules) -> int:
        return self.leftover - self.offcut(rules)


@dataclass(frozen=True)
class Plan:
    """`goals` are those for which this is the best plan found. No plan that cuts as much of the
    order costs less than `lower_bound`. `missing` holds (size, count). For sheets, lengths are
    areas.
    """

    goals: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    rules: Rules
    cost: Fraction
    lower_bound: Fraction
    missing: tuple[tuple[Size, int], ...] = ()
    # Whether no plan of the same cost has less loss.
    loss_proven: bool = False
    # Bars that were found short or damaged at the saw. They were paid for all the same.
    written_off: tuple[Stock, ...] = ()

    @property
    def proven(self) -> bool:
        return self.cost == self.lower_bound

    @property
    def bars(self) -> int:
        """Bars cut, owned offcuts included."""
        return sum(pattern.count for pattern in self.patterns)

    @property
    def loads(self) -> int:
        return sum(pattern.loads(self.rules) for pattern in self.patterns)

    @property
    def setups(self) -> int:
        """What the goal of that name counts."""
        return self.loads if self.rules.bundle else len(self.patterns)

    @property
    def too_tight(self) -> int:
        """The bars of a format 1 plan that cannot give their pieces, for the mitres' width."""
        if self.rules.mitres:
            return 0
        return sum(
            batch.count
            for pattern in self.patterns
            for batch in pattern.batches
            if not pattern.layout
            and not pattern.bar_layout(self.rules, batch).with_mitres_allowed_for().fits
        )

    @property
    def bought(self) -> int:
        cut = sum(pattern.count for pattern in self.patterns if not pattern.stock.owned)
        return cut + len(self.written_off)

    @property
    def owned(self) -> int:
        return sum(pattern.count for pattern in self.patterns if pattern.stock.owned)

    @property
    def stock_bought(self) -> Counter[Stock]:
        cut = Counter({stock: n for stock, n in self.stock_used.items() if not stock.owned})
        return cut + Counter(self.written_off)

    @property
    def kilograms_bought(self) -> Fraction | None:
        weight = self.rules.weight
        if not weight:
            return None
        each = (n * weight.kilograms(s.length, s.width) for s, n in self.stock_bought.items())
        return sum(each, Fraction(0))

    @property
    def stock_used(self) -> Counter[Stock]:
        used: Counter[Stock] = Counter()
        for pattern in self.patterns:
            used[pattern.stock] += pattern.count
        return used

    @property
    def stock_length(self) -> int:
        return sum(pattern.count * pattern.stock.size.amount for pattern in self.patterns)

    @property
    def unused(self) -> int:
        return self.stock_length - sum(pattern.count * pattern.used for pattern in self.patterns)

    @property
    def scrap(self) -> int:
        return sum(pattern.count * pattern.scrap(self.rules) for pattern in self.patterns)

    @property
    def leftover(self) -> int:
        return sum(pattern.count * pattern.leftover for pattern in self.patterns)

    @property
    def offcuts(self) -> int:
        return sum(pattern.count for pattern in self.patterns if pattern.offcut(self.rules))

    @property
    def longest_offcut(self) -> int:
        return max((pattern.offcut(self.rules) for pattern in self.patterns), default=0)

    @property
    def loss(self) -> Fraction:
        if any(pattern.layout for pattern in self.patterns):
            return Fraction(self.scrap)
        return self.scrap + Fraction(self.rules.waste, 3) * (self.offcuts - self.owned)

    @property
    def extras(self) -> int:
        return sum(count for cut, count in self.cuts() if cut.extra)

    @property
    def saw_cuts(self) -> int:
        """The passes of the saw over all sheets."""
        return sum(
            p.count * sum(Sawing(p.layout, p.stock, self.rules).counts())
            for p in self.patterns
            if p.layout
        )

    def codes(self) -> list[tuple[str, ...]]:
        """For each pattern, the codes of the rack's offcuts that it is cut from."""
        left = {stock: iter(stock.codes) for stock in self.stock_used}
        return [tuple(islice(left[pattern.stock], pattern.count)) for pattern in self.patterns]

    def cuts(self) -> Iterator[tuple[Cut, int]]:
        """Every cut, with the number of pieces that it gives over all its bars."""
        for pattern in self.patterns:
            for batch in pattern.batches:
                for cut in batch.cuts:
                    yield cut, batch.count * cut.count


@dataclass(frozen=True)
class Nesting:
    """What a `Nest` of `width` would save."""

    width: int
    bars_saved: int


@dataclass(frozen=True)
class GroupResult:
    """`plans[0]` is the best for the goal asked. `tradeoffs` are further plans that weigh bars
    against saw setups, most setups first. `without_rack` is the bars and the cost had the rack not
    been used. `nesting` and `third_cut_saves`, in sheets, are only offers: none of the plans counts
    on them.
    """

    group: Group
    plans: tuple[Plan, ...]
    tradeoffs: tuple[Plan, ...] = ()
    without_rack: tuple[int, Fraction] | None = None
    nesting: Nesting | None = None
    third_cut_saves: int = 0

    @property
    def choices(self) -> tuple[Plan, ...]:
        return self.plans + self.tradeoffs

    @property
    def cheapest(self) -> Plan:
        return min(self.choices, key=lambda plan: plan.cost)

    @property
    def settled(self) -> bool:
        """Whether a longer search could not lower the cost."""
        return self.cheapest.proven

    @property
    def may_lose_less(self) -> bool:
        """Whether a longer search could lower the loss of the plan asked for, or prove it."""
        plan = self.plans[0]
        if self.group.sheets or plan.missing or not self.group.rules.waste:
            return False
        return "bars" in plan.goals and not plan.loss_proven


@dataclass(frozen=True)
class Result:
    unit: str
    groups: tuple[GroupResult, ...]
    warnings: tuple[Problem, ...] = ()
    overrides: tuple[str, ...] = ()
    fittings: tuple[Fitting, ...] = ()

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return doubts_among(self.warnings)

    @property
    def plain(self) -> bool:
        return is_plain(self.warnings)

    @property
    def to_check(self) -> tuple[Problem, ...]:
        """While there is any, the plans may be for another order than was meant."""
        return to_check_among(self.warnings)

    @property
    def remarks(self) -> tuple[Problem, ...]:
        return tuple(each for each in self.warnings if not isinstance(each, Doubt | Unchecked))

    @property
    def complete(self) -> bool:
        return not any(result.plans[0].missing for result in self.groups)
