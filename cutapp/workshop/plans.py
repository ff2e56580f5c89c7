"""Keeping results: for a while as attempts, or for good as saved plans."""

import datetime
from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from cutapp.render.view import Chosen
from cutapp.solver.plan import Result
from cutapp.workshop import document
from cutapp.workshop.models import Attempt, SavedPlan, Workshop

KEEP_ATTEMPTS = 300
KEEP_DELETED = datetime.timedelta(days=30)


def record_attempt(workshop: Workshop, text: str, controls: dict[str, Any], result: Result) -> Attempt:
    attempt = workshop.attempts.create(text=text, controls=controls, document=document.dump(result))
    attempt.result = result
    old = list(workshop.attempts.order_by("-created").values_list("pk", flat=True)[KEEP_ATTEMPTS:])
    workshop.attempts.filter(pk__in=old).only("pk").delete()
    return attempt


def save_plan(attempt: Attempt, picks: Sequence[int], name: str) -> SavedPlan:
    chosen = Chosen(attempt.result, picks)
    return attempt.workshop.plans.create(
        name=name or chosen.title(),
        text=attempt.text,
        controls=attempt.controls,
        document=attempt.document,
        picks=list(chosen.picks),
        materials=chosen.title(),
        bars=sum(plan.bought for _group, plan in chosen.plans),
    )


def delete_plan(plan: SavedPlan) -> None:
    """It can be brought back for a month."""
    plan.deleted = timezone.now()
    plan.save(update_fields=["deleted"])
    plan.workshop.plans.filter(deleted__lt=plan.deleted - KEEP_DELETED).delete()
