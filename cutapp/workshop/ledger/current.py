"""Which plan is a job's."""

from collections.abc import Iterable

from cutapp.workshop.models import Cutting, Job, SavedPlan


def current_plan(job: Job) -> SavedPlan | None:
    """The one that the user chose or started cutting. Until there is one, the newest."""
    plans = job.plans.filter(deleted=None).defer("text", "document").order_by("-created")
    # Jobs of format 1 name no plan, though one may be at the saw.
    at_saw = plans.filter(cuttings__state__in=[Cutting.State.OPEN, Cutting.State.DONE])
    chosen = plans.filter(chosen_by=job).first()
    return chosen or at_saw.order_by("-cuttings__created").first() or plans.first()


def current_plans(jobs: Iterable[Job]) -> list[SavedPlan]:
    """Each once, oldest first."""
    plans = {plan for job in jobs if not job.deleted and (plan := current_plan(job))}
    return sorted(plans, key=lambda plan: plan.created)


def name_of(plan: SavedPlan) -> str:
    """Its jobs' names, or else its own."""
    names = plan.jobs.filter(deleted=None).order_by("created").values_list("name", flat=True)
    return " + ".join(names) or plan.name
