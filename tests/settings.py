import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="cutapp-tests-")
os.environ["CUTAPP_DATA"] = _folder.name
os.environ["LANGUAGE"] = "en"

from cutapp import paths  # noqa: E402

paths.prepare_data_folder()

from cutapp.settings import *  # noqa: E402, F403
from cutapp.settings import DATABASES  # noqa: E402

# A file and not memory, so that threads meet the same locks as in use.
DATABASES["default"]["TEST"] = {"NAME": paths.data_folder() / "test.sqlite3"}
