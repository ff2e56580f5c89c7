"""The survey page and its files, made to be opened from the browser's HTTP cache.

Over plain HTTP no service worker runs, and that cache is all there is. So the page holds nothing
of a workshop or a request, and varies by no cookie, which would void the copy when it changed.
"""

import hashlib
from dataclasses import dataclass
from functools import cache

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.cache import get_conditional_response

from cutapp import paths
from cutapp.order.lengths import UNITS
from cutapp.workshop.controls import Controls
from cutapp.workshop.survey import sync

KEEP = f"private, max-age={365 * 86_400}"
_SCRIPTS = ("app", "pad-data", "pad-shell", "measures", "sketch", "surveys", "survey")
# By suffix: the type of one of the page's files, and the static files that are joined to make it.
FILES = {
    "js": ("text/javascript; charset=utf-8", _SCRIPTS),
    "css": ("text/css; charset=utf-8", ("base", "plan")),
    "svg": ("image/svg+xml", ("icon",)),
}


@dataclass(frozen=True)
class Part:
    content: bytes
    content_type: str
    version: str

    def reply(self, request: HttpRequest, caching: str = KEEP) -> HttpResponse:
        headers = {"Cache-Control": caching, "ETag": f'"{self.version}"'}
        whole = HttpResponse(self.content, self.content_type, headers=headers)
        return get_conditional_response(request, headers["ETag"], response=whole) or whole


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@cache
def file(kind: str) -> Part:
    content_type, names = FILES[kind]
    sources = [paths.ASSETS / "static" / f"{name}.{kind}" for name in names]
    content = b"\n".join(source.read_bytes() for source in sources)
    return Part(content, content_type, _digest(content))


def addresses() -> dict[str, str]:
    """Each names its file's version, so that a kept page goes on finding the files it came with."""
    return {
        kind: reverse("survey-file", args=[kind], query={"v": file(kind).version}) for kind in FILES
    }


def page() -> Part:
    """In the active language. Its version is a digest of all the rest of it."""
    blank = {"unit": Controls().unit, "wording": sync.wording(), "recipes": [], "profiles": []}
    context = {"units": UNITS, "data": blank, "files": addresses()}
    version = _digest(render_to_string("survey.html", context).encode())
    content = render_to_string("survey.html", context | {"version": version})
    return Part(content.encode(), "text/html; charset=utf-8", version)
