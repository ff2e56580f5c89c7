"""Turns a backup's rows into records, and raises on any that the app could not have stored."""

import datetime
import json
from dataclasses import fields
from typing import Any
from uuid import UUID

from django.db.models import Field, JSONField, Model

from cutapp.order import limits
from cutapp.order.lengths import UNITS
from cutapp.workshop import document
from cutapp.workshop.controls import Controls
from cutapp.workshop.ledger.lines import load_line
from cutapp.workshop.ledger.ordering import as_sent
from cutapp.workshop.ledger.standing import Followed, order_followed
from cutapp.workshop.models import (
    Bar,
    Cutting,
    JobOpening,
    Lot,
    Offcut,
    SavedPlan,
    SentOrder,
    Survey,
)
from cutapp.workshop.models.fields import ControlsField, OptionalControlsField
from cutapp.workshop.saw import replanned
from cutapp.workshop.saw.passed_on import PassedOn
from cutapp.workshop.storage.limits import Damaged
from cutapp.workshop.storage.sources import Row
from cutapp.workshop.survey.sync import last_openings

YEARS = range(1970, 9000)


def require(sound: object) -> None:
    if not sound:
        raise Damaged


def record_from(model: type[Model], row: Row) -> Any:
    """A column that is younger than the file gets its default."""
    values = {
        field.attname: value_for(field, row[field.name])
        for field in model._meta.concrete_fields
        if field.name in row and field.name != "workshop"
    }
    return model(**values)


def value_for(field: "Field[Any, Any]", stored: Any) -> Any:
    if stored is None:
        require(field.null or isinstance(field, OptionalControlsField))
        return None
    _check_storable(stored)
    if isinstance(field, ControlsField):
        return _controls(stored)
    if isinstance(field, OptionalControlsField):
        return _controls(stored) if stored else None
    if isinstance(field, JSONField):
        require(field.default not in (list, dict) or isinstance(stored, field.default))
        return stored
    require(not isinstance(stored, list | dict))
    value = field.to_python(stored)
    field.run_validators(value)
    if field.choices and not (field.blank and value == ""):
        require(value in dict(field.flatchoices))
    if isinstance(value, datetime.datetime):
        require(value.tzinfo and value.year in YEARS)
    if field.name.endswith("unit"):
        require(value in UNITS or (field.blank and value == ""))
    return value


def _check_storable(value: Any) -> None:
    """PostgreSQL takes no NUL, NaN or half of a surrogate pair."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False).encode()
    require(b"\\u0000" not in text.replace(b"\\\\", b""))


def _controls(stored: dict[str, Any]) -> Controls:
    require(isinstance(stored, dict) and stored)
    controls = Controls.load(stored)
    for each in fields(Controls):
        if isinstance(each.type, type):
            require(isinstance(getattr(controls, each.name), each.type))
    require(controls.unit in UNITS)
    require(all(UUID(job) for job in controls.jobs.split()))
    return controls


class Contents:
    """Opens what records hold as JSON, as the pages will."""

    def __init__(self) -> None:
        self._groups_held: dict[UUID, int] = {}
        self._groups_needed: dict[UUID, int] = {}

    def check(self, record: Model) -> None:
        if isinstance(record, SavedPlan):
            # Loading the result runs the checker.
            require(isinstance(record.picks, list) and record.chosen.title() is not None)
            require(all(Followed.load(each).groups for each in record.readings))
        elif isinstance(record, Cutting):
            self._check_cutting(record)
        elif isinstance(record, Bar):
            self._check_bar(record)
        elif isinstance(record, SentOrder):
            require(as_sent(record).message())
        elif isinstance(record, Lot):
            line = load_line(record.line)
            require(line.amount > 0 and line.count <= limits.PIECES and record.spent >= 0)
        elif isinstance(record, Offcut):
            require(record.length > 0 and record.width >= 0)
        elif isinstance(record, JobOpening):
            require(min(record.width, record.height, record.count) > 0)
            record.opening.check()
        elif isinstance(record, Survey):
            last_openings(record)

    def _check_cutting(self, cutting: Cutting) -> None:
        self._groups_held[cutting.pk] = len(cutting.groups)
        for group in cutting.groups:
            document.load_group(group)
        for index, stock in cutting.lost:
            require(0 <= index < len(cutting.groups) and document.load_stock(stock))
        require(all(replanned.noted_needs(cutting)))
        require(all(PassedOn(*each) for each in cutting.passed_on))
        if cutting.order:
            require(order_followed(SavedPlan(), cutting).unit in UNITS)

    def _check_bar(self, bar: Bar) -> None:
        require(bar.group >= 0 and bar.pattern.leftover >= 0)
        needed = self._groups_needed.get(bar.cutting_id, 0)
        self._groups_needed[bar.cutting_id] = max(needed, bar.group + 1)
        tallies = zip(document.load_cuts(bar.cuts), bar.done, bar.spoiled, strict=True)
        for at, (cut, done, spoiled) in enumerate(tallies):
            numbers = (cut.length, cut.count, done, spoiled, bar.unwanted_of(at))
            require(all(isinstance(number, int) and number >= 0 for number in numbers))
            require(spoiled <= done <= cut.count)

    def check_together(self) -> None:
        for cutting, needed in self._groups_needed.items():
            require(needed <= self._groups_held[cutting])
