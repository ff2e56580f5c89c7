"""The planner's controls as one value, and the order that a list makes with them."""

from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from cutapp.cutlist.plain.values import read_blade, small_unit, with_suffix
from cutapp.cutlist.reader import order_unit
from cutapp.order.model import DEFAULT_UNIT
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from cutapp.solver.request import PlanRequest

# The slider counts centimetres, or for inch jobs steps of 0.4 in, so that its 80 is either default.
INCHES_PER_STEP = 0.4
# What the blade field starts at, by the unit of that field.
USUAL_BLADES = {"mm": "4", "in": "1/8"}


@dataclass(frozen=True)
class Controls:
    """`kerf` and `setup_cost` are as typed, so that a mistake can be shown and mended."""

    unit: str = DEFAULT_UNIT
    kerf: str = "0"
    waste: int = 80
    setup_cost: str = ""
    seed: int = 0
    rack: bool = False
    # Whether the user turned the rack off, as opposed to never having turned it on.
    rack_declined: bool = False
    # The ids of the jobs being planned, with spaces between.
    jobs: str = ""
    # The fingerprint of a single job's list when planning began.
    seen: str = ""
    # Whether those jobs take offcuts that others hold.
    urgent: bool = False
    # Whether the list was written from a reading that nobody has checked, as a joint list may be.
    unchecked: bool = False
    # The user's own words, once a mend or an acceptance has rewritten them.
    first_typed: str = ""

    @classmethod
    def load(cls, stored: dict[str, Any]) -> "Controls":
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})

    def dump(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def blade_unit(self) -> str:
        return small_unit(self.unit)

    @property
    def blade(self) -> int | None:
        """None if the field cannot be read."""
        try:
            return read_blade(plain_value(self.kerf), self.unit)
        except Refusal:
            return None

    def in_unit(self, unit: str) -> "Controls":
        """With another unit, and a blade as wide as it was."""
        changed = replace(self, unit=unit)
        if self.blade is None or changed.blade == self.blade:
            return changed
        return replace(changed, kerf=with_suffix(self.blade, self.unit))

    def with_usual_blade(self) -> "Controls":
        return replace(self, kerf=USUAL_BLADES[self.blade_unit])

    def with_rack(self, wanted: bool) -> "Controls":
        return replace(self, rack=wanted, rack_declined=not wanted)

    def without_jobs(self) -> "Controls":
        return replace(self, jobs="", seen="", urgent=False)

    def rewriting(self, text: str) -> "Controls":
        """For a list that Cutapp is about to rewrite."""
        return self if self.unchecked else replace(self, first_typed=self.first_typed or text)

    def after_edit(self, before: str, after: str) -> "Controls":
        """With under half of its lines left it is another list, and the first words are not its."""
        old, new = ({*filter(None, text.splitlines())} for text in (before, after))
        same = 2 * len(old & new) >= len(old) and after != self.first_typed
        return self if same else replace(self, first_typed="")

    def request(self, text: str) -> PlanRequest:
        in_inches = order_unit(text, self.unit) == "in"
        return PlanRequest(
            text,
            goal="setups" if self.setup_cost.strip("0.,") else "bars",
            unit=self.unit,
            kerf=self.kerf,
            waste=f"{self.waste * INCHES_PER_STEP:.1f}in" if in_inches else f"{self.waste}cm",
            setup_cost=self.setup_cost or 0,
            seed=self.seed,
            from_page=True,
            unchecked=self.unchecked,
        )
