"""The shop's own details, and how it reads its tables."""

from django.db import models

from cutapp.workshop.models.base import Record, Workshop


class ShopDetails(Record):
    """At most one for a workshop. Values are kept as typed, and an empty one is not set."""

    class Inches(models.TextChoices):
        INCHES = "in"
        FEET_AND_INCHES = "ft-in"

    class Square(models.TextChoices):
        ZERO = "0"
        NINETY = "90"

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="details")
    name = models.CharField(max_length=200, blank=True)
    contact = models.TextField(blank=True)
    currency = models.CharField(max_length=8, blank=True)
    unit = models.CharField(max_length=2, blank=True)
    kerf = models.CharField(max_length=40, blank=True)
    bar = models.CharField(max_length=40, blank=True)
    inch_bar = models.CharField(max_length=40, blank=True)
    paper = models.CharField(max_length=10, blank=True)
    inches = models.CharField(max_length=10, choices=Inches, blank=True)
    # What the saw reads for a square cut.
    square = models.CharField(max_length=2, choices=Square, blank=True)
    # In per cent of the material's cost.
    markup = models.CharField(max_length=20, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workshop"], name="one_shop")]

    @classmethod
    def of(cls, workshop: Workshop) -> "ShopDetails":
        """An empty, unsaved one until the shop has given any."""
        return workshop.details.first() or cls(workshop=workshop)


class ColumnChoice(Record):
    """How the shop last read a table with certain headings."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="column_choices")
    # A digest of the folded headings.
    headings = models.CharField(max_length=64)
    # Each column's role, and the questions about columns that were answered, with commas between.
    roles = models.TextField(blank=True)
    settled = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["workshop", "headings"], name="one_column_choice")
        ]
