"""Backups: a zip that holds a SQLite database and a manifest with its checksum."""

import hashlib
import json
import os
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from cutapp import paths
from cutapp.i18n import gettext as _
from cutapp.workshop.storage import faults, transfer

FORMAT = 1
DATABASE = "cutapp.sqlite3"
MANIFEST = "manifest.json"
# Tables that hold something even in a workshop that was never used.
NOT_WORK = {"workshop_workshop", "workshop_attempt", "workshop_task", "workshop_spending"}
IN_USE = "database-in-use"
MANIFEST_BYTES = 10_000
# What zipfile, json and sqlite3 raise on a file that is not a sound backup.
SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    sqlite3.Error,
    EOFError,
    KeyError,
    TypeError,
    ValueError,
    RuntimeError,
)


class BackupError(Exception):
    """The message names the cause. Nothing was changed."""


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="cutapp-") as place:
        yield Path(place) / DATABASE


def _copy(source: Path, target: Path) -> None:
    """SQLite's own backup, which is consistent even while others write."""
    with (
        closing(sqlite3.connect(source, timeout=20)) as old,
        closing(sqlite3.connect(target, timeout=20)) as new,
    ):
        old.backup(new)


def _live_file() -> Path:
    return Path(connection.settings_dict["NAME"])


def write(target: Path) -> None:
    # Several servers may share a data folder, and write the day's backup at once.
    partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
    with scratch() as copy:
        if connection.vendor == "sqlite":
            _copy(_live_file(), copy)
        else:
            transfer.to_file(copy)
        manifest = {
            "format": FORMAT,
            "created": timezone.now().isoformat(),
            "sha256": digest(copy),
        }
        try:
            partial.touch(mode=0o600)
            with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(MANIFEST, json.dumps(manifest))
                archive.write(copy, DATABASE)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def folder() -> Path:
    return paths.data_folder() / "backups"


def _keep_safe(reason: str) -> Path:
    folder().mkdir(exist_ok=True)
    target = folder() / f"{timezone.now():%Y%m%d-%H%M%S-%f}-before-{reason}.zip"
    write(target)
    return target


def _is_newer(applied: set[tuple[str, str]]) -> bool:
    return bool(applied - set(MigrationLoader(None).disk_migrations))


def _too_new(source: Path) -> BackupError:
    message = _("%(file)s was written by a newer Cutapp. Upgrade Cutapp first.")
    return BackupError(message % {"file": source})


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Several servers may start at once on one PostgreSQL. The lock ends with the connection."""
    if connection.vendor == "postgresql":
        connection.cursor().execute("SELECT pg_advisory_lock(%s)", [zlib.crc32(b"cutapp")])
    try:
        yield
    finally:
        connection.close()


def exists() -> bool:
    return bool(MigrationLoader(connection).applied_migrations)


def _refuse_if_lost() -> None:
    """Starting afresh in silence would look like data loss, and new backups would hide the old
    ones.
    """
    if connection.vendor == "sqlite" and paths.noted(IN_USE) and not exists():
        afresh = _("To start afresh instead, delete %(file)s") % {
            "file": paths.data_folder() / IN_USE
        }
        raise BackupError(f"{faults.lost()} {afresh}")


def _settle_holds() -> None:
    # The command line imports this file before Django has loaded its models.
    from cutapp.workshop.ledger.settling import settle_all

    settle_all()


def migrate() -> Path | None:
    """Bring the database up to date. Returns the backup that was made first, if it needed one."""
    saved = None
    with _one_at_a_time():
        _refuse_if_lost()
        executor = MigrationExecutor(connection)
        applied = set(executor.loader.applied_migrations)
        if _is_newer(applied):
            raise BackupError(
                _("The database was written by a newer Cutapp. Upgrade Cutapp first.")
            )
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if any(app == "workshop" for app, _name in applied):
                saved = _keep_safe("upgrade")
            call_command("migrate", verbosity=0)
            _settle_holds()
    if connection.vendor == "sqlite" and not paths.noted(IN_USE):
        paths.note(IN_USE, "This file says that a database belongs here.")
    return saved


def _unpack(source: Path, copy: Path) -> None:
    """Take the database out of a backup, and check that it is sound and not too new."""
    message = _("%(file)s is damaged, or is not a Cutapp backup. Nothing was changed.")
    damaged = BackupError(message % {"file": source})
    try:
        checksum = _extract(source, copy)
        if digest(copy) != checksum:
            raise damaged
        with closing(sqlite3.connect(copy)) as database:
            if database.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                raise damaged
            applied = set(database.execute("SELECT app, name FROM django_migrations"))
    except SIGNS_OF_DAMAGE:
        raise damaged from None
    if _is_newer(applied):
        raise _too_new(source)


def _extract(source: Path, copy: Path) -> str:
    """Returns the checksum that the manifest gives for the database."""
    with zipfile.ZipFile(source) as archive:
        with archive.open(MANIFEST) as file:
            manifest = json.loads(file.read(MANIFEST_BYTES))
        if manifest["format"] > FORMAT:
            raise _too_new(source)
        if archive.getinfo(DATABASE).file_size > shutil.disk_usage(copy.parent).free:
            message = _("There is not enough free space to unpack %(file)s.")
            raise BackupError(message % {"file": source})
        with archive.open(DATABASE) as packed, copy.open("wb") as unpacked:
            shutil.copyfileobj(packed, unpacked)
    return str(manifest["sha256"])


def holds_work() -> bool:
    tables = [
        name for name in connection.introspection.table_names() if name.startswith("workshop_")
    ]
    with connection.cursor() as cursor:
        for table in set(tables) - NOT_WORK:
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def restore(source: Path, *, force: bool) -> Path | None:
    """Replace the data with a backup's. Returns where the data that was there has been kept."""
    with scratch() as copy:
        _unpack(source, copy)
        kept = _keep_present_data(force=force)
        if connection.vendor == "sqlite":
            connection.close()
            _copy(copy, _live_file())
            call_command("migrate", verbosity=0)
        else:
            transfer.from_file(copy)
        _settle_holds()
    return kept


def _keep_present_data(*, force: bool) -> Path | None:
    """Returns where it was put, or None if there is none. Without `force`, any is a refusal."""
    occupied = BackupError(
        _("There is data here already. Add --force to replace it; a copy of it is kept.")
    )
    try:
        if not holds_work():
            return None
        if not force:
            raise occupied
        return _keep_safe("restore")
    except (DatabaseError, sqlite3.DatabaseError) as error:
        if faults.cause(error) != faults.damaged():
            raise
        if not force:
            raise occupied from None
        return _set_aside()


def _set_aside() -> Path:
    """Move an unreadable database out of the way, with its journal."""
    connection.close()
    aside = folder() / f"{timezone.now():%Y%m%d-%H%M%S}-unreadable"
    aside.mkdir(parents=True)
    for file in _live_file().parent.glob(_live_file().name + "*"):
        file.rename(aside / file.name)
    return aside
