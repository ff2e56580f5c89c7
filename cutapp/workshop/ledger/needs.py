"""What a plan has to buy, whether or not it is ordered."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from cutapp.order.model import Stock
from cutapp.render import words
from cutapp.render.paper.purchase import FittingNeed, Need, Purchase, lines_for
from cutapp.workshop import document
from cutapp.workshop.ledger import standing
from cutapp.workshop.models import Cutting, SavedPlan


def needed(plan: SavedPlan) -> list[Purchase]:
    """As the plan now stands, with the bars that were written off."""
    chosen = standing.selection(plan)
    name = words.revised(plan.name, chosen.revision)
    plain = chosen.result.plain
    stock = [Need(name, group, each.stock_bought, plain) for group, each in chosen.plans]
    fittings = [FittingNeed(name, fitting, plain) for fitting in chosen.result.fittings]
    return lines_for([*stock, *fittings])


def spent(cutting: Cutting) -> list[Purchase]:
    """The bought bars that a cutting has begun or written off."""
    begun = [(bar.group, bar.stock) for bar in cutting.bars.all() if any(bar.done)]
    return lines_for(_needs(cutting, [*begun, *cutting.lost]))


def lost(cutting: Cutting) -> list[Purchase]:
    return lines_for(_needs(cutting, cutting.lost))


def _needs(cutting: Cutting, bars: Iterable[tuple[int, document.Document]]) -> Iterator[Need]:
    """`bars` are each a group's index and a stock."""
    by_group: dict[int, Counter[Stock]] = defaultdict(Counter)
    for index, stock in bars:
        by_group[index][document.load_stock(stock)] += 1
    for index, stocks in by_group.items():
        group = document.load_group(cutting.groups[index])
        yield Need("", replace(group, stocks=(*group.stocks, *stocks)), stocks)
