#!/usr/bin/env python
"""Django's commands, for development. Users run `cutapp`."""

import os
import sys

from django.core.management import execute_from_command_line

from cutapp import paths

if __name__ == "__main__":
    paths.prepare_data_folder()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cutapp.settings")
    execute_from_command_line(sys.argv)
