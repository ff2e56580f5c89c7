"""One bar or load of a cutting, in the shape that the saw screen reads."""

from urllib.parse import urlencode

from django.db.models import Count, Max, Min, Q

from cutapp.order.lengths import shown_unit
from cutapp.order.saw_scale import depends_on_scale, scale
from cutapp.render import words
from cutapp.render.patterns import view_of
from cutapp.render.sawing import first_trim
from cutapp.render.selection import span_of
from cutapp.workshop import document
from cutapp.workshop.models import Bar, Cutting
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import replanned, ticks
from cutapp.workshop.saw.following import freed_pieces
from cutapp.workshop.saw.letters import letters_of
from cutapp.workshop.saw.loads import load_of, numbers_of
from cutapp.workshop.saw.next_piece import NextPiece, next_piece
from cutapp.workshop.saw.rows import Row, rows_of


class Finished:
    """The bars that one tap finished, with the offcuts to write on."""

    def __init__(self, bar: Bar) -> None:
        bars = [each for each in ticks.ticked_with(bar) if each.finished]
        self.bar = bar
        self.numbers = numbers_of(bars)
        self.spoiled = any(any(each.spoiled) for each in bars)
        self.codes = [each.made.code for each in bars if each.made]
        group = saw.group_of(bar.cutting, bar.group)
        rest = saw.rest_of(group, bar.pattern)
        sized = words.offcut_size if group.sheets else words.size
        self.length = sized(group, rest)


class SawView:
    """Shows bar `number`, or if there is none such, the first that is not finished.

    `just` is the number of a bar that the last tap finished.
    """

    def __init__(self, cutting: Cutting, number: int, just: int = 0) -> None:
        bars = cutting.bars.select_related("made").order_by("number")
        asked = bars.filter(number=number).first()
        bar = asked or bars.filter(finished=False).first() or bars.latest("number")
        self.bar = bar
        self.cutting = cutting
        self.follows = not asked
        self.group = saw.group_of(cutting, bar.group)
        self.material = words.material_of(self.group)
        self.unit = shown_unit(self.group.unit)
        self.rules = words.rules(self.group)

        self.load = load_of(bar)
        self.numbers = numbers_of(self.load.bars)
        self.figures = self._figures()
        self.before = self.figures["before"]
        self.after = self.figures["after"]
        self.next = next_waiting(bar)

        pattern = bar.pattern
        shapes = (cut.angles for batch in pattern.batches for cut in batch.cuts)
        self.scale = scale() if any(map(depends_on_scale, shapes)) else ""
        stocks = (document.load_stock(each.stock) for each in self.load.bars)
        codes = tuple(code for stock in stocks for code in stock.codes)
        letters = letters_of(cutting, self.group) if self.group.sheets else None
        self.pattern = view_of(self.group, pattern, span_of(pattern.stock), codes, letters=letters)
        self.layout = None if self.group.sheets else pattern.bar_layout(self.group.rules)

        finished = bar if bar.finished else bars.filter(number=just, finished=True).first()
        self.finished = Finished(finished) if finished else None

    def _figures(self) -> dict[str, int]:
        first = self.load.bars[0].number
        last = self.load.bars[-1].number
        return self.cutting.bars.aggregate(
            all=Count("pk"),
            cut=Count("pk", filter=Q(finished=True)),
            alike_waiting=Count("pk", filter=Q(setup=self.bar.setup, finished=False)),
            before=Max("number", filter=Q(number__lt=first), default=0),
            after=Min("number", filter=Q(number__gt=last), default=0),
        )

    def poll_query(self) -> str:
        """Asks for this screen again, if anything has changed since."""
        query = {"since": f"{self.cutting.pk}.{self.cutting.revision}"}
        if not self.follows:
            query["bar"] = str(self.bar.number)
        if self.finished:
            query["just"] = str(self.finished.bar.number)
        return urlencode(query)

    def bundled(self) -> bool:
        return len(self.load.bars) > 1

    def offers_all_alike(self) -> bool:
        return not self.bar.finished and self.figures["alike_waiting"] > len(self.load.bars)

    def undoes_finished(self) -> bool:
        """Whether Undo goes back to the bar before, as this one has no tick to take back."""
        return bool(self.finished and self.finished.bar.history and not self.bar.history)

    def rows(self) -> list[Row]:
        rows = rows_of(self.group, self.bar, self.load.bars)
        cuts = self.bar.pattern.batches[0].cuts
        letters = {words.cut_size(cut, self.group.unit): self.pattern.letter(cut) for cut in cuts}
        for row in rows:
            row.letter = letters[row.size]
        return rows

    def too_tight(self) -> bool:
        return bool(self.layout and not self.layout.with_mitres_allowed_for().fits)

    def next_piece(self) -> NextPiece | None:
        return next_piece(self.bar, self.layout, self.group.unit) if self.layout else None

    def trim(self) -> str:
        return "" if any(self.bar.done) else first_trim(self.group)

    def revision(self) -> str:
        return words.revision(self.cutting.edition_shown)

    def freed(self) -> list[str]:
        return freed_pieces(self.cutting) if self.cutting.edition else []

    def piece_to_cut_down(self) -> str:
        return self.bar.source.was if self.bar.source else ""

    def may_write_off(self) -> bool:
        return not self.bar.finished and not (self.group.sheets and any(self.bar.done))

    def needs(self) -> list[str]:
        return list(replanned.needs(self.cutting))


def next_waiting(bar: Bar) -> int:
    """The number of the next bar to cut, going round to any that were skipped. 0 if all are cut."""
    numbers = bar.cutting.bars.filter(finished=False).aggregate(
        later=Min("number", filter=Q(number__gt=bar.number), default=0),
        first=Min("number", default=0),
    )
    return int(numbers["later"] or numbers["first"])
