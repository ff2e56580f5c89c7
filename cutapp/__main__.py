import sys

from cutapp.cli import main

sys.exit(main())
