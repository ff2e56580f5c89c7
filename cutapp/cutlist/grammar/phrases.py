"""Parts a line into its entries, and finds in each the numbers that may be its quantity and its
size.

Nothing here knows the unit or the bar: `sense.py` decides which number is which.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import lru_cache

from cutapp.cutlist.grammar.sides import join_sides
from cutapp.cutlist.grammar.tokens import Kind, Token, tokenize
from cutapp.order.vocabulary import words

Tokens = Sequence[Token]

MOST_USUAL_COUNT = 99
# An entry's numbers stand near its start. Looking no further keeps a very long line quick.
REACH = 40
GLUE = {
    Kind.TIMES,
    Kind.JOINER,
    Kind.COUNTER,
    Kind.EACH,
    Kind.COUNT_LEAD,
    Kind.LENGTH_WORD,
    Kind.OPEN,
    Kind.CLOSE,
    Kind.SEPARATOR,
}
_INDEXED = words("places") | words("notes") | {"ref"}


class Link(Enum):
    """What stands between an entry's two numbers."""

    STAR = auto()  # 4*180, which is the form that is taught
    TIMES = auto()  # 4x180
    JOINED = auto()  # 4 @ 180, 4 pcs of 180
    LOOSE = auto()  # 4 - 180
    SPACED = auto()  # 4 180
    NAMED = auto()  # 4 legs 180


class Mark(IntEnum):
    """How plainly the words around a number call it a quantity."""

    NONE = 0
    HINTED = 1  # (4), 4 ea
    SAID = 2  # 4 pcs, qty 4, four


@dataclass(frozen=True)
class Phrase:
    """One entry. `before`, `between` and `after` are the tokens around its one or two numbers."""

    start: int
    end: int
    numbers: tuple[Token, ...]
    marks: tuple[Mark, ...] = ()
    link: Link | None = None
    before: Tokens = ()
    between: Tokens = ()
    after: Tokens = ()


def is_plural(token: Token) -> bool:
    return (
        token.kind is Kind.WORD and len(token.text) > 2 and token.text[-1] == "s" != token.text[-2]
    )


def is_index(tokens: Tokens, at: int) -> bool:
    """Whether a number tells which one: window 2, piso 1."""
    return at > 0 and tokens[at].whole is not None and tokens[at - 1].text in _INDEXED


def _next_number(tokens: Tokens, at: int) -> int | None:
    ahead = range(at + 1, min(len(tokens), at + REACH))
    return next((place for place in ahead if tokens[place].is_number), None)


def link_after(tokens: Tokens, at: int) -> Link | None:
    """How the number at `at` is tied to the next, or None if there is none or words part them."""
    following = _next_number(tokens, at)
    if following is None:
        return None
    glue = tokens[at + 1 : following]
    if any(token.kind not in GLUE and token.text not in words("bars") for token in glue):
        return None
    signs = [token.text for token in glue]
    if not signs:
        return Link.SPACED
    if signs in (["*"], ["x"]):
        return Link.STAR if signs == ["*"] else Link.TIMES
    return Link.LOOSE if set(signs) <= set("-:=>),;") else Link.JOINED


def mark_of(tokens: Tokens, at: int) -> Mark:
    number = tokens[at]
    if number.whole is None:
        return Mark.NONE
    before = [token for token in tokens[max(0, at - 2) : at] if token.text not in ":=-"]
    previous = before[-1].kind if before else None
    following = tokens[at + 1] if at + 1 < len(tokens) else None
    after = following.kind if following else None
    if number.kind is Kind.COUNT or previous is Kind.COUNT_LEAD or after is Kind.COUNTER:
        return Mark.SAID
    if (
        following
        and following.text in words("bars")
        and (is_plural(following) or number.whole == 1)
    ):
        return Mark.SAID
    dangling = link_after(tokens, at) is None
    if after is Kind.TIMES and dangling:
        return Mark.SAID
    if previous is Kind.TIMES and dangling and (at < 2 or not tokens[at - 2].is_number):
        return Mark.HINTED
    if (
        previous is Kind.TIMES
        and dangling
        and tokens[at - 2].end < tokens[at - 1].start == number.start - 1
    ):
        return Mark.HINTED  # 26 x24
    if after in (Kind.EACH, Kind.COUNT_LEAD) or (previous is Kind.OPEN and after is Kind.CLOSE):
        return Mark.HINTED
    return Mark.NONE


def _is_tight(link: Link | None) -> bool:
    return link in (Link.STAR, Link.TIMES, Link.JOINED)


def _passes_over(tokens: Tokens, at: int, following: int) -> bool:
    """Whether the entry's own numbers come after this one, as in `Window 2 - 4x180` or `3 gates
    4x180`.
    """
    link = link_after(tokens, at)
    onward = link_after(tokens, following)
    named = at > 0 and tokens[at - 1].kind not in GLUE
    if is_index(tokens, at) and onward and link not in (Link.STAR, Link.TIMES):
        return True
    if _is_tight(link) or tokens[at].whole is None:
        return False
    if link is None:
        return (named and mark_of(tokens, at) is Mark.NONE) or (
            tokens[at].value <= 30 and _is_tight(onward)
        )
    if link is Link.SPACED and not named:
        # In 4 180 x2 the first two belong together, and in 1 4x180 the last two.
        return _is_tight(onward) and tokens[following].value <= 30
    return onward is not None and (named or _is_tight(onward))


def _name_parts_a_pair(tokens: Tokens, at: int, following: int) -> bool:
    """4 legs 860, or 860 legs x4; but not 180 window 2."""
    if is_index(tokens, following) or link_after(tokens, following) is not None:
        return False
    if mark_of(tokens, following):
        return True
    first = tokens[at]
    second = tokens[following]
    if first.whole is None or second.kind is Kind.COUNT:
        return False
    if mark_of(tokens, at) or second.sides:
        return True
    if second.unit == "mm" and second.value < 30:
        return False  # a thickness
    larger = bool(second.unit) or second.whole is None or second.value > first.value
    plural = any(is_plural(token) for token in tokens[at + 1 : following])
    return larger and first.whole <= (MOST_USUAL_COUNT if plural else 9)


def _find_numbers(tokens: Tokens) -> tuple[list[int], Link | None]:
    at = _next_number(tokens, -1)
    if at is None:
        return [], None
    while (following := _next_number(tokens, at)) is not None:
        if _passes_over(tokens, at, following):
            at = following
        elif link := link_after(tokens, at):
            return [at, following], link
        elif _name_parts_a_pair(tokens, at, following):
            return [at, following], Link.NAMED
        else:
            break
    return [at], None


def _starts_with_pair(tokens: Tokens) -> bool:
    places, link = _find_numbers(tokens)
    if link is None or link is Link.SPACED:
        return False
    return all(
        token.kind in GLUE or token.text in words("fillers") for token in tokens[: places[0]]
    )


def _is_lone_count(tokens: Tokens) -> bool:
    places, link = _find_numbers(tokens)
    return bool(places) and link is None and mark_of(tokens, places[0]) is not Mark.NONE


def _starts_an_entry(entry: Tokens, separator: Token, chunk: Tokens) -> bool:
    """Whether what follows a comma, or the like, is another entry."""
    places, link = _find_numbers(entry[:REACH])
    if not places:
        return False
    if link is None and (_is_lone_count(chunk) or _is_lone_count(entry[:REACH])):
        return False
    label = [token for token in entry[places[-1] + 1 : REACH] if token.kind is Kind.WORD]
    if _starts_with_pair(chunk):
        return separator.kind is Kind.SEPARATOR or not any(
            token.is_number for token in entry[places[-1] + 1 :]
        )
    if label:
        return False
    if chunk[0].is_number:
        return separator.kind is Kind.SEPARATOR or link is None
    return _find_numbers(chunk)[1] is not None


def _chunks(tokens: Tokens) -> Iterator[tuple[Token | None, list[Token]]]:
    """The stretches between separators, each with the separator before it."""
    separator = None
    chunk = list[Token]()
    for token in tokens:
        if token.kind not in (Kind.SEPARATOR, Kind.AND):
            chunk.append(token)
            continue
        if chunk:
            yield separator, chunk
        separator = token
        chunk = []
    if chunk:
        yield separator, chunk


def _segments(tokens: Tokens) -> Iterator[list[Token]]:
    entry: list[Token] = []
    for separator, chunk in _chunks(tokens):
        if separator and entry and _starts_an_entry(entry[: 2 * REACH], separator, chunk[:REACH]):
            yield entry
            entry = []
        elif separator and entry:
            entry.append(separator)
        entry += chunk
    if entry:
        yield entry


def _follows_unparted(tokens: Tokens, at: int, link: Link | None) -> bool:
    """Whether a like entry follows with only a space before it, as in `2*180 3*200`."""
    ahead = tokens[at : at + 4]
    if (
        len(ahead) < 3
        or not _is_tight(link)
        or ahead[0].whole is None
        or link_after(ahead, 0) is not link
    ):
        return False
    if len(ahead) == 4 and (ahead[3].kind is Kind.TIMES or ahead[3].text in words("sections")):
        return False
    second = ahead[2]
    return link is Link.STAR or second.whole is None or second.value >= 5 * ahead[0].value


def _phrases(tokens: Tokens) -> Iterator[Phrase]:
    start = 0
    while start < len(tokens):
        near = tokens[start : start + 2 * REACH]
        places, link = _find_numbers(near)
        if not places:
            yield Phrase(tokens[start].start, tokens[-1].end, (), before=tokens[start:])
            return
        rest = start + places[-1] + 1
        angled = rest < len(tokens) and tokens[rest].kind is Kind.ANGLES
        end = rest + angled if _follows_unparted(tokens, rest + angled, link) else len(tokens)
        own = near[: end - start]
        yield Phrase(
            start=tokens[start].start,
            end=tokens[end - 1].end,
            numbers=tuple(near[place] for place in places),
            marks=tuple(mark_of(own, place) for place in places),
            link=link,
            before=near[: places[0]],
            between=near[places[0] + 1 : places[-1]],
            after=tokens[rest:end],
        )
        start = end


def _is_as_taught(tokens: Tokens) -> bool:
    """`4*180 door` is by far the commonest line, and is spared the search for its numbers."""
    if (
        len(tokens) < 3
        or tokens[1].text != "*"
        or not (tokens[0].is_number and tokens[2].is_number)
    ):
        return False
    return all(token.kind in (Kind.WORD, Kind.ANGLES) for token in tokens[3:])


@lru_cache(maxsize=4096)
def phrases(line: str, inches: bool = False, sheets: bool = False) -> tuple[Phrase, ...]:
    tokens = tokenize(line, inches)
    if _is_as_taught(tokens):
        return (
            Phrase(0, len(line), tokens[:3:2], (Mark.NONE, Mark.NONE), Link.STAR, after=tokens[3:]),
        )
    if sheets:
        tokens = join_sides(tokens)
    return tuple(phrase for segment in _segments(tokens) for phrase in _phrases(segment))
