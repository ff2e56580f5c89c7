"""Sets the pieces that are cut against an order, to find what is left of each."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from cutapp.order.changes import Shape
from cutapp.order.model import Piece
from cutapp.solver.plan import Cut


class Tally:
    """What one material's order still needs, and what more it would welcome, by shape and label."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.needed: dict[Shape, Counter[str]] = defaultdict(Counter)
        self.welcome: dict[Shape, Counter[str]] = defaultdict(Counter)
        for piece in pieces:
            shape = Shape(piece.size, piece.angles)
            self.needed[shape][piece.label] += piece.count
            self.welcome[shape][piece.label] += piece.most - piece.count

    def count_off(self, cuts: Sequence[Cut]) -> list[int]:
        """Returns how many of each cut the order has no place for. Extras are never too many."""
        left = [cut.count for cut in cuts]
        extras_last = sorted(range(len(cuts)), key=lambda at: cuts[at].extra)
        for wanted in (self.needed, self.welcome):
            for any_label in (False, True):
                for at in extras_last:
                    cut = cuts[at]
                    labels = wanted[Shape(cut.size, cut.angles)]
                    for label in list(labels) if any_label else [cut.label]:
                        taken = min(left[at], labels[label])
                        labels[label] -= taken
                        left[at] -= taken
        return [0 if cut.extra else count for cut, count in zip(cuts, left, strict=True)]

    def takes_all(self, cuts: Sequence[Cut]) -> bool:
        """Count the cuts off if every one is wanted, and otherwise none."""
        trial = self._copy()
        if any(trial.count_off(cuts)):
            return False
        self.needed = trial.needed
        self.welcome = trial.welcome
        return True

    def left(self) -> tuple[Piece, ...]:
        return tuple(
            Piece(size.length, count, most, label, angles, size.width, size.grain)
            for (size, angles), labels in self.needed.items()
            for label, count in labels.items()
            if (most := count + self.welcome[Shape(size, angles)][label])
        )

    def _copy(self) -> "Tally":
        twin = Tally(())
        twin.needed.update((shape, labels.copy()) for shape, labels in self.needed.items())
        twin.welcome.update((shape, labels.copy()) for shape, labels in self.welcome.items())
        return twin
