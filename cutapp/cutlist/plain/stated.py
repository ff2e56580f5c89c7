"""The settings that a list states, each once, and the questions that they raise."""

from typing import Any

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.grammar import Line
from cutapp.cutlist.plain.settings import SETTINGS, read_setting
from cutapp.i18n import gettext as _
from cutapp.order.lengths import MM, figure, measure
from cutapp.order.problems import Mend, Report

WIDE_BLADE = 15 * MM
# In a list in centimetres, `Nest: 40` is likely meant in millimetres.
LARGEST_USUAL = {"nest": 160 * MM, "grip": 600 * MM}


# A setting's line and value, by its key.
Settings = dict[str, tuple[int, Any]]


def stated_unit(block: Block, default: str, report: Report) -> str:
    stated = read_settings(block.stating("unit"), default, {}, report)
    return str(stated["unit"][1]) if stated else default


def read_settings(lines: list[Line], unit: str, known: Settings, report: Report) -> Settings:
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


def ask_about_stray_settings(bars: Block, report: Report) -> None:
    """Below the pieces, one was likely meant for the next Ref. Above them, written lists repeat the
    job's own.
    """
    for line in bars.settings:
        if SETTINGS[line.key].for_sheets and line.number > bars.pieces[-1].number:
            message = _(
                "This setting is for sheets, but here it belongs to the bars above. "
                "Move it under the sheet's Ref line."
            )
            report.doubt(
                line.number, message, [Mend(_("It is a note"), line.rewritten(f"# {line.written}"))]
            )
