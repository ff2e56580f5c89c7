"""The survey page, and what lets it be installed and opened with no signal."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_GET, require_POST

from cutapp import paths
from cutapp.cutlist.plain.writer import ref_line
from cutapp.web import pad_shell
from cutapp.web.forms import recall
from cutapp.web.http import UNPROCESSABLE, Request
from cutapp.web.survey_forms import SurveyForm, for_the_pad
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Job
from cutapp.workshop.rack import catalogue
from cutapp.workshop.survey import recipes, sync

CONFLICT = 409


@require_GET
def screen(request: Request) -> HttpResponse:
    return pad_shell.page().reply(request)


@require_GET
def file(request: Request, kind: str) -> HttpResponse:
    if kind not in pad_shell.FILES:
        raise Http404
    part = pad_shell.file(kind)
    if request.GET.get("v") != part.version:
        return part.reply(request, "private, no-cache")
    return part.reply(request)


@require_GET
@ensure_csrf_cookie
def data(request: Request) -> HttpResponse:
    """What the page itself must not hold, and the version that the page should be."""
    materials = catalogue.materials(request.workshop)
    shell = {"version": pad_shell.page().version, "files": list(pad_shell.addresses().values())}
    return JsonResponse(
        {
            "made": timezone.now().timestamp(),
            "unit": recall(request).unit,
            "wording": sync.wording(),
            "recipes": [recipes.compiled(recipe) for recipe in recipes.on_offer(request.workshop)],
            "profiles": [ref_line(*material).removeprefix("Ref:") for material in materials],
            "shell": shell,
        }
    )


@require_POST
def send(request: Request) -> HttpResponse:
    form = SurveyForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"errors": form.errors}, status=UNPROCESSABLE)
    try:
        job = sync.receive(request.workshop, form.sent())
    except sync.JobUnderWay as question:
        return JsonResponse(_question(question), status=CONFLICT)
    except StateRefusal as refusal:
        return JsonResponse({"errors": {"openings": [str(refusal)]}}, status=UNPROCESSABLE)
    return JsonResponse({"name": job.name, "plan": _plan_address(job)})


def _plan_address(job: Job) -> str:
    """Once bars are cut, the job's own page offers to plan only what is left."""
    if job.status in (Job.Status.CUTTING, Job.Status.DONE):
        return reverse("job", args=[job.pk])
    return reverse("jobs-together", query={"job": job.pk})


def _question(question: sync.JobUnderWay) -> dict[str, Any]:
    """`last` is what the pad last sent, from which it can tell what belongs in a new job."""
    survey = question.survey
    measured = [for_the_pad(key, opening) for key, opening in sync.last_openings(survey).items()]
    return {
        "name": question.job.name,
        "status": question.job.status,
        "last": {"name": survey.name, "text": survey.text, "openings": measured},
    }


@require_GET
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {"src": static(f"icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in (192, 512)
    ]
    about = {
        "name": "Cutapp",
        "description": _("Cut planner"),
        "start_url": "/",
        "display": "standalone",
        "background_color": "#f3f5f7",
        "theme_color": "#ffffff",
        "icons": icons,
        "shortcuts": [{"name": _("Measure on site"), "url": reverse("survey")}],
    }
    return JsonResponse(about, content_type="application/manifest+json")


@require_GET
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a worker controls only the addresses below its own."""
    source = (paths.ASSETS / "static" / "worker.js").read_bytes()
    return HttpResponse(source, "text/javascript", headers={"Cache-Control": "no-cache"})
