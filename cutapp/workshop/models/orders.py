"""Orders that were sent to suppliers."""

from django.db import models

from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.jobs import Job


class SentOrder(Record):
    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="orders")
    reference = models.CharField(max_length=60)
    supplier = models.CharField(max_length=200, blank=True)
    # Its lines as the supplier saw them, and the shop's details at that time.
    lines = models.JSONField(default=list)
    sender = models.JSONField(default=list)
    currency = models.CharField(max_length=8, blank=True)


class Lot(Record):
    """What an order buys of one item for the jobs of one plan. Only `spent` ever changes."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="lots")
    order = models.ForeignKey(SentOrder, models.CASCADE, related_name="lots")
    jobs = models.ManyToManyField(Job, related_name="lots")
    line = models.JSONField()
    # How much of it went into plans that have since been removed for good, or offcuts likewise.
    spent = models.BigIntegerField(default=0)
