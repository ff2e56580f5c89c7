"""A letter for each kind of piece in a profile, by which it is known in drawings and tables."""

from collections.abc import Iterable

from cutapp.order.mitres import ways_to_lie
from cutapp.order.model import SQUARE, Angles, Group, Size
from cutapp.solver.plan import Cut

# No I or O, which beside a length read as figures.
ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def _letter(place: int) -> str:
    """A to Z, then AA, AB and so on."""
    rounds, last = divmod(place, len(ALPHABET))
    return (_letter(rounds - 1) if rounds else "") + ALPHABET[last]


class Letters:
    """Longest first. They follow the list, so that every plan of it has the same letters.

    Any of `cuts` that are not in the list come last.
    """

    def __init__(self, group: Group, cuts: Iterable[Cut] = ()) -> None:
        self._rules = group.rules
        listed = {self._kind(piece.size, piece.angles) for piece in group.pieces}
        others = {self._kind(cut.size, cut.shape) for cut in cuts} - listed
        kinds = sorted(listed, reverse=True) + sorted(others, reverse=True)
        self._letters = {kind: _letter(place) for place, kind in enumerate(kinds)}

    def of(self, cut: Cut) -> str:
        return self._letters.get(self._kind(cut.size, cut.shape), "")

    def _kind(self, size: Size, angles: Angles) -> tuple[Size, Angles]:
        """Pieces that may be turned are alike whichever way up they were typed."""
        if angles == SQUARE:
            return size, angles
        return size, min(ways_to_lie(angles, self._rules))
