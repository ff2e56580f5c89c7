"""A plan being cut."""

from dataclasses import replace

from django.db import models

from cutapp.solver.plan import Batch, Cut, Pattern
from cutapp.workshop import document
from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.jobs import SavedPlan
from cutapp.workshop.models.rack import Offcut


class Cutting(Record):
    """One run of a plan at the saw. `groups` holds each profile's rules and stock, without its
    pieces.
    """

    class State(models.TextChoices):
        OPEN = "open"
        DONE = "done"
        CANCELLED = "cancelled"

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="cuttings")
    plan = models.ForeignKey(SavedPlan, models.CASCADE, related_name="cuttings")
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    revision = models.BigIntegerField(default=0)
    groups = models.JSONField()
    # Pieces that a new plan could not place, as [group, size, count].
    missing = models.JSONField(default=list)
    # For each group that was planned again, by index: what it buys on top of the plan, as [stock,
    # count].
    replanned = models.JSONField(default=dict)
    # How often it was planned again. Users know this as the plan's revision.
    edition = models.IntegerField(default=0)
    # The order that it follows, once that is no longer its plan's.
    order = models.JSONField(null=True)
    # Copied from the order that it follows, so that a tick need not open that.
    plain = models.BooleanField(default=True)
    # Bars that were found short or damaged, as [group, stock].
    lost = models.JSONField(default=list)
    # Cut pieces that now serve another label, as [piece, old label, new label].
    passed_on = models.JSONField(default=list)

    @property
    def edition_shown(self) -> int:
        """Format 1 planned again without counting."""
        return self.edition or int(bool(self.replanned))


class Bar(Record):
    """One bar or sheet at the saw. `done` and `spoiled` count pieces for each of `cuts`; spoiled
    ones are also done.
    """

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="bars")
    cutting = models.ForeignKey(Cutting, models.CASCADE, related_name="bars")
    number = models.IntegerField()
    group = models.IntegerField()
    setup = models.IntegerField()
    stock = models.JSONField()
    cuts = models.JSONField()
    layout = models.JSONField(null=True)
    leftover = models.BigIntegerField()  # 0 for a sheet, whose area is worked out when it is shown
    done = models.JSONField()
    spoiled = models.JSONField()
    # Likewise the done pieces that the order no longer wants. Empty while there are none.
    unwanted = models.JSONField(default=list)
    history = models.JSONField(default=list)
    version = models.IntegerField(default=0)
    finished = models.BooleanField(default=False)
    source = models.ForeignKey(Offcut, models.SET_NULL, null=True, related_name="+")
    made = models.ForeignKey(Offcut, models.SET_NULL, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cutting", "number"], name="one_bar_number")]

    @property
    def pattern(self) -> Pattern:
        stock = document.load_stock(self.stock)
        layout = document.load_layout(self.layout)
        pattern = Pattern(stock, self.leftover, (Batch(1, document.load_cuts(self.cuts)),), layout)
        return replace(pattern, leftover=stock.size.amount - pattern.used) if layout else pattern

    @property
    def uncut(self) -> list[Cut]:
        cuts = zip(document.load_cuts(self.cuts), self.done, strict=True)
        return [replace(cut, count=cut.count - done) for cut, done in cuts]

    def unwanted_of(self, cut: int) -> int:
        return int(self.unwanted[cut]) if self.unwanted else 0
