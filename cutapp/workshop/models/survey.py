"""What is measured on site."""

from django.db import models

from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.workshop.models.base import Record, Workshop
from cutapp.workshop.models.jobs import Job


class Recipe(Record):
    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="recipes")
    name = models.CharField(max_length=200)
    unit = models.CharField(max_length=2)
    text = models.TextField()


class JobOpening(Record):
    """An opening of a job, with a copy of its recipe as it was used."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="openings")
    job = models.ForeignKey(Job, models.CASCADE, related_name="openings")
    # What a phone knows it by. Copies of a job share their keys.
    key = models.UUIDField()
    position = models.IntegerField()
    name = models.CharField(max_length=200)
    color = models.CharField(max_length=200, blank=True)
    width = models.BigIntegerField()
    height = models.BigIntegerField()
    unit = models.CharField(max_length=2)
    count = models.IntegerField()
    note = models.TextField(blank=True)
    recipe_name = models.CharField(max_length=200)
    recipe_unit = models.CharField(max_length=2)
    recipe_text = models.TextField()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["job", "key"], name="one_opening")]

    @property
    def opening(self) -> Opening:
        return Opening(
            name=self.name,
            recipe=RecipeText(self.recipe_name, self.recipe_text, self.recipe_unit),
            width=self.width,
            height=self.height,
            unit=self.unit,
            count=self.count,
            color=self.color,
            note=self.note,
        )

    @opening.setter
    def opening(self, opening: Opening) -> None:
        self.name = opening.name
        self.recipe_name, self.recipe_text, self.recipe_unit = opening.recipe
        self.width = opening.width
        self.height = opening.height
        self.unit = opening.unit
        self.count = opening.count
        self.color = opening.color
        self.note = opening.note


class Survey(Record):
    """What a phone last sent, under the key that the phone gave its list."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="surveys")
    key = models.UUIDField()
    job = models.ForeignKey(Job, models.CASCADE, null=True, related_name="+")
    revision = models.BigIntegerField(default=0)
    name = models.CharField(max_length=200)
    text = models.TextField()
    # Pairs of a key and an opening's fields, in order.
    openings = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["workshop", "key"], name="one_survey")]
