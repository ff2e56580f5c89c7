"""What every request is given before its view runs."""

from collections.abc import Callable

from django.http import HttpResponse
from django.utils import translation

from cutapp import i18n
from cutapp.web.http import Request
from cutapp.workshop.access import home_workshop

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
