"""One profile and colour while it is being read, with its stock from every source."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.fit import check_pieces
from cutapp.cutlist.plain.grammar import Line
from cutapp.cutlist.plain.precedence import resolve
from cutapp.cutlist.plain.stated import Settings
from cutapp.cutlist.plain.stocks import (
    at_its_rate,
    bar_is_guessed,
    jammed_in,
    names_a_sheet,
    read_ref_stock,
    read_stocks,
)
from cutapp.i18n import gettext as _
from cutapp.order.lengths import dimensions, figure, measure
from cutapp.order.model import MIXED, Defaults, Group, KnownProfile, Origin, Piece, Rules, Stock
from cutapp.order.names import MaterialName
from cutapp.order.prices import Rate
from cutapp.order.problems import Mend, Refusal, Report


@dataclass
class Material:
    """`blocks` come with their units, and `pieces` with their lines. `refs` is the stock of the Ref
    lines.
    """

    known: KnownProfile | None
    blocks: list[tuple[Block, str]] = field(default_factory=list)
    settings: Settings = field(default_factory=dict)
    refs: list[Stock] = field(default_factory=list)
    others: list[Stock] = field(default_factory=list)
    pieces: list[tuple[int, Piece]] = field(default_factory=list)
    _rate_lines: dict[Rate | None, int] = field(default_factory=dict)

    def is_sheets(self, defaults: Defaults) -> bool:
        """The first stock that can be bought decides."""
        sizes = [block.size for block, _unit in self.blocks if block.size]
        sizes += [line.text for block, _unit in self.blocks for line in block.bars]
        if sizes:
            return names_a_sheet(sizes[0])
        return bool(self.usual_stock(defaults).width)

    def usual_stock(self, defaults: Defaults) -> Stock:
        """The bar or sheet that is used if the list names none."""
        if self.known and self.known.stocks:
            return max(self.known.stocks, key=lambda stock: stock.length)
        return self._default_stock(defaults)

    def _default_stock(self, defaults: Defaults) -> Stock:
        _block, unit = self.blocks[0]
        return defaults.stock(unit)

    def longest_stock(self, defaults: Defaults) -> int:
        stocks = self.refs + self.others
        if all(stock.owned for stock in stocks):
            stocks.append(self.usual_stock(defaults))
        return max(stock.length for stock in stocks)

    def read_stock(self, block: Block, unit: str, sheets: bool, report: Report) -> None:
        with report.at(block.line):
            if size_line := block.size_line:
                stock = read_ref_stock(block.size, unit)
                if bool(stock.width) != sheets:
                    raise Refusal(
                        _(
                            "This profile appears both as bars and as sheets. "
                            "Give one of them another name."
                        )
                    )
                _ask_about_size(stock, size_line, unit, report)
                if stock not in self.refs:
                    self.refs.append(stock)
                elif stock.limit:
                    message = _(
                        "These bars were listed before, and are counted once. "
                        "Add any more with Stock."
                    )
                    report.warn(block.line, message)
        for line in block.stocks:
            if line.key == "offcut":
                _ask_about_comma(line, unit, report)
            with report.at(line.number):
                for stock in read_stocks(
                    line.text, unit, owned=line.key == "offcut", sheets=sheets
                ):
                    _ask_about_size(stock, line, unit, report)
                    self.others.append(stock)
                    self._rate_lines.setdefault(stock.rate, line.number)

    def group(self, shared: Settings, controls: Rules, defaults: Defaults, report: Report) -> Group:
        first, unit = self.blocks[0]
        stated = shared | self.settings
        rules, origins = self._rules(shared, controls)
        stocks = self._stocks()
        sheets = self.is_sheets(defaults)
        if sheets:
            rules = replace(rules, nest=0, grip=0, bundle=None)
            for key in {"nest", "grip", "bundle"} & self.settings.keys():
                report.warn(stated[key][0], _("Nest, Grip and Bundle count only for bars."))
        stocks += self._racked(self.name, rules, defaults)
        if self.pieces and all(stock.owned for stock in stocks):
            stocks.insert(0, defaults.stock(unit))
            if stocks[0].guessed:
                report.warn(first.line or self.pieces[0][0], bar_is_guessed(stocks[0], unit))
        self._ask_about_usual_bar(stocks, unit, report)
        if sheets and rules.pattern != MIXED:
            for key in {"surcharge", "cut_cost"} & stated.keys():
                report.warn(stated[key][0], _("Saw time counts only with Pattern: mixed."))
        if rules.weight and not rules.weight.suits(sheets=sheets):
            rules = replace(rules, weight=None)
            if "weight" in self.settings:
                message = _("A bar's weight is per m or ft, and a sheet's per m2 or ft2.")
                report.refuse(self.settings["weight"][0], message)
        stocks = self._priced(stocks, rules, report)
        pieces = tuple(piece for _line, piece in self.pieces)
        group = Group(first.profile, first.color, unit, _merged(stocks), pieces, rules, origins)
        if pieces and self._sizes_were_read(report):
            check_pieces(group, self.pieces, report)
        return group

    def _ask_about_usual_bar(self, stocks: list[Stock], unit: str, report: Report) -> None:
        """The list's own bars were asked about at their lines."""
        if not self.pieces or not all(stock.owned for stock in self.refs + self.others):
            return
        if stock := next((each for each in stocks if each.is_unlikely and not each.owned), None):
            first, _unit = self.blocks[0]
            message = _("This bar is not from the list, so mend it where it was given.")
            line = first.line or self.pieces[0][0]
            report.doubt(line, f"{_why_unlikely(stock, unit)} {message}")

    def _priced(self, stocks: list[Stock], rules: Rules, report: Report) -> list[Stock]:
        usual = self.known.rate if self.known else None
        priced = []
        for stock in stocks:
            if not (stock.owned or stock.price or stock.rate):
                stock = replace(stock, rate=usual)
            priced.append(stock)
            with report.at(self._rate_lines.get(stock.rate, self.blocks[0][0].line)):
                priced[-1] = at_its_rate(stock, rules.weight)
        return priced

    def differs_as(
        self, name: MaterialName, shared: Settings, controls: Rules, defaults: Defaults
    ) -> bool:
        """Whether under `name` the workshop would give it other stock, prices or rules."""
        try:
            known = defaults.catalogue.profile(*name)
        except Refusal:
            return False
        if known and not name.color:
            name = name._replace(color=known.color)
        other = replace(self, known=known)
        own = self._supplies(self.name, shared, controls, defaults)
        return own != other._supplies(name, shared, controls, defaults)

    @property
    def name(self) -> MaterialName:
        first, _unit = self.blocks[0]
        return MaterialName(first.profile, first.color)

    def _supplies(
        self, name: MaterialName, shared: Settings, controls: Rules, defaults: Defaults
    ) -> tuple[set[Stock], Rules]:
        rules, _origins = self._rules(shared, controls)
        stocks = self._stocks() + self._racked(name, rules, defaults)
        if all(stock.owned for stock in stocks):
            stocks.append(self._default_stock(defaults))
        usual = self.known.rate if self.known else None
        return {
            stock if stock.owned or stock.price or stock.rate else replace(stock, rate=usual)
            for stock in stocks
        }, rules

    def _rules(self, shared: Settings, controls: Rules) -> tuple[Rules, Mapping[str, Origin]]:
        listed = {key: value for key, (_line, value) in (shared | self.settings).items()}
        return resolve(controls, self.known.rules if self.known else {}, listed)

    def _racked(self, name: MaterialName, rules: Rules, defaults: Defaults) -> list[Stock]:
        if not self.pieces:
            return []
        if self.is_sheets(defaults):
            pieces = (piece for _line, piece in self.pieces)
            return list(defaults.catalogue.sheet_offcuts(name.profile, name.color, pieces, rules))
        shortest = min(piece.length for _line, piece in self.pieces) + rules.lost_to_ends
        return list(defaults.catalogue.offcuts(name.profile, name.color, shortest))

    def _stocks(self) -> list[Stock]:
        """The list's own bars win over the workshop's, and take only their prices from them."""
        stocks = self.refs + self.others
        known = self.known.stocks if self.known else ()
        if all(stock.owned for stock in stocks):
            return [*known, *stocks]
        saved = {stock.size: stock for stock in known}
        # A price by weight or measure holds for any length.
        rate = next((stock.rate for stock in known if stock.rate), None)
        # `Ref:A:600` and `Stock: 600 @ 30` are one bar.
        repriced = {s.size for s in stocks if _is_on_sale(s)}
        priced = []
        for stock in stocks:
            if stock.owned or stock.price or stock.rate:
                priced.append(stock)
            elif stock.size in repriced and not stock.limit:
                priced.append(next(s for s in stocks if s.size == stock.size and _is_on_sale(s)))
            elif same := saved.get(stock.size):
                priced.append(replace(stock, price=same.price, rate=same.rate))
            else:
                priced.append(replace(stock, rate=rate))
        return priced

    def _sizes_were_read(self, report: Report) -> bool:
        """With a bar or the unit unread, every piece might seem too long."""
        lines = {block.line for block, _unit in self.blocks}
        for block, _unit in self.blocks:
            lines |= {
                line.number
                for line in block.stocks + block.settings
                if line.key in ("unit", "stock", "offcut")
            }
        return not any(error.line in lines for error in report.errors)


def _is_on_sale(stock: Stock) -> bool:
    """At a price, in any number."""
    return bool(stock.price or stock.rate) and not stock.limit


def _why_unlikely(stock: Stock, unit: str) -> str:
    if stock.is_too_long:
        message = _("A length of %(length)s is %(metres)s. Did you mean mm? Check the unit.")
    else:
        message = _("A length of %(length)s is only %(metres)s. Is the unit right?")
    return message % {"length": measure(stock.length, unit), "metres": measure(stock.length, "m")}


def _ask_about_comma(line: Line, unit: str, report: Report) -> None:
    if jammed := jammed_in(line.text, unit):
        readings = (between.join(jammed) for between in (".", "; "))
        typed = ",".join(jammed)
        mends = [Mend(each, line.with_text(line.text.replace(typed, each))) for each in readings]
        report.doubt(line.number, jammed.question(), mends)


def _ask_about_size(stock: Stock, line: Line, unit: str, report: Report) -> None:
    if not stock.is_unlikely:
        return
    message = _why_unlikely(stock, unit)
    other = "mm" if stock.is_too_long else "cm" if unit == "mm" else "m"
    number = figure(stock.size.width or stock.length, unit)
    bare = re.compile(rf"(?<![0-9.,]){re.escape(number)}(?= ?(?:$|[@;,+]))")
    if not bare.search(line.text):  # its unit is written out, so it is meant
        report.warn(line.number, message)
        return
    mends = [
        Mend(
            f"{dimensions(stock.length, stock.width, unit)} {each}",
            line.with_text(bare.sub(number + each, line.text)),
        )
        for each in dict.fromkeys((unit, other))
    ]
    report.doubt(line.number, message, mends)


def _merged(stocks: list[Stock]) -> tuple[Stock, ...]:
    """Stocks that differ only in number, as one. The first to buy stays first."""
    merged: dict[tuple[object, ...], Stock] = {}
    for stock in sorted(stocks, key=lambda stock: stock.owned):
        key = (stock.size, stock.price, stock.owned, bool(stock.codes))
        if known := merged.get(key):
            limit = known.limit and stock.limit and known.limit + stock.limit
            stock = replace(stock, limit=limit, codes=known.codes + stock.codes)
        merged[key] = stock
    return tuple(merged.values())
