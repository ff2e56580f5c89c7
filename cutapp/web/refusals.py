"""Saying no without losing what was typed."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from cutapp.order.problems import Problem

TOO_LARGE = 413
TOO_MANY = 429
UNAVAILABLE = 503


def errors_as_json(problems: list[Problem] | tuple[Problem, ...], status: int) -> JsonResponse:
    return JsonResponse(
        {"errors": [{"line": each.line, "message": each.message} for each in problems]},
        status=status,
    )


def refuse(
    request: HttpRequest, message: str, status: int, template: str = "refused.html"
) -> HttpResponse:
    """Programs get JSON, and htmx a sentence to show over the page. A plain form comes back, ready
    to be sent again.
    """
    response: HttpResponse
    if request.path.startswith("/api/"):
        response = errors_as_json([Problem(0, message)], status)
    elif request.headers.get("HX-Request"):
        response = HttpResponse(message, "text/plain; charset=utf-8", status)
    else:
        sent = [
            (name, value)
            for name, values in request.POST.lists()
            for value in values
            if name != "csrfmiddlewaretoken"
        ]
        response = HttpResponse(
            render_to_string(template, {"message": message, "sent": sent}, request), status=status
        )
    if status == TOO_MANY:
        response["Retry-After"] = "5"
    return response
