"""Long work."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.fields import ControlsField
from cutapp.workshop.models.jobs import Attempt


class Task(Record):
    """Long work. `given` is what it starts from, and `so_far` what it has found."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Searching")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped")
        FAILED = "failed", _("Failed")

    class Kind(models.TextChoices):
        PLAN = "plan", _("A large list")
        LONGER = "longer", _("A longer search")
        SWEEP = "sweep", _("Compare bar lengths")

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="tasks")
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=200)
    text = models.TextField()
    controls = ControlsField()
    language = models.CharField(max_length=10)
    given = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    stopping = models.BooleanField(default=False)
    tries = models.IntegerField(default=1)
    heard = models.DateTimeField(default=timezone.now)
    percent = models.IntegerField(default=0)
    so_far = models.JSONField(null=True)
    # Why it failed, or a remark to show with its result.
    cause = models.TextField(blank=True)
    attempt = models.ForeignKey(Attempt, models.CASCADE, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["state", "heard"])]
