"""The largest input that is planned. Anything beyond is refused before any search starts."""

TEXT_BYTES = 1024 * 1024
FILE_BYTES = 5 * 1024 * 1024
PROFILES = 200
LENGTHS_PER_PROFILE = 2_000
PIECES = 1_000_000
STOCK_METRES = 100
LINE_CHARACTERS = 50_000
NAME_CHARACTERS = 200
ERRORS_SHOWN = 100
