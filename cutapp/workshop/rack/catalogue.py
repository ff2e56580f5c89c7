"""What the workshop tells the list's reader: its profiles, and its rack."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import groupby, islice

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from cutapp.cutlist.plain.fit import fits_sheet
from cutapp.cutlist.plain.precedence import RULE_KEYS
from cutapp.cutlist.plain.settings import read_setting
from cutapp.cutlist.plain.stocks import names_a_sheet, read_stocks
from cutapp.cutlist.plain.values import read_blade
from cutapp.order.model import Catalogue, KnownProfile, Piece, Rules, Stock, material_key
from cutapp.order.names import MaterialName, is_near, name_key, numbers_in
from cutapp.order.prices import read_rate
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from cutapp.workshop.models import Offcut, Profile, Workshop

# Beyond this many of one material, more offcuts only slow the search. The oldest are offered first.
MOST_OFFCUTS = 500
# Far fewer, since each size of sheet is laid out by itself.
MOST_SHEET_OFFCUTS = 20
# Each costs a look at the rack, while the list is being typed.
MOST_LOOKALIKES = 12
UNHELD = Q(held_by=None)


def _stocks(text: str, unit: str) -> tuple[Stock, ...]:
    return tuple(read_stocks(text, unit, sheets=names_a_sheet(text)))


def read_field(field: str, text: str, unit: str) -> object:
    """A saved profile's field. Raises Refusal."""
    if field == "bars":
        return _stocks(text, unit)
    if field == "price":
        return read_rate(plain_value(text))
    if field in ("kerf", "nest", "grip"):
        return read_blade(plain_value(text), unit)
    return read_setting(field, text, unit)


def known(profile: Profile) -> KnownProfile:
    """Each field of a profile that is named like a rule gives that rule."""
    typed = {key: getattr(profile, key, "") for key in RULE_KEYS}
    rules = {key: read_field(key, text, profile.unit) for key, text in typed.items() if text}
    stocks = _stocks(profile.bars, profile.unit) if profile.bars else ()
    rate = read_rate(plain_value(profile.price)) if profile.price else None
    return KnownProfile(profile.color, stocks, rules, rate)


def free_of(
    workshop: Workshop, material: tuple[str, str], *, sheets: bool, held: Q = UNHELD
) -> QuerySet[Offcut]:
    """The free offcuts of a material's bars, or of its sheets, oldest first."""
    profile_key, color_key = material
    free = workshop.offcuts.filter(
        held, state=Offcut.State.RACK, profile_key=profile_key, color_key=color_key
    ).order_by("created", "code")
    return free.exclude(width=0) if sheets else free.filter(width=0)


def sheets_to_offer(free: Iterable[Offcut], pieces: Iterable[Piece], rules: Rules) -> list[Offcut]:
    """The first few that could give one of `pieces`."""
    sizes = {piece.size for piece in pieces if piece.count}
    useful = (each for each in free if any(fits_sheet(size, each.size, rules) for size in sizes))
    return list(islice(useful, MOST_SHEET_OFFCUTS))


class WorkshopCatalogue(Catalogue):
    """`held` says which offcuts may be planned with, by who holds them."""

    def __init__(self, workshop: Workshop, *, rack: bool, held: Q = UNHELD) -> None:
        self._held = held
        self._workshop = workshop
        self._rack = rack

    @cached_property
    def _profiles(self) -> dict[str, dict[str, Profile]]:
        rows = self._workshop.profiles.order_by("profile_key")
        return {
            key: {row.color_key: row for row in same}
            for key, same in groupby(rows, lambda row: row.profile_key)
        }

    def profile(self, profile: str, color: str) -> KnownProfile | None:
        found = self.entry(profile, color)
        return known(found) if found else None

    def entry(self, profile: str, color: str) -> Profile | None:
        """An entry with no colour serves every colour. A list with no colour takes the only one
        there is.
        """
        profile_key, color_key = material_key(profile, color)
        colors = self._profiles.get(profile_key, {})
        found = colors.get(color_key) or colors.get("")
        if not found and colors and not color:
            found, *others = colors.values()
            if others:
                raise Refusal(
                    _(
                        "Your workshop has this profile in several colours: %(colors)s. "
                        "Name one, like %(example)s."
                    )
                    % {
                        "colors": ", ".join(row.color for row in colors.values()),
                        "example": f"Ref:{profile}:{found.color}",
                    }
                )
        return found

    def supplier_entry(self, profile: str, color: str) -> Profile:
        """A blank one if there is none, or its colour is in doubt."""
        try:
            return self.entry(profile, color) or Profile()
        except Refusal:
            return Profile()

    def saved_stock(self, profile: str, color: str) -> Stock | None:
        """The saved profile's first bar or sheet."""
        try:
            found = self.profile(profile, color)
        except Refusal:
            return None
        return found.stocks[0] if found and found.stocks else None

    def is_sheet(self, profile: str, color: str) -> bool:
        stock = self.saved_stock(profile, color)
        return bool(stock and stock.width)

    def offcuts(self, profile: str, color: str, shortest: int) -> Iterable[Stock]:
        if not self._rack:
            return ()
        free = free_of(self._workshop, material_key(profile, color), sheets=False, held=self._held)
        oldest = free.filter(length__gte=shortest).values_list("length", "code")[:MOST_OFFCUTS]
        return [Stock(length, 1, owned=True, codes=(code,)) for length, code in oldest]

    def sheet_offcuts(
        self, profile: str, color: str, pieces: Iterable[Piece], rules: Rules
    ) -> Iterable[Stock]:
        if not self._rack:
            return ()
        free = free_of(self._workshop, material_key(profile, color), sheets=True, held=self._held)
        return [offcut.stock for offcut in sheets_to_offer(free, pieces, rules)]

    @cached_property
    def _names(self) -> dict[tuple[str, ...], list[MaterialName]]:
        """The saved and the racked materials, by the numbers in their profile's name."""
        saved = (row for colors in self._profiles.values() for row in colors.values())
        names = [MaterialName(row.profile, row.color) for row in saved]
        if self._rack:
            free = self._workshop.offcuts.filter(state=Offcut.State.RACK)
            pairs = free.values_list("profile", "color").distinct().order_by("profile", "color")
            names += [MaterialName(*pair) for pair in pairs]
        by_numbers = defaultdict(list)
        for name in names:
            by_numbers[numbers_in(name.profile)].append(name)
        return by_numbers

    def lookalikes(self, name: MaterialName) -> Iterable[MaterialName]:
        """A name that the workshop uses is no slip for another."""
        others = self._names.get(numbers_in(name.profile), [])
        profile_key = name_key(name.profile)
        alike = [other for other in others if name_key(other.profile) == profile_key]
        if any(name_key(other.color) == name_key(name.color) for other in alike):
            return ()
        if not alike:
            alike = [other for other in others if is_near(name.profile, other.profile)]
        readings: dict[tuple[str, str], MaterialName] = {}
        for other in alike:
            if not other.color and "" in self._profiles.get(name_key(other.profile), {}):
                other = other._replace(color=name.color)  # that entry serves every colour
            if not name.color or not other.color or is_near(name.color, other.color):
                readings.setdefault(material_key(*other), other)
        readings.pop(material_key(*name), None)
        return list(readings.values())[:MOST_LOOKALIKES]


def materials(workshop: Workshop) -> list[tuple[str, str]]:
    """Every profile and colour worth suggesting."""
    noted = workshop.profiles.values_list("profile", "color")
    racked = workshop.offcuts.filter(state=Offcut.State.RACK).values_list("profile", "color")
    return sorted(
        {material_key(*pair): pair for pair in noted.union(racked)[:1000] if pair[0]}.values()
    )
