"""The offcut rack. Each change to it is made under the workshop's lock."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from cutapp.order.lengths import tape_steps
from cutapp.order.model import DEFAULT_UNIT, Size
from cutapp.order.names import name_key
from cutapp.order.numbers import read_sides, read_size
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value, tidy
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Offcut, Workshop

# No letter that a marker could turn into a digit or another letter.
LETTERS = "ACDEFHJKLMNPRTVWXY"
CODES_PER_BLOCK = 99
CODE = re.compile(f"(?P<letters>[{LETTERS}]{{1,5}})(?!00)(?P<digits>[0-9]{{2}})")
MOST_SEARCH_WORDS = 10
TIMES = re.compile(" ?[xX×] ?")
SPACED_TIMES = re.compile("(?<=[0-9]) ?([xX×]) ?(?=[0-9])")


class NewOffcut(NamedTuple):
    profile: str
    color: str
    length: int
    width: int = 0


class ListedOffcut(NamedTuple):
    """An offcut in a file, and the code that the file gives it, if any."""

    offcut: NewOffcut
    code: str


class Intake(NamedTuple):
    added: int
    known_codes: list[str]  # of those left out, because the workshop has them already


def code_for(number: int) -> str:
    """A01 to A99, C01, and on to AA01. No code is given twice."""
    block, rest = divmod(number, CODES_PER_BLOCK)
    letters = ""
    while block >= 0:
        block, letter = divmod(block, len(LETTERS))
        letters = LETTERS[letter] + letters
        block -= 1
    return f"{letters}{rest + 1:02d}"


def _number_of(code: str) -> int | None:
    """The inverse of `code_for`, or None for a code that it could not have given."""
    parts = CODE.fullmatch(code)
    if not parts:
        return None
    block = 0
    for letter in parts["letters"]:
        block = block * len(LETTERS) + LETTERS.index(letter) + 1
    return (block - 1) * CODES_PER_BLOCK + int(parts["digits"]) - 1


def _unsaved(workshop: Workshop, new: NewOffcut, code: str, state: str) -> Offcut:
    offcut = Offcut(workshop=workshop, code=code, length=new.length, width=new.width, state=state)
    offcut.set_material(new.profile, new.color)
    return offcut


def take_in(workshop: Workshop, listed: Sequence[ListedOffcut]) -> Intake:
    """Add offcuts from a file. Those with a rack's code keep it, and the others get new ones."""
    with locked(workshop):
        workshop.refresh_from_db(fields=["codes_given"])
        taken = set(workshop.offcuts.values_list("code", flat=True))
        known_codes = []
        coded = []
        uncoded = []
        for each in listed:
            code = each.code.upper()
            number = _number_of(code)
            if number is None:
                uncoded.append(each.offcut)
            elif code in taken:
                known_codes.append(code)
            else:
                taken.add(code)
                workshop.codes_given = max(workshop.codes_given, number + 1)
                coded.append(_unsaved(workshop, each.offcut, code, Offcut.State.RACK))
        workshop.save(update_fields=["codes_given"])
        Offcut.objects.bulk_create(coded)
        add(workshop, uncoded)
    return Intake(len(coded) + len(uncoded), known_codes)


def add(
    workshop: Workshop,
    items: Sequence[NewOffcut | tuple[str, str, int]],
    state: str = Offcut.State.RACK,
) -> list[Offcut]:
    """Give each item the next code. An item is a NewOffcut, or a tuple of its fields."""
    with locked(workshop):
        Workshop.objects.filter(pk=workshop.pk).update(codes_given=F("codes_given") + len(items))
        workshop.refresh_from_db(fields=["codes_given"])
        first_number = workshop.codes_given - len(items)
        return Offcut.objects.bulk_create(
            _unsaved(workshop, NewOffcut(*item), code_for(number), state)
            for number, item in enumerate(items, first_number)
        )


def read_offcut_size(text: str, unit: str) -> Size:
    """A length, or length x width. Raises Refusal."""
    text = plain_value(text)
    sides = TIMES.split(text)
    if len(sides) == 2 and all(sides):
        return Size(*read_sides(sides[0], sides[1], unit))
    return Size(read_size(text, unit))


def _sheets_shown_as(word: str, unit: str) -> Q:
    """Either way round. The rack shows each side rounded down to a mark on the tape."""
    try:
        size = read_offcut_size(word, unit)
    except Refusal:
        return Q()
    if not size.width:
        return Q()
    step = max(tape_steps(unit), default=1)
    first = (size.length, size.length + step - 1)
    second = (size.width, size.width + step - 1)
    return Q(length__range=first, width__range=second) | Q(length__range=second, width__range=first)


def find(workshop: Workshop, words: str = "", unit: str = DEFAULT_UNIT) -> QuerySet[Offcut]:
    """What lies on the rack, reserved or not. `unit` is that of a size among the `words`."""
    offcuts = workshop.offcuts.filter(state__in=[Offcut.State.RACK, Offcut.State.RESERVED])
    for word in SPACED_TIMES.sub(r"\1", tidy(words)).split()[:MOST_SEARCH_WORDS]:
        key = name_key(word)
        if not key.strip("-_"):  # as in RAL - 7016
            continue
        named = Q(code=word.upper()) | Q(profile_key__contains=key) | Q(color_key__contains=key)
        offcuts = offcuts.filter(named | _sheets_shown_as(word, unit))
    return offcuts.order_by("profile_key", "color_key", "-length", "-width", "code")


def require_not_reserved(offcut: Offcut) -> None:
    if offcut.state == Offcut.State.RESERVED:
        raise StateRefusal(
            _("%(code)s is reserved for a plan at the saw. Cancel that cutting first.")
            % {"code": offcut.code}
        )


def _require(offcut: Offcut, *states: str) -> None:
    offcut.refresh_from_db()
    require_not_reserved(offcut)
    if offcut.state not in states:
        raise StateRefusal(_("%(code)s is no longer on the rack.") % {"code": offcut.code})


def correct(offcut: Offcut, profile: str, color: str, length: int, width: int = 0) -> None:
    with locked(offcut.workshop):
        _require(offcut, Offcut.State.RACK)
        before = offcut.profile_key, offcut.color_key, offcut.size
        offcut.set_material(profile, color)
        offcut.length = length
        offcut.width = width
        if before != (offcut.profile_key, offcut.color_key, offcut.size):
            offcut.held_by = None
        offcut.save()


def set_thrown(offcut: Offcut, thrown: bool) -> None:
    with locked(offcut.workshop):
        _require(offcut, Offcut.State.RACK, Offcut.State.THROWN)
        offcut.state = Offcut.State.THROWN if thrown else Offcut.State.RACK
        offcut.save(update_fields=["state"])
