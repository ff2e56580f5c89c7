"""The shop's own details."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from cutapp.web.http import UNPROCESSABLE, Request
from cutapp.web.saw_scale import keep_answer
from cutapp.web.shop_forms import ShopForm
from cutapp.workshop.locking import locked
from cutapp.workshop.models import ShopDetails


@require_http_methods(["GET", "POST"])
def edit(request: Request) -> HttpResponse:
    if request.method == "GET":
        return _page(request, ShopForm(instance=ShopDetails.of(request.workshop)))
    # Two devices may each be saving the first details.
    with locked(request.workshop):
        form = ShopForm(request.POST, instance=ShopDetails.of(request.workshop))
        if form.is_valid():
            form.save()
    if form.errors:
        return _page(request, form, UNPROCESSABLE)
    messages.info(request, _("The shop's details are saved."))
    return redirect("shop")


@require_POST
def set_square(request: Request) -> HttpResponse:
    keep_answer(request)
    back = request.POST.get("back", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_ours else "shop")


def _page(request: Request, form: ShopForm, status: int = 200) -> HttpResponse:
    return render(request, "shop/edit.html", {"form": form, "tab": "shop"}, status=status)
