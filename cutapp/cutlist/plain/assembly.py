"""From plain lines to an order."""

from collections import Counter
from dataclasses import dataclass, field, replace

from cutapp.cutlist.plain import pieces, units, writer
from cutapp.cutlist.plain.blocks import Block, split
from cutapp.cutlist.plain.fittings import read_fitting
from cutapp.cutlist.plain.grammar import Line
from cutapp.cutlist.plain.lookalikes import ask_about_name
from cutapp.cutlist.plain.material import Material
from cutapp.cutlist.plain.precedence import overruled
from cutapp.cutlist.plain.stated import (
    Settings,
    ask_about_stray_settings,
    read_settings,
    stated_unit,
)
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.model import (
    Defaults,
    Fitting,
    Order,
    Piece,
    Rules,
    UnitGiven,
    default_waste,
    material_key,
)
from cutapp.order.problems import InputError, Mend, Report


@dataclass
class Assembly:
    """The lines sorted into materials, each block with its unit, and then read.

    What it has read so far can be looked at even if the list is refused.
    """

    lines: list[Line]
    defaults: Defaults
    # For a free list, the unit of bare lengths as its words show it. A plain list goes by its bars.
    guess: units.Guess | None = None
    report: Report = field(default_factory=Report)
    materials: list[Material] = field(default_factory=list)
    fittings: list[tuple[int, Fitting]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.blocks = split(self.lines, self.report)
        head = self.blocks[0]
        self.unit = stated_unit(head, self.defaults.unit, self.report)
        # Nobody means a blade of 3 m, even where the bar makes metres plain.
        self.settings_unit = self.unit
        self.unit_stated = bool(head.stating("unit"))
        self._share_stock(head)
        self._sort_into_materials()
        if not self.unit_stated:
            self._guess_units()

    def order(self) -> Order:
        """Raises InputError with everything that is wrong."""
        defaults = self.defaults
        report = self.report
        shared = read_settings(self.blocks[0].settings, self.settings_unit, {}, report)
        for material in self.materials:
            self._read_stock_and_settings(material)
        self._read_pieces(shared)
        _check_total(self.materials, report)

        waste = default_waste(self.unit) if defaults.waste is None else defaults.waste
        controls = Rules(kerf=defaults.kerf, waste=waste)
        groups = [material.group(shared, controls, defaults, report) for material in self.materials]
        groups = [group for group in groups if group.pieces]
        self._ask_about_names(shared, controls)
        self._read_fittings(shared)
        warnings = report.finish()
        if not groups:
            raise InputError.saying(
                _("The list has no pieces. Write one on each line, like 4*180.")
            )
        overrides = overruled(groups)
        own_units = self.unit_stated or any(block.stating("unit") for block in self.blocks)
        if own_units and any(group.unit != defaults.unit for group in groups):
            overrides.insert(0, "unit")
        fittings = tuple(fitting for _line, fitting in self.fittings)
        return Order(self.unit, tuple(groups), warnings, tuple(overrides), fittings)

    def _read_fittings(self, shared: Settings) -> None:
        units_of = {id(block): unit for each in self.materials for block, unit in each.blocks}
        for block in self.blocks:
            unit = units_of.get(id(block), self.unit)
            for line in block.fittings:
                with self.report.at(line.number):
                    fitting = read_fitting(line.text, unit, self.defaults.catalogue)
                    count = fitting.count * self._sets_of(block, shared)
                    self.fittings.append((line.number, replace(fitting, count=count)))

    def _sets_of(self, block: Block, shared: Settings) -> int:
        own = read_settings(block.stating("sets"), self.unit, {}, self.report)
        return int((shared | own).get("sets", (0, 1))[1])

    def settings_unit_of(self, block: Block, unit: str) -> str:
        return unit if block.stating("unit") else self.settings_unit

    def _share_stock(self, head: Block) -> None:
        """Bars listed before the first profile serve each that names none. An offcut is of one
        profile.
        """
        if head.pieces or len(self.blocks) == 1:
            return
        for line in head.stocks:
            if line.key == "offcut":
                self.report.refuse(
                    line.number, _("These bars have no profile. Move them under its Ref line.")
                )
        for block in self.blocks[1:]:
            if not block.size and not block.bars:
                block.stocks = head.bars + block.stocks

    def _sort_into_materials(self) -> None:
        materials: dict[tuple[str, str], Material] = {}
        for block in self.blocks if self.blocks[0].pieces else self.blocks[1:]:
            known = None
            with self.report.at(block.line):
                known = self.defaults.catalogue.profile(block.profile, block.color)
            block.color = block.color or (known.color if known else "")
            material = materials.setdefault(
                material_key(block.profile, block.color), Material(known)
            )
            unit = stated_unit(block, self.unit, self.report) if block.line else self.unit
            material.blocks.append((block, unit))
            if len(materials) > limits.PROFILES:
                message = _(
                    "The list has more than %(limit)d profiles. Split it into smaller jobs."
                )
                self.report.refuse(block.line, message % {"limit": limits.PROFILES})
                break
        self.materials = list(materials.values())

    def _guess_units(self) -> None:
        default = self.defaults.unit
        # A bar that follows from the unit can say nothing about the unit.
        in_any_unit = replace(self.defaults, inch_bar=Defaults.inch_bar)
        open_blocks = []
        for material in self.materials:
            usual = material.usual_stock(in_any_unit)
            sheets = material.is_sheets(self.defaults)
            for at, (block, _unit) in enumerate(material.blocks):
                if not block.stating("unit"):
                    evidence = units.evidence_of(block, usual, sheets)
                    guess = self.guess or units.guess(evidence, default)
                    open_blocks.append((material, at, evidence, guess))
        guesses = [guess for *_block, guess in open_blocks if guess]
        if not guesses or self.guess == units.Guess(default):
            return
        unit = Counter(guess.unit for guess in guesses).most_common(1)[0][0]
        sure = any(guess == units.Guess(unit) for guess in guesses)
        rival = None if sure else next(guess.rival for guess in guesses if guess.unit == unit)
        if self.defaults.unit_given is UnitGiven.BY_FLAG:
            if sure:
                self._ask_about_unit(default, unit)
            return
        self.unit = unit
        self.settings_unit = default if unit == "m" else unit
        for material, at, evidence, guess in open_blocks:
            if guess and (self.guess or not guess.rival):
                own = guess.unit
            else:
                own = unit if evidence.suits(unit) else default
            material.blocks[at] = (material.blocks[at][0], own)
        if self.defaults.unit_given is UnitGiven.BY_CONTROL and unit != default and not self.guess:
            rival = default
        if rival:
            self._ask_about_unit(unit, rival)
        else:
            message = _("No unit is stated, so lengths with none were read in %(unit)s.")
            self.report.warn(0, message % {"unit": _unit_name(unit)})

    def _ask_about_unit(self, taken: str, other: str) -> None:
        message = _("The list states no unit, and was read in %(unit)s. Or is it in %(other)s?")
        mends = [
            Mend(_("It is in %(unit)s") % {"unit": _unit_name(unit)}, writer.setting("unit", unit))
            for unit in (taken, other)
        ]
        self.report.doubt(
            0, message % {"unit": _unit_name(taken), "other": _unit_name(other)}, mends
        )

    def _ask_about_names(self, shared: Settings, controls: Rules) -> None:
        for material in self.materials:
            if not (material.name.profile and material.pieces and self.report.takes_doubts):
                continue
            others = [
                name
                for name in self.defaults.catalogue.lookalikes(material.name)
                if material.differs_as(name, shared, controls, self.defaults)
            ]
            if others:
                ask_about_name(material, others, self.report)

    def _read_stock_and_settings(self, material: Material) -> None:
        sheets = material.is_sheets(self.defaults)
        for block, unit in material.blocks:
            if block.line:
                # Unit and Sets say how a block is to be read; the other settings are rules for the
                # whole material.
                rules = [line for line in block.settings if line.key not in ("unit", "sets")]
                read_settings(
                    rules, self.settings_unit_of(block, unit), material.settings, self.report
                )
            material.read_stock(block, unit, sheets, self.report)
            if not any(
                each.pieces or each.stocks or each.fittings for each, _unit in material.blocks
            ):
                self.report.warn(block.line, _("No pieces follow this profile."))
            if block.line and block.pieces and not sheets:
                ask_about_stray_settings(block, self.report)

    def _read_pieces(self, shared: Settings) -> None:
        as_taught = pieces.is_as_taught(self.lines)
        for material in self.materials:
            bar = material.longest_stock(self.defaults)
            sheets = material.is_sheets(self.defaults)
            first_sets = self._sets_of(material.blocks[0][0], shared)
            for block, unit in material.blocks:
                sets = self._sets_of(block, shared)
                if sets != first_sets:
                    message = _(
                        "This profile appears again with other Sets. Each block keeps its own."
                    )
                    self.report.warn(block.line, message)
                context = pieces.Context(unit, bar, sheets, as_taught)
                for line in block.pieces:
                    with self.report.at(line.number):
                        material.pieces.append((line.number, self._piece(line, context, sets)))

    def _piece(self, line: Line, context: pieces.Context, sets: int) -> Piece:
        parts = pieces.parts_of(line.text)
        pieces.check_kind(parts, sheets=context.sheets)
        piece = pieces.read_piece(parts, context.unit)
        pieces.ask_about(line, parts, piece, context, self.report)
        if sets == 1:
            return piece
        return replace(piece, count=piece.count * sets, most=piece.most * sets)


def _unit_name(unit: str) -> str:
    return _("inches") if unit == "in" else unit


def _check_total(materials: list[Material], report: Report) -> None:
    total = 0
    for line, piece in (entry for material in materials for entry in material.pieces):
        total += piece.most
        if total > limits.PIECES:
            message = _(
                "The list has more than %(limit)d pieces. Check the quantities, or split the job."
            )
            report.refuse(line, message % {"limit": limits.PIECES})
            return
