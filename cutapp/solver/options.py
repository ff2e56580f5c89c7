"""What a caller may ask of the solver, and what it is told on the way."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.problems import InputError
from cutapp.solver.plan import GOALS, Plan

MOST_SETUP_COST = 1000


@dataclass(frozen=True)
class Options:
    """`setup_cost` is in `Ref` bars. `time_limit` lets each profile's search go on for that many
    seconds. With `offer_nesting`, a profile that could nest is also planned that way, to tell the
    saving, and so are sheets that a third cut could save. Without `alternatives`, only the plan for
    `goal` is searched for.
    """

    goal: str = "bars"
    setup_cost: Fraction = Fraction(0)
    seed: int = 0
    time_limit: float | None = None
    cost_only: bool = False
    offer_nesting: bool = False
    alternatives: bool = True

    def __post_init__(self) -> None:
        if self.goal not in GOALS:
            raise InputError.saying(_("The goal must be bars, scrap or setups."))
        if not 0 <= self.setup_cost <= MOST_SETUP_COST:
            raise InputError.saying(
                _("The setup cost must be from 0 to %(most)d bars.") % {"most": MOST_SETUP_COST}
            )
        if self.seed < 0:
            raise InputError.saying(_("The seed must be a whole number, 0 or more."))
        if self.time_limit is not None and not 0 < self.time_limit <= 86_400:
            raise InputError.saying(_("The time limit must be above 0 and at most 86400 seconds."))


class Progress(NamedTuple):
    """The cheapest plan so far for one profile. `plan` builds it, unchecked."""

    cost: Fraction
    proven: bool
    plan: Callable[[], Plan]
