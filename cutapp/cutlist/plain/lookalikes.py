"""Asks about a name that is nearly one of the workshop's."""

from collections.abc import Sequence

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.material import Material
from cutapp.i18n import gettext as _
from cutapp.order.names import MaterialName, name_key
from cutapp.order.problems import Mend, Report, excerpt

# The note that says a name is meant as it is written. It is the same in every language.
AS_WRITTEN = "# sic"
MOST_READINGS = 6


def ask_about_name(material: Material, others: Sequence[MaterialName], report: Report) -> None:
    """`others` are the names that may have been meant."""
    block, _unit = material.blocks[0]
    naming = [line for each, _unit in material.blocks for line in (each.heading, each.color_line)]
    if any(line and line.written.endswith(AS_WRITTEN) for line in naming):
        return

    others = others[:MOST_READINGS]
    if block.color_line and name_key(others[0].profile) == name_key(block.profile):
        line = block.color_line
        mended = {other: line.with_text(other.color) for other in others}
    else:
        assert block.heading, "a block with a name has a heading"
        line = block.heading
        mended = {other: line.rewritten(writer.ref_line(*other, block.size)) for other in others}
    mends = [Mend(_("It is %(name)s") % {"name": name}, text) for name, text in mended.items()]
    mends.append(Mend(_("It is as I wrote it"), line.rewritten(f"{line.written} {AS_WRITTEN}")))
    message = _(
        "“%(name)s” was planned as written. "
        "Your workshop has offcuts or settings under a name much like it."
    )
    report.doubt(line.number, message % {"name": excerpt(str(material.name))}, mends)
