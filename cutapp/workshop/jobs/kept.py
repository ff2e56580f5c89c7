"""A job's list keeps the order that it was planned for, however a later reader takes its words."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import NamedTuple

from django.db.models import Exists, OuterRef

from cutapp.cutlist.as_read import as_read
from cutapp.order.fingerprint import fingerprint
from cutapp.order.lengths import FOOT
from cutapp.order.model import DEFAULT_BAR, Defaults, Fitting, Group, Order, Origin, Rules
from cutapp.order.names import name_key
from cutapp.order.problems import is_plain
from cutapp.workshop.controls import Controls
from cutapp.workshop.ledger.standing import Followed, order_followed, under_way
from cutapp.workshop.models import Job, Workshop

# What a list with no bar is read with, until the shop has named its own.
INCH_BAR = 20 * FOOT


class Kept(NamedTuple):
    """An order that was planned, and the `defaults` that the controls then gave it."""

    order: Followed
    defaults: Defaults

    def lines(self, now: Defaults) -> str:
        """The order as a plain list, under the controls as they are `now`."""
        groups = [replace(group, rules=self._rules(group, now)) for group in self.order.groups]
        return as_read(groups[0].unit, groups, self.order.fittings)

    def _rules(self, group: Group, now: Defaults) -> Rules:
        rules = group.rules
        if rules.kerf == self.defaults.kerf:
            rules = replace(rules, kerf=now.kerf)
        if rules.waste == self.defaults.waste and now.waste is not None:
            rules = replace(rules, waste=now.waste)
        return rules

    def is_read_as(self, fresh: Order, now: Defaults) -> bool:
        """Whether it differs only by what the controls and the workshop have changed since."""
        if _wanted(self.order.groups, self.order.fittings) != _wanted(fresh.groups, fresh.fittings):
            return False
        if is_plain(fresh.warnings):
            return True
        before = {group.material: group for group in self.order.groups}
        return all(
            (old := before.get(new.material))
            and _same_stock(old, new, now)
            and self._same_rules(old, new, now)
            for new in fresh.groups
        )

    def _same_rules(self, old: Group, new: Group, now: Defaults) -> bool:
        either = old.rules, self._rules(old, now)
        return all(
            getattr(new.rules, rule.name) in [getattr(rules, rule.name) for rules in either]
            for rule in fields(Rules)
            if rule.name != "mitres" and new.origin_of(rule.name) is not Origin.PROFILE
        )


def _wanted(groups: Iterable[Group], fittings: Iterable[Fitting]) -> Counter[object]:
    wanted: Counter[object] = Counter()
    for group in groups:
        for piece in group.pieces:
            kind = name_key(group.profile), piece.size, piece.angles, piece.label
            wanted[kind, "needed"] += piece.count
            wanted[kind, "welcome"] += piece.most
    for fitting in fittings:
        wanted[name_key(fitting.name), fitting.length, fitting.width] += fitting.count
    return wanted


def _same_stock(old: Group, new: Group, now: Defaults) -> bool:
    """A built-in bar may give way to the one that the shop has named since."""
    was, found = (
        {(stock.size, stock.limit, stock.owned) for stock in group.stocks if not stock.codes}
        for group in (old, new)
    )
    bar = old.stocks[0]
    if bar.length in (DEFAULT_BAR, INCH_BAR) and was != found:
        was = was - {(bar.size, None, False)} | {(now.stock(new.unit).size, None, False)}
    return was == found


def fingerprint_of(jobs: Iterable[Job]) -> str:
    """Of their lists, as a plan notes it in `agreed`."""
    return fingerprint(repr([(str(job.pk), job.unit, job.text) for job in jobs]))


def find(workshop: Workshop, text: str, controls: Controls) -> Kept | None:
    """What this very text meant to a plan of the one job that is being planned."""
    keys = controls.jobs.split()
    job = workshop.jobs.filter(pk=keys[0]).first() if len(keys) == 1 else None
    if not job:
        return None
    chosen = Exists(Job.objects.filter(pk=job.pk, plan=OuterRef("pk")))
    plans = job.plans.filter(deleted=None).defer("document").annotate(is_chosen=chosen)
    for plan in plans.order_by("-is_chosen", "-created"):
        cutting = under_way(plan)
        own = cutting.order["text"] if cutting and cutting.order else plan.text
        if text == own or (text == job.text and plan.agreed == fingerprint_of([job])):
            order, then = order_followed(plan, cutting), plan.controls
        elif stored := next((each for each in plan.readings if each["text"] == text), None):
            order, then = Followed.load(stored), job.controls or plan.controls
        else:
            continue
        if order.unit == controls.unit:
            return Kept(order, then.in_unit(order.unit).request(text).defaults())
    return None
