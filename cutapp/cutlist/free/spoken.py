"""Puts dictated numbers into digits, so that the one reader of lengths can read them."""

import re
from collections.abc import Iterator, Sequence

from cutapp.order.numbers import spelled
from cutapp.order.spelling import FRACTION
from cutapp.order.text import folded
from cutapp.order.vocabulary import any_of, meanings, unit_words, words

_ATOM = re.compile(rf"{FRACTION}|[0-9]*[.,]?[0-9]+(?:[.,][0-9]+)*|\.\.\.?|[a-z]+|[\"'-]")
_AND = any_of(words("and"))
_MARK = r"(?:mm|cm|m|\"|')"
_MARKS = {"in": '"', "ft": "'"}
# Tried in order, on digits, marks and "and" with single spaces between.
_IDIOMS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"^(?={_MARK})", "1 "),  # metro e meio
        (r"(?<=[0-9]) - (?=[0-9]+/|[m\"'])|(?<=') -", " "),
        (r"^([0-9]{1,2}) - (?=[0-9]{1,2}\b)", r"\1 ' "),  # 7-6
        (r" +", " "),
        (r"([0-9]) \. ([0-9]+) ?([0-9]*) ?([0-9]*)(?<! )", r"\1.\2\3\4"),  # two point four five
        (r"^([0-9]+) and 1/2(?= m| cm| '|$)", r"\1.5"),
        (r"^([0-9]+) (m|cm|') and 1/2$", r"\1.5 \2"),
        (r'^([0-9]+) " and ([0-9]+/[0-9]+)$', r'\1 \2 "'),
        (r"^1/2 (m|')$", r"0.5 \1"),
        (r"^([0-9]{1,2}) (?:m )?(?:and )?([0-9]{3})$", r"\1\2 mm"),  # dois e quatrocentos, 1 480
        (r"^([0-9]{1,2}) and ([0-9])$", r"\1.0\2 m"),
        (r"^([0-9]{1,2}) (?:m and|m|and) ([0-9]{2})(?: m)?$", r"\1.\2 m"),  # dois e quarenta
        (r"^([0-9]{1,2}) ([0-9]{3}) mm$", r"\1\2 mm"),
        (r"^([0-9]{1,2}) (?:0 (?=[0-9]\b)([0-9])|([0-9]{2}))(?= mm| cm|$)", None),  # six fifty
        (r" and ", " "),
        (r"(' [0-9]+)$", r'\1"'),
        (rf" (?={_MARK})", ""),
    )
]


def _value(word: str) -> int | None:
    singular = re.sub("ies$", "y", word).removesuffix("s")  # fourteen fifties
    numbers: dict[str, int] = meanings("numbers") | meanings("large_numbers")
    return numbers.get(word, numbers.get(singular))


def _summed(atoms: Sequence[str]) -> Iterator[str]:
    """Each run of number words that makes one number, as that number."""
    total = 0
    # A word adds to the total only if it is less than this: forty two, but not six fifty.
    room = 0
    for at, atom in enumerate(atoms):
        value = _value(atom)
        following = _value(atoms[at + 1]) if at + 1 < len(atoms) else None
        numerator = any(each in meanings("fractions") for each in atoms[at + 2 : at + 3])
        if atom in words("and") | {"-"} and following and following < room and not numerator:
            continue
        counted = total > 20 or (at > 0 and atoms[at - 1].isdigit())
        if atom in words("millimetre_slang") and counted:
            yield from [str(total)] * bool(total) + ["mm"]
            total = room = 0
        elif value and atom in words("multiplying") and 0 < total % 1000 < value:
            total += total % 1000 * (value - 1)
            room = value
        else:
            if total and not (value and value < room):
                yield str(total)
                total = 0
            if value:
                total += value
                room = 1000 if value >= 1000 else 100 if value >= 100 else 10 if value >= 20 else 0
            else:
                room = 0
                yield atom if value is None else "0"
    if total:
        yield str(total)


def _in_digits(text: str) -> list[str]:
    atoms: list[str] = []
    for atom in _summed(_ATOM.findall(folded(text))):
        unit = unit_words().get(atom) or meanings("spoken_units").get(atom)
        if parts := meanings("fractions").get(atom):
            counted = (
                atoms
                and atoms[-1].isdigit()
                and int(atoms[-1]) < parts
                and atoms[-2:-1] in ([], ["and"])
            )
            atoms.append(f"{atoms.pop() if counted else 1}/{parts}")
        elif unit:
            atoms.append(_MARKS.get(unit, unit))
        elif atom in words("and"):
            atoms.append("and")
        elif atom in words("point"):
            atoms.append(".")
        elif not atom.isalpha() or atom in meanings("multiples"):
            atoms.append(atom)
    return atoms


def length_text(text: str) -> str:
    """Empty if it is no length. Where no unit is said, it has none."""
    if re.fullmatch(r"[0-9]+(?:[.,][0-9]+)*|[0-9]+[ -][0-9]+/[0-9]+", text):
        return text
    said = " ".join(_in_digits(text))
    for idiom, replacement in _IDIOMS:
        said = idiom.sub(replacement if replacement is not None else _hundreds, said)
    return said if said[:1] not in "-" and spelled(said) else ""


def _hundreds(found: re.Match[str]) -> str:
    return f"{found[1]}{int(found[2] or found[3]):02d}"


def quantity_text(text: str) -> str:
    """Like 12, or 6..9. Empty if it is no quantity."""
    if re.fullmatch("[1-9][0-9]{0,8}", text):
        return text
    said = _in_digits(text) or ["1"] * (folded(text) in words("one"))
    factor = meanings("multiples").get(said[-1], 0) if said else 0
    if factor:
        times = said[0] if len(said) > 1 else "1"
        return str(
            factor // 2 if times == "1/2" else factor * int(times) if times.isdigit() else ""
        )
    found = re.fullmatch(
        r"0*([0-9]{1,9}(?:\.\.\.?[0-9]{1,9})?)", "".join(said) if len(said) != 2 else ""
    )
    return found[1] if found else ""


def angle_texts(text: str) -> list[str]:
    if re.search("[0-9]", text):
        decimal = re.sub(" 1/2", ".5", text)
        return re.findall(r"(?:(?<![0-9°º ])-)?[0-9]{1,3}(?:[.,][0-9]{1,4})?", decimal)
    return [atom for atom in _in_digits(text) if atom.isdigit()]
