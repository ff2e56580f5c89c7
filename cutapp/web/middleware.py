"""What every request is given before its view runs."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

from cutapp import i18n
from cutapp.web.http import Request
from cutapp.workshop.access import home_workshop
from cutapp.workshop.common import NotNow

Handler = Callable[[Request], HttpResponse]


def speak_language(respond: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        with i18n.speaking(translation.get_language() or "en"):
            return respond(request)

    return middleware


def find_workshop(respond: Handler) -> Handler:
    def middleware(request: Request) -> HttpResponse:
        request.workshop = home_workshop()
        return respond(request)

    return middleware


class ExplainRefusals(MiddlewareMixin):
    """Sends the user back to where they were, with the reason."""

    def process_exception(self, request: Request, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, NotNow):
            return None
        messages.warning(request, str(exception))
        back = request.headers.get("Referer", "")
        back = back if url_has_allowed_host_and_scheme(back, {request.get_host()}) else "/"
        return HttpResponseClientRedirect(back) if request.htmx else redirect(back)
