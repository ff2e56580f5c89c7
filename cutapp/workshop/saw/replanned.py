"""What a cutting that was planned again needs beyond its first plan."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from cutapp.order.model import Size, Stock
from cutapp.render import words
from cutapp.workshop import document
from cutapp.workshop.ledger.ordering import is_all_ordered
from cutapp.workshop.models import Cutting
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import in_hand


def record(cutting: Cutting, material: tuple[str, str]) -> None:
    """Note what a material now buys beyond its plan, so that ticks need not load that plan."""
    indexes = saw.indexes_of(cutting, material)
    taken = in_hand.taken(cutting, material, cutting.bars.filter(group__in=indexes))
    more = taken - in_hand.first_planned(cutting, material)
    for first in indexes[:1]:
        cutting.replanned[str(first)] = [
            [document.dump_stock(stock), count] for stock, count in more.items() if not stock.owned
        ]


def on_top(cutting: Cutting, index: int) -> Counter[Stock]:
    noted = cutting.replanned.get(str(index), [])
    return Counter({document.load_stock(stock): count for stock, count in noted})


def needs(cutting: Cutting) -> Iterator[str]:
    """What must still be bought on top of the first plan, and what there is no stock for."""
    return noted_needs(cutting, any(cutting.replanned.values()) and is_all_ordered(cutting.plan))


def noted_needs(cutting: Cutting, all_ordered: bool = False) -> Iterator[str]:
    for index in sorted(map(int, cutting.replanned)):
        if (more := on_top(cutting, index)) and not all_ordered:
            group = saw.group_of(cutting, index)
            bars = " + ".join(
                f"{count} × {words.stock_size(group, stock.size)}" for stock, count in more.items()
            )
            values = {"material": words.material_of(group), "bars": bars}
            yield _("%(material)s: buy %(bars)s on top of the first plan.") % values
    for index, size, count in cutting.missing:
        group = saw.group_of(cutting, index)
        pieces = f"{words.material_of(group)}: {count} × {words.size(group, Size(*size))}"
        yield _("No stock is left for this:") + " " + pieces
