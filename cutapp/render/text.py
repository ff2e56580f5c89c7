"""Plans for the terminal."""

from cutapp.i18n import gettext as _
from cutapp.order.model import Group
from cutapp.order.problems import Problem
from cutapp.render import numbering, rivals, words
from cutapp.render.bought import bought_not_cut
from cutapp.render.differences import differences
from cutapp.render.drawings.sheet import steps
from cutapp.render.numbering import Numbers
from cutapp.render.totals import totals
from cutapp.solver.plan import GroupResult, Pattern, Result


def result_text(result: Result) -> str:
    blocks = [to_check_text(result.to_check)]
    numbered = numbering.number_through(planned.plans[0] for planned in result.groups)
    for planned, numbers in zip(result.groups, numbered, strict=True):
        blocks.append("\n".join(_group(planned, numbers, doubted=bool(result.to_check))))
    blocks.append(words.in_all([(planned.group, planned.plans[0]) for planned in result.groups]))
    blocks.append(bought_not_cut(result.fittings))
    return "\n\n".join(filter(None, blocks))


def to_check_text(problems: tuple[Problem, ...]) -> str:
    """Stands above the answer, so that it goes wherever the answer is sent."""
    if not problems:
        return ""
    return "\n".join([_("Check this before you buy or cut:"), *(f"  {each}" for each in problems)])


def _group(planned: GroupResult, numbers: Numbers, *, doubted: bool) -> list[str]:
    group = planned.group
    plan = planned.plans[0]
    others = [each for at, each in rivals.offered(planned).items() if 0 < at < len(planned.plans)]
    title = words.material_of(group)
    proof = words.proof(planned, plan, doubted=doubted)
    answer = [words.purchase(group, plan), proof, *words.remarks(planned, plan)]
    lines = [title, "=" * len(title), " ".join(filter(None, answer))]
    lines.append(words.covers(words.covered([(group, plan)])))
    lines += [*filter(None, [words.shortage(group, plan)]), words.rules(group), ""]
    for pattern, its_numbers in numbering.share_out(numbers, plan.patterns):
        lines += _pattern(group, pattern, its_numbers)
        lines += [f"{'':7}{step}" for step in steps(group, pattern)] if group.sheets else []
    figures = (figure for figure in totals([(group, plan)], group.unit) if figure.shown)
    lines += ["", *(f"{figure.name + ':':<24}{figure.text}" for figure in figures)]
    if others:
        lines += ["", _("Other plans:")]
        for other in others:
            name = rivals.name_of(planned, other) or words.saw_cuts(other.saw_cuts)
            lines.append(f"  {name} (--goal {other.goals[0]}): {differences(group, other, plan)}")
    return lines


def _pattern(group: Group, pattern: Pattern, numbers: Numbers) -> list[str]:
    head = f"{pattern.count:>4} × {words.stock(group, pattern)}"
    tail = f"{words.leftover(group, pattern)} | {numbering.named(group, numbers)}"
    below = []
    if loads := numbering.loads(pattern.count, group.rules):
        below.append(loads)
    if len(pattern.batches) == 1:
        head += f": {words.pieces(pattern.batches[0].cuts, group.unit)}"
    else:
        below += [
            f"{numbering.named(group, its_numbers)}: {words.pieces(batch.cuts, group.unit)}"
            for batch, its_numbers in numbering.share_out(numbers, pattern.batches)
        ]
    return [f"{head} | {tail}", *(f"{'':7}{line}" for line in below)]
