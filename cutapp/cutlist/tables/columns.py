"""What each column of a table holds, from its heading in English, Portuguese or Spanish."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.numbers import unit_named
from cutapp.cutlist.text import fold

Cell = str | Fraction
HEADER_ROWS = 40
FEET = "ft"

_LENGTH = "length|len|comprimento|compr?|longitud|largo"
_QUANTITY = "qty|quantity|count|qtd|qtde|qte|qde|qt|qnt|qntd|quant|quantidade|cantidad|cant|ctd"
_MATERIAL = "material|material name|nome do material|nombre del material"
_DESCRIPTION = "description|descricao|descripcion"
# For each role, its headings from the most telling to the least. They are matched without case, accents or unit.
_HEADINGS = {
    "length": (
        f"(?:{_LENGTH}) (?:raw|bruto|de corte|do corte)|(?:cut|cutting|raw|rough) length|medida de corte",
        f"(?:{_LENGTH})(?: da peca| de la pieza| unitario)?|(?:piece|part|unit) length|lengths|comprimentos",
        "dimensao|dimensoes|dimension|medidas?|size|tamanho|tamano",
        f"(?:{_LENGTH}) (?:finished|acabado|final)|(?:finished|final) length",
    ),
    "width": ("(?:width|largura|ancho) (?:raw|bruto|bruta)|cutting width", "width|largura|larg|ancho|anchura"),
    "quantity": (
        f"(?:{_QUANTITY})(?: de pecas| pecas| de piezas| pc| unid| und)?",
        "pcs|pieces|pecas|piezas|no? de pecas|no of pieces|number of pieces|amount|copies|unidades|uds",
        rf"(?!.*max)(?:.* )?(?:{_QUANTITY})(?: .*)?",
    ),
    "most": ("up to|ate|max qty|qtd max",),
    "profile": (
        "profile|perfil|profile name|nome do perfil",
        _MATERIAL,
        "ref|referencia|reference|section|seccao",
        _DESCRIPTION,
    ),
    "material": (_MATERIAL,),
    "color": ("colou?r|cor", "finish|acabamento|acabado"),
    "label": (
        "label|designacao|identificacao|designation|designacion|etiqueta|rotulo",
        "name|nome|nombre|part name|piece|peca|pieza|part|mark|marca",
        _DESCRIPTION,
        "notes?|obs|observacao|observacoes",
    ),
    "start": ("(?:angle|angulo|ang) ?(?:1|a|inicial|esquerdo)|(?:start|left) angle",),
    "end": ("(?:angle|angulo|ang) ?(?:2|b|final|direito)|(?:end|right) angle",),
    "angles": ("angles|angulos", "(?:cut )?angle|angulo(?: de corte)?"),
    "unit": ("unid(?:ade|ad)? (?:de )?medida|unit of measure(?:ment)?|uom|u m", "units?|unidade|unidad|unid|und?"),
    "grain": ("grain|veio|fibra",),
    "enabled": ("enabled|ativo|activo|ativado|habilitado",),
    "stock": (
        "bar length|stock length|comprimento da barra|longitud de (?:la )?barra|bar or sheet|barra ou chapa|sheet size",
    ),
    "settings": ("list settings|definicoes da lista|configuracoes da lista",),
    "code": ("code|codigo",),
}
ROLES = tuple(_HEADINGS)
_PATTERNS = [(rank, role, re.compile(names)) for role, ranks in _HEADINGS.items() for rank, names in enumerate(ranks)]


class Header(NamedTuple):
    """`roles` has an entry for each column: its role, or "". `rivals` are columns that could have had one."""

    row: int
    roles: list[str]
    rivals: list[tuple[int, int]]


def table_unit(word: str) -> str | None:
    """Tables may also be in FEET, which a list shows as inches."""
    return FEET if fold(word) in ("ft", "feet", "foot", "lf", "pes", "pies") else unit_named(word)


def split_heading(cell: Cell) -> tuple[str, str | None]:
    """A heading's plain words, and the unit that it names."""
    if not isinstance(cell, str) or len(cell) > 60:
        return "", None
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).replace('"', " in")).split()
    if len(words) > 1 and (unit := table_unit(words[-1])) and words != ["u", "m"]:
        return " ".join(words[: -2 if words[-2] in ("in", "em", "en") else -1]), unit
    return " ".join(words[:-1] if len(words) > 1 and words[-1] in ("un", "pcs", "deg", "graus") else words), None


def _assign(row: int, cells: Sequence[Cell]) -> Header:
    names = [split_heading(cell)[0] for cell in cells]
    matches = sorted(
        (rank, ROLES.index(role), column)
        for column, name in enumerate(names)
        if name
        for rank, role, pattern in _PATTERNS
        if pattern.fullmatch(name)
    )
    roles, rivals, ranks = [""] * len(cells), [], {}
    # Role by role, so that a description is the profile where nothing else is, and otherwise the label.
    for rank, index, column in sorted(matches, key=lambda match: match[1]):
        role = ROLES[index]
        if role not in roles and not roles[column]:
            roles[column], ranks[role] = role, rank
        elif role in ("length", "quantity") and ranks.get(role) == rank:
            rivals.append((roles.index(role), column))
    return Header(row, roles, rivals)


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The row near the top that names a length and the most other columns."""
    headers = [_assign(at, row) for at, row in enumerate(rows[:HEADER_ROWS])]
    return max((h for h in headers if "length" in h.roles), key=lambda h: sum(map(bool, h.roles)), default=None)


def prefer_sections(header: Header, rows: Sequence[Sequence[Cell]]) -> None:
    """A CAD list names the section in its description and the metal under Material. Sections cannot share a bar."""
    names = [split_heading(cell)[0] for cell in rows[header.row]]
    described = next((at for at, name in enumerate(names) if re.fullmatch(_DESCRIPTION, name)), None)
    metal = header.roles.index("profile") if "profile" in header.roles else None
    if described is None or metal is None or not re.fullmatch(_MATERIAL, names[metal]):
        return

    def sections(column: int) -> int:
        cells = (row[column] for row in rows[header.row + 1 :] if column < len(row))
        return sum(isinstance(cell, str) and bool(re.search("[0-9] ?[xX×] ?[0-9]", cell)) for cell in cells)

    if {"item no", "no do item", "n do item"} & set(names) or (sections(described) and not sections(metal)):
        header.roles[described], header.roles[metal] = "profile", "material"
