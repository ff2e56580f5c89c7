"""What the pages of a job and of a plan say about its material."""

from typing import Any

from cutapp.workshop.ledger import holds, ordering, standing
from cutapp.workshop.models import Cutting, SavedPlan


def material_of(plan: SavedPlan, *, is_current: bool) -> dict[str, Any]:
    """A plan that is kept only for comparison orders nothing."""
    has_jobs = plan.jobs.filter(deleted=None, archived=False).exists()
    cutting = standing.under_way(plan)
    all_cut = cutting and cutting.state == Cutting.State.DONE and not cutting.missing
    buying = ordering.buying_of(plan) if is_current else None
    state: dict[str, Any] = {"buying": buying._replace(left=[]) if buying and all_cut else buying}
    if gone := holds.gone_from(plan):
        return state | {"gone": str(gone), "can_take": has_jobs and gone.can_be_taken}
    if is_current and has_jobs and plan.controls.rack and not cutting:
        state["held_by_others"] = " ".join(holds.who_holds(holds.held_from(plan)))
    return state
