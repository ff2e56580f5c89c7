"""What Cutapp has saved, by month or by year."""

import calendar
import datetime
import re

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.formats import date_format
from django.views.decorators.http import require_GET

from cutapp.render.savings import Savings
from cutapp.web.forms import recall
from cutapp.web.http import Request, shop_of
from cutapp.workshop.ledger import savings

PERIOD = re.compile("([2-8][0-9]{3})(?:-(0[1-9]|1[0-2]))?")


def _days(period: str) -> tuple[datetime.date, datetime.date]:
    """The first and last of `2026` or `2026-12`."""
    found = PERIOD.fullmatch(period)
    if not found:
        raise Http404
    year = int(found[1])
    first, last = int(found[2] or 1), int(found[2] or 12)
    days = calendar.monthrange(year, last)[1]
    return datetime.date(year, first, 1), datetime.date(year, last, days)


def _periods(request: Request) -> dict[str, str]:
    """This month and those in which anything was cut, newest first, each under its year."""
    months = [timezone.localtime(), *request.workshop.cuttings.datetimes("created", "month")]
    periods = {}
    for month in sorted(months, reverse=True):
        periods[f"{month:%Y}"] = f"{month:%Y}"
        periods[f"{month:%Y-%m}"] = date_format(month, "YEAR_MONTH_FORMAT")
    return periods


@require_GET
def index(request: Request) -> HttpResponse:
    period = request.GET.get("period", f"{timezone.localdate():%Y-%m}")
    report = Savings(
        list(savings.usage(request.workshop, *_days(period))),
        savings.rack_worth(request.workshop),
        recall(request).unit,
        shop_of(request).currency,
    )
    context = {"tab": "savings", "savings": report, "period": period, "periods": _periods(request)}
    return render(request, "savings/index.html", context)
