"""Small PDFs for tests. Places are in points, from the bottom left of the page."""

import io
from collections.abc import Sequence

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

COLUMN = 100
ROW = 18


def text(words: str, x: float, y: float) -> str:
    return f"BT /F 9 Tf {x} {y} Td <{words.encode('cp1252').hex()}> Tj ET\n"


def aligned(rows: Sequence[Sequence[str]], x: int = 50, y: int = 700, width: int = COLUMN) -> str:
    """`x` and `y` are the table's top left corner."""
    return "".join(
        text(cell, x + width * column + 4, y - ROW * at - 13)
        for at, row in enumerate(rows)
        for column, cell in enumerate(row)
    )


def ruled(rows: Sequence[Sequence[str]], x: int = 50, y: int = 700, width: int = COLUMN) -> str:
    return aligned(rows, x, y, width) + "".join(
        f"{x + width * column} {y - ROW * at} {width} {-ROW} re S\n"
        for at, row in enumerate(rows)
        for column in range(len(row))
    )


def pdf_of(*pages: str, turn: int = 0, password: str | None = None) -> bytes:
    writer = PdfWriter()
    names = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    names["/Encoding"] = "/WinAnsiEncoding"
    font = DictionaryObject({NameObject(key): NameObject(name) for key, name in names.items()})
    for content in pages:
        page = writer.add_blank_page(800, 800).rotate(turn)
        fonts = DictionaryObject({NameObject("/F"): font})
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
        stream = DecodedStreamObject()
        stream.set_data(content.encode())
        page.replace_contents(stream)
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()
