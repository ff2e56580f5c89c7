"""What the views share."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import urlsplit
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django_htmx.middleware import HtmxDetails

from cutapp import paths
from cutapp.environment import LAN, LOOPBACK
from cutapp.render.paper.page import Paper
from cutapp.render.paper.pdf import PdfUnavailable
from cutapp.render.spreadsheet import CONTENT_TYPES, Row, to_csv, to_xlsx
from cutapp.web.entrance import door_of
from cutapp.workshop.access import whereabouts
from cutapp.workshop.models import Key, ShopDetails, Workshop

UNPROCESSABLE = 422
PAGE_SIZE = 40


class Request(HttpRequest):
    """A request after the middleware has seen it."""

    htmx: HtmxDetails
    workshop: Workshop
    device: Key | None
    new_secret: str  # for the device's cookie, if that is to be set or renewed
    at_this_computer: bool  # in local mode, where that needs no pairing
    same_page_by_name: str  # for a device that came by the number, and is not paired under it
    give_back: Callable[[], None]  # ends its turn
    started: float | None
    shop: ShopDetails


def shop_of(request: Request) -> ShopDetails:
    """Looked up once for a request."""
    if not hasattr(request, "shop"):
        request.shop = ShopDetails.of(request.workshop)
    return request.shop


def for_other_devices(request: Request, path: str) -> str:
    """A full address for a QR code.

    On a LAN, this device may be using a name that only it knows.
    """
    door = door_of(request)
    if door and (origin := whereabouts.origin_for_paper(request.workshop, door)):
        return origin + path
    local = settings.MODE == LAN and urlsplit(f"//{request.get_host()}").hostname in LOOPBACK
    base = settings.URL or (local and paths.noted("address"))
    return base + path if base else request.build_absolute_uri(path)


def download(content: bytes, content_type: str, name: str, suffix: str) -> HttpResponse:
    filename = f"{slugify(name)[:80] or 'cutapp'}.{suffix}"
    disposition = content_disposition_header(as_attachment=True, filename=filename)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def printed(paper: Paper, as_pdf: bool = True) -> HttpResponse:
    """Where no PDF can be made, the same page is given to the browser to print."""
    notice = ""
    if as_pdf:
        try:
            return download(paper.served_pdf(), "application/pdf", paper.name, "pdf")
        except PdfUnavailable as error:
            notice = str(error)
    return HttpResponse(paper.html(in_browser=True, notice=notice))


def spreadsheet(rows: Iterable[Row], name: str, kind: str) -> HttpResponse:
    if kind not in CONTENT_TYPES:
        raise Http404
    return download(
        to_csv(rows) if kind == "csv" else to_xlsx(rows), CONTENT_TYPES[kind], name, kind
    )


def offer_undo(request: Request, message: str, address: str) -> None:
    messages.info(request, message, extra_tags=address)


def ticked(request: Request, key: str) -> list[UUID]:
    try:
        return list(dict.fromkeys(UUID(value) for value in request.GET.getlist(key)))
    except ValueError:
        raise Http404 from None


def integer_in(data: Mapping[str, Any], key: str, default: int = -1) -> int:
    value = str(data.get(key, ""))
    return int(value) if value.isascii() and value.isdigit() and len(value) < 10 else default


def page_of(request: Request, records: "QuerySet[Any]") -> "Page[Any]":
    return Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
