"""Scores each column for each role, by its heading and values, and takes the best assignment."""

import re
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from math import isclose
from statistics import median

from cutapp.cutlist.tables import cells
from cutapp.cutlist.tables.columns import (
    HINTED,
    JOINED_ROLES,
    NAMED,
    ROLES,
    Cell,
    cell_at,
    heading_scores,
    split_heading,
)
from cutapp.cutlist.tables.vocabulary import is_shaped, mentions, says
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

ROWS_SEEN = 200
COLUMNS_COMPARED = 12
# A table needs these, so each takes a column that is any good for it.
NEEDED = {"length": 12.0, "quantity": 3.0, "profile": 2.0}
NEVER = -30.0
_PLACES = (*ROLES, *JOINED_ROLES, *JOINED_ROLES)
_PAIR_OF_ANGLES = re.compile(
    r"(?:22[.,]5|30|45|60|90|135) ?[°º]? ?[-/x] ?-?(?:22[.,]5|30|45|60|90|135) ?[°º]?"
)

Scores = dict[str, float]


class Column:
    """`numbers` has the size of each cell that is a length or a quantity, roughly, by row.

    Of the filled cells, a share is `numeric`, is `shaped` like a section, or is `worded` like Tube.
    """

    def __init__(self, heading: Cell, values: Sequence[Cell]) -> None:
        self.name = split_heading(heading)[0]
        self.named = heading_scores(heading)
        self.texts = [text for cell in values if (text := cells.as_text(cell)).strip("-–— ")]
        self.numbers = {at: size for at, cell in enumerate(values) if (size := cells.size(cell))}
        self.sizes = list(self.numbers.values())
        self.numeric = len(self.sizes) / len(self.texts) if self.texts else 1
        self.shaped = self.share(is_shaped)
        self.worded = self.share(lambda text: mentions("shape", text))
        self.counts = bool(self.sizes) and all(n.is_integer() and n < 1000 for n in self.sizes)
        self.unknown = not self.named and not mentions("harmless", self.name)

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in self.texts) / max(1, len(self.texts))

    @property
    def numbers_rows(self) -> bool:
        """Like 1, 2, 3 or 10, 20, 30."""
        steps = {later - size for size, later in pairwise(self.sizes)}
        in_step = steps in ({1}, {10}) and (self.sizes[0] in steps or self.sizes[0] > 99)
        return in_step or says("numbering", self.name)

    @property
    def may_count(self) -> bool:
        return self.counts and self.numeric > 0.7 and not self.numbers_rows and max(self.sizes) > 1

    @property
    def may_be_bars(self) -> bool:
        """In metres, feet, inches, centimetres or millimetres."""
        usual = (3 <= size <= 40 or 144 <= size <= 1200 or size >= 3000 for size in self.sizes)
        return self.numeric > 0.9 and 0 < len(set(self.sizes)) < 4 and all(usual)

    def is_product(self, one: "Column", other: "Column") -> bool:
        """In any unit, as a total length is. A factor that is always 1 shows nothing."""
        rows = self.numbers.keys() & one.numbers.keys() & other.numbers.keys()
        ratios = [self.numbers[at] / (one.numbers[at] * other.numbers[at]) for at in rows]
        if not ratios or any(set(each.sizes) == {1} for each in (one, other)):
            return False
        units = (1, 1 / 12, 1 / 100, 1 / 1000)
        return any(all(isclose(ratio, unit, rel_tol=0.01) for ratio in ratios) for unit in units)


def _scores(column: Column, others: Sequence[Column]) -> Scores:
    scores = dict.fromkeys(ROLES, 0.0) | column.named
    _score_numbers(scores, column, others)
    _score_profile(scores, column, others)
    if column.numeric > 0.5 and column.texts:
        scores["unit"] = NEVER
    if scores["stock"] == HINTED and not column.may_be_bars:
        scores["stock"] = 0
    if column.unknown and column.share(_names_a_colour) > 0.8:
        scores["color"] = 2
    if column.share(_PAIR_OF_ANGLES.fullmatch) > 0.5:
        scores["angles"] += 6
    for role in ("angles", "grain"):
        if scores[role] <= HINTED:  # a hint alone is only asked about
            scores[role] = 0
    scores["material"] -= 0.6  # where it is the only name, it is the profile
    return scores


def _score_numbers(scores: Scores, column: Column, others: Sequence[Column]) -> None:
    """Lengths are large or have decimals, quantities are small and whole, and both vary."""
    sizes = column.sizes
    pairs = combinations([each for each in others if each.sizes][:COLUMNS_COMPARED], 2)
    factors = [pair for pair in pairs if sizes and column.is_product(*pair)]
    if column.unknown and sizes and column.numeric > 0.7 and not column.numbers_rows:
        middle = median(sizes)
        varied = len(set(sizes)) > 1 or len(sizes) < 3
        if not factors:
            large = middle >= 30 or not column.counts
            scores["length"] = 1 + large + varied + min(middle / 3000, 1)
        scores["quantity"] = column.counts * (1 + (middle < 30) + varied / 2)
    if column.counts and any(one.counts and other.counts for one, other in factors):
        scores["quantity"] *= 1.5  # the total of so many in each of so many frames
    if mentions("per", column.name):
        scores["quantity"] *= 0.8
    if column.numbers_rows and len(column.name.partition(" ")[0]) < 3:
        scores["quantity"] = 0  # No. may count the rows, or the pieces
    if len(sizes) > 2 and min(sizes) == max(sizes) >= 5000:
        scores["length"] /= 4  # more likely the bar
    if column.numeric < 0.3:
        scores["length"] = scores["quantity"] = NEVER


def _score_profile(scores: Scores, column: Column, others: Sequence[Column]) -> None:
    """A description may name the section, which shares no bar with another, or only the part."""
    headed = {role for each in others for role in each.named}
    sheets = "width" in headed or "height" in headed
    shaped = column.worded if sheets else column.shaped
    rival = any(each.shaped > 0.5 and "color" not in each.named for each in others)
    if shaped >= (0.25 if column.named else 0.5):
        scores["profile"] += 1 + 4 * shaped
        scores["section"] += 2 * (column.unknown and "profile" not in headed)
        scores["label"] -= 5 * (not rival and column.share(_is_shaped_first) == 1)
    elif says("profile_code", column.name) and not rival and _codes_recur(column):
        scores["profile"] = NAMED + 2
    elif says("description", column.name) or says("reference", column.name):
        panels = sheets and "thickness" in headed and not column.share(may_name_material)
        if panels or any(each.worded > 0.5 and "label" not in each.named for each in others):
            scores["profile"] = NEVER
    elif scores["profile"] <= HINTED:
        scores["profile"] = 0
    of_a_bent_bar = rival and shaped < 0.2 and says("shape_word", column.name)
    if of_a_bent_bar or (scores["section"] <= HINTED and shaped <= 0.5):
        scores["section"] = 0


def _names_a_colour(text: str) -> bool:
    return bool(set(fold(text).split()) & words("colour_names"))


def _codes_recur(column: Column) -> bool:
    """A profile's code stands on several rows, and a part's number on one."""
    codes = column.share(lambda text: len(text) > 3 and any(map(str.isdigit, text)))
    return codes > 0.8 and len(set(column.texts)) < len(column.texts)


def _is_shaped_first(text: str) -> bool:
    """`Tube 40x40`, and not `Leg 40x40`."""
    return is_shaped(text) and (text[0].isdigit() or is_shaped(re.split("[ ,]", text)[0]))


def may_name_material(text: str) -> bool:
    """A part is called “top rail”; a material has a number, a shape or a metal in its name."""
    named = set(fold(text).split()) & (words("sections") | words("sheets"))
    return bool(named) or any(map(str.isdigit, text)) or mentions("shape", text)


def columns_of(rows: Sequence[Sequence[Cell]], header: int) -> list[Column]:
    """Titles, totals and repeated headings are passed over."""
    heading = list(rows[header]) if header >= 0 else []
    body = [
        row
        for row in rows[header + 1 : header + ROWS_SEEN]
        if any(map(cells.size, row)) and not any(says("total", str(cell)) for cell in row)
    ]
    width = len(heading) or max(map(len, body), default=0)
    return [Column(cell_at(heading, at), [cell_at(row, at) for row in body]) for at in range(width)]


def assign(columns: Sequence[Column]) -> tuple[list[str], list[tuple[int, int]]]:
    """The role of each column, and the pairs of columns that could as well have one."""
    from scipy.optimize import linear_sum_assignment  # slow to load, and most lists are no table

    scores = [_scores(each, [other for other in columns if other is not each]) for each in columns]
    gains = [
        [each[role] + NEEDED.get(role, 0) if each[role] > 0 else 0 for role in _PLACES]
        for each in scores
    ]
    roles = [""] * len(columns)
    for at, place in zip(*linear_sum_assignment(gains or [[]], maximize=True), strict=True):
        roles[at] = _PLACES[place] if gains[at][place] else ""
    taken = [(roles.index(role), role) for role in ("length", "quantity") if role in roles]
    rivals = [
        (chosen, at)
        for chosen, role in taken
        for at, each in enumerate(scores)
        if not roles[at] and each[role] > 0 and abs(each[role] - scores[chosen][role]) < 0.05
        if columns[at].texts != columns[chosen].texts
    ]
    _settle_sides(roles)
    return roles, rivals


def _settle_sides(roles: list[str]) -> None:
    """Of length, width and height, any two are a rectangle's sides, and a third its thickness."""
    if "height" not in roles:
        return
    height = roles.index("height")
    if "width" not in roles:
        roles[height] = "width" if "length" in roles else "length"
    elif "length" not in roles:
        roles[roles.index("width")] = "length"
        roles[height] = "width"
    else:
        roles[height] = "section" if "thickness" in roles else "thickness"
