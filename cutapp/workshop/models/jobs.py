"""Jobs, and the results planned for them."""

from functools import cached_property

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cutapp.render.selection import Selection
from cutapp.solver.plan import Result
from cutapp.workshop import document
from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.fields import ControlsField, OptionalControlsField


class Job(Record):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        PLANNED = "planned", _("Planned")
        CUTTING = "cutting", _("Cutting")
        DONE = "done", _("Done")

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="jobs")
    name = models.CharField(max_length=200)
    customer = models.CharField(max_length=200, blank=True)
    notes = models.TextField(blank=True)
    text = models.TextField(blank=True)
    unit = models.CharField(max_length=2, default="cm")
    controls = OptionalControlsField(default=dict)
    # Name, customer and notes without case or accents, which SQLite cannot fold.
    search = models.TextField(blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    # The plan that the user chose for it, or began to cut.
    plan = models.ForeignKey("SavedPlan", models.SET_NULL, null=True, related_name="chosen_by")
    archived = models.BooleanField(default=False)
    deleted = models.DateTimeField(null=True)
    updated = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["workshop", "archived", "-updated"])]


class Planned(Record):
    """A list as it was typed, the controls as they were set, and all that came of them."""

    text = models.TextField()
    controls = ControlsField()
    document = models.JSONField()

    class Meta:
        abstract = True

    @cached_property
    def result(self) -> Result:
        return document.load(self.document)


class Attempt(Planned):
    """A result on screen. It is kept for a while, so that what is saved or printed is what was
    seen.
    """

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="attempts")

    class Meta:
        indexes = [models.Index(fields=["workshop", "-created"])]


class SavedPlan(Planned):
    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="plans")
    name = models.CharField(max_length=200)
    picks = models.JSONField()
    jobs = models.ManyToManyField(Job, related_name="plans")
    # Copied from the result, so that a list of plans need not open them.
    materials = models.CharField(max_length=200)
    bars = models.BigIntegerField()
    # Likewise the rack's offcuts that it cuts. None in an old plan, until they are asked for.
    claims = models.JSONField(null=True)
    # The fingerprint of its jobs' lists when they were last found to be the order that it follows.
    agreed = models.CharField(max_length=16, blank=True)
    # Each of those lists with its order as it was then read, where that is not the plan's own text.
    readings = models.JSONField(default=list)
    deleted = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["workshop", "-created"])]

    @cached_property
    def chosen(self) -> Selection:
        return Selection(self.result, self.picks)
