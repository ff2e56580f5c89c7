"""The balance of a workshop's metal, worked out from its records.

Tests and fault trials share it.
"""

from cutapp.workshop.models import Bar, Workshop
from cutapp.workshop.saw.cutting import group_of


def imbalance(workshop: Workshop, typed_in: int) -> int:
    """Stock in, less pieces, kerf, trim, scrap and rack. `typed_in` is what was put on the rack
    by hand. Bars count by their length, and sheets by their area.
    """
    # Unwanted pieces come back as stock, as do the good part of a damaged bar and spare bars.
    freed = workshop.offcuts.exclude(freed_by=None, lot=None)
    came_in = typed_in + sum(offcut.size.amount for offcut in freed)
    went_out = 0
    for bar in workshop.bars.filter(finished=True).select_related("cutting"):
        came_in += 0 if bar.source_id else bar.pattern.stock.size.amount
        went_out += _gone_from_sheet(bar) if bar.layout else _gone_from_bar(bar)
    # Begun sheets of a cancelled cutting are neither finished nor on the rack.
    set_aside = workshop.bars.filter(finished=False, source__state="used")
    went_out += sum(bar.pattern.stock.size.amount for bar in set_aside)
    held = workshop.offcuts.filter(state__in=["rack", "reserved", "thrown"])
    return came_in - went_out - sum(offcut.size.amount for offcut in held)


def _gone_from_bar(bar: Bar) -> int:
    rules = bar.cutting.groups[bar.group]["rules"]
    pieces = sum(cut[0] * cut[1] for cut in bar.cuts)
    cuts = sum(cut[1] for cut in bar.cuts)
    spare = bar.stock["length"] - sum(rules["trim"]) - pieces
    # The last cut takes only what there is.
    kerf = min(spare, cuts * rules["kerf"])
    scrap = 0 if bar.made_id else bar.leftover
    return int(pieces + kerf + sum(rules["trim"]) + scrap)


def _gone_from_sheet(bar: Bar) -> int:
    pattern = bar.pattern
    rules = group_of(bar.cutting, bar.group).rules
    return pattern.used + (pattern.scrap(rules) if bar.made_id else pattern.leftover)
