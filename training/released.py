"""Random lists in the forms that docs/cut-list.md names. These must read right with any numbers."""

from random import Random

from training.text import Example

_ENTRIES = (
    *("Q*L", "QxL", "QxL", "Q x L", "Q X L", "Q×L", "Q L", "Q @ L", "Q - L", "Q = L", "(Q) L"),
    *("Q pcs L", "Q pcs @ L", "Q off L", "Q ea L", "qty Q @ L", "Q pieces of L", "Q at L", "Qx L"),
    *("Q de L", "Q peças de L", "Q un c/ L", "Q a L", "qtd Q - L", "Qun L", "Q c/ L", "Q no. L"),
    *("L x Q", "L xQ", "LxQ", "L (Q)", "L qty Q", "L - Q pcs", "L - Q un", "L = Q un", "L (xQ)"),
    *("L, qtd: Q", "L Qx", "L, qty Q"),
)
_NAMED = ("N E", "N: E", "E N", "N - E", "E [a45/45]", "E [a45/90] N", "E [a45/-45]")
_ANGLED = ("E [a45°] both ends", "E [a45 graus] numa ponta", "E [a45°]", "E [a30°] one end")
_NAMES = (
    *(
        "legs",
        "top rails",
        "posts",
        "window 2",
        "door",
        "kitchen",
        "brace",
        "sill",
        "West",
        "Row 2",
    ),
    *("travessa", "Janela 1", "prumos", "pés", "piso 1 WC", "Peça 3", "porta", "Piso", "M1", "B"),
)
_LEADS = ("- ", "• ", "{}. ", "{}) ", "[3/14/26, 8:12:40 AM] Al: ")
_HEADINGS = ("Ref:[pP{0}]:[b{1}]", "Perfil: [pN{0}001]~Barra: [b{1}]", "Perfil [pN1{0}001]")
_METRIC = ("[pTubo {0}0x30x2] - barra [b{1}]", "[p{0}0x{0}0 box] ([b{1}])", "[p{0}5x{0}5 angle]")
_IMPERIAL = ("[p{0}x{0} tube], [b{1}] sticks", "[pAngle {0}x{0}x1/4]~Stock: [b{1}]")
_BARS = {"mm": ("6000", "6m"), "cm": ("650", "6m"), "m": ("6m", "6,5m"), "in": ("20'", "24'")}
_COUNTS = (1, 2, 2, 3, 4, 4, 5, 6, 8, 10, 12, 16, 24)


def released_list(chance: Random) -> Example:
    unit = chance.choice(["mm", "cm", "cm", "m", "in"])
    marked = chance.random() < 0.4
    lead = chance.choice(_LEADS) if chance.random() < 0.35 else ""
    form = chance.choice(_ENTRIES)
    named = chance.random() < 0.5
    lines = [f"Unit: [u{unit}]"] * (chance.random() < 0.3)
    headings = _HEADINGS + (_IMPERIAL if unit == "in" else _METRIC)
    for profile in range(chance.randint(1, 2)):
        if profile or chance.random() < 0.75:
            bar = chance.choice(_BARS[unit])
            lines += chance.choice(headings).format(chance.randint(2, 5), bar).split("~")
        for place in range(1, chance.choice([2, 2, 3, 4, 6])):
            form = chance.choice(_ENTRIES) if chance.random() < 0.25 else form
            entries = [
                _entry(form, unit, marked, chance) for _ in range(chance.choice([1] * 7 + [2]))
            ]
            line = chance.choice([", ", " e ", " and ", "; ", " + "]).join(entries)
            if named and chance.random() < 0.7:
                around = chance.choice(_NAMED + _NAMED + _ANGLED).replace("E", "{}", 1)
                line = around.replace("N", f"[n{chance.choice(_NAMES)}]").format(line)
            lines.append(lead.format(place) + line)
    return Example(unit, tuple(lines), "released")


def _entry(form: str, unit: str, marked: bool, chance: Random) -> str:
    length = _inches(marked, chance) if unit == "in" else _metric(unit, marked, chance)
    counted = form.replace("L", "{1}").replace("Q", "{0}")
    return counted.format(f"[q{chance.choice(_COUNTS)}]", f"[l{length}]")


def _metric(unit: str, marked: bool, chance: Random) -> str:
    centimetres = chance.randint(30, 320)
    metres, rest = divmod(centimetres, 100)
    if marked and unit == "m" and metres and rest >= 10 and chance.random() < 0.4:
        return chance.choice(["{} metros e {}", "{}m{}"]).format(metres, rest)
    numbers = {"mm": 10 * centimetres, "cm": centimetres, "m": f"{metres},{rest:02}"}
    return f"{numbers[unit]}" + marked * chance.choice([unit, f" {unit}"])


def _inches(marked: bool, chance: Random) -> str:
    inches = chance.randint(14, 120)
    part = chance.choice(["", "", " 1/2", "-1/4", " 3/8", "-5/8", " 3/4", " 7/8"])
    if marked and chance.random() < 0.4:
        spelling = chance.choice(["{}'-{}{}\"", "{} ft {}{} in", "{} feet {}{} inches"])
        return spelling.format(*divmod(inches, 12), part)
    return f"{inches}{part}" + marked * chance.choice(['"', " inches"])
