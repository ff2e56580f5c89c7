"""From the text of a cut list to a job."""

from dataclasses import replace
from functools import partial

from cutapp.cutlist import limits
from cutapp.cutlist.blocks import Block, Line, split
from cutapp.cutlist.entries import read_pieces
from cutapp.cutlist.job import Defaults, Job, Rules, default_waste, material_key
from cutapp.cutlist.lengths import MM, measure
from cutapp.cutlist.material import Material, Settings
from cutapp.cutlist.problems import InputError, Report
from cutapp.cutlist.settings import FOR_SHEETS, read_setting
from cutapp.i18n import gettext as _

WIDE_BLADE = 15 * MM


def job_unit(text: str, default: str) -> str:
    """The unit that the job will have, for reading controls that are given in it."""
    try:
        return stated_unit(split(text, report := Report())[0], default, report)
    except InputError:
        return default  # reading the list will say what is wrong


def read(text: str, defaults: Defaults | None = None) -> Job:
    """Raises InputError with everything that is wrong."""
    defaults = defaults or Defaults()
    report = Report()
    blocks = split(text, report)
    unit = stated_unit(blocks[0], defaults.unit, report)
    shared = _settings(blocks[0].settings, unit, {}, report)
    if blocks[0].stocks and not blocks[0].pieces and len(blocks) > 1:
        report.refuse(blocks[0].stocks[0].number, _("These bars have no profile. Move them under its Ref line."))

    materials = _sort_into_materials(blocks, unit, defaults, report)
    for material in materials:
        _read_material(material, shared, defaults, report)
    _check_total(materials, report)

    controls = Rules(kerf=defaults.kerf, waste=default_waste(unit) if defaults.waste is None else defaults.waste)
    groups = [material.group(shared, controls, defaults, report) for material in materials]
    groups = [group for group in groups if group.pieces]
    warnings = report.finish()
    if not groups:
        raise InputError.saying(_("The list has no pieces. Write one on each line, like 4*180."))
    stated = set(shared).union(*(material.settings for material in materials))
    overrides = ["unit"] if any(group.unit != defaults.unit for group in groups) else []
    if any(m.known and {"kerf", "waste"} & m.known.rules.keys() - stated for m in materials):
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


def _sort_into_materials(blocks: list[Block], unit: str, defaults: Defaults, report: Report) -> list[Material]:
    materials: dict[tuple[str, str], Material] = {}
    for block in blocks if blocks[0].pieces else blocks[1:]:
        known = None
        with report.at(block.line):
            known = defaults.shop.profile(block.profile, block.color)
        block.color = block.color or (known.color if known else "")
        material = materials.setdefault(material_key(block.profile, block.color), Material(known))
        material.blocks.append((block, stated_unit(block, unit, report) if block.line else unit))
        if len(materials) > limits.PROFILES:
            message = _("The list has more than %(limit)d profiles. Split it into smaller jobs.")
            report.refuse(block.line, message % {"limit": limits.PROFILES})
            break
    return list(materials.values())


def _read_material(material: Material, shared: Settings, defaults: Defaults, report: Report) -> None:
    sheets, all_sets = material.is_sheets(defaults), set()
    for block, unit in material.blocks:
        # Unit and Sets say how a block is to be read; the other settings are rules for the whole material.
        own = _settings([line for line in block.settings if line.key == "sets"], unit, {}, report)
        all_sets.add(sets := (shared | own).get("sets", (0, 1))[1])
        if len(all_sets) > 1:
            report.warn(block.line, _("This profile appears again with other Sets. Each block keeps its own."))
        if block.line:
            _settings(
                [line for line in block.settings if line.key not in ("unit", "sets")], unit, material.settings, report
            )
        material.read_stock(block, unit, sheets, report)
        for line in block.pieces:
            with report.at(line.number):
                for piece in read_pieces(line.text, unit, partial(report.warn, line.number), sheets=sheets):
                    many = piece if sets == 1 else replace(piece, count=piece.count * sets, most=piece.most * sets)
                    material.pieces.append((line.number, many))
        if not block.pieces and not block.stocks:
            report.warn(block.line, _("No pieces follow this profile."))
        if block.line and block.pieces and not sheets:
            _warn_of_stray_settings(block, report)


def _warn_of_stray_settings(bars: Block, report: Report) -> None:
    """Below the pieces, one was likely meant for the next Ref. Above them, written lists repeat the job's own."""
    for line in bars.settings:
        if line.key in FOR_SHEETS and line.number > bars.pieces[-1].number:
            message = _(
                "This setting is for sheets, but here it belongs to the bars above. Move it under the sheet's Ref line."
            )
            report.warn(line.number, message)


def _check_total(materials: list[Material], report: Report) -> None:
    total = 0
    for line, piece in (entry for material in materials for entry in material.pieces):
        total += piece.most
        if total > limits.PIECES:
            message = _("The list has more than %(limit)d pieces. Check the quantities, or split the job.")
            report.refuse(line, message % {"limit": limits.PIECES})
            return
