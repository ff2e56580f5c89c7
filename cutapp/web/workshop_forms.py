"""Forms for jobs and recipes."""

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cutapp.frames.recipes import read_recipe
from cutapp.order import limits
from cutapp.order.lengths import UNITS
from cutapp.order.model import DEFAULT_UNIT
from cutapp.order.problems import InputError
from cutapp.web.forms import ListField, NameField
from cutapp.workshop.models import Job, Recipe

NOTES_CHARACTERS = 20_000


def unit_field() -> forms.ChoiceField:
    return forms.ChoiceField(label=gettext_lazy("Unit"), choices=[(unit, unit) for unit in UNITS])


# ModelForm takes a type argument only in its stubs, hence the ignores here and in rack_forms.
class JobForm(forms.ModelForm):  # type: ignore[type-arg]
    """Give its `cleaned_data` to `jobs.editing`, which merges edits under the workshop's lock."""

    name = NameField(label=gettext_lazy("Name"), required=True)
    customer = NameField(label=gettext_lazy("Customer"))
    unit = unit_field()
    notes = ListField()
    text = ListField()

    class Meta:
        model = Job
        fields = ("name", "customer", "unit", "notes", "text")

    def clean_notes(self) -> str:
        return self._no_longer_than("notes", NOTES_CHARACTERS)

    def clean_text(self) -> str:
        return self._no_longer_than("text", limits.TEXT_BYTES)

    def _no_longer_than(self, field: str, most: int) -> str:
        text: str = self.cleaned_data[field]
        if len(text) > most:
            message = _("This is over the limit of %(limit)d characters.")
            raise forms.ValidationError(message % {"limit": most})
        return text


class RecipeForm(forms.ModelForm):  # type: ignore[type-arg]
    name = NameField(label=gettext_lazy("Name"), required=True)
    unit = unit_field()
    text = ListField()

    class Meta:
        model = Recipe
        fields = ("name", "unit", "text")

    def clean_text(self) -> str:
        text: str = self.cleaned_data["text"]
        try:
            read_recipe(text, self.cleaned_data.get("unit", DEFAULT_UNIT))
        except InputError as error:
            raise forms.ValidationError([str(problem) for problem in error.problems]) from None
        return text
