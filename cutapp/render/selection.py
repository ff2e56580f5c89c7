"""A result with one plan chosen for each profile, in the shape that the templates read."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.safestring import SafeString

from cutapp.i18n import gettext as _
from cutapp.order.display import style
from cutapp.order.model import Group, Stock
from cutapp.render import numbering, words
from cutapp.render.bought import bought_not_cut
from cutapp.render.drawings import svg
from cutapp.render.letters import Letters
from cutapp.render.numbering import Numbers
from cutapp.render.patterns import PatternView, view_of
from cutapp.solver import alternatives
from cutapp.solver.plan import GroupResult, Plan, Result

MOST_DRAWN = 300
FEW_PROFILES = 3


@dataclass
class GroupView:
    planned: GroupResult
    index: int
    pick: int
    longest: int
    most_drawn: int
    unsure: bool
    numbers: Numbers
    finished: Container[int]
    letters: Letters | None

    def __post_init__(self) -> None:
        self.group = group = self.planned.group
        self.plan = plan = self.planned.choices[self.pick]
        self.title = words.material_of(group)
        self.purchase = words.purchase(group, plan)
        self.proof = words.proof(self.planned, plan, doubted=self.unsure)
        self.least_waste = words.least_waste(group, plan) if self.proof else ""
        self.covers = words.covers(words.covered([(group, plan)]))
        self.shortage = words.shortage(group, plan)
        self.rules = words.rules(group)

    def patterns(self) -> list[PatternView]:
        numbered = numbering.share_out(self.numbers, self.plan.patterns)
        views = [
            view_of(self.group, pattern, self.longest, codes, numbers=numbers, letters=self.letters)
            for (pattern, numbers), codes in zip(numbered, self.plan.codes(), strict=True)
        ]
        for view in views:
            view.is_cut = view.numbers[0] in self.finished
        return views

    def drawn(self) -> list[PatternView]:
        """As many as a browser can bear."""
        return self.patterns()[: self.most_drawn]

    def undrawn(self) -> int:
        return max(0, len(self.plan.patterns) - self.most_drawn)


def span_of(stock: Stock) -> int:
    """The length that a drawing needs for this stock. A sheet is kept from being drawn too tall."""
    return max(stock.length, stock.width * 3 // 2)


class Selection:
    """`picks` index each group's choices. One scale serves all bars and one all sheets; `spans` may
    widen them.

    A plan that was changed at the saw has a `revision`, and its own `numbers`: for each group, one
    for each bar, in the order of patterns and batches. Some may be `finished`.
    """

    def __init__(
        self,
        result: Result,
        picks: Sequence[int] = (),
        spans: tuple[int, int] = (0, 0),
        *,
        numbers: Sequence[Numbers] = (),
        revision: int = 0,
        finished: Container[int] = (),
    ) -> None:
        self.result = result
        self.picks = tuple(picks) or (0,) * len(result.groups)
        self.plans: list[tuple[Group, Plan]] = [
            (planned.group, planned.choices[pick])
            for planned, pick in zip(result.groups, self.picks, strict=True)
        ]
        self.revision = revision
        self.finished = finished
        self.numbers = list(numbers) or numbering.number_through(plan for _g, plan in self.plans)
        if [len(some) for some in self.numbers] != [plan.bars for _group, plan in self.plans]:
            raise ValueError("Each bar needs one number.")
        self.spans = list(spans)
        for group, plan in self.plans:
            self.spans[group.sheets] = max(
                [self.spans[group.sheets], *map(span_of, plan.stock_used)]
            )

    @cached_property
    def groups(self) -> list[GroupView]:
        most = max(10, MOST_DRAWN // len(self.plans)) if self.patterns > MOST_DRAWN else MOST_DRAWN
        # A revised plan was searched for in parts, so nothing is proven of the whole.
        unsure = bool(self.result.to_check or self.revision)
        return [
            GroupView(
                planned,
                index=at,
                pick=self.picks[at],
                longest=self.spans[planned.group.sheets],
                most_drawn=most,
                unsure=unsure,
                numbers=self.numbers[at],
                finished=self.finished,
                letters=self._letters(planned.group),
            )
            for at, planned in enumerate(self.result.groups)
        ]

    def _letters(self, group: Group) -> Letters:
        """One set for a material, in however many groups."""
        same = self._by_material[group.material]
        return Letters(same[0][0], (cut for _group, plan in same for cut, _count in plan.cuts()))

    @cached_property
    def _by_material(self) -> dict[tuple[str, str], list[tuple[Group, Plan]]]:
        same = defaultdict(list)
        for group, plan in self.plans:
            same[group.material].append((group, plan))
        return same

    @property
    def patterns(self) -> int:
        return sum(len(plan.patterns) for _group, plan in self.plans)

    def has_many_profiles(self) -> bool:
        """Then the drawings are folded, and need more room than there is beside the list."""
        return len(self.plans) > FEW_PROFILES

    def title(self) -> str:
        return words.title([group for group, _plan in self.plans])

    def revision_name(self) -> str:
        return words.revision(self.revision)

    def in_all(self) -> str:
        return words.in_all(self.plans)

    def bought(self) -> str:
        return bought_not_cut(self.result.fittings)

    def settled(self) -> bool:
        return all(planned.settled for planned in self.result.groups)

    def may_waste_less(self) -> bool:
        return any(planned.may_lose_less for planned in self.result.groups)

    def awaits_alternatives(self) -> bool:
        return any(map(alternatives.are_awaited, self.result.groups))

    def paper(self) -> str:
        if chosen := style().paper:
            return chosen
        return "letter" if self.result.unit == "in" else "a4"

    def other_paper(self) -> str:
        return "letter" if self.paper() == "a4" else "a4"

    def overrides(self) -> str:
        return words.overrides(self.result)

    def legend(self) -> list[tuple[SafeString, str]]:
        bars, sheets = (
            [group for group, _plan in self.plans if group.sheets == kind] for kind in (False, True)
        )
        names = {"piece": _("Piece"), "offcut": _("Offcut"), "scrap": _("Scrap")}
        names |= {"costly": _("Costly scrap")} if bars else {}
        names |= {"trim": _("Trim")} if any(any(group.rules.trim) for group in bars) else {}
        names |= {"grip": _("Held by the saw")} if any(group.rules.grip for group in bars) else {}
        names |= {"recut": _("Recut")} if any(group.rules.recut for group in sheets) else {}
        return [(SafeString(svg.swatch(kind)), name) for kind, name in names.items()]
