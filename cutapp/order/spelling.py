"""How numbers and lengths are spelled, as regular expressions over folded text (see
`text.folded`).
"""

import re

from cutapp.order.vocabulary import any_of, meanings, unit_words, words

NUMBER = r"(?:[0-9]{1,12}(?:[.,][0-9]{1,20}){0,4}|[.,][0-9]{1,20})"
# Only these denominators make a fraction, which keeps 45/90 free to be a pair of angles.
FRACTION = r"[0-9]{1,3}/(?:256|128|64|32|16|12|10|[2-9])(?![0-9]|[.,][0-9]|[°º])"
# After a length these are a stair's angles, and no fraction that a tape shows.
RAKE = (
    r"(?:52/128|(?:3[2-9]|[4-9][0-9]|1[0-7][0-9])/32|(?:6[4-9]|[7-9][0-9]|1[0-7][0-9])/64)"
    r'(?![0-9"]| ?in)'
)
MIXED = rf"(?:[0-9]{{1,6}}(?: ?- ?| (?!{RAKE})))?{FRACTION}"

_WORD_END = r"(?:(?![^\W_])|(?=x ?[0-9]))"
_AND = any_of(words("and"))
_HALF = any_of(words("half"))
_AND_A_HALF = rf" {_AND} (?:a )?{_HALF}\b"
_TENS = any_of(word for word, value in meanings("numbers").items() if value >= 20)
_DIGIT = any_of(word for word, value in meanings("numbers").items() if value < 10)
NUMBER_WORD = rf"(?:{_TENS}(?:-| | {_AND} ){_DIGIT}|{any_of(meanings('numbers'))})\b"
_COUNTER = any_of({*words("counters"), *words("degrees"), *meanings("multiples")})


def _unit(*units: str) -> str:
    return any_of(word for word, unit in unit_words().items() if unit in units)


_INCH_MARK = rf"(?: ?\"(?![^\W_x])| ?{_unit('in')}{_WORD_END})"
_FOOT_MARK = rf"(?:'|[ -]?{_unit('ft')}(?![a-wyz]))"
_METRIC_MARK = rf" ?{_unit('mm', 'cm', 'm')}{_WORD_END}"
_METRE_MARK = rf" ?{_unit('m')}"
_SMALL_MARK = rf" ?{_unit('mm', 'cm')}{_WORD_END}"
# The 4 of 6' 4 pcs and of 2m e 4x80 is a quantity, and the 45 of 6' 45/45 is an angle.
_NOTHING_ELSE = rf"(?![0-9]|[.,][0-9]|[/°º'.]\S|[°º']| ?{_COUNTER}\b| ?{_unit('ft', 'm')}\b)"
_NO_PAIR = r"(?:(?<=[0-9]{2})(?! de [0-9])|(?! ?[x*@] ?[0-9]| de [0-9]))"

# Each form of a length, with named parts. `whole` is in `unit`, and `part` in the next smaller
# unit.
FORMS = (
    rf"(?P<whole>{NUMBER}|{NUMBER_WORD})(?P<half>{_AND_A_HALF})(?P<unit>{_FOOT_MARK}|{_INCH_MARK}|{_METRIC_MARK})",
    rf"(?P<whole>{NUMBER}|{NUMBER_WORD})(?P<unit>{_FOOT_MARK}|{_INCH_MARK}|{_METRIC_MARK})(?P<half>{_AND_A_HALF})",
    rf"(?P<half>{_HALF})(?: an?)?(?= )(?P<unit>{_FOOT_MARK}|{_INCH_MARK}|{_METRIC_MARK})",
    rf"(?P<whole>{NUMBER}|{NUMBER_WORD})(?P<unit>{_FOOT_MARK})(?:\.? {_AND} |\.?[ -]{{0,3}})"
    rf"(?P<part>{MIXED}|(?>{NUMBER}|{NUMBER_WORD}){_NOTHING_ELSE})(?P<small>{_INCH_MARK})?",
    rf"(?P<whole>[0-9]{{1,2}}|{NUMBER_WORD})(?P<unit>{_METRE_MARK})(?: {_AND} | ?)"
    rf"(?P<part>{NUMBER}|{NUMBER_WORD})(?P<small>{_SMALL_MARK})",
    rf"(?P<whole>[0-9]{{1,2}}|{NUMBER_WORD})(?P<unit>{_METRE_MARK}(?= )|m(?! ))(?: {_AND} )?"
    rf"(?P<part>(?>[0-9]{{1,3}}|{NUMBER_WORD})){_NOTHING_ELSE}{_NO_PAIR}",
    rf"(?P<whole>{MIXED}|{NUMBER}|{NUMBER_WORD})(?P<unit>{_FOOT_MARK}|\""
    rf"|{_INCH_MARK}|{_METRIC_MARK})",
    rf"(?P<whole>{MIXED}|{NUMBER})",
)
LENGTH = "(?:" + re.sub(r"\?P<\w+>", "?:", "|".join(FORMS)) + ")"
