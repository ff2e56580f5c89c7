"""Forms for profiles and offcuts. Lengths are typed as in a cut list."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.stocks import at_its_rate, jammed_in, names_a_sheet, read_stocks
from cutapp.order.lengths import METRE
from cutapp.order.model import Stock
from cutapp.order.names import as_name
from cutapp.order.prices import KILOGRAMS, Rate, Weight
from cutapp.order.problems import Refusal
from cutapp.web.forms import NameField
from cutapp.web.workshop_forms import unit_field
from cutapp.workshop.models import Offcut, Profile
from cutapp.workshop.rack import catalogue, offcuts
from cutapp.workshop.rack.offcuts import NewOffcut

T = TypeVar("T")

# More than these is likelier a slip of the finger, or the wrong unit.
MOST_ALIKE = 50
LONGEST_OFFCUT = 15 * METRE
# Few profiles need these, so they are folded away until one is set.
SAW_FIELDS = ("nest", "grip", "bundle")
RULE_FIELDS = ("kerf", "trim", "waste", *SAW_FIELDS)
BUYING_FIELDS = ("weight", "price", "supplier", "supplier_code")


class MaterialForm(forms.Form):
    """A profile, a colour, and the unit of the form's bare lengths."""

    profile = NameField(label=gettext_lazy("Profile"), widget=forms.TextInput({"list": "profiles"}))
    color = NameField(label=gettext_lazy("Colour"), widget=forms.TextInput({"list": "colors"}))
    unit = unit_field()

    def clean_profile(self) -> str:
        return self._fit_for_a_list("profile")

    def clean_color(self) -> str:
        return self._fit_for_a_list("color")

    def _fit_for_a_list(self, field: str) -> str:
        name: str = self.cleaned_data[field]
        if as_name(name) != name:
            raise forms.ValidationError(_("A name cannot hold a colon, or a # before a space."))
        return name

    def read(self, field: str, reader: Callable[[str, str], T]) -> T | None:
        """What `reader` makes of a field's text in the form's unit.

        A refusal becomes the field's error.
        """
        text = self.cleaned_data.get(field)
        unit = self.cleaned_data.get("unit")
        if not text or not unit:
            return None
        try:
            return reader(text, unit)
        except Refusal as refusal:
            self.add_error(field, str(refusal))
            return None


class ProfileForm(MaterialForm, forms.ModelForm):  # type: ignore[type-arg]
    bars = NameField(
        label=gettext_lazy("Bar lengths and prices"),
        max_length=1000,
        help_text=gettext_lazy("Like 650 @ 31.20; 500 @ 25"),
    )
    kerf = NameField(
        label=gettext_lazy("Blade width"),
        max_length=40,
        help_text=gettext_lazy("Like 3mm"),
    )
    trim = NameField(
        label=gettext_lazy("Trim"),
        max_length=40,
        help_text=gettext_lazy("Each end, or start/end: 10mm/0"),
    )
    waste = NameField(
        label=gettext_lazy("Shortest offcut worth keeping"),
        max_length=40,
        help_text=gettext_lazy("0 for a one-off colour"),
    )
    nest = NameField(
        label=gettext_lazy("Width across the mitre"),
        max_length=40,
        help_text=gettext_lazy("Only if pieces may be turned over, as tube may. Like 40mm"),
    )
    grip = NameField(
        label=gettext_lazy("Length that the saw grips"),
        max_length=40,
        help_text=gettext_lazy("At the far end of each bar. Like 150mm"),
    )
    bundle = NameField(
        label=gettext_lazy("Bars cut at once"),
        max_length=40,
        help_text=gettext_lazy("Like 6"),
    )
    weight = NameField(
        label=gettext_lazy("Weight"),
        max_length=40,
        help_text=gettext_lazy("Like 2.5 kg/m, 3.05 lb/ft or 23.6 kg/m2"),
    )
    price = NameField(
        label=gettext_lazy("Price"),
        max_length=40,
        help_text=gettext_lazy("Like 1.20/kg, 0.95/lb, 4.80/m, 45/m2, or 2.50 each"),
    )
    supplier = NameField(
        label=gettext_lazy("Supplier"), widget=forms.TextInput({"list": "suppliers"})
    )
    supplier_code = NameField(label=gettext_lazy("Supplier's code"), max_length=100)

    class Meta:
        model = Profile
        fields = ("profile", "color", "unit", "bars", *RULE_FIELDS, *BUYING_FIELDS)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["profile"].required = True

    def has_saw_settings(self) -> bool:
        return any(self[field].value() for field in SAW_FIELDS)

    def has_buying_details(self) -> bool:
        return any(self[field].value() for field in BUYING_FIELDS)

    def clean(self) -> None:
        # These are stored as typed, so they are read only to find their faults.
        for field in RULE_FIELDS:
            self._read_field(field)
        stocks = self._read_field("bars") or ()
        weight = self._read_field("weight")
        rate = self._read_field("price")
        if weight and stocks and not weight.suits(sheets=bool(stocks[0].width)):
            self.add_error(
                "weight", _("A bar's weight is per m or ft, and a sheet's per m2 or ft2.")
            )
        if "weight" not in self.errors:
            self._check_prices(stocks, rate, weight)

    def _read_field(self, field: str) -> Any:
        return self.read(field, partial(catalogue.read_field, field))

    def _check_prices(
        self, stocks: Sequence[Stock], rate: Rate | None, weight: Weight | None
    ) -> None:
        """Refuses here what would otherwise stop every list that names the profile."""
        rates = [rate, *(stock.rate for stock in stocks)]
        if not weight and any(each and each.per in KILOGRAMS for each in rates):
            self.add_error("weight", _("A price by weight needs the weight. Give it here."))
            return
        for stock in stocks:
            own_price = stock.price or stock.rate
            try:
                at_its_rate(stock if own_price else replace(stock, rate=rate), weight)
            except Refusal as refusal:
                self.add_error("bars" if own_price else "price", str(refusal))
                return

    def save(self, commit: bool = True) -> Any:
        """Raises IntegrityError if the workshop has another entry for this profile and colour."""
        self.instance.set_material(self.cleaned_data["profile"], self.cleaned_data["color"])
        return super().save(commit)


class OffcutForm(MaterialForm, forms.ModelForm):  # type: ignore[type-arg]
    """Corrects an offcut. Its size is shown in `unit`, and `length` takes a sheet's two sides."""

    length = NameField(label=gettext_lazy("Length"), required=True, max_length=40)

    class Meta:
        model = Offcut
        fields = ("profile", "color", "length")

    def __init__(self, data: Any, *, instance: Offcut, unit: str) -> None:
        shown = {"unit": unit, "length": writer.size_text(instance.size, unit)}
        super().__init__(data, instance=instance, initial=shown)
        if instance.width:
            self.fields["length"].label = _("Length x width")
            self.fields["length"].help_text = _("The length runs along the grain.")

    def clean(self) -> None:
        size = self.read("length", offcuts.read_offcut_size)
        if size is None:
            # The typed text must not reach the model, which would add an error of its own.
            self.cleaned_data.pop("length", None)
        else:
            self.cleaned_data["length"] = size.length
            self.instance.width = size.width

    def save(self, commit: bool = True) -> Any:
        """Saves through the rack, because the saw may have taken the offcut since it was loaded."""
        offcut = super().save(commit=False)
        if commit:
            offcuts.correct(offcut, offcut.profile, offcut.color, offcut.length, offcut.width)
        return offcut


class NewOffcutsForm(MaterialForm):
    """Several offcuts of one material."""

    lengths = NameField(
        label=gettext_lazy("Lengths"),
        required=True,
        max_length=1000,
        help_text=gettext_lazy(
            "Like 210; 3*145. Whole bars too: 10*650. Sheets: 120x80, along the grain first"
        ),
    )

    def __init__(self, data: Any, *, profiles: catalogue.WorkshopCatalogue, **options: Any) -> None:
        super().__init__(data, **options)
        self._profiles = profiles

    def _read_stocks(self, text: str, unit: str) -> list[Stock]:
        """8x96 may be eight bars or one strip, so a saved profile decides where there is one."""
        if jammed := jammed_in(text, unit):
            raise Refusal(jammed.question())
        profile = self.cleaned_data.get("profile", "")
        saved = self._profiles.saved_stock(profile, self.cleaned_data.get("color", ""))
        sheets = bool(saved.width) if saved else names_a_sheet(text)
        return read_stocks(text, unit, owned=True, sheets=sheets)

    def clean(self) -> None:
        stocks = self.read("lengths", self._read_stocks) or []
        self.cleaned_data["stocks"] = stocks
        if any(_is_unlikely(stock) for stock in stocks):
            message = _(
                "That is more than %(most)d of one length, or longer than 15 m. "
                "Check the numbers and the unit."
            )
            self.add_error("lengths", message % {"most": MOST_ALIKE})

    def new_offcuts(self) -> list[NewOffcut]:
        profile = self.cleaned_data["profile"]
        color = self.cleaned_data["color"]
        return [
            NewOffcut(profile, color, stock.length, stock.width)
            for stock in self.cleaned_data["stocks"]
            for _each in range(stock.limit or 0)
        ]


def _is_unlikely(stock: Stock) -> bool:
    count = stock.limit or 0
    return count > MOST_ALIKE or max(stock.length, stock.width) > LONGEST_OFFCUT
