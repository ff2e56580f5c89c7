"""Forms for the shop's own details, and for what goes on its orders."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cutapp.cutlist.plain.values import read_blade
from cutapp.order.lengths import UNITS
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value, tidy
from cutapp.render.estimate.markup import read_markup
from cutapp.render.paper.page import PageSize
from cutapp.web.forms import ListField, NameField
from cutapp.workshop.models import ShopDetails
from cutapp.workshop.usual_bars import read_bar

CONTACT_LINES = 8
CONTACT_CHARACTERS = 600


def _optional_choice(label: Any, choices: list[tuple[str, Any]]) -> forms.ChoiceField:
    unset = ("", gettext_lazy("Not set"))
    return forms.ChoiceField(label=label, required=False, choices=[unset, *choices])


class ShopForm(forms.ModelForm):  # type: ignore[type-arg]
    name = NameField(label=gettext_lazy("Shop's name"))
    contact = ListField()
    currency = NameField(
        label=gettext_lazy("Currency"), max_length=8, help_text=gettext_lazy("Like €, $ or R$")
    )
    markup = NameField(
        label=gettext_lazy("Markup (%)"),
        max_length=20,
        help_text=gettext_lazy("Added to the material in an estimate"),
    )
    unit = _optional_choice(gettext_lazy("Usual unit"), [(unit, unit) for unit in UNITS])
    kerf = NameField(
        label=gettext_lazy("Blade width"), max_length=40, help_text=gettext_lazy("Like 3mm")
    )
    bar = NameField(
        label=gettext_lazy("Bar length"), max_length=40, help_text=gettext_lazy("Like 6m or 20'")
    )
    inch_bar = NameField(
        label=gettext_lazy("Bar length for lists in inches"),
        max_length=40,
        help_text=gettext_lazy("If you work in both inches and metres"),
    )
    paper = _optional_choice(
        gettext_lazy("Paper"), [(size.value, size.name.title()) for size in PageSize]
    )
    inches = _optional_choice(
        gettext_lazy("Pieces in inches are shown as"),
        [
            (ShopDetails.Inches.INCHES, "66 1/2 in"),
            (ShopDetails.Inches.FEET_AND_INCHES, "5′ 6 1/2″"),
        ],
    )
    square = _optional_choice(
        gettext_lazy("For a square cut, the saw reads"),
        [(square, f"{square}°") for square in ShopDetails.Square.values],
    )

    class Meta:
        model = ShopDetails
        fields = (
            "name",
            "contact",
            "currency",
            "markup",
            "unit",
            "kerf",
            "bar",
            "inch_bar",
            "paper",
            "inches",
            "square",
        )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["contact"].label = _("Address and contact")
        self.fields["contact"].widget = forms.Textarea({"rows": 4})

    def clean_contact(self) -> str:
        lines = list(filter(None, map(tidy, self.cleaned_data["contact"].splitlines())))
        text = "\n".join(lines)
        if len(lines) > CONTACT_LINES or len(text) > CONTACT_CHARACTERS:
            message = _("Keep this to %(lines)d lines and %(characters)d characters.")
            raise forms.ValidationError(
                message % {"lines": CONTACT_LINES, "characters": CONTACT_CHARACTERS}
            )
        return text

    def clean_markup(self) -> str:
        text: str = self.cleaned_data["markup"].removesuffix("%").strip()
        try:
            read_markup(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return text

    def clean(self) -> None:
        unit = self.cleaned_data.get("unit", "")
        self._check_length("kerf", read_blade, unit)
        self._check_length("bar", read_bar, unit)
        self._check_length("inch_bar", read_bar, "in")

    def _check_length(self, field: str, reader: Callable[[str, str], int], unit: str) -> None:
        """It is stored as typed, so with no usual unit it must read the same in any."""
        text = plain_value(self.cleaned_data.get(field, ""))
        if not text:
            return
        if not unit and text[-1].isdigit():
            self.add_error(field, _("Choose the usual unit, or write this length with its own."))
            return
        try:
            reader(text, unit or "mm")
        except Refusal as refusal:
            self.add_error(field, str(refusal))
        else:
            self.cleaned_data[field] = text


class OrderForm(forms.Form):
    reference = NameField(label=gettext_lazy("Reference"), max_length=60)
    prices = forms.BooleanField(label=gettext_lazy("Show our prices"), required=False)
    names = forms.BooleanField(label=gettext_lazy("Show plan names and labels"), required=False)
