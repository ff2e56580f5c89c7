"""The name of each row's material, so that unlike stock is never planned together."""

import re
from collections import defaultdict

from cutapp.cutlist.tables.columns import MATERIAL_ROLES
from cutapp.cutlist.tables.reading import Reading
from cutapp.i18n import gettext as _
from cutapp.order.names import name_key
from cutapp.order.text import searchable


def fill_down(reading: Reading) -> None:
    """People write a profile once, and leave the cells under it empty."""
    entries = reading.entries
    lead = "profile" if any(entry.texts["profile"] for entry in entries) else "section"
    above: dict[str, str] = {}
    for entry in entries:
        texts = entry.texts
        if above.get(lead) and not texts.get(lead) and "settings" not in texts:
            message = _("With no profile of its own, a row was given the one above it.")
            reading.note(message, entry.row)
            texts |= {role: texts.get(role) or above.get(role, "") for role in MATERIAL_ROLES}
        above = texts


def spell_colours_alike(reading: Reading) -> None:
    """`White.` among rows of `White` is no other colour."""
    keys = {name_key(entry.texts.get("color", "")) for entry in reading.entries} - {""}
    for entry in reading.entries:
        if name_key(bare := entry.texts.get("color", "").rstrip(".,;")) in keys:
            entry.texts["color"] = bare


def full_names(reading: Reading) -> list[str]:
    """For each entry. The metal is added only where one profile comes in several."""
    names = []
    spellings: dict[tuple[str, ...], str] = {}
    metals: dict[str, set[str]] = defaultdict(set)
    for entry in reading.entries:
        parts = (entry.texts.get(role, "") for role in ("profile", "section", "thickness", "grade"))
        name = " ".join(dict.fromkeys(filter(None, parts)))
        names.append(spellings.setdefault(_section_key(name), name))
        metals[names[-1].casefold()].add(entry.texts.get("material", "").casefold())
    return [
        f"{name} {entry.texts.get('material', '')}".strip()
        if len(metals[name.casefold()]) > 1
        else name
        for name, entry in zip(names, reading.entries, strict=True)
    ]


def _section_key(name: str) -> tuple[str, ...]:
    """Equal for `Flat 20 x 5 mm` and `20x5 flat`."""
    text = searchable(name).replace(",", ".")
    numbers = re.findall(r"[0-9]+(?:[./][0-9]+)?", text)
    said = set(re.findall(r"[^\W\d_]+", text)) - {"x", "mm", "mmx"}
    return *numbers, *sorted(said)
