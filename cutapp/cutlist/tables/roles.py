"""Scores each column for each role, by its heading and its values, and takes the best assignment."""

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


class Column:
    """`numbers` has the size of each cell that is a length or a quantity, roughly, by row."""

    def __init__(self, heading: Cell, values: Sequence[Cell]) -> None:
        self.name = split_heading(heading)[0]
        self.named = heading_scores(heading)
        self.texts = [text for cell in values if (text := cells.as_text(cell)).strip("-–— ")]
        self.numbers = {at: size for at, cell in enumerate(values) if (size := cells.size(cell))}
        self.sizes = list(self.numbers.values())
        self.numeric = len(self.sizes) / len(self.texts) if self.texts else 1
        self.shaped = self.share(is_shaped)
        self.counts = bool(self.sizes) and all(
            size.is_integer() and size < 1000 for size in self.sizes
        )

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


def _scores(column: Column, others: Sequence[Column]) -> dict[str, float]:
    scores = dict.fromkeys(ROLES, 0.0) | column.named
    unknown = not column.named and not mentions("harmless", column.name)
    factors = [each for each in others if each.sizes][:COLUMNS_COMPARED]
    made_of = [
        pair for pair in combinations(factors, 2) if column.sizes and column.is_product(*pair)
    ]
    if unknown and column.sizes and column.numeric > 0.7 and not column.numbers_rows:
        middle = median(column.sizes)
        varied = len(set(column.sizes)) > 1 or len(column.sizes) < 3
        if not made_of:
            scores["length"] = (
                1 + (middle >= 30 or not column.counts) + varied + min(middle, 3000) / 3000
            )
        scores["quantity"] = column.counts * (1 + (middle < 30) + varied / 2)
    if any(one.counts and other.counts for one, other in made_of) and column.counts:
        scores["quantity"] *= 1.5  # the total of so many in each of so many frames
    if mentions("per", column.name) and not says("numbering", column.name):
        scores["quantity"] *= 0.8
    if column.numbers_rows and len(column.name.split()[0] if column.name else "") < 3:
        scores["quantity"] = 0  # No. may count the rows, or the pieces
    if len(column.sizes) > 2 and min(column.sizes) == max(column.sizes) >= 5000:
        scores["length"] /= 4
    if column.numeric < 0.3:
        scores["length"] = scores["quantity"] = NEVER
    if column.numeric > 0.5 and column.texts:
        scores["unit"] = NEVER
    if scores["stock"] == HINTED and not column.may_be_bars:
        scores["stock"] = 0
    _score_names(scores, column, others, unknown)
    return scores


def _score_names(
    scores: dict[str, float], column: Column, others: Sequence[Column], unknown: bool
) -> None:
    """A description may name the section, which shares no bar with another, or only the part."""
    sheets = any("width" in each.named or "height" in each.named for each in others)
    shaped = column.share(lambda text: mentions("shape", text)) if sheets else column.shaped
    rival = any(each.shaped > 0.5 and "color" not in each.named for each in others)
    if shaped >= (0.25 if column.named else 0.5):
        scores["profile"] += 1 + 4 * shaped
        scores["section"] += 2 * (unknown and not any("profile" in each.named for each in others))
        scores["label"] -= 5 * (not rival and column.share(is_shaped_first) == 1)
    elif says("profile_code", column.name) and not rival and _codes_recur(column):
        scores["profile"] = NAMED + 2
    elif says("description", column.name) or says("reference", column.name):
        thick = sheets and any("thickness" in each.named for each in others)
        parts = (thick and not column.share(may_name_material)) or any(
            each.share(lambda text: mentions("shape", text)) > 0.5
            for each in others
            if "label" not in each.named
        )
        scores["profile"] = NEVER if parts else scores["profile"]
    elif scores["profile"] < 6:
        scores["profile"] = 0
    if unknown and column.share(lambda text: set(fold(text).split()) & words("colour_names")) > 0.8:
        scores["color"] = 2
    if column.share(_PAIR_OF_ANGLES.fullmatch) > 0.5:
        scores["angles"] += 6
    elif scores["angles"] < 6:
        scores["angles"] = 0
    if rival and shaped < 0.2 and says("shape_word", column.name):
        scores["section"] = 0  # of a bent bar
    scores["material"] -= 0.6
    for role in ("section", "grain"):  # a hint alone is only asked about
        scores[role] = (
            scores[role] if scores[role] > 6 or (role == "section" and shaped > 0.5) else 0
        )


def _codes_recur(column: Column) -> bool:
    """A profile's code stands on several rows, and a part's number on one."""
    codes = column.share(lambda text: len(text) > 3 and any(map(str.isdigit, text)))
    return codes > 0.8 and len(set(column.texts)) < len(column.texts)


def is_shaped_first(text: str) -> bool:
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
    return [
        Column(heading[at] if heading else "", [row[at] if at < len(row) else "" for row in body])
        for at in range(width)
    ]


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
    rivals = [
        (roles.index(role), at)
        for role in ("length", "quantity")
        for at, each in enumerate(scores)
        if role in roles
        and not roles[at]
        and each[role] > 0
        and abs(each[role] - scores[roles.index(role)][role]) < 0.05
        and columns[at].texts != columns[roles.index(role)].texts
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
