"""Random orders, written in random styles, are read right, doubted or refused: never wrong in
silence.
"""

import random
from collections import Counter
from fractions import Fraction

from cutapp.cutlist.reader import read
from cutapp.order.lengths import INCH, MM
from cutapp.order.problems import InputError, doubts_among

FORMS = [
    *(
        "{n}*{l}",
        "{n}x{l}",
        "{n} x {l}",
        "{n} @ {l}",
        "{n} - {l}",
        "{n} = {l}",
        "({n}) {l}",
        "{n} {l}",
    ),
    *(
        "{n} pcs {l}",
        "{n} pcs @ {l}",
        "{n} off {l}",
        "{n} ea {l}",
        "qty {n} @ {l}",
        "{n} pieces of {l}",
    ),
    *("{n} de {l}", "{n} peças de {l}", "{n} un c/ {l}", "{n} a {l}", "qtd {n} - {l}"),
    *(
        "{l} x {n}",
        "{l} x{n}",
        "{l} ({n})",
        "{l} qty {n}",
        "{l} - {n} pcs",
        "{l} = {n} un",
        "{l}, qtd: {n}",
    ),
]
LEAD_INS = [
    "",
    "",
    "- ",
    "• ",
    "{i}. ",
    "{i}) ",
    "[3/14/26, 8:12:40 AM] Al: ",
    "14/03/2026, 08:12 - Rui: ",
]
NAMES = [
    "{}",
    "{}",
    "legs {}",
    "top rails: {}",
    "{} travessa",
    "{} window 2",
    "Janela 1: {}",
    "{} 45/45",
]
METRIC_HEADS = [
    "Ref:P{i}:{bar}",
    "Tubo {i}0x30x2 - barra {bar}",
    "Perfil: P{i}\nBarra: {bar}",
    "{i}0x{i}0 box ({bar})",
]
INCH_HEADS = ["Ref:P{i}:{bar}", "{i}x{i} tube, {bar} sticks", "Angle {i}x{i}x1/4\nStock: {bar}"]


def metric(millimetres, unit, marked, chance):
    metres, centimetres = divmod(millimetres // 10, 100)
    if marked and unit == "m" and metres and centimetres >= 10 and chance.random() < 0.3:
        return f"{metres} {'metros' if metres > 1 else 'metro'} e {centimetres}"
    number = {
        "mm": str(millimetres),
        "cm": str(millimetres // 10),
        "m": f"{metres},{centimetres:02}",
    }[unit]
    return number + (chance.choice([unit, f" {unit}"]) if marked else "")


def imperial(eighths, marked, chance):
    inches, part = divmod(eighths, 8)
    fraction = f"{chance.choice(' -')}{Fraction(part, 8)}" if part else ""
    if marked and inches > 12 and chance.random() < 0.4:
        return chance.choice(["{}'-{}{}\"", "{} ft {}{} in", "{} feet {}{} inches"]).format(
            *divmod(inches, 12), fraction
        )
    return f"{inches}{fraction}" + (chance.choice(['"', " inches"]) if marked else "")


def written_order(chance):
    unit = chance.choice(["mm", "cm", "m", "in"])
    marked, lead_in, form = chance.random() < 0.5, chance.choice(LEAD_INS), chance.choice(FORMS)
    lines, order = [f"Unit: {unit}"] * (chance.random() < 0.5), []
    for profile in range(2, chance.randint(3, 5)):
        heads, bar = (INCH_HEADS, "20'") if unit == "in" else (METRIC_HEADS, "6m")
        lines.append(chance.choice(heads).format(i=profile, bar=bar))
        order.append(Counter())
        for place in range(1, chance.randint(3, 6)):
            count = chance.choice([1, 2, 2, 4, 4, 6, 8, 12, 24])
            if unit == "in":
                eighths = chance.choice([8 * chance.randint(14, 120), chance.randint(112, 960)])
                length, size = eighths * INCH // 8, imperial(eighths, marked, chance)
            else:
                millimetres = 10 * chance.randint(35, 320)
                length, size = millimetres * MM, metric(millimetres, unit, marked, chance)
            # No reader could tell a lone 58 x 24 that is turned round from one that is not.
            if chance.random() < 0.2 and (marked or count < 12):
                form = chance.choice(FORMS)
            elif not marked and place == 1 and len(order) == 1:
                count = 2
            lines.append(
                lead_in.format(i=place) + chance.choice(NAMES).format(form.format(n=count, l=size))
            )
            order[-1][length] += count
    return "\n".join(lines), order


def fate(text, order):
    try:
        job = read(text)
    except InputError:
        return "asked"
    if doubts_among(job.warnings):
        return "asked"
    found = [
        sum((Counter({piece.length: piece.count}) for piece in group.pieces), Counter())
        for group in job.groups
    ]
    assert found == order, text
    return "right"


def test_no_order_is_wrong_in_silence():
    fates = Counter(fate(*written_order(random.Random(seed))) for seed in range(600))
    assert fates["right"] > 0.8 * fates.total()
