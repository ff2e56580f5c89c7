"""Stored records. Each belongs to a workshop, and is reached only through it."""

import uuid
from functools import cached_property

from django.db import models
from django.utils import timezone

from cutapp.solver.plan import Result
from cutapp.workshop import document


class Workshop(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.id)


class Record(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{type(self).__name__} {self.pk}"


class Planned(Record):
    """A list as it was typed, the controls as they were set, and all that came of them."""

    text = models.TextField()
    controls = models.JSONField()
    document = models.JSONField()

    class Meta:
        abstract = True

    @cached_property
    def result(self) -> Result:
        return document.load(self.document)


class Attempt(Planned):
    """A result on screen. It is kept for a while, so that what is saved or printed is what was seen."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="attempts")

    class Meta:
        indexes = [models.Index(fields=["workshop", "-created"])]


class SavedPlan(Planned):
    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="plans")
    name = models.CharField(max_length=200)
    picks = models.JSONField()
    # Copied from the result, so that a list of plans need not open them.
    materials = models.CharField(max_length=200)
    bars = models.BigIntegerField()
    deleted = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["workshop", "-created"])]
