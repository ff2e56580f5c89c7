"""From the text of a cut list to a job."""

from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any

from cutapp.cutlist import limits
from cutapp.cutlist.blocks import Block, Line, split
from cutapp.cutlist.entries import read_pieces, read_ref_stock, read_stocks
from cutapp.cutlist.job import Defaults, Group, Job, KnownProfile, Piece, Rules, Stock, default_waste, material_key
from cutapp.cutlist.lengths import METRE, MM, measure
from cutapp.cutlist.problems import InputError, Report
from cutapp.cutlist.settings import read_setting
from cutapp.i18n import gettext as _

WIDE_BLADE = 15 * MM
_SIZING = ("unit", "stock", "offcut")

# A setting's line and value, by its key.
Settings = dict[str, tuple[int, Any]]


@dataclass
class _Material:
    """What the blocks of one profile and colour add up to."""

    first: Block
    unit: str
    known: KnownProfile | None
    settings: Settings = field(default_factory=dict)
    bars: list[Stock] = field(default_factory=list)
    others: list[Stock] = field(default_factory=list)
    pieces: list[tuple[int, Piece]] = field(default_factory=list)
    sets: set[int] = field(default_factory=set)
    readable: bool = True


def job_unit(text: str, default: str) -> str:
    """The unit that the job will have, for reading controls that are given in it."""
    report = Report()
    return stated_unit(split(text, report)[0], default, report)


def read(text: str, defaults: Defaults | None = None) -> Job:
    """Raises InputError with everything that is wrong."""
    defaults = defaults or Defaults()
    report = Report()
    blocks = split(text, report)
    unit = stated_unit(blocks[0], defaults.unit, report)
    shared = _settings(blocks[0].settings, unit, {}, report)
    if blocks[0].stocks and not blocks[0].pieces and len(blocks) > 1:
        report.refuse(blocks[0].stocks[0].number, _("These bars have no profile. Move them under its Ref line."))

    materials: dict[tuple[str, str], _Material] = {}
    for block in blocks if blocks[0].pieces else blocks[1:]:
        block_unit = stated_unit(block, unit, report) if block.line else unit
        known = None
        with report.at(block.line):
            known = defaults.shop.profile(block.profile, block.color)
        block.color = block.color or (known.color if known else "")
        material = _Material(block, block_unit, known)
        _add(
            block, block_unit, materials.setdefault(material_key(block.profile, block.color), material), shared, report
        )
        if len(materials) > limits.PROFILES:
            report.refuse(
                block.line,
                _("The list has more than %(limit)d profiles. Split it into smaller jobs.")
                % {"limit": limits.PROFILES},
            )
            break
    _check_total(list(materials.values()), report)

    waste = default_waste(unit) if defaults.waste is None else defaults.waste
    controls = Rules(kerf=defaults.kerf, waste=waste)
    groups = [_group(m, shared, controls, defaults, report) for m in materials.values()]
    groups = [group for group in groups if group.pieces]
    warnings = report.finish()
    if not groups:
        raise InputError.saying(_("The list has no pieces. Write one on each line, like 4*180."))
    stated = set(shared).union(*(material.settings for material in materials.values()))
    overrides = ["unit"] if any(group.unit != defaults.unit for group in groups) else []
    if any(m.known and {"kerf", "waste"} & m.known.rules.keys() - stated for m in materials.values()):
        overrides.append("profile")
    return Job(unit, tuple(groups), warnings, (*overrides, *sorted(stated & {"kerf", "waste"})))


def stated_unit(block: Block, default: str, report: Report) -> str:
    stated = _settings([line for line in block.settings if line.key == "unit"], default, {}, report)
    return str(stated["unit"][1]) if stated else default


def _settings(lines: list[Line], unit: str, known: Settings, report: Report) -> Settings:
    """Add `lines` to `known`, refusing any that contradicts an earlier one."""
    for line in lines:
        with report.at(line.number):
            value = read_setting(line.key, line.text, unit)
            earlier, first = known.setdefault(line.key, (line.number, value))
            if first != value:
                report.refuse(
                    line.number,
                    _("Line %(line)d gives this setting another value. Keep only one of them.") % {"line": earlier},
                )
            if line.key == "kerf" and value > WIDE_BLADE:
                report.warn(line.number, wide_blade(value, unit))
    return known


def wide_blade(kerf: int, unit: str) -> str:
    return _("A blade of %(width)s is very wide. If you meant millimetres, write it like 3mm.") % {
        "width": measure(kerf, unit)
    }


def _add(block: Block, unit: str, material: _Material, shared: Settings, report: Report) -> None:
    # Unit and Sets say how a block is to be read; the other settings are rules for the whole material.
    own = _settings([line for line in block.settings if line.key == "sets"], unit, {}, report)
    sets = (shared | own).get("sets", (0, 1))[1]
    if block.line:
        rules = [line for line in block.settings if line.key not in ("unit", "sets")]
        _settings(rules, unit, material.settings, report)
    material.sets.add(sets)
    if len(material.sets) > 1:
        report.warn(block.line, _("This profile appears again with other Sets. Each block keeps its own."))
    _add_stock(block, unit, material, report)
    # With a bar or the unit unread, every piece might seem too long.
    basis = {block.line, *(line.number for line in block.stocks + block.settings if line.key in _SIZING)}
    material.readable &= not any(error.line in basis for error in report.errors)
    for line in block.pieces:
        with report.at(line.number):
            for piece in read_pieces(line.text, unit, partial(report.warn, line.number)):
                many = piece if sets == 1 else replace(piece, count=piece.count * sets, most=piece.most * sets)
                material.pieces.append((line.number, many))
    if not block.pieces and not block.stocks:
        report.warn(block.line, _("No pieces follow this profile."))


def _add_stock(block: Block, unit: str, material: _Material, report: Report) -> None:
    if block.size:
        with report.at(block.line):
            bar = read_ref_stock(block.size, unit)
            _ask_about_bar(bar, block.line, unit, report)
            if bar not in material.bars:
                material.bars.append(bar)
            elif bar.limit:
                message = _("These bars were listed before, and are counted once. Add any more with Stock.")
                report.warn(block.line, message)
    for line in block.stocks:
        with report.at(line.number):
            for stock in read_stocks(line.text, unit, owned=line.key == "offcut"):
                _ask_about_bar(stock, line.number, unit, report)
                material.others.append(stock)


def _ask_about_bar(stock: Stock, line: int, unit: str, report: Report) -> None:
    values = {"length": measure(stock.length, unit), "metres": measure(stock.length, "m")}
    if stock.length > 20 * METRE:
        report.warn(line, _("A bar of %(length)s is %(metres)s long. Did you mean mm? Check the unit.") % values)
    elif stock.length < METRE and not stock.owned:
        report.warn(line, _("A bar of %(length)s is only %(metres)s long. Is the unit right?") % values)


def _check_total(materials: list[_Material], report: Report) -> None:
    total = 0
    for line, piece in (entry for material in materials for entry in material.pieces):
        total += piece.most
        if total > limits.PIECES:
            message = _("The list has more than %(limit)d pieces. Check the quantities, or split the job.")
            report.refuse(line, message % {"limit": limits.PIECES})
            return


def _group(material: _Material, shared: Settings, controls: Rules, defaults: Defaults, report: Report) -> Group:
    first, unit, bar = material.first, material.unit, defaults.bar
    stated = shared | material.settings
    rules = replace(controls, **material.known.rules) if material.known else controls
    rules = replace(rules, **{f.name: stated[f.name][1] for f in fields(Rules) if f.name in stated})
    stocks = material.bars + material.others
    if material.known:
        stocks = _with_known(stocks, material.known)
    if material.pieces:
        shortest = min(piece.length for _line, piece in material.pieces) + sum(rules.trim)
        stocks += defaults.shop.offcuts(first.profile, first.color, shortest)
    if material.pieces and all(stock.owned for stock in stocks):
        stocks.insert(0, Stock(bar))
        report.warn(
            first.line or material.pieces[0][0],
            _("No bar length is given, so bars of %(length)s are used. To change that, write Stock: and a length.")
            % {"length": measure(bar, unit)},
        )
    pieces = tuple(piece for _line, piece in material.pieces)
    group = Group(first.profile, first.color, unit, _merged(stocks), pieces, rules)
    if material.readable and pieces:
        _check_pieces(group, material.pieces, report)
    return group


def _with_known(stocks: list[Stock], known: KnownProfile) -> list[Stock]:
    """The list's own bars win. They take only their prices from the workshop."""
    if all(stock.owned for stock in stocks):
        return [*known.stocks, *stocks]
    prices = {stock.length: stock.price for stock in known.stocks}
    return [s if s.owned or s.price else replace(s, price=prices.get(s.length)) for s in stocks]


def _merged(stocks: list[Stock]) -> tuple[Stock, ...]:
    """Bars that differ only in number, as one stock. The first bar to buy stays first."""
    merged: dict[tuple[object, ...], Stock] = {}
    for stock in sorted(stocks, key=lambda stock: stock.owned):
        key = (stock.length, stock.price, stock.owned, bool(stock.codes))
        if known := merged.get(key):
            limit = known.limit and stock.limit and known.limit + stock.limit
            stock = replace(stock, limit=limit, codes=known.codes + stock.codes)
        merged[key] = stock
    return tuple(merged.values())


def _check_pieces(group: Group, pieces: list[tuple[int, Piece]], report: Report) -> None:
    longest, trim = max(stock.length for stock in group.stocks), sum(group.rules.trim)
    if len(group.stocks) > limits.LENGTHS_PER_PROFILE:
        message = _("This profile has more than %(limit)d different bars and offcuts. List fewer of them.")
        report.refuse(pieces[0][0], message % {"limit": limits.LENGTHS_PER_PROFILE})
    lengths: set[int] = set()
    for line, piece in pieces:
        lengths.add(piece.length)
        if len(lengths) > limits.LENGTHS_PER_PROFILE:
            message = _("This profile has more than %(limit)d different lengths. Split it into smaller jobs.")
            report.refuse(line, message % {"limit": limits.LENGTHS_PER_PROFILE})
            return
        if piece.length <= longest - trim:
            continue
        if piece.length > longest:
            message = _(
                "A piece of %(piece)s is longer than the longest bar, %(bar)s. "
                "Check the length and the unit, or use a longer bar."
            )
        else:
            message = _(
                "A piece of %(piece)s does not fit a bar of %(bar)s after %(trim)s of trim. "
                "Trim less, or use a longer bar."
            )
        sizes = {"piece": piece.length, "bar": longest, "trim": trim}
        report.refuse(line, message % {name: measure(size, group.unit) for name, size in sizes.items()})
