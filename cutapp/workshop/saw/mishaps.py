"""What can go wrong at the saw. Each is recorded, and the rest is planned again."""

from django.utils.translation import gettext as _

from cutapp.order.lengths import measure
from cutapp.order.model import Group
from cutapp.order.numbers import read_length
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from cutapp.workshop import document
from cutapp.workshop.models import Bar, Cutting, Offcut
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw.replanning import Cause, plan_the_rest


def spoil(cutting: Cutting, number: int, version: int, cut: int, *, ticked: bool) -> bool:
    """One piece of a bar's `cut` is bad. `ticked` says that it had been ticked off already.

    Returns False if the bar had changed since it was seen.
    """

    def record(cutting: Cutting) -> Cause | None:
        bar = saw.bar_as_seen(cutting, number, version)
        cuts = document.load_cuts(bar.cuts) if bar else ()
        if not bar or not 0 <= cut < len(cuts):
            return None
        bar.done[cut] += not ticked
        bar.spoiled[cut] += 1
        if not bar.spoiled[cut] + bar.unwanted_of(cut) <= bar.done[cut] <= cuts[cut].count:
            return None
        cause = Cause({saw.group_of(cutting, bar.group).material})
        if bar.finished or bar.layout:
            # The other pieces of a sheet are still cut as drawn, since its strips are made.
            bar.history = []
            if not bar.finished and bar.done == [each.count for each in cuts]:
                bar.finished = True
                saw.note_finished([bar])
            saw.store(bar)
        elif rest := saw.close_early(bar, keep=True):
            cause.rests.append(rest)
        return cause

    return plan_the_rest(cutting, record)


def write_off(cutting: Cutting, number: int, version: int, usable: str = "") -> bool:
    """The bar, or what is still uncut of it, is missing or damaged. The length `usable` is good.

    Returns False if the bar had changed since it was seen. Raises Refusal for a bad length.
    """

    def record(cutting: Cutting) -> Cause | None:
        bar = saw.bar_as_seen(cutting, number, version)
        if not bar or bar.finished or (bar.layout and any(bar.done)):
            return None
        group = saw.group_of(cutting, bar.group)
        cause = Cause({group.material})
        good = _good_length(usable, bar, group)
        if any(bar.done):
            if rest := saw.close_early(bar, keep=True):
                saw.move([rest.pk], Offcut.State.THROWN)
        else:
            saw.put_back([bar])
            saw.move([bar.source_id], Offcut.State.THROWN)
            if not bar.source_id:
                cutting.lost.append([bar.group, bar.stock])
        if good:
            new = rack.NewOffcut(group.profile, group.color, good)
            (offcut,) = rack.add(cutting.workshop, [new])
            offcut.freed_by = cutting
            offcut.save(update_fields=["freed_by"])
            cause.rests.append(offcut)
        return cause

    return plan_the_rest(cutting, record)


def _good_length(typed: str, bar: Bar, group: Group) -> int:
    if bar.layout or not typed.strip():
        return 0
    length = read_length(plain_value(typed[:40]), group.unit)
    pattern = bar.pattern
    begun = pattern.bar_layout(group.rules).with_only(bar.done)
    most = pattern.stock.length - (begun.rest_start if begun.runs else 0)
    if length > most:
        message = _("That is more than the %(length)s that there should be. Check the unit.")
        raise Refusal(message % {"length": measure(most, group.unit)})
    return length
