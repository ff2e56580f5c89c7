"""Replaces one workshop's work with a backup's, wholly or not at all.

The backup is read twice. The first reading checks it, and holds no lock. The second stores it.
"""

import io
import json
import re
import sqlite3
import uuid
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any
from uuid import UUID

from django.db import DatabaseError, DataError, IntegrityError, InterfaceError
from django.db.models import JSONField, Model

from cutapp.workshop.document import NewerDocument
from cutapp.workshop.ledger import settling
from cutapp.workshop.locking import locked
from cutapp.workshop.models import ReplacedCopy, Workshop
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.storage import derived, export, sources, vetting
from cutapp.workshop.storage.limits import OWN_SERVER, Damaged, Limits, Newer, Oversized, Unfit
from cutapp.workshop.storage.sources import Row, Source

KEPT_COPIES = 5
BATCH_ROWS = 100
MOST_CODES = rack.CODES_PER_BLOCK * len(rack.LETTERS) ** 5
ID = re.compile("[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
# What the server kept itself is not held to the limits of an upload.
OWN_FILES = OWN_SERVER._replace(unpacked_bytes=2**40, record_bytes=10**9, records=2**40)

Ids = dict[type[Model], set[UUID]]


def restore(workshop: Workshop, file: IO[bytes], limits: Limits) -> ReplacedCopy | None:
    """Returns the copy of what was there, if anything was. Raises Unfit, with nothing changed."""
    with _blaming_the_file(), sources.opened(file, workshop.pk, limits) as source:
        ids = _check(source, limits)
        with locked(workshop):
            copy = _keep_copy(workshop)
            _replace(workshop, source, ids)
    return copy


def put_back(copy: ReplacedCopy) -> ReplacedCopy | None:
    return restore(copy.workshop, io.BytesIO(copy.archive), OWN_FILES)


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    """A file can be wrong in any way, so only the server's own faults are let through."""
    try:
        yield
    except NewerDocument:
        raise Newer from None
    except (IntegrityError, DataError, sqlite3.Error) as error:
        raise Damaged from error
    except (Unfit, DatabaseError, InterfaceError, OSError):
        raise
    except Exception as error:
        raise Damaged from error


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(items)
    while batch := list(islice(remaining, BATCH_ROWS)):
        yield batch


def _references(model: type[Model]) -> list[Any]:
    """The foreign keys, but for the one to the workshop."""
    keys = [field for field in model._meta.concrete_fields if field.is_relation]
    return [field for field in keys if field.related_model is not Workshop]


def _check(source: Source, limits: Limits) -> Ids:
    """Every record is sound, and points only at others in the file. Returns their ids."""
    ids: Ids = defaultdict(set)
    pointed_at: dict[Any, set[UUID]] = defaultdict(set)
    contents = vetting.Contents()
    for kind, model in export.restored_kinds().items():
        for row in source.rows(kind, model):
            record = vetting.record_from(model, row)
            vetting.require("id" in row and record.pk not in ids[model])
            ids[model].add(record.pk)
            if len(ids[model]) > limits.most_of(kind):
                raise Oversized
            contents.check(record)
            for field in _references(model):
                if target := getattr(record, field.attname):
                    pointed_at[field.related_model].add(target)
            for field in model._meta.many_to_many:
                pointed_at[field.related_model].update(map(UUID, row.get(field.name, [])))
    vetting.require(all(targets <= ids[model] for model, targets in pointed_at.items()))
    contents.check_together()
    return ids


def _keep_copy(workshop: Workshop) -> ReplacedCopy | None:
    if not any(getattr(workshop, kind).exists() for kind in export.restored_kinds()):
        return None
    copy = workshop.copies.create(archive=export.archive(workshop))
    newest_first = workshop.copies.order_by("-created").values_list("pk", flat=True)
    workshop.copies.filter(pk__in=list(newest_first[KEPT_COPIES:])).delete()
    return copy


def _replace(workshop: Workshop, source: Source, ids: Ids) -> None:
    kinds = export.restored_kinds()
    revisions = dict(workshop.cuttings.values_list("pk", "revision"))
    for kind in kinds:
        getattr(workshop, kind).only("workshop").delete()
    renaming = _Renaming(ids)
    # Foreign keys are checked at the commit, so the order of the kinds does not matter.
    for kind, model in kinds.items():
        rows = source.rows(kind, model)
        for batch in [list(rows)] if model in derived.TOGETHER else _batches(rows):
            _store(workshop, model, [renaming.applied(model, row) for row in batch])
    _restore_own_row(workshop, source.workshop_row())
    _wake_saw_screens(workshop, revisions)
    settling.settle(workshop)


class _Renaming:
    """Records keep their ids, which printed QR codes hold, unless another workshop has them."""

    def __init__(self, ids: Ids) -> None:
        self._new: dict[str, str] = {}
        for model, wanted in ids.items():
            for batch in _batches(wanted):
                taken = model._default_manager.filter(pk__in=batch).values_list("pk", flat=True)
                self._new.update({str(pk): str(uuid.uuid4()) for pk in taken})

    def _id(self, old: str | None) -> str | None:
        return old and self._new.get(str(UUID(old)), old)

    def _within(self, value: Any) -> Any:
        text = ID.sub(lambda found: self._new.get(found[0], found[0]), json.dumps(value))
        return json.loads(text)

    def applied(self, model: type[Model], row: Row) -> Row:
        if not self._new:
            return row
        renamed = dict(row)
        for field in (*model._meta.concrete_fields, *model._meta.many_to_many):
            if field.name not in row or field.name == "workshop":
                continue
            if field.many_to_many:
                renamed[field.name] = [self._id(old) for old in row[field.name]]
            elif field.primary_key or field.is_relation:
                renamed[field.name] = self._id(row[field.name])
            elif isinstance(field, JSONField):
                renamed[field.name] = self._within(row[field.name])
        return renamed


def _store(workshop: Workshop, model: type[Model], rows: list[Row]) -> None:
    records = [vetting.record_from(model, row) for row in rows]
    for record in records:
        record.workshop = workshop
    derived.work_out(records)
    model._default_manager.bulk_create(records)
    many_to_many: Any = model._meta.many_to_many
    for field in many_to_many:
        link = field.remote_field.through
        link.objects.bulk_create(
            link(**{field.m2m_column_name(): record.pk, field.m2m_reverse_name(): UUID(target)})
            for record, row in zip(records, rows, strict=True)
            for target in row.get(field.name, [])
        )


def _restore_own_row(workshop: Workshop, row: Row) -> None:
    """The counter of codes never goes back: later codes are still written on offcuts."""
    columns = [name for name in export.restored_columns() if name in row]
    stored = vetting.record_from(Workshop, {name: row[name] for name in columns})
    vetting.require(stored.codes_given <= MOST_CODES)
    workshop.refresh_from_db()
    given = max(workshop.codes_given, stored.codes_given, _codes_in_use(workshop))
    for name in columns:
        setattr(workshop, name, getattr(stored, name))
    workshop.codes_given = given
    workshop.save()


def _codes_in_use(workshop: Workshop) -> int:
    """How many codes come up to the last that an offcut has. Format 1 did not say."""

    def rank(code: str) -> tuple[int, str]:
        return len(code), code

    codes = filter(rack.CODE.fullmatch, workshop.offcuts.values_list("code", flat=True))
    last = max(map(rank, codes), default=rank(""))
    return bisect_right(range(MOST_CODES), last, key=lambda number: rank(rack.code_for(number)))


def _wake_saw_screens(workshop: Workshop, revisions: dict[UUID, int]) -> None:
    """A screen that was open before must notice the change, and its ticks must not count."""
    for pk, restored in list(workshop.cuttings.values_list("pk", "revision")):
        if pk in revisions:
            revision = max(restored, revisions[pk]) + 1
            workshop.cuttings.filter(pk=pk).update(revision=revision)
            workshop.bars.filter(cutting=pk).update(version=revision)
