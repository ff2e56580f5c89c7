"""The planner's form, and how its controls are remembered."""

import re
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cutapp.order.lengths import CM, UNITS, typed
from cutapp.order.model import DEFAULT_UNIT
from cutapp.order.problems import InputError, Problem
from cutapp.order.text import tidy
from cutapp.web.http import Request, shop_of
from cutapp.workshop import habits
from cutapp.workshop.controls import Controls
from cutapp.workshop.models import ShopDetails

REMEMBERED = ("unit", "kerf", "waste", "rack_declined")


def example(unit: str) -> str:
    if unit == "in":
        return _(
            "Ref:Tube 2x2:black:20'\n2*96 top rail\n4*72 45/45 gate\n6*42 post\n8*35 1/2\n4*28\n"
        )
    in_cm = _(
        "Ref:N12001:white:650\n2*315\n4*200 45/45 kitchen\n6*155\n2*150\n4*130\n2*105\n3*75\n2*70\n"
    )
    return re.sub(r"(?<=[*:])\d+", lambda length: typed(int(length[0]) * CM, unit), in_cm)


class ListField(forms.CharField):
    """The reader has the better messages, so any text is let through."""

    def __init__(self) -> None:
        super().__init__(required=False, strip=False)
        self.validators = []

    def to_python(self, value: Any) -> str:
        return str(value or "").replace("\r\n", "\n").replace("\x00", "")


class NameField(forms.CharField):
    def __init__(self, *, required: bool = False, max_length: int = 200, **options: Any) -> None:
        super().__init__(required=required, max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return tidy(str(value or ""))


class PlanForm(forms.Form):
    text = ListField()
    unit = forms.ChoiceField(choices=[(unit, unit) for unit in UNITS], required=False)
    kerf = NameField(max_length=40)
    # What the blade field started at, if this device had no blade to remember.
    usual_kerf = NameField(max_length=40)
    waste = forms.IntegerField(min_value=0, max_value=10_000, required=False)
    setup_cost = NameField(max_length=40)
    seed = forms.IntegerField(min_value=0, max_value=2**31, required=False)
    rack = forms.BooleanField(required=False)
    # Sent by a page that shows the tick box, since an empty box sends nothing.
    rack_declined = forms.BooleanField(required=False)
    jobs = forms.RegexField(
        r"^(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12} ?){1,100}$", required=False
    )
    seen = NameField(max_length=16)
    urgent = forms.BooleanField(required=False)
    unchecked = forms.BooleanField(required=False)
    first_typed = ListField()
    # The list as the page last had it, sent with `first_typed`.
    last_shown = ListField()

    def controls(self) -> Controls:
        """Raises InputError if a control holds what the page could not have put there."""
        if not self.is_valid():
            raise InputError(
                Problem(0, f"{name}: {errors[0]}") for name, errors in self.errors.items()
            )
        given = self.cleaned_data.items()
        controls = Controls.load({key: value for key, value in given if value not in (None, "")})
        controls = controls.after_edit(self.cleaned_data["last_shown"], self.cleaned_data["text"])
        if controls.rack:
            controls = controls.with_rack(True)
        # With no script, an untouched blade did not follow a change of unit.
        if controls.kerf == self.cleaned_data["usual_kerf"]:
            return controls.with_usual_blade()
        return controls


def _kept(request: HttpRequest) -> dict[str, str]:
    return dict(parse_qsl(request.COOKIES.get("controls", "")))


def is_american(request: HttpRequest) -> bool:
    first_language = re.split("[,;]", request.headers.get("Accept-Language", ""))[0]
    return first_language.strip().lower() == "en-us"


def usual_unit(request: HttpRequest, shop: ShopDetails) -> str:
    """The device's last, or else the shop's, or else that of the browser's country."""
    for unit in (_kept(request).get("unit", ""), shop.unit):
        if unit in UNITS:
            return unit
    return "in" if is_american(request) else DEFAULT_UNIT


def knows_blade(request: Request) -> bool:
    """Whether the device or the shop has one of its own."""
    return "kerf" in _kept(request) or bool(shop_of(request).kerf)


def recall(request: Request) -> Controls:
    """The controls as this device last had them, or else as the shop usually has them."""
    shop = shop_of(request)
    kept = _kept(request)
    try:
        controls = PlanForm({key: kept.get(key) for key in REMEMBERED}).controls()
    except InputError:
        kept = {}
        controls = Controls()
    controls = replace(controls, unit=usual_unit(request, shop))
    controls = controls.with_rack(not controls.rack_declined)
    if "kerf" in kept:
        return controls
    if blade := habits.usual_blade(shop, controls.unit):
        return replace(controls, kerf=blade)
    return controls.with_usual_blade()


def remember(request: Request, response: HttpResponse, controls: Controls) -> HttpResponse:
    if controls.jobs:  # a job keeps its own slider and tick box
        usual = recall(request)
        controls = replace(controls, waste=usual.waste, rack_declined=usual.rack_declined)
    value = urlencode({key: getattr(controls, key) for key in REMEMBERED})
    response.set_cookie(
        "controls", value, 400 * 86_400, secure=request.is_secure(), httponly=True, samesite="Lax"
    )
    return response


def typed_name(data: Any) -> str:
    """The `name` in a query or form, cut to what can be stored."""
    return tidy(data.get("name", ""))[:200]
