"""Settles how far a profile, a bar or a number of sets reaches in a free list."""

from dataclasses import dataclass, field

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.grammar import COLOUR, PIECE, Fit, Line, read_line, ref_text
from cutapp.i18n import gettext as _
from cutapp.order.names import MaterialName

NAMELESS = MaterialName("", "")


def plain_line(number: int, written: str) -> Line:
    """One that is proposed, which its having a `whole` shows."""
    return read_line(written, number)._replace(fit=Fit.CERTAIN, whole=written)


def colour_line(color: str) -> str:
    return f"{_('Colour')}: {color}"


@dataclass
class Run:
    """The lines of one profile, from where it is named to where another is."""

    material: MaterialName = NAMELESS
    lines: list[Line] = field(default_factory=list)
    sets: Line | None = None
    # It was begun by a colour alone. If no pieces follow, that is the colour of those above.
    recolors: bool = False

    # Those of its lines, so that a long run is not searched for each piece.
    keys: set[str] = field(default_factory=set)
    bars: list[str] = field(default_factory=list)

    def add(self, line: Line) -> None:
        self.lines.append(line)
        self.keys.add(line.key)
        bar = ref_text(line.text).size if line.key == "ref" else line.text * (line.key == "stock")
        self.bars += filter(None, [bar])

    def has(self, key: str) -> bool:
        return key in self.keys


class Runs:
    """The first run is what stands before any profile."""

    def __init__(self) -> None:
        self.runs = [Run()]
        # What holds for the whole list, by its key.
        self.overall: dict[str, Line] = {}
        self.all_sets: list[Line] = []
        # The bars that were named after the last piece so far.
        self.closing_bars: list[Line] = []

    def lines(self) -> list[Line]:
        for run in self.runs:
            if run.recolors and not run.has(PIECE):
                run.lines[0] = plain_line(run.lines[0].number, colour_line(run.material.color))
        self._name_the_first_pieces()
        head = self.runs[0]
        if not head.has(PIECE) and len(self.runs) > 1:
            self.runs[1].lines[1:1] = [line for line in head.lines if line.key == "offcut"]
            head.lines = [line for line in head.lines if line.key != "offcut"]
            # Its colour has gone to each profile that it is for.
            head.lines = [
                plain_line(line.number, f"# {line.written}")
                if line.key == COLOUR and line.whole
                else line
                for line in head.lines
            ]
        self._share_bars()
        self._state_sets()
        stated = {line.key for line in head.lines}
        head.lines[:0] = [line for key, line in self.overall.items() if key not in stated]
        return [line for run in self.runs for line in _joined(run.lines)]

    def _name_the_first_pieces(self) -> None:
        """`all in tube 30x30`, under pieces that had no profile."""
        head, *named = self.runs
        if head.has(PIECE) and named and not named[0].has(PIECE) and named[0].material.profile:
            at = min(
                at for at, line in enumerate(head.lines) if line.key in (PIECE, "offcut", "stock")
            )
            before, after = Run(), Run(named[0].material, sets=head.sets)
            after.add(plain_line(head.lines[at].number, writer.ref_line(*after.material)))
            for place, line in enumerate(head.lines):
                (before if place < at else after).add(line)
            self.runs[:1] = before, after

    def _share_bars(self) -> None:
        """A bar that closes the list, or stands under a name with no pieces, serves all."""
        head, *named = self.runs
        barred = [run for run in self.runs if run.bars]
        if len(barred) != 1 or len(named) < 2 or head.has(PIECE) or barred[0] is head:
            return
        bars = [line for line in barred[0].lines if line.key == "stock"]
        heads_all = all(not run.has(PIECE) for run in named if run.material == barred[0].material)
        if (heads_all or bars == self.closing_bars) and not any("x" in line.text for line in bars):
            barred[0].lines = [line for line in barred[0].lines if line.key != "stock"]
            head.lines[:0] = bars

    def _state_sets(self) -> None:
        cut = [run for run in self.runs if run.has(PIECE) and not run.has("sets")]
        # One number of sets, above all the pieces or below them.
        if len(self.all_sets) == 1 and len({id(run.sets) for run in cut}) == 1:
            self.overall["sets"] = self.all_sets[0]
            return
        for run in cut:
            if run.sets:
                run.lines.insert(run is not self.runs[0], run.sets)
            elif self.runs[0].sets and not self.runs[0].has("sets"):
                run.lines.insert(1, plain_line(run.lines[0].number, writer.setting("sets", "1")))


def _joined(lines: list[Line]) -> list[Line]:
    """A bar that was said with its profile goes into the Ref line."""
    if [line.key for line in lines[:2]] != ["ref", "stock"] or lines[0].number != lines[1].number:
        return lines
    ref, bar, *rest = lines
    return [plain_line(ref.number, writer.ref_line(*ref_text(ref.text)[:2], bar.text)), *rest]
