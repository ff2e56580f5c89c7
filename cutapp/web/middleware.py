"""What every request is given, and what every reply carries."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache
from http import HTTPStatus

from django.contrib import messages
from django.db import DatabaseError, DataError, IntegrityError, InterfaceError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from cutapp import i18n
from cutapp.order import display
from cutapp.web import forms
from cutapp.web.http import Request, shop_of
from cutapp.web.refusals import UNAVAILABLE, refuse
from cutapp.workshop import habits
from cutapp.workshop.document import NewerDocument
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.storage import faults

Handler = Callable[[Request], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)

logger = logging.getLogger(__name__)


def stop_proxy_loop(respond: Handler) -> Handler:
    """A proxy that is not believed would have each HTTPS request redirected to itself.

    Anyone can send its header, which therefore only turns a redirect into an error.
    """

    def middleware(request: Request) -> HttpResponse:
        response = respond(request)
        sent_to_https = (
            response.status_code == HTTPStatus.MOVED_PERMANENTLY
            and response.get("Location", "").startswith("https://")
            and not request.is_secure()
        )
        claimed = request.headers.get("X-Forwarded-Proto", "").split(",")[0].strip().lower()
        if not sent_to_https or claimed != "https":
            return response
        _log_unknown_proxy(request.META.get("REMOTE_ADDR", ""))
        with translation.override(translation.get_language_from_request(request)):
            message = _(
                "Cutapp is behind a proxy that it does not know. Set CUTAPP_PROXY to the "
                "proxy's IP address, which is in Cutapp's log, and start Cutapp again."
            )
        # Plain text, because a page's styles would meet the same error.
        headers = {"Cache-Control": "no-store"}
        return HttpResponse(message, "text/plain; charset=utf-8", UNAVAILABLE, headers=headers)

    return middleware


@lru_cache(maxsize=64)
def _log_unknown_proxy(address: str) -> None:
    """Once for each address."""
    logger.error(
        "%s says that it forwards HTTPS, but CUTAPP_PROXY does not name it. "
        "If that is your proxy, set CUTAPP_PROXY=%s.",
        address,
        address,
    )


def speak_language(respond: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        if translation.get_language() == "en" and forms.is_american(request):
            translation.activate(i18n.AMERICAN)
        with i18n.speaking(translation.get_language() or "en"):
            return respond(request)

    return middleware


def show_in_shop_style(respond: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        with display.showing(lambda: _style_for(request)):
            return respond(request)

    return middleware


def _style_for(request: Request) -> display.Style:
    """The API answers every program alike, whichever workshop it has."""
    is_api = request.resolver_match and request.resolver_match.url_name == "api-plan"
    if is_api or not hasattr(request, "workshop"):
        return display.Style()
    shop = shop_of(request)
    return habits.style_of(shop, forms.usual_unit(request, shop))


def protect(respond: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        response = respond(request)
        response.setdefault("Content-Security-Policy", POLICY)
        response.setdefault("Cache-Control", "private, no-cache")
        if request.path.startswith("/pair/"):
            # The path is a secret, which would reach a proxy's log as the referrer of the page's
            # files.
            response["Referrer-Policy"] = "strict-origin"
        return response

    return middleware


def explain(request: Request, error: Exception) -> HttpResponse | None:
    """The reply for an error that has a cause the user can act on, or None."""
    if isinstance(error, StateRefusal):
        messages.warning(request, str(error))
        back = request.headers.get("Referer", "")
        back = back if url_has_allowed_host_and_scheme(back, {request.get_host()}) else "/"
        return (
            HttpResponseClientRedirect(back)
            if request.headers.get("HX-Request")
            else redirect(back)
        )
    if isinstance(error, NewerDocument):
        return refuse(
            request,
            _("This plan was saved by a newer Cutapp. Upgrade Cutapp to open it."),
            UNAVAILABLE,
        )
    if isinstance(error, DatabaseError | InterfaceError) and not isinstance(
        error, IntegrityError | DataError
    ):
        logger.error("%s (%s)", faults.cause(error), error)
        return refuse(request, faults.cause(error), UNAVAILABLE)
    return None


class ErrorExplainingMiddleware(ABC):
    """A base for middleware whose own errors are explained as those of views are."""

    def __init__(self, respond: Handler) -> None:
        self._respond = respond

    @abstractmethod
    def admit(self, request: Request) -> HttpResponse | None:
        """Runs before the view. A reply from it stands in for the view's."""

    @abstractmethod
    def finish(self, request: Request, response: HttpResponse) -> None: ...

    def __call__(self, request: Request) -> HttpResponse:
        response = self._respond(request)
        try:
            self.finish(request, response)
        except DatabaseError as error:
            # The view's work is done, so the user still gets its reply.
            logger.error("%s (%s)", faults.cause(error), error)
        return response

    def process_view(self, request: Request, *_view: object) -> HttpResponse | None:
        try:
            return self.admit(request)
        except Exception as error:
            if response := explain(request, error):
                return response
            raise

    def process_exception(self, request: Request, error: Exception) -> HttpResponse | None:
        return explain(request, error)
