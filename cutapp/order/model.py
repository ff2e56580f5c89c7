"""An order: what must be cut, from what, and under which rules. Lengths are in ticks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import Any, NamedTuple

from cutapp.order.lengths import CM, INCH, METRE
from cutapp.order.names import MaterialName, name_key
from cutapp.order.prices import Rate, Weight
from cutapp.order.problems import Problem

DEFAULT_UNIT = "cm"
DEFAULT_BAR = 650 * CM
DEFAULT_COSTLY = 30 * CM
TWO_STAGE = "two-stage"
THREE_STAGE = "three-stage"
CHECKERBOARD = "checkerboard"
MIXED = "mixed"

# In degrees. A whole angle is kept as an int, which is compared and hashed many times faster.
Angle = int | Fraction
Angles = tuple[Angle, Angle]
SQUARE: Angles = (90, 90)


def simplest(angles: Angles) -> Angles:
    first, second = (int(angle) if angle.denominator == 1 else angle for angle in angles)
    return first, second


def default_waste(unit: str) -> int:
    return 32 * INCH if unit == "in" else 80 * CM


def material_key(profile: str, color: str) -> tuple[str, str]:
    """Equal for two spellings of one material."""
    return name_key(profile), name_key(color)


class Size(NamedTuple):
    """A bar has no `width`. A piece with a `grain` must lie with its length along the sheet's."""

    length: int
    width: int = 0
    grain: bool = False

    @property
    def amount(self) -> int:
        """The length of a bar, or the area of a sheet."""
        return self.length * (self.width or 1)


@dataclass(frozen=True)
class Piece:
    """One entry of the list: `count` are needed, and up to `most` are welcome."""

    length: int
    count: int
    most: int
    label: str = ""
    angles: Angles = SQUARE
    width: int = 0
    grain: bool = False

    @property
    def size(self) -> Size:
        return Size(self.length, self.width, self.grain)

    def __post_init__(self) -> None:
        if self.length <= 0 or not 0 <= self.count <= self.most:
            raise ValueError(f"impossible piece: {self}")
        if self.angles is not SQUARE:
            object.__setattr__(self, "angles", simplest(self.angles))


@dataclass(frozen=True)
class Stock:
    """Bars or sheets of one size. `limit` None means any number; `price` None means that none was
    given.

    `codes` name the offcuts that come from the workshop's rack.
    """

    length: int
    limit: int | None = None
    price: Fraction | None = None
    owned: bool = False
    codes: tuple[str, ...] = ()
    width: int = 0
    # The price by weight or measure that `price` comes of, if it does.
    rate: Rate | None = None
    # True for the built-in bar, which nobody chose. Known only for a list that was just read.
    guessed: bool = field(default=False, compare=False)

    @property
    def size(self) -> Size:
        return Size(self.length, self.width)

    @property
    def is_too_long(self) -> bool:
        return self.length > (10 if self.width else 20) * METRE

    @property
    def is_unlikely(self) -> bool:
        """Whether nobody sells such a bar or sheet, so that its unit may be wrong."""
        too_short = self.length < (30 * CM if self.width else METRE) and not self.owned
        return self.is_too_long or too_short

    def __post_init__(self) -> None:
        if (
            self.length <= 0
            or (self.limit is not None and self.limit < 1)
            or (self.owned and not self.limit)
        ):
            raise ValueError(f"impossible stock: {self}")


@dataclass(frozen=True)
class Rules:
    kerf: int = 0
    trim: tuple[int, int] = (0, 0)
    waste: int = 80 * CM
    costly: int = DEFAULT_COSTLY
    max_sizes: int | None = None
    surplus: bool = False
    # For sheets. Saw time is priced in `Ref` sheets: for each sheet that is no checkerboard, and
    # for each rip cut, cross cut and recut.
    rotate: bool = True
    pattern: str = TWO_STAGE
    recut: bool = True
    surcharge: Fraction = Fraction(0)
    cut_cost: tuple[Fraction, Fraction, Fraction] = (Fraction(0),) * 3
    # For bars. The profile's width across the mitre, if its pieces may be turned to nest.
    nest: int = 0
    # How much of each bar's far end the saw holds.
    grip: int = 0
    # How many bars the saw cuts at once.
    bundle: int | None = None
    weight: Weight | None = None
    # False for plans of format 1, which gave a sloping cut no more room than a square one.
    mitres: bool = True

    @property
    def kept_clear(self) -> int:
        """The stretch at a bar's far end in which no piece may end."""
        return max(self.trim[1], self.grip)

    @property
    def lost_to_ends(self) -> int:
        """How much longer than its pieces and joints a bar must be."""
        return self.trim[0] + self.kept_clear


class Origin(Enum):
    """Where a rule's value came from."""

    CONTROLS = auto()
    PROFILE = auto()
    LIST = auto()


@dataclass(frozen=True)
class Group:
    """One material. `unit` is the one that it was typed in, and is shown in."""

    profile: str
    color: str
    unit: str
    stocks: tuple[Stock, ...]
    pieces: tuple[Piece, ...]
    rules: Rules
    # Known only for a list that was just read, and not stored.
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False)

    @property
    def material(self) -> tuple[str, str]:
        return material_key(self.profile, self.color)

    def origin_of(self, rule: str) -> Origin:
        return self.origins.get(rule, Origin.CONTROLS)

    @property
    def sheets(self) -> bool:
        return bool(self.stocks[0].width)

    @property
    def priced(self) -> bool:
        return any(stock.price is not None for stock in self.stocks)

    def kilograms(self, size: Size) -> Fraction | None:
        weight = self.rules.weight
        return weight.kilograms(size.length, size.width) if weight else None

    def prices(self) -> list[Fraction]:
        """What each stock costs: money if the group is priced, or else its length or area."""
        rate = next(
            (s.price / s.size.amount for s in self.stocks if s.price is not None), Fraction(1)
        )
        return [Fraction(0) if s.owned else s.price or rate * s.size.amount for s in self.stocks]


@dataclass(frozen=True)
class Fitting:
    """Something that is bought, and not cut: a pane has two sides, a seal a length, a part none."""

    name: str
    count: int
    length: int = 0
    width: int = 0
    label: str = ""
    unit: str = DEFAULT_UNIT
    rate: Rate | None = None

    @property
    def cost(self) -> Fraction | None:
        return self.count * self.rate.price(self.length, self.width, None) if self.rate else None


@dataclass(frozen=True)
class Order:
    """`overrides` names the controls (unit, kerf, waste) over which a setting in the list won, and
    holds "profile" if the workshop's own settings for a profile won over one.
    """

    unit: str
    groups: tuple[Group, ...]
    warnings: tuple[Problem, ...] = ()
    overrides: tuple[str, ...] = ()
    fittings: tuple[Fitting, ...] = ()


@dataclass(frozen=True)
class KnownProfile:
    """What a workshop has noted of a material. `rules` holds some of the fields of Rules."""

    color: str
    stocks: tuple[Stock, ...]
    rules: Mapping[str, Any]
    # For any stock with no price of its own, and for a fitting of this name.
    rate: Rate | None = None


class Catalogue:
    """What a workshop knows, beyond the list. This one knows nothing."""

    def profile(self, profile: str, color: str) -> KnownProfile | None:
        """Raises Refusal if it cannot tell which is meant."""
        return None

    def offcuts(self, profile: str, color: str, shortest: int) -> Iterable[Stock]:
        """Of bars."""
        return ()

    def sheet_offcuts(
        self, profile: str, color: str, pieces: Iterable[Piece], rules: Rules
    ) -> Iterable[Stock]:
        """Those that could give one of `pieces`."""
        return ()

    def lookalikes(self, name: MaterialName) -> Iterable[MaterialName]:
        """The workshop's materials for which `name` may be a slip."""
        return ()


class UnitGiven(Enum):
    """Where the default unit comes from, which decides whether a bar may make another one plain."""

    BY_NOBODY = auto()
    BY_CONTROL = auto()
    BY_FLAG = auto()


@dataclass(frozen=True)
class Defaults:
    """The page's controls or the command's flags. Settings in the list win over them."""

    unit: str = DEFAULT_UNIT
    kerf: int = 0
    waste: int | None = None
    bar: Stock | None = None
    catalogue: Catalogue = field(default_factory=Catalogue)
    unit_given: UnitGiven = UnitGiven.BY_NOBODY
    # Whether a line that cannot be read is left out with a doubt, so that the rest is planned.
    leave_out: bool = False
    # What a profile in inches is given in place of `bar`.
    inch_bar: Stock | None = None

    def stock(self, unit: str) -> Stock:
        """The bar or sheet for a profile that names none."""
        if unit == "in" and self.inch_bar:
            return self.inch_bar
        return self.bar or Stock(DEFAULT_BAR, guessed=True)
