"""Refuses the pieces that no stock of their material could give."""

from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import measure
from cutapp.order.mitres import shortest_piece
from cutapp.order.model import Group, Piece, Rules, Size
from cutapp.order.problems import Report


def check_pieces(group: Group, pieces: list[tuple[int, Piece]], report: Report) -> None:
    most = {"limit": limits.LENGTHS_PER_PROFILE}
    if len(group.stocks) > limits.LENGTHS_PER_PROFILE:
        message = _(
            "This profile has more than %(limit)d different bars and offcuts. List fewer of them."
        )
        report.refuse(pieces[0][0], message % most)
        return
    longest = max(stock.length for stock in group.stocks)
    faults = dict[Size, str]()
    shapes = set()
    for line, piece in pieces:
        shapes.add(piece.size if group.sheets else (piece.size, piece.angles))
        if (size := piece.size) not in faults:
            faults[size] = (
                _sheet_fault(group, size)
                if group.sheets
                else _bar_fault(group, size.length, longest)
            )
        if len(shapes) > limits.LENGTHS_PER_PROFILE:
            message = _(
                "This profile has more than %(limit)d different lengths. "
                "Split it into smaller jobs."
            )
            report.refuse(line, message % most)
            return
        if fault := faults[size] or _mitre_fault(group, piece):
            report.refuse(line, fault)
    if group.sheets and _most_on_a_sheet(group) > limits.PIECES_PER_SHEET:
        message = _(
            "More than %(limit)d of these pieces could go on one sheet. "
            "Check the unit, or split the job."
        )
        report.refuse(
            min(pieces, key=lambda entry: entry[1].size.amount)[0],
            message % {"limit": limits.PIECES_PER_SHEET},
        )


def _bar_fault(group: Group, length: int, longest: int) -> str:
    trim = sum(group.rules.trim)
    if length <= longest - group.rules.lost_to_ends:
        return ""
    if length > longest:
        message = _(
            "A piece of %(piece)s is longer than the longest bar, %(bar)s. "
            "Check the length and the unit, or use a longer bar."
        )
    elif length > longest - trim:
        message = _(
            "A piece of %(piece)s does not fit a bar of %(bar)s after %(trim)s of trim. "
            "Trim less, or use a longer bar."
        )
    else:
        message = _(
            "A piece of %(piece)s does not fit a bar of %(bar)s, of which the saw grips %(grip)s. "
            "Check the grip and its unit, or use a longer bar."
        )
    lengths = {"piece": length, "bar": longest, "trim": trim, "grip": group.rules.grip}
    return message % {name: measure(each, group.unit) for name, each in lengths.items()}


def _mitre_fault(group: Group, piece: Piece) -> str:
    if not group.rules.nest or piece.length >= shortest_piece(piece.angles, group.rules):
        return ""
    message = _(
        "A piece of %(piece)s is too short for its mitres in a profile %(width)s wide. "
        "Give its length at the longest point, or check its angles and Nest."
    )
    width = measure(group.rules.nest, small_unit(group.unit))
    return message % {"piece": measure(piece.length, group.unit), "width": width}


def _lies_within(piece: Size, sheet: Size, trim: int, turning: bool) -> bool:
    length = sheet.length - trim
    width = sheet.width - trim
    if piece.length <= length and piece.width <= width:
        return True
    return turning and piece.width <= length and piece.length <= width


def fits_sheet(piece: Size, sheet: Size, rules: Rules) -> bool:
    return _lies_within(piece, sheet, sum(rules.trim), rules.rotate and not piece.grain)


def _sheet_fault(group: Group, size: Size) -> str:
    def fits(trim: int, turning: bool) -> bool:
        return any(_lies_within(size, stock.size, trim, turning) for stock in group.stocks)

    trim = sum(group.rules.trim)
    turning = group.rules.rotate and not size.grain
    if fits(trim, turning):
        return ""
    if fits(trim, True):
        message = _(
            "A piece of %(piece)s fits only if it is turned, and it may not be. "
            "Swap its sides, or let it turn."
        )
    elif fits(0, turning):
        message = _(
            "A piece of %(piece)s does not fit any sheet after the trim. "
            "Trim less, or use a larger sheet."
        )
    else:
        message = _(
            "A piece of %(piece)s is larger than any sheet. "
            "Check its size and the unit, or use a larger sheet."
        )
    return message % {"piece": measure(size.length, group.unit, size.width)}


def _most_on_a_sheet(group: Group) -> int:
    free = max(stock.size.amount for stock in group.stocks)
    count = 0
    for piece in sorted(group.pieces, key=lambda piece: piece.size.amount):
        taken = min(piece.count, free // piece.size.amount)
        free = free - taken * piece.size.amount
        count = count + taken
    return count
