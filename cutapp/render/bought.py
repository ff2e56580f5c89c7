"""The line that says what a list buys and does not cut."""

from collections import defaultdict
from collections.abc import Sequence

from cutapp.i18n import gettext as _
from cutapp.order.lengths import total
from cutapp.order.model import Fitting
from cutapp.order.names import name_key

MOST_NAMED = 8


def bought_not_cut(fittings: Sequence[Fitting]) -> str:
    """It has no prices, as it is shown at the saw too. Empty if there is nothing to say."""
    if not fittings:
        return ""
    kinds = defaultdict(list)
    for fitting in fittings:
        kinds[name_key(fitting.name), _is_seal(fitting)].append(fitting)
    items = [_amount(same) for same in kinds.values()]
    if len(items) > MOST_NAMED:
        items[MOST_NAMED:] = ["…"]
    return _("Bought in, not cut: %(items)s.") % {"items": "; ".join(items)}


def _is_seal(fitting: Fitting) -> bool:
    return bool(fitting.length) and not fitting.width


def _amount(same: Sequence[Fitting]) -> str:
    first = same[0]
    if _is_seal(first):
        length = sum(fitting.count * fitting.length for fitting in same)
        return f"{total(length, first.unit)} {first.name}"
    return f"{sum(fitting.count for fitting in same)} × {first.name}"
