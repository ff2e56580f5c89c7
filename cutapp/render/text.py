"""Plans for the terminal."""

from cutapp.cutlist.job import Group
from cutapp.i18n import gettext as _
from cutapp.render import words
from cutapp.render.differences import differences
from cutapp.render.panel import steps
from cutapp.render.totals import totals
from cutapp.solver.plan import GroupResult, Pattern, Result


def result_text(result: Result) -> str:
    return "\n\n".join("\n".join(_group(planned)) for planned in result.groups)


def _group(planned: GroupResult) -> list[str]:
    group, (plan, *others) = planned.group, planned.plans
    title = words.material(group.profile, group.color)
    answer = [words.purchase(group, plan), words.proof(planned, plan), *words.remarks(planned, plan)]
    lines = [title, "=" * len(title), " ".join(filter(None, answer))]
    lines += [*filter(None, [words.shortage(group, plan)]), words.rules(group), ""]
    for pattern in plan.patterns:
        lines += _pattern(group, pattern)
        lines += [f"{'':7}{step}" for step in steps(group, pattern)] if group.sheets else []
    figures = (figure for figure in totals([(group, plan)], group.unit) if figure.shown)
    lines += ["", *(f"{figure.name + ':':<24}{figure.text}" for figure in figures)]
    if others:
        lines += ["", _("Other plans:")]
        lines += [f"  {words.goals(group, p)} (--goal {p.goals[0]}): {differences(group, p, plan)}" for p in others]
    return lines


def _pattern(group: Group, pattern: Pattern) -> list[str]:
    head = f"{pattern.count:>4} × {words.stock(group, pattern)}"
    if len(pattern.batches) == 1:
        return [f"{head}: {words.pieces(pattern.batches[0].cuts, group.unit)} | {words.leftover(group, pattern)}"]
    return [
        f"{head} | {words.leftover(group, pattern)}",
        *(
            f"{'':7}{words.counted(group, batch.count)}: {words.pieces(batch.cuts, group.unit)}"
            for batch in pattern.batches
        ),
    ]
