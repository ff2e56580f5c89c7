"""Replies that are meant for a printer."""

import datetime

from django.http import HttpResponse
from django.utils import timezone

from cutapp.render.pdf import PdfUnavailable
from cutapp.render.sheet import CutSheet
from cutapp.render.view import Chosen
from cutapp.web.http import Request, download


def cut_sheet(request: Request, chosen: Chosen, name: str, made: datetime.datetime, as_pdf: bool) -> HttpResponse:
    sheet = CutSheet(chosen, name, timezone.localdate(made), request.GET.get("paper"))
    notice = ""
    if as_pdf:
        try:
            return download(sheet.pdf(), "application/pdf", sheet.name, "pdf")
        except PdfUnavailable as error:
            notice = str(error)
    return HttpResponse(sheet.html(in_browser=True, notice=notice))
