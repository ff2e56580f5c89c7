"""One bar of a cutting, in the shape that the saw screen reads."""

from dataclasses import dataclass, field

from django.db.models import Count, Max, Min, Q

from cutapp.cutlist.job import Size
from cutapp.cutlist.lengths import measure
from cutapp.render import words
from cutapp.render.view import PatternView, span_of
from cutapp.workshop import cutting as saw
from cutapp.workshop.models import Cutting


@dataclass
class Row:
    """Pieces of one length and one pair of angles. The indexes name a cut to tick, and one to spoil."""

    size: str
    angles: str
    labels: list[str] = field(default_factory=list)
    count: int = 0
    done: int = 0
    spoiled: int = 0
    next_cut: int | None = None
    ticked_cut: int | None = None


class SawView:
    """Shows bar `number`, or if there is none such, the first that is not finished."""

    def __init__(self, cutting: Cutting, number: int) -> None:
        bars = cutting.bars.select_related("made").order_by("number")
        asked = bars.filter(number=number).first()
        self.bar = bar = asked or bars.filter(finished=False).first() or bars.latest("number")
        self.cutting, self.follows = cutting, not asked
        self.group = group = saw.group_of(cutting, bar.group)
        waiting, alike = Q(finished=False), Q(setup=bar.setup)
        self.figures = cutting.bars.aggregate(
            all=Count("pk"),
            cut=Count("pk", filter=~waiting),
            alike=Count("pk", filter=alike),
            place=Count("pk", filter=alike & Q(number__lte=bar.number)),
            before=Max("number", filter=Q(number__lt=bar.number)),
            after=Min("number", filter=Q(number__gt=bar.number)),
            first_waiting=Min("number", filter=waiting),
            next_waiting=Min("number", filter=waiting & Q(number__gt=bar.number)),
        )
        self.next = self.figures["next_waiting"] or self.figures["first_waiting"]
        self.material = words.material(group.profile, group.color)
        pattern = saw.pattern_of(bar)
        self.pattern = PatternView(group, pattern, span_of(pattern.stock), pattern.stock.codes)
        self.leftover, self.rules = measure(bar.leftover, group.unit), words.rules(group)

    def rows(self) -> list[Row]:
        rows: dict[object, Row] = {}
        cuts = self.pattern.pattern.batches[0].cuts
        for at, (cut, done, spoiled) in enumerate(zip(cuts, self.bar.done, self.bar.spoiled, strict=True)):
            row = rows.setdefault(
                (cut.size, cut.angles), Row(words.cut_size(cut, self.group.unit), words.angles(cut.angles))
            )
            row.count, row.done, row.spoiled = row.count + cut.count, row.done + done, row.spoiled + spoiled
            row.labels += filter(None, [words.label(cut)])
            if done < cut.count and row.next_cut is None:
                row.next_cut = at
            if done > spoiled:
                row.ticked_cut = at
        return list(rows.values())

    def missing(self) -> list[str]:
        groups = {index: saw.group_of(self.cutting, index) for index, _length, _count in self.cutting.missing}
        return [
            f"{words.material(groups[at].profile, groups[at].color)}: {count} × {words.size(groups[at], Size(*size))}"
            for at, size, count in self.cutting.missing
        ]
