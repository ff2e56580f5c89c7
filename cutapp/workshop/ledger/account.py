"""Sets what was ordered against what is needed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from uuid import UUID

from cutapp.render.paper.purchase import Item, Purchase
from cutapp.workshop.ledger import needs, standing
from cutapp.workshop.ledger.current import current_plans
from cutapp.workshop.ledger.lines import load_line
from cutapp.workshop.models import Cutting, Job, Lot, Offcut, SavedPlan


@dataclass
class _Draw:
    """What one plan takes, and how much of each lot it is given."""

    plan: SavedPlan
    lines: list[Purchase]
    is_current: bool
    given: Counter[Lot] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        self.jobs = set(self.plan.jobs.values_list("pk", flat=True))
        self.lacking: Counter[Item] = Counter()
        for line in self.lines:
            self.lacking[line.item] += line.amount


def spare_bars(lot: Lot) -> list[Offcut]:
    """Those of a lot's bars on the rack that nobody has touched, so that its jobs may have them."""
    line = load_line(lot.line)
    free = lot.bars.filter(state=Offcut.State.RACK, held_by=None, length=line.sides.length)
    return [
        bar
        for bar in free.order_by("created", "code")
        if (bar.profile_key, bar.color_key, bar.width) == (*line.material_key, line.sides.width)
    ]


def _with_fellows(jobs: Iterable[Job]) -> set[Job]:
    """And all that share a plan or a lot with them."""
    found: set[Job] = set()
    # Afresh, since the caller's may not know that they were deleted.
    more = set(Job.objects.filter(pk__in=[job.pk for job in jobs]))
    while more:
        found |= more
        fellows = Job.objects.defer("text", "notes", "search").distinct()
        more = {*fellows.filter(plans__jobs__in=more), *fellows.filter(lots__jobs__in=more)} - found
    return found


class Account:
    """Of some jobs. A lot serves first what its jobs have cut, and then their oldest plan."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._jobs = _with_fellows(jobs)
        lots = Lot.objects.filter(jobs__in=self._jobs).distinct().order_by("created", "pk")
        self.lots = list(lots.select_related("order"))
        self._draws = self._all_draws() if self.lots else []
        self.surplus = {lot: self._share_out(lot) for lot in self.lots}

    def _all_draws(self) -> list[_Draw]:
        plans = current_plans(self._jobs)
        # What is begun of these is among what their plans need.
        running = [cutting for plan in plans if (cutting := standing.under_way(plan))]
        earlier = set(Cutting.objects.filter(plan__jobs__in=self._jobs)) - set(running)
        # A cancelled one shows its first plan again, which knows of no lost bars.
        paused = [each for each in running if each.state == Cutting.State.CANCELLED]
        return [
            *(_Draw(each.plan, needs.spent(each), False) for each in earlier),
            *(_Draw(each.plan, needs.lost(each), False) for each in paused),
            *(_Draw(plan, needs.needed(plan), True) for plan in plans),
        ]

    def _share_out(self, lot: Lot) -> int:
        """Returns what is left over, apart from bars on the rack that have found another use."""
        line = load_line(lot.line)
        jobs = set(lot.jobs.values_list("pk", flat=True))
        left = line.amount - lot.spent - (lot.bars.count() - len(spare_bars(lot)))
        for draw in self._draws:
            if draw.jobs & jobs and (given := min(left, draw.lacking[line.item])) > 0:
                draw.given[lot] += given
                draw.lacking[line.item] -= given
                left -= given
        return max(0, left)

    def to_buy(self, plan: SavedPlan) -> list[Purchase]:
        """What the plan needs, less what is ordered."""
        draw = next((each for each in self._draws if each.is_current and each.plan == plan), None)
        if not draw:
            return needs.needed(plan)
        lacking = draw.lacking.copy()
        lines = []
        for line in draw.lines:
            if amount := min(line.amount, lacking[line.item]):
                lines.append(line.of_amount(amount))
                lacking[line.item] -= amount
        return lines

    def given_to(self, plans: Sequence[UUID]) -> dict[Lot, int]:
        given: dict[Lot, int] = defaultdict(int)
        for draw in self._draws:
            for lot, amount in draw.given.items():
                given[lot] += amount * (draw.plan.pk in plans)
        return given
