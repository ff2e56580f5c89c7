"""The tables in a PDF's text layer. `reader.py` is the way in."""
