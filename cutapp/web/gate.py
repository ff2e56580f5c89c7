"""The one place that decides which workshop a request may see. Views reach records only through
`request.workshop`.

A route is closed unless it is named in OPEN, so a new one is safe by default.
"""

import ipaddress
import re

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from cutapp.environment import PUBLIC
from cutapp.web import entrance
from cutapp.web.http import Request
from cutapp.web.middleware import POLICY, ErrorExplainingMiddleware
from cutapp.web.refusals import TOO_LARGE, TOO_MANY, refuse
from cutapp.workshop.access import keys as access
from cutapp.workshop.access import quotas
from cutapp.workshop.models import Key, Workshop

COOKIE = "device"
OPEN = {"pair", "health", "manifest", "service-worker", "language", "api-description"}
# The routes that are posted to only because a list is too long for an address.
ONLY_READING = {"readings"}
# The routes that store something for good, and the kinds of record that they add.
SAVING = {
    "result-save": ("plans",),
    "plan-job": ("jobs",),
    "plan-order": ("jobs",),
    "order-mark": ("orders",),
    "job-new": ("jobs",),
    "job-duplicate": ("jobs", "openings"),
    "survey-send": ("jobs", "openings"),
    "opening-new": ("openings",),
    "saw-start": ("bars", "offcuts"),
    "rack": ("offcuts",),
    "rack-import": ("offcuts",),
    "profile-new": ("profiles",),
    "recipe-new": ("recipes",),
    "key-new": ("keys",),
    # It replaces all that is there, so it holds the file to the quotas itself.
    "backup-restore": (),
}


def route(request: Request) -> str:
    return (request.resolver_match and request.resolver_match.url_name) or ""


def may_store(request: Request) -> bool:
    return request.method == "POST" and route(request) not in ONLY_READING


def origin(request: Request) -> str:
    """Stands for the visitor's address in rate limits, without storing it. One IPv6 network counts
    as one.
    """
    try:
        address = ipaddress.ip_address(request.META.get("REMOTE_ADDR", ""))
        address = getattr(address, "ipv4_mapped", None) or address
        return salted_hmac("origin", address.packed[:8]).hexdigest()[:24]
    except ValueError:
        return "unknown"


def device_name(request: Request) -> str:
    agent = request.headers.get("User-Agent", "")
    system = next(
        (
            name
            for name in ("iPhone", "iPad", "Android", "Windows", "Mac", "Linux")
            if name in agent
        ),
        "",
    )
    return system or _("Device")


def set_device(response: HttpResponse, secret: str) -> HttpResponse:
    response.set_cookie(
        COOKIE, secret, 400 * 86_400, secure=settings.HTTPS, httponly=True, samesite="Lax"
    )
    return response


def offer_the_name(request: Request) -> None:
    """Lets the page try this computer's name, under which the device may be paired, or had better
    be.
    """
    name = entrance.origin_by_name(request)
    if name and request.method == "GET" and request.GET.get("by") != "number":
        request.same_page_by_name = name + request.get_full_path()


def too_many_tries(request: Request) -> HttpResponse:
    return refuse(request, _("Too many tries. Wait ten minutes and try again."), TOO_MANY)


class Gate(ErrorExplainingMiddleware):
    def admit(self, request: Request) -> HttpResponse | None:
        request.device = None
        request.new_secret = ""
        request.same_page_by_name = ""
        request.at_this_computer = entrance.is_from_this_computer(request)
        if route(request) in OPEN:
            return None
        if request.at_this_computer:
            request.workshop = access.home_workshop()
            return None
        if route(request) == "api-plan":
            return self._admit_program(request)
        secret = request.COOKIES.get(COOKIE, "")
        if device := access.find(secret, Key.Kind.DEVICE):
            request.workshop = device.workshop
            request.device = device
            request.new_secret = secret if access.note_use(device) else ""
        elif settings.MODE != PUBLIC:
            message = _(
                "This device is not paired with the workshop. "
                "Open a pairing link on it, or scan the link's QR code."
            )
            offer_the_name(request)
            return refuse(request, message, 403, "unpaired.html")
        elif not may_store(request):
            request.workshop = Workshop(kept=False)  # holds nothing, and is never stored
        elif quotas.NEW_WORKSHOPS.is_spent(origin(request)):
            return refuse(
                request,
                _("Too many new visits come from your network. Try again in an hour."),
                TOO_MANY,
            )
        else:
            quotas.NEW_WORKSHOPS.spend(origin(request))
            request.workshop, request.new_secret = access.welcome(
                origin(request), device_name(request)
            )
        adds = (
            SAVING.get(route(request), ())
            if settings.MODE == PUBLIC and request.method == "POST"
            else ()
        )
        if not quotas.has_room(request.workshop, adds):
            message = _(
                "This workshop holds as much of this as the free service allows. Delete some first."
            )
            return refuse(request, message, TOO_LARGE)
        return None

    def _admit_program(self, request: Request) -> HttpResponse | None:
        header = request.headers.get("Authorization", "")
        if settings.MODE == PUBLIC and not header:
            return None
        if token := access.find(re.sub(r"(?i)^bearer +", "", header), Key.Kind.TOKEN):
            access.note_use(token)
            return None
        if quotas.WRONG_KEYS.is_spent(origin(request)):
            return too_many_tries(request)
        quotas.WRONG_KEYS.spend(origin(request))
        response = refuse(
            request,
            _(
                "Send a valid token, as Authorization: Bearer TOKEN. "
                "Make one under Workshop, More, Devices."
            ),
            401,
        )
        response["WWW-Authenticate"] = "Bearer"
        return response

    def finish(self, request: Request, response: HttpResponse) -> None:
        if getattr(request, "same_page_by_name", ""):
            name = entrance.origin_by_name(request)
            response["Content-Security-Policy"] = f"{POLICY}; connect-src 'self' {name}"
        if getattr(request, "new_secret", "") and COOKIE not in response.cookies:
            set_device(response, request.new_secret)
        saved = request.method == "POST" and route(request) in SAVING and response.status_code < 400
        if saved and hasattr(request, "workshop") and not request.workshop.kept:
            Workshop.objects.filter(pk=request.workshop.pk).update(kept=True)
            messages.info(
                request,
                _(
                    "This browser now has a private workshop. So as not to lose it, "
                    "get a recovery link under Workshop, More, Devices."
                ),
            )
