"""Where things are: the templates and static files, and the data folder."""

import os
import secrets
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parent
# A wheel carries these inside the package; a checkout has them beside it.
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    return Path(os.environ.get("CUTAPP_DATA") or platformdirs.user_data_path("cutapp")).expanduser().absolute()


def database_file() -> Path:
    return data_folder() / "cutapp.sqlite3"


def secret_key() -> str:
    """Empty until `prepare_data_folder` has run: planning from the command line needs none."""
    try:
        return (data_folder() / "secret-key").read_text().strip()
    except OSError:
        return ""


def prepare_data_folder() -> None:
    folder = data_folder()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not secret_key():
        draft = folder / f"secret-key.{os.getpid()}"
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50))
        draft.replace(folder / "secret-key")
