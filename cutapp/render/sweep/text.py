"""A sweep's answer as plain text."""

from cutapp.order.problems import to_check_among
from cutapp.render.sweep.answer import Answer, answers
from cutapp.render.text import to_check_text
from cutapp.solver.sweep import Sweep

BEST_MARK = "<"


def sweep_text(sweep: Sweep) -> str:
    blocks = [to_check_text(to_check_among(sweep.order.warnings))]
    blocks += [_answer_text(answer) for answer in answers(sweep)]
    return "\n\n".join(block for block in blocks if block)


def _answer_text(answer: Answer) -> str:
    rows = [[*answer.headings(), ""]]
    for line in answer.lines:
        mark = BEST_MARK if line.best else ""
        rows.append([line.name, line.bars, line.waste, line.cost, mark])
    lines = [
        answer.title,
        "=" * len(answer.title),
        *answer.findings(),
        answer.covers(),
        "",
        *_aligned(rows),
        answer.footnote(),
    ]
    return "\n".join(lines).rstrip()


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.rjust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(cells).rstrip())
    return lines
