"""From the text of a cut list to an order."""

from collections import Counter
from dataclasses import dataclass, field, replace

from cutapp.cutlist import generated
from cutapp.cutlist.entries import Entry, prepared, read_entries
from cutapp.cutlist.grammar.headings import heading
from cutapp.cutlist.grammar.phrases import phrases
from cutapp.cutlist.grammar.sense import Context, habit_of
from cutapp.cutlist.plain import units, writer
from cutapp.cutlist.plain.blocks import Block, Line, split
from cutapp.cutlist.plain.fittings import read_fitting
from cutapp.cutlist.plain.lookalikes import ask_about_name
from cutapp.cutlist.plain.material import Material, Settings
from cutapp.cutlist.plain.precedence import overruled
from cutapp.cutlist.plain.settings import SETTINGS, read_setting
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import MM, figure, measure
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
from cutapp.order.problems import InputError, Mend, Report, excerpt
from cutapp.order.text import fold, typed_lines

WIDE_BLADE = 15 * MM
# In a list in centimetres, `Nest: 40` is likely meant in millimetres.
LARGEST_USUAL = {"nest": 160 * MM, "grip": 600 * MM}


@dataclass
class Reader:
    """One reading of a list.

    What it has read so far can be looked at even if the list is refused.
    """

    defaults: Defaults
    report: Report = field(default_factory=Report)
    blocks: list[Block] = field(default_factory=list)
    materials: list[Material] = field(default_factory=list)
    # By their lines.
    fittings: dict[int, Fitting] = field(default_factory=dict)
    unit: str = ""
    # The unit of bare settings. Nobody means a blade of 3 m, even where the bar makes metres plain.
    settings_unit: str = ""
    unit_stated: bool = False

    def read(self, text: str) -> Order:
        """Raises InputError with everything that is wrong."""
        defaults = self.defaults
        report = self.report
        self.sort(text)
        shared = _settings(self.blocks[0].settings, self.settings_unit, {}, report)
        for material in self.materials:
            self._read_stock_and_settings(material)
        self._read_pieces(shared, generated.line_numbers(text))
        _check_total(self.materials, report)

        waste = default_waste(self.unit) if defaults.waste is None else defaults.waste
        controls = Rules(kerf=defaults.kerf, waste=waste)
        groups = [material.group(shared, controls, defaults, report) for material in self.materials]
        groups = [group for group in groups if group.pieces]
        self._ask_about_names(text, shared, controls)
        self._read_fittings(shared)
        warnings = report.finish()
        if not groups:
            raise InputError.saying(
                _("The list has no pieces. Write one on each line, like 4*180.")
            )
        overrides = overruled(groups)
        own_units = self.unit_stated or any(_states_unit(block) for block in self.blocks)
        if own_units and any(group.unit != defaults.unit for group in groups):
            overrides.insert(0, "unit")
        fittings = tuple(self.fittings.values())
        return Order(self.unit, tuple(groups), warnings, tuple(overrides), fittings)

    def _read_fittings(self, shared: Settings) -> None:
        units_of = {id(block): unit for each in self.materials for block, unit in each.blocks}
        for block in self.blocks:
            unit = units_of.get(id(block), self.unit)
            for line in block.fittings:
                with self.report.at(line.number):
                    fitting = read_fitting(line.text, unit, self.defaults.catalogue)
                    count = fitting.count * self._sets_of(block, shared)
                    self.fittings[line.number] = replace(fitting, count=count)

    def _sets_of(self, block: Block, shared: Settings) -> int:
        lines = [line for line in block.settings if line.key == "sets"]
        own = _settings(lines, self.unit, {}, self.report)
        return int((shared | own).get("sets", (0, 1))[1])

    def sort(self, text: str) -> None:
        """Find the list's materials, and the unit of each block."""
        self.blocks = split(text, self.report)
        head = self.blocks[0]
        self.unit = self.settings_unit = stated_unit(head, self.defaults.unit, self.report)
        self.unit_stated = _states_unit(head)
        self._share_stock(head)
        self._sort_into_materials()
        if not self.unit_stated:
            self._let_bars_tell_units()

    def settings_unit_of(self, block: Block, unit: str) -> str:
        return unit if _states_unit(block) else self.settings_unit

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
            if not block.size and not any(line.key == "stock" for line in block.stocks):
                block.stocks = [line for line in head.stocks if line.key == "stock"] + block.stocks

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

    def _let_bars_tell_units(self) -> None:
        default = self.defaults.unit
        # A bar that follows from the unit can say nothing about the unit.
        in_any_unit = replace(self.defaults, inch_bar=Defaults.inch_bar)
        open_blocks = []
        for material in self.materials:
            usual = material.usual_stock(in_any_unit)
            sheets = material.is_sheets(self.defaults)
            for at, (block, _unit) in enumerate(material.blocks):
                if not _states_unit(block):
                    evidence = units.evidence_of(block, usual, sheets)
                    open_blocks.append((material, at, evidence, units.guess(evidence, default)))
        guesses = [guess for *_block, guess in open_blocks if guess]
        if not guesses:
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
            if guess and not guess.rival:
                own = guess.unit
            else:
                own = unit if evidence.suits(unit) else default
            material.blocks[at] = (material.blocks[at][0], own)
        if self.defaults.unit_given is UnitGiven.BY_CONTROL and unit != default:
            rival = default
        if rival:
            self._ask_about_unit(unit, rival)
        else:
            message = _(
                "No unit is stated. Going by the bar, lengths with none were read in %(unit)s."
            )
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

    def _ask_about_names(self, text: str, shared: Settings, controls: Rules) -> None:
        lines: dict[int, str] = {}
        for material in self.materials:
            if not (material.name.profile and material.pieces and self.report.takes_doubts):
                continue
            others = [
                name
                for name in self.defaults.catalogue.lookalikes(material.name)
                if material.differs_as(name, shared, controls, self.defaults)
            ]
            if others:
                lines = lines or dict(typed_lines(text))
                ask_about_name(material, others, lines, self.report)

    def _read_stock_and_settings(self, material: Material) -> None:
        sheets = material.is_sheets(self.defaults)
        for block, unit in material.blocks:
            if block.line:
                # Unit and Sets say how a block is to be read; the other settings are rules for the
                # whole material.
                rules = [line for line in block.settings if line.key not in ("unit", "sets")]
                _settings(rules, self.settings_unit_of(block, unit), material.settings, self.report)
            material.read_stock(block, unit, sheets, self.report)
            if not (block.pieces or block.stocks or block.fittings):
                self.report.warn(block.line, _("No pieces follow this profile."))
            if block.line and block.pieces and not sheets:
                _warn_of_stray_settings(block, self.report)

    def _read_pieces(self, shared: Settings, not_typed: range) -> None:
        """Lines that were `not_typed` say nothing of their user's way of writing."""
        contexts = [
            (material, block, self._context(material, block, unit))
            for material in self.materials
            for block, unit in material.blocks
        ]
        habit = habit_of(
            (phrase, context)
            for _material, block, context in contexts
            for line in block.pieces[: units.MOST_LINES]
            if line.number not in not_typed
            for phrase in phrases(
                prepared(line.text, sheets=context.sheets), context.unit == "in", context.sheets
            )
        )
        first_sets: dict[int, int] = {}
        for material, block, context in contexts:
            sets = self._sets_of(block, shared)
            if first_sets.setdefault(id(material), sets) != sets:
                self.report.warn(
                    block.line,
                    _("This profile appears again with other Sets. Each block keeps its own."),
                )
            context = replace(context, habit=habit)
            for line in block.pieces:
                with self.report.at(line.number):
                    for piece in self._read_line(line, context):
                        many = (
                            piece
                            if sets == 1
                            else replace(piece, count=piece.count * sets, most=piece.most * sets)
                        )
                        material.pieces.append((line.number, many))
        for material in self.materials:
            _ask_about_sections(material, self.report)

    def _context(self, material: Material, block: Block, unit: str) -> Context:
        return Context(
            unit=unit,
            bar=material.longest_stock(self.defaults),
            sheets=material.is_sheets(self.defaults),
            unit_stated=self.unit_stated
            or _states_unit(block)
            or self.defaults.unit_given is UnitGiven.BY_FLAG,
        )

    def _read_line(self, line: Line, context: Context) -> list[Piece]:
        text = prepared(line.text, sheets=context.sheets)
        entries = list(read_entries(text, context, numbered=line.numbered))
        if text.count(" ") > line.text.count(" "):
            message = _("Read as “%(text)s”. Put a space after a comma that parts two entries.")
            self.report.warn(line.number, message % {"text": excerpt(text)})
        for entry in entries:
            if entry.question and self.report.takes_doubts:
                self.report.doubt(line.number, entry.question, _mends(line, text, entry))
        return [piece for entry in entries for piece in entry.pieces]


def read(text: str, defaults: Defaults | None = None) -> Order:
    """Raises InputError with everything that is wrong."""
    return Reader(defaults or Defaults()).read(text)


def order_unit(text: str, default: str) -> str:
    """The unit of the job's bare settings, for reading controls that are given in it."""
    reader = Reader(Defaults(default))
    try:
        reader.sort(text)
    except InputError:
        return default  # reading the list will say what is wrong
    return reader.settings_unit


def _unit_name(unit: str) -> str:
    return _("inches") if unit == "in" else unit


def _mends(line: Line, text: str, entry: Entry) -> list[Mend]:
    return [
        Mend(choice.title, line.with_text(text[: entry.start] + choice.text + text[entry.end :]))
        for choice in entry.choices
    ]


def _states_unit(block: Block) -> bool:
    return any(line.key == "unit" for line in block.settings)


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
                    _("Line %(line)d gives this setting another value. Keep only one of them.")
                    % {"line": earlier},
                )
            if line.key == "kerf" and value > WIDE_BLADE:
                _ask_if_millimetres(line, value, unit, wide_blade(value, unit), report)
            elif line.key in LARGEST_USUAL and value > LARGEST_USUAL[line.key]:
                message = _("%(setting)s is very large. If you meant millimetres, add mm.")
                stated = writer.setting(line.key, measure(value, unit))
                _ask_if_millimetres(line, value, unit, message % {"setting": stated}, report)
    return known


def _ask_if_millimetres(line: Line, length: int, unit: str, message: str, report: Report) -> None:
    """With its unit written out, or in the unit that shops use for it, the length is meant."""
    if not line.text[-1].isdigit() or (unit in ("mm", "in") and line.key != "kerf"):
        report.warn(line.number, message)
        return
    number = figure(length, unit)
    mends = [
        Mend(f"{number} {each}", line.with_text(number + each))
        for each in dict.fromkeys(("mm", unit))
    ]
    report.doubt(line.number, message, mends)


def wide_blade(kerf: int, unit: str) -> str:
    return _("A blade of %(width)s is very wide. If you meant millimetres, write it like 3mm.") % {
        "width": measure(kerf, unit)
    }


def _ask_about_sections(material: Material, report: Report) -> None:
    """Labels that name unlike sections, as in `4x1200 tube 40x40` and `2x900 angle 25x25`, share no
    bar.
    """
    first = ""
    typed = {line.number: line for block, _unit in material.blocks for line in block.pieces}
    for number, piece in material.pieces[: units.MOST_LINES]:
        line = typed[number]
        named = (
            not line.text.endswith('"')
            and any(c.isdigit() for c in piece.label)
            and heading(piece.label)
        )
        if named and fold(named.name) != (first := first or fold(named.name)):
            message = _(
                "“%(label)s” was read as a label, so this piece shares bars with those of "
                "another section."
            )
            mends = [
                Mend(_("It is another profile"), f"{writer.ref_line(named.name)}\n{line.typed}"),
                Mend(
                    _("It is a label"),
                    line.with_text(line.text.replace(piece.label, f'"{piece.label}"')),
                ),
            ]
            report.doubt(number, message % {"label": excerpt(piece.label)}, mends)


def _warn_of_stray_settings(bars: Block, report: Report) -> None:
    """Below the pieces, one was likely meant for the next Ref. Above them, written lists repeat the
    job's own.
    """
    for line in bars.settings:
        if SETTINGS[line.key].for_sheets and line.number > bars.pieces[-1].number:
            message = _(
                "This setting is for sheets, but here it belongs to the bars above. "
                "Move it under the sheet's Ref line."
            )
            report.doubt(line.number, message, [Mend(_("It is a note"), f"# {line.typed}")])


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
