"""The questions that the sweep form starts with."""

from cutapp.cutlist.editing import stated_sets
from cutapp.order.lengths import CM, INCH, typed
from cutapp.solver.plan import Result

# From, to and step.
INCH_LENGTHS = (96 * INCH, 288 * INCH, 24 * INCH)
METRIC_LENGTHS = (300 * CM, 700 * CM, 50 * CM)
SETS_EITHER_SIDE = 15


def suggested_questions(result: Result, text: str) -> dict[str, str]:
    """A likely question of each kind that can be asked of this list."""
    questions = {}
    if not all(planned.group.sheets for planned in result.groups):
        span = INCH_LENGTHS if result.unit == "in" else METRIC_LENGTHS
        questions["lengths"] = ":".join(typed(length, result.unit) for length in span)
    sets = stated_sets(text)
    questions["sets"] = f"{max(1, sets - SETS_EITHER_SIDE)}:{sets + SETS_EITHER_SIDE}"
    half = sets // 2
    questions["lots"] = f"{sets - half}+{half}" if half else "1+1"
    return questions
