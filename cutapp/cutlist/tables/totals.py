"""Tells rows of totals from pieces."""

from dataclasses import dataclass

from cutapp.cutlist.tables.columns import MATERIAL_ROLES, Cell
from cutapp.cutlist.tables.vocabulary import WORDS
from cutapp.order.model import Piece
from cutapp.order.text import fold

NAMING_ROLES = (*MATERIAL_ROLES, "label", "code", "stock")


@dataclass
class Sums:
    """Running sums of the pieces read so far. `gaps` is whether any of their rows began with an
    empty cell.
    """

    rows: int = 0
    count: int = 0
    lengths: int = 0
    all_lengths: int = 0
    gaps: bool = False

    def add(self, piece: Piece, row: list[Cell]) -> None:
        self.rows += 1
        self.count += piece.count
        self.lengths += piece.length
        self.all_lengths += piece.length * piece.count
        self.gaps = self.gaps or row[0] == ""

    def match(self, length: int, count: int | None) -> bool:
        if self.rows < 2 or length not in (self.lengths, self.all_lengths):
            return False
        return self.rows > 4 if count is None else count == self.count


def is_totals(row: list[Cell], roles: list[str], *, adds_up: bool, set_apart: bool) -> bool:
    """Neither the word nor the sums decide alone: a piece may be labelled "total width", or happen
    to add up.
    """
    filled = [(at, cell) for at, cell in enumerate(row) if cell != ""]
    words = {
        at: WORDS["total"].fullmatch(fold(cell)) for at, cell in filled if isinstance(cell, str)
    }
    totals = {at: found for at, found in words.items() if found}
    naming = {at for at, role in enumerate(roles) if role in NAMING_ROLES}
    describes_a_piece = any(at in naming and at not in totals for at, _cell in filled)
    if not totals:
        return adds_up and set_apart and not describes_a_piece
    first = filled[0][0]
    if describes_a_piece:
        return adds_up or (first in totals and first not in naming)
    return adds_up or first in totals or any(not found[1] for found in totals.values())
