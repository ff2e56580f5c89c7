"""`cutapp backup` and `cutapp restore`, and opening the data for any command that needs it."""

import argparse
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cutapp import i18n, paths
from cutapp.cli.common import Commands, Failure, add_language, start_django
from cutapp.i18n import gettext as _
from cutapp.logs import hide_secrets
from cutapp.order.problems import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "backup", help="write all stored data to a zip file; the server may be running"
    )
    parser.add_argument("file", metavar="FILE.zip", type=Path)
    add_language(parser)
    parser.set_defaults(run=run_backup)
    parser = commands.add_parser("restore", help="bring back the data in a backup")
    parser.add_argument("file", metavar="FILE.zip", type=Path)
    parser.add_argument(
        "--force", action="store_true", help="replace the data that is here, keeping a copy of it"
    )
    add_language(parser)
    parser.set_defaults(run=run_restore)


@contextmanager
def storage() -> Iterator[None]:
    """Prepare the data folder, and turn whatever goes wrong with it into a message."""
    try:
        paths.prepare_data_folder()
    except OSError as error:
        message = _(
            "Cannot write to the data folder %(folder)s: %(cause)s. Mend that, or "
            "name another folder in CUTAPP_DATA."
        )
        raise Failure(message % {"folder": paths.data_folder(), "cause": error.strerror}) from None
    start_django()
    from django.db import Error
    from django.utils import translation

    from cutapp.workshop.storage import faults
    from cutapp.workshop.storage.backup import BackupError

    with translation.override(i18n.language()):
        try:
            yield
        except BackupError as error:
            raise Failure(str(error)) from None
        except OSError as error:
            place = error.filename or paths.data_folder()
            message = _("Cannot use %(place)s: %(cause)s.")
            raise Failure(message % {"place": place, "cause": error.strerror}) from None
        except (Error, sqlite3.Error) as error:
            message = f"{faults.cause(error)} ({str(error).strip()})"
            raise Failure(hide_secrets(message)) from None


def open_storage() -> None:
    with storage():
        from cutapp.workshop.storage import backup

        if saved := backup.migrate():
            print(_("The data was upgraded. A backup from before is in %(file)s") % {"file": saved})


def run_backup(args: argparse.Namespace) -> int:
    if args.file.suffix.lower() != ".zip":
        raise InputError.saying(_("The name of a backup must end in .zip."))
    with storage():
        from cutapp.workshop.storage import backup

        # An older server may be running on this data, so only a new database is migrated.
        if not backup.exists():
            backup.migrate()
        backup.write(args.file)
    print(_("Backed up to %(file)s") % {"file": args.file})
    return 0


def run_restore(args: argparse.Namespace) -> int:
    with storage():
        from cutapp.workshop.storage import backup

        try:
            kept = backup.restore(args.file, force=args.force)
        except backup.BackupError as error:
            raise InputError.saying(str(error)) from None
    message = _("Restored into %(folder)s") % {"folder": paths.data_folder()}
    if kept:
        message += ". " + _("What was there is in %(place)s") % {"place": kept}
    print(message)
    return 0
