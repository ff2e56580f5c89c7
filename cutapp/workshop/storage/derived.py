"""Columns that follow from others. A backup may have them by an older rule, or not at all."""

from itertools import count
from typing import Any

from cutapp.workshop.jobs.editing import search_words
from cutapp.workshop.ledger.holds import claims_in
from cutapp.workshop.models import Job, OfMaterial, Profile, SavedPlan

# The models whose records must all be given to `work_out` at once.
TOGETHER = (Profile,)
NAME_CHARACTERS = 200


def work_out(records: list[Any]) -> None:
    for record in records:
        if isinstance(record, OfMaterial):
            record.set_material(record.profile, record.color)
        if isinstance(record, SavedPlan):
            record.claims = claims_in(record.chosen)
        if isinstance(record, Job):
            record.search = search_words(record)
    _tell_apart([record for record in records if isinstance(record, Profile)])


def _tell_apart(profiles: list[Profile]) -> None:
    """Of entries that are now one material, the newest keeps its name, as in an upgrade."""
    owners: dict[tuple[str, str], Profile] = {}

    def claims_its_name(entry: Profile) -> bool:
        return owners.setdefault((entry.profile_key, entry.color_key), entry) is entry

    newest_first = sorted(profiles, key=lambda entry: entry.created, reverse=True)
    twins = [entry for entry in newest_first if not claims_its_name(entry)]
    numbers = count(2)
    for twin in twins:
        name = twin.profile
        while not claims_its_name(twin):
            suffix = f" ({next(numbers)})"
            twin.set_material(name[: NAME_CHARACTERS - len(suffix)] + suffix, twin.color)
