"""What the views share."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django_htmx.middleware import HtmxDetails

from cutapp.workshop.models import Workshop

UNPROCESSABLE = 422
PAGE_SIZE = 40


class Request(HttpRequest):
    """A request after the middleware has seen it."""

    htmx: HtmxDetails
    workshop: Workshop


def download(content: bytes, content_type: str, name: str, suffix: str) -> HttpResponse:
    filename = f"{slugify(name)[:80] or 'cutapp'}.{suffix}"
    disposition = content_disposition_header(as_attachment=True, filename=filename)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def page_of(request: Request, records: "QuerySet[Any]") -> "Page[Any]":
    return Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
