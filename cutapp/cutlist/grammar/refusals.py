"""Entries for which no reading is likely, each with its cause and its mend."""

import re

from cutapp.cutlist.grammar.phrases import MOST_USUAL_COUNT, Link, Mark, Phrase
from cutapp.cutlist.grammar.sense import Context, Sense, Verdict
from cutapp.cutlist.grammar.tokens import Kind, Token
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.names import check_name
from cutapp.order.numbers import read_count
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.vocabulary import words


def not_a_length(text: str) -> Refusal:
    return Refusal(
        _("“%(text)s” is not a length. Write quantity*length, like 4*180.")
        % {"text": excerpt(text)}
    )


def needs_two_sides() -> Refusal:
    return Refusal(
        _(
            "This profile is a sheet, so a piece needs a length and a width, like 4*600x400. "
            "If it is meant to be 8 bars of 650, write 8*650 in its Ref line."
        )
    )


def _not_a_piece(text: str) -> Refusal:
    message = _(
        "“%(text)s” is not a piece, a profile or a setting. Write a piece like 4*180, "
        "or start the line with # to make it a note."
    )
    return Refusal(message % {"text": excerpt(text)})


def _an_opening(text: str) -> Refusal:
    message = _(
        "“%(text)s” looks like a width and a height. "
        "Write each piece of the frame as quantity*length, like 2*120, 2*100."
    )
    return Refusal(message % {"text": excerpt(text)})


def check_shape(phrase: Phrase, line: str, *, sheets: bool) -> None:
    if not phrase.numbers:
        raise _not_a_piece(line[phrase.start : phrase.end])
    first = phrase.numbers[0]
    after = phrase.after
    if len(after) > limits.NAME_CHARACTERS:
        check_name(line[after[0].start : phrase.end])
    if phrase.before and line[: first.start] in ("-", "−", "–"):
        if len(phrase.numbers) > 1:
            read_count(f"-{first.text}")
        raise Refusal(_("A length cannot be negative. Remove the minus sign."))
    minus = [token.text for token in phrase.between[-2:]] in (["*", "-"], ["x", "-"])
    if minus and phrase.between[-1].end == phrase.numbers[1].start:
        raise Refusal(_("A length cannot be negative. Remove the minus sign."))
    if after and after[0].kind is Kind.TIMES:
        if len(phrase.numbers) == 1:
            rest = line[after[0].end : phrase.end]
            if not rest and first.whole is not None:
                raise Refusal(_("The length is missing. Write quantity*length, like 4*180."))
            raise not_a_length(rest or first.text)
        third = after[1] if len(after) > 1 and after[1].is_number else None
        tight = phrase.link in (Link.STAR, Link.TIMES)
        if third and (tight or third.whole is None or third.whole > 12):
            if sheets:
                raise needs_two_sides()
            raise Refusal(
                _(
                    "A piece of bar has one length. "
                    "To cut sheets, give the profile a sheet size, like Ref:ACP:3670x1850mm."
                )
            )
    for token in (*phrase.between, *after[:1]):
        glued = token.start in (number.end for number in phrase.numbers) and token.text not in "!"
        if token.kind is Kind.WORD and (
            glued or (token.text[0].isdigit() and token in phrase.between)
        ):
            raise not_a_length(
                line[
                    first.start
                    if len(phrase.numbers) == 1
                    else phrase.numbers[1].start : phrase.end
                ]
            )


def check_lone_number(phrase: Phrase, text: str, context: Context) -> None:
    (number,) = phrase.numbers
    multiplies = any(token.text in words("sets") for token in (*phrase.before, *phrase.after))
    few = number.whole is not None and number.whole <= 30
    if number.kind is Kind.COUNT or (few and (phrase.marks[0] is not Mark.NONE or multiplies)):
        message = _(
            "“%(text)s” gives a quantity but no length. Write a piece like 4*180. "
            "To multiply a profile's pieces, write Sets: %(count)d"
        )
        raise Refusal(message % {"text": excerpt(text), "count": number.whole or 1})
    if any(token.kind is Kind.WORD and token.text[0].isdigit() for token in phrase.before):
        raise _not_a_piece(text)


def check_pair(phrase: Phrase, text: str, verdict: Verdict, context: Context) -> None:
    first, second = phrase.numbers
    if context.sheets and first.whole is None and second.whole is None:
        raise needs_two_sides()
    if verdict.likely is Sense.OPENING:
        raise _an_opening(text)
    tight = phrase.link in (Link.STAR, Link.TIMES)
    if (
        tight
        and first.whole is None
        and not first.unit
        and (second.whole or 0) > MOST_USUAL_COUNT // 2
    ):
        read_count(first.text)
    named = any(token.text in words("openings") for token in phrase.before)
    if (
        named
        and tight
        and not context.sheets
        and first.whole is not None
        and second.whole is not None
    ):
        sides = sorted(context.length(number) for number in phrase.numbers)
        if first.value > 20 and sides[1] <= 5 * sides[0]:
            raise _an_opening(text)


def check_words_after(size: Token, phrase: Phrase, unit: str) -> None:
    """`18 in kitchen` in a metric list."""
    following = phrase.after[0] if phrase.after and size is phrase.numbers[-1] else None
    if (
        unit != "in"
        and re.fullmatch(r"[0-9.,]+ in", size.text)
        and following
        and following.kind is Kind.WORD
    ):
        message = _(
            "“%(size)s %(label)s” could be inches, or a label that starts with “in”. "
            'Write " for inches, or put the label in quotes.'
        )
        raise Refusal(message % {"size": size.text, "label": following.text})
    if (
        following
        and following.start == size.end + 1
        and re.fullmatch("[0-9]{1,2} [0-9]{3}", f"{size.text} {following.text}")
    ):
        message = _(
            "“%(size)s %(label)s” could be one number, or a length and a label. "
            "Remove the space, or put the label in quotes."
        )
        raise Refusal(message % {"size": size.text, "label": following.text})
