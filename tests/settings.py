import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="cutapp-tests-")
for _name in ("CUTAPP_MODE", "CUTAPP_URL", "CUTAPP_SECRET_KEY"):
    os.environ.pop(_name, None)
os.environ |= {
    "CUTAPP_DATA": _folder.name,
    "LANGUAGE": "en",
    "DATABASE_URL": os.environ.get("CUTAPP_TEST_DATABASE_URL", ""),
}

from cutapp import paths  # noqa: E402

paths.prepare_data_folder()

from cutapp.settings import *  # noqa: E402, F403
from cutapp.settings import DATABASES  # noqa: E402

# Servers that the tests start use SQLite unless they are told otherwise.
if not os.environ.pop("DATABASE_URL"):
    # A file and not memory, so that threads meet the same locks as in use.
    DATABASES["default"]["TEST"] = {"NAME": paths.data_folder() / "test.sqlite3"}
