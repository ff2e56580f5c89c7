"""Three-way merges of what the office and a phone have each made of a survey."""

from dataclasses import fields, replace
from typing import Any
from uuid import UUID

from cutapp.cutlist.plain.grammar import NOTE, Line, read_line
from cutapp.cutlist.reader import proposal_for
from cutapp.frames.openings import Opening
from cutapp.order.model import Defaults
from cutapp.workshop.survey.openings import Openings


class Clash(Exception):
    """Both sides changed the same thing."""


def merge_openings(base: Openings, office: Openings, phone: Openings) -> dict[UUID, Opening]:
    merged = {}
    for key in {**office, **phone}:
        if opening := _merge_opening(base.get(key), office.get(key), phone.get(key)):
            merged[key] = opening
    return merged


def _merge_opening(
    base: Opening | None, office: Opening | None, phone: Opening | None
) -> Opening | None:
    if base and office and phone:
        names = [field.name for field in fields(Opening)]
        values = {
            name: _changed(getattr(base, name), getattr(office, name), getattr(phone, name))
            for name in names
        }
        return replace(base, **values)
    whole: Opening | None = _changed(base, office, phone)
    return whole


def _changed(base: Any, office: Any, phone: Any) -> Any:
    if phone in (base, office):
        return office
    if office == base:
        return phone
    raise Clash


def merge_text(base: str, office: str, phone: str) -> str:
    """The office's list with the lines that the phone added. Any other change by both clashes."""
    if phone == base:
        return office
    if office.strip("\n") == base.strip("\n"):
        return phone
    start = base.rstrip("\n") + "\n" if base.strip() else ""
    if not phone.startswith(start):
        raise Clash
    added = phone.removeprefix(start)
    if not base.strip():
        return "\n".join([office.rstrip(), *_under_own_ref(added)])
    if _last_heading(office) == _last_heading(base) or _opens_a_profile(added):
        return f"{office.rstrip()}\n{added}"
    return "\n".join([office.rstrip(), _last_heading(base) or "Ref:", added])


def _under_own_ref(whole: str) -> list[str]:
    """A whole list, to follow another in the same unit."""
    lines = whole.lstrip().split("\n")
    if read_line(lines[0].strip()).key == "unit":
        del lines[0]
    return lines if _opens_a_profile("\n".join(lines)) else ["Ref:", *lines]


def _lines(text: str) -> list[Line]:
    return proposal_for(text, Defaults()).lines


def _opens_a_profile(text: str) -> bool:
    return next((line.key for line in _lines(text) if line.key != NOTE), "") == "ref"


def _last_heading(text: str) -> str:
    return next((line.written for line in reversed(_lines(text)) if line.key == "ref"), "")
