"""A plan at the saw: starting, laying out its bars and cancelling. Each is one transaction."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress, count, islice
from uuid import UUID

from django.db.models import F, Max
from django.utils.translation import gettext as _

from cutapp.order.model import Group, Size
from cutapp.render import tape
from cutapp.solver.plan import Pattern
from cutapp.workshop import document
from cutapp.workshop.jobs import present, progress
from cutapp.workshop.ledger import holds
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Bar, Cutting, Offcut, SavedPlan
from cutapp.workshop.rack import offcuts as rack

MOST_BARS = 5000
State = Offcut.State


def latest(plan: SavedPlan) -> Cutting | None:
    """The plan's last cutting, unless it was cancelled."""
    cutting = plan.cuttings.defer("order").order_by("-created").first()
    return cutting if cutting and cutting.state != Cutting.State.CANCELLED else None


def group_of(cutting: Cutting, index: int) -> Group:
    return document.load_group(cutting.groups[index])


def groups_of(cutting: Cutting) -> list[Group]:
    return [document.load_group(group) for group in cutting.groups]


def indexes_of(cutting: Cutting, material: tuple[str, str]) -> list[int]:
    return [at for at, group in enumerate(groups_of(cutting)) if group.material == material]


def index_for(cutting: Cutting, group: Group) -> int:
    """Where new bars of `group` belong. Bars keep the rules that they were laid out by, so other
    rules make another group. The cutting is not saved.
    """
    stored = document.dump_group(replace(group, pieces=()))
    for at, known in enumerate(groups_of(cutting)):
        if (known.material, known.rules, known.sheets) == (
            group.material,
            group.rules,
            group.sheets,
        ):
            cutting.groups[at] = stored
            return at
    cutting.groups.append(stored)
    return len(cutting.groups) - 1


def too_many_bars() -> StateRefusal:
    message = _("The saw screen takes plans of 1 to %(most)d bars. Use the cut sheet.")
    return StateRefusal(message % {"most": MOST_BARS})


def _racked(group: Group, pattern: Pattern) -> bool:
    return bool(pattern.offcut(group.rules) and rest_of(group, pattern).length)


def start(plan: SavedPlan) -> Cutting:
    """Reserve the plan's offcuts, all or none, and lay out its bars. Starting twice is starting
    once.
    """
    chosen = plan.chosen.plans
    if not 0 < sum(each.bars for _group, each in chosen) <= MOST_BARS:
        raise too_many_bars()
    with locked(plan.workshop):
        if running := plan.cuttings.filter(state=Cutting.State.OPEN).first():
            return running
        progress.choose(plan)
        if plan.cuttings.filter(order__isnull=False).exists():
            present.forget(plan)
        sources = holds.offcuts_for(plan)
        groups = [document.dump_group(replace(group, pieces=())) for group, _plan in chosen]
        cutting = plan.cuttings.create(
            workshop=plan.workshop, groups=groups, plain=plan.result.plain
        )
        for index, (_group, each) in enumerate(chosen):
            lay_out(cutting, index, each.patterns, sources)
        settle(cutting)
    return cutting


def rest_of(group: Group, pattern: Pattern) -> Size:
    """What goes on the rack: a sheet's largest rest as it lies, or what is left of a bar after
    cutting at the marks as shown.
    """
    if pattern.layout:
        return pattern.sawing(group.rules).rest()
    return Size(tape.leftover(pattern.bar_layout(group.rules), group.unit))


def _offcut_of(group: Group, pattern: Pattern) -> rack.NewOffcut:
    rest = rest_of(group, pattern)
    return rack.NewOffcut(group.profile, group.color, rest.length, rest.width)


def lay_out(
    cutting: Cutting, index: int, patterns: Sequence[Pattern], sources: dict[str, Offcut]
) -> None:
    """Add a row for each bar of `patterns`. Offcuts to come get their codes now, for the labels."""
    group = group_of(cutting, index)
    workshop = cutting.workshop
    last = cutting.bars.aggregate(number=Max("number", default=0), setup=Max("setup", default=0))
    kept = [_racked(group, pattern) for pattern in patterns]
    to_come = []
    for pattern in compress(patterns, kept):
        to_come += [_offcut_of(group, pattern)] * pattern.count
    expected = iter(rack.add(workshop, to_come, State.EXPECTED))
    bars = list[Bar]()
    unused_codes = {pattern.stock: iter(pattern.stock.codes) for pattern in patterns}
    for setup, (pattern, racked) in enumerate(zip(patterns, kept, strict=True), last["setup"] + 1):
        codes = tuple(islice(unused_codes[pattern.stock], pattern.count))
        for at, batch in enumerate(pattern.each_bar()):
            bar = Bar(
                workshop=workshop,
                cutting=cutting,
                number=last["number"] + len(bars) + 1,
                group=index,
                setup=setup,
                stock=document.dump_stock(replace(pattern.stock, codes=codes[at : at + 1])),
                cuts=document.dump_cuts(batch.cuts),
                layout=document.dump_layout(pattern.layout),
                leftover=0 if pattern.layout else pattern.leftover,
                done=[0] * len(batch.cuts),
                spoiled=[0] * len(batch.cuts),
                # Above the version of any bar that had this number before a new plan.
                version=cutting.revision and cutting.revision + 1,
                source=sources[codes[at]] if codes else None,
                made=next(expected) if racked else None,
            )
            bars.append(bar)
    Bar.objects.bulk_create(bars)
    move([bar.source_id for bar in bars], State.RESERVED)


def move(offcuts: Iterable[UUID | None], state: str) -> None:
    Offcut.objects.filter(pk__in=[pk for pk in offcuts if pk]).update(state=state)


def note_finished(bars: Sequence[Bar]) -> None:
    """The offcuts that they were cut from are used up, and their own go on the rack."""
    move([bar.source_id for bar in bars], State.USED)
    move([bar.made_id for bar in bars], State.RACK)


def renumber(cutting: Cutting) -> None:
    """Bars that are cut or begun keep their numbers. The rest take the others, in order."""
    bars = list(cutting.bars.order_by("number"))
    kept = {bar.number for bar in bars if any(bar.done)}
    materials = [group.material for group in groups_of(cutting)]
    waiting = [bar for bar in bars if not any(bar.done)]
    waiting.sort(key=lambda bar: (materials.index(materials[bar.group]), bar.group))
    free = (number for number in count(1) if number not in kept)
    moved = []
    for bar, number in zip(waiting, free, strict=False):
        if bar.number != number:
            bar.number = number
            bar.version = cutting.revision + 1
            moved.append(bar)
    # Out of the way first, since no two bars may share a number even for a moment.
    for bar in moved:
        bar.number = -bar.number
    Bar.objects.bulk_update(moved, ["number", "version"], batch_size=200)
    cutting.bars.filter(number__lt=0).update(number=-F("number"))


def settle(cutting: Cutting, state: str | None = None, *, replanned: bool = False) -> None:
    """Note a change, so that other devices show it and the jobs' status follows."""
    if not state:
        unfinished = cutting.bars.filter(finished=False).exists()
        state = Cutting.State.OPEN if unfinished else Cutting.State.DONE
    Cutting.objects.filter(pk=cutting.pk).update(state=state, revision=F("revision") + 1)
    if replanned or state != cutting.state or not cutting.revision:
        progress.update_status(cutting.plan.jobs.all())
    cutting.refresh_from_db(fields=["state", "revision"])


def bar_as_seen(cutting: Cutting, number: int, version: int) -> Bar | None:
    """None if the bar has changed since: the request is a double tap, a resend, or from a device
    that lags.
    """
    cutting.refresh_from_db(fields=["state", "revision"])
    if cutting.state == Cutting.State.CANCELLED:
        return None
    return cutting.bars.filter(number=number, version=version).first()


def store(bar: Bar) -> None:
    bar.version += 1
    bar.save()


def close_early(bar: Bar, keep: bool) -> Offcut | None:
    """Finish a bar with the pieces ticked so far, and return its rest if that goes on the rack.

    With `keep`, it does so however short it is.
    """
    group = group_of(bar.cutting, bar.group)
    layout = bar.pattern.bar_layout(group.rules).with_only(bar.done)
    begun = [at for at, done in enumerate(bar.done) if done]
    bar.leftover = layout.leftover
    bar.cuts = document.dump_cuts(tuple(run.cut for run in layout.runs))
    bar.unwanted = [bar.unwanted_of(at) for at in begun]
    bar.spoiled = [bar.spoiled[at] for at in begun]
    bar.done = [bar.done[at] for at in begun]
    # The label printed for the planned offcut has the wrong length now, so its code is not used.
    if bar.made:
        bar.made.delete()
    bar.made = None
    cut_down = bool(bar.source and bar.source.length != layout.stock.length)
    rest = _offcut_of(group, bar.pattern)
    if rest.length and not cut_down and (keep or bar.leftover >= group.rules.waste):
        (bar.made,) = rack.add(bar.workshop, [rest])
    bar.finished = True
    bar.history = []
    move([bar.source_id], State.USED)
    store(bar)
    return bar.made


def put_back(bars: list[Bar]) -> None:
    """Drop bars that were never touched."""
    move([bar.source_id for bar in bars], State.RACK)
    Bar.objects.filter(pk__in=[bar.pk for bar in bars]).delete()
    Offcut.objects.filter(pk__in=[bar.made_id for bar in bars if bar.made_id]).delete()


def cancel(cutting: Cutting) -> None:
    """Untouched offcuts go back on the rack. So does the rest of a bar that was begun, if it is
    worth keeping. A begun sheet stays as drawn, to be carried on with, and gives no offcut yet.
    """
    with locked(cutting.workshop):
        cutting.refresh_from_db()
        if cutting.state != Cutting.State.OPEN:
            return
        unfinished = list(cutting.bars.filter(finished=False))
        put_back([bar for bar in unfinished if not any(bar.done)])
        for bar in unfinished:
            if not any(bar.done):
                continue
            if bar.layout:
                move([bar.source_id], State.USED)
            else:
                close_early(bar, keep=False)
        settle(cutting, Cutting.State.CANCELLED)
