"""Every route. Once released, a route keeps working."""

from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.urls import path

from cutapp.web.views import planner, plans

PDF, PAGE = {"as_pdf": True}, {"as_pdf": False}


def health(request: HttpRequest) -> HttpResponse:
    connection.ensure_connection()
    return HttpResponse("ok", "text/plain")


urlpatterns = [
    path("", planner.planner, name="planner"),
    path("results/<uuid:pk>/", planner.result, name="result"),
    path("results/<uuid:pk>/sheet/", planner.result_sheet, PAGE, name="result-sheet"),
    path("results/<uuid:pk>/sheet.pdf", planner.result_sheet, PDF, name="result-pdf"),
    path("results/<uuid:pk>/save/", planner.save, name="result-save"),
    path("plans/", plans.index, name="plans"),
    path("plans/compare/", plans.compare, name="compare"),
    path("plans/<uuid:pk>/", plans.detail, name="plan"),
    path("plans/<uuid:pk>/sheet/", plans.sheet, PAGE, name="plan-sheet"),
    path("plans/<uuid:pk>/sheet.pdf", plans.sheet, PDF, name="plan-pdf"),
    path("plans/<uuid:pk>/reopen/", plans.reopen, name="plan-reopen"),
    path("plans/<uuid:pk>/rename/", plans.rename, name="plan-rename"),
    path("plans/<uuid:pk>/delete/", plans.delete, name="plan-delete"),
    path("plans/<uuid:pk>/restore/", plans.restore, name="plan-restore"),
    path("health", health, name="health"),
]
