"""The workshop's profiles and offcuts."""

from django.db import models

from cutapp.order.model import Size, Stock, material_key
from cutapp.workshop.models.base import Record, Workshop


class OfMaterial(Record):
    """The keys are `material_key` of the names."""

    profile = models.CharField(max_length=200, blank=True)
    color = models.CharField(max_length=200, blank=True)
    profile_key = models.CharField(max_length=600, blank=True)
    color_key = models.CharField(max_length=600, blank=True)

    class Meta:
        abstract = True

    def set_material(self, profile: str, color: str) -> None:
        self.profile = profile
        self.color = color
        self.profile_key, self.color_key = material_key(profile, color)


class Profile(OfMaterial):
    """The values are kept as typed, in the list's syntax and in `unit`. An empty one is not set."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="profiles")
    unit = models.CharField(max_length=2)
    bars = models.CharField(max_length=1000, blank=True)
    kerf = models.CharField(max_length=40, blank=True)
    trim = models.CharField(max_length=40, blank=True)
    waste = models.CharField(max_length=40, blank=True)
    nest = models.CharField(max_length=40, blank=True)
    grip = models.CharField(max_length=40, blank=True)
    bundle = models.CharField(max_length=40, blank=True)
    weight = models.CharField(max_length=40, blank=True)
    # By weight, by measure or for each. It serves any bar with no price, or a fitting so named.
    price = models.CharField(max_length=40, blank=True)
    supplier = models.CharField(max_length=200, blank=True)
    supplier_code = models.CharField(max_length=100, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["workshop", "profile_key", "color_key"], name="one_profile"
            )
        ]


class Offcut(OfMaterial):
    class State(models.TextChoices):
        EXPECTED = "expected"  # its bar is not finished yet, but its label can be printed
        RACK = "rack"
        RESERVED = "reserved"
        USED = "used"
        THROWN = "thrown"

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="offcuts")
    code = models.CharField(max_length=12)
    # A sheet's offcut has its length along the sheet's, so it may be wider than it is long.
    length = models.BigIntegerField()
    width = models.BigIntegerField(default=0)  # 0 for a bar's
    state = models.CharField(max_length=10, choices=State, default=State.RACK)
    # For a piece that its order no longer wanted, its label's code.
    was = models.CharField(max_length=20, blank=True)
    # The cutting that left such a piece, or the good part of a damaged bar.
    freed_by = models.ForeignKey("Cutting", models.SET_NULL, null=True, related_name="freed")
    # The job's plan that is to cut it.
    held_by = models.ForeignKey("SavedPlan", models.SET_NULL, null=True, related_name="holds")
    # For a whole bar that was ordered, and then not needed.
    lot = models.ForeignKey("Lot", models.SET_NULL, null=True, related_name="bars")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workshop", "code"], name="one_code")]
        indexes = [
            models.Index(fields=["workshop", "state", "profile_key", "color_key", "-length"])
        ]

    @property
    def size(self) -> Size:
        return Size(self.length, self.width)

    @property
    def stock(self) -> Stock:
        return Stock(self.length, 1, owned=True, codes=(self.code,), width=self.width)
