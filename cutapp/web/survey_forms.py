"""Forms for openings, in the office and as a phone sends them."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cutapp.frames.openings import MOST_ALIKE, MOST_OPENINGS, Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order.fingerprint import fingerprint
from cutapp.order.lengths import typed
from cutapp.order.numbers import read_size
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from cutapp.web.forms import NameField
from cutapp.web.workshop_forms import JobForm, RecipeForm, unit_field
from cutapp.workshop.survey import recipes
from cutapp.workshop.survey.sync import Sent

# The largest whole number that a phone's JavaScript holds exactly.
LAST_REVISION = 2**53


def recipe_choice(recipe: RecipeText) -> str:
    """Names this very version, so that a form never takes one that its user was not shown."""
    return fingerprint("\n".join(recipe))


def as_fields(opening: Opening) -> dict[str, Any]:
    return {
        "name": opening.name,
        "recipe": recipe_choice(opening.recipe),
        "color": opening.color,
        "width": typed(opening.width, opening.unit),
        "height": typed(opening.height, opening.unit),
        "unit": opening.unit,
        "count": opening.count,
        "note": opening.note,
    }


def for_the_pad(key: UUID, opening: Opening) -> dict[str, Any]:
    return as_fields(opening) | {"key": key.hex, "recipe": recipes.compiled(opening.recipe)}


class OpeningForm(forms.Form):
    """Once it is valid, `opening` is what it describes."""

    name = NameField(label=gettext_lazy("Name"), required=True, max_length=100)
    recipe = forms.ChoiceField(label=gettext_lazy("Recipe"))
    color = NameField(label=gettext_lazy("Colour"), max_length=100)
    width = NameField(label=gettext_lazy("Width"), required=True, max_length=40)
    height = NameField(label=gettext_lazy("Height"), required=True, max_length=40)
    unit = unit_field()
    count = forms.IntegerField(
        label=gettext_lazy("Quantity"), required=False, min_value=1, max_value=MOST_ALIKE
    )
    note = NameField(label=gettext_lazy("Note"), max_length=500)

    opening: Opening

    def __init__(
        self,
        data: QueryDict | dict[str, Any] | None,
        on_offer: Sequence[RecipeText],
        initial: dict[str, Any] | None = None,
        used: RecipeText | None = None,
    ) -> None:
        """`used` is the opening's own copy of its recipe, which stays on offer."""
        super().__init__(data, initial=initial)
        self.recipes = {recipe_choice(recipe): recipe for recipe in on_offer}
        choices = [(choice, recipe.name) for choice, recipe in self.recipes.items()]
        if used and used not in on_offer:
            self.recipes[recipe_choice(used)] = used
            title = _("%(name)s (as used)") % {"name": used.name}
            choices.insert(0, (recipe_choice(used), title))
        self.fields["recipe"] = forms.ChoiceField(label=_("Recipe"), choices=choices)

    def clean(self) -> None:
        if self.errors:
            return
        given = self.cleaned_data
        width = self._size("width")
        height = self._size("height")
        if self.errors:
            return
        self.opening = Opening(
            name=given["name"],
            recipe=self.recipes[given["recipe"]],
            width=width,
            height=height,
            unit=given["unit"],
            count=given["count"] or 1,
            color=given["color"],
            note=given["note"],
        )
        try:
            self.opening.check()
        except Refusal as refusal:
            self.add_error("width", str(refusal))

    def _size(self, field: str) -> int:
        try:
            return read_size(plain_value(self.cleaned_data[field]), self.cleaned_data["unit"])
        except Refusal as refusal:
            self.add_error(field, str(refusal))
            return 0


class SurveyForm(JobForm):
    """A job as a phone sends it."""

    key = forms.UUIDField()
    revision = forms.IntegerField(min_value=0, max_value=LAST_REVISION)
    openings = forms.JSONField(required=False)
    may_change = NameField(max_length=10)

    def clean_openings(self) -> dict[UUID, Opening] | None:
        if "openings" not in self.data:
            return None
        entries = self.cleaned_data["openings"] or []
        if not isinstance(entries, list):
            raise _unreadable()
        if len(entries) > MOST_OPENINGS:
            message = _("This job has no room for more openings. Start another job.")
            raise forms.ValidationError(message)
        measured = dict(map(_read_opening, entries))
        if len(measured) < len(entries):
            raise _unreadable()
        return measured

    def sent(self) -> Sent:
        given = self.cleaned_data
        return Sent(
            key=given["key"],
            revision=given["revision"],
            name=given["name"],
            text=given["text"],
            unit=given["unit"],
            openings=given["openings"],
            may_change=given["may_change"],
        )


def _unreadable() -> forms.ValidationError:
    return forms.ValidationError(_("The openings could not be read. Reload the page."))


def _read_opening(entry: object) -> tuple[UUID, Opening]:
    if not isinstance(entry, dict) or not isinstance(entry.get("recipe"), dict):
        raise _unreadable()
    key = forms.UUIDField().clean(str(entry.get("key")))
    written = RecipeForm(entry["recipe"])
    _require_valid(written, entry)
    recipe = RecipeText(**written.cleaned_data)
    form = OpeningForm(entry | {"recipe": recipe_choice(recipe)}, [recipe])
    _require_valid(form, entry)
    return key, form.opening


def _require_valid(form: forms.BaseForm, entry: dict[str, Any]) -> None:
    name = NameField().to_python(entry.get("name"))[:100]
    if causes := [f"{name}: {error}" for errors in form.errors.values() for error in errors]:
        raise forms.ValidationError(causes)
