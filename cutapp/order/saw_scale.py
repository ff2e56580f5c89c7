"""End angles as the shop's saw reads them. Some saws read 0 at square, and some 90."""

from collections.abc import Iterable

from cutapp.i18n import gettext as _
from cutapp.order.display import style
from cutapp.order.lengths import decimal
from cutapp.order.mitres import RIGHT, acute
from cutapp.order.model import SQUARE, Angle, Angles, Group


def reading(angle: Angle) -> str:
    """What the shop's saw shows for an end with this inside angle."""
    shown = acute(angle) if style().square == RIGHT else RIGHT - acute(angle)
    return f"{decimal(shown, 4)}°"


def lean(ends: Angles) -> str:
    """What the two readings leave open. Empty for the usual shape, longest at the fence."""
    first, second = (end - RIGHT for end in ends)
    said = []
    if first * second < 0:
        said.append(_("parallel") if first == -second else _("leaning the same way"))
    if (first or second) > 0:
        said.append(_("reversed"))
    return ", ".join(said)


def both_readings(ends: Angles) -> str:
    """For where the shape is drawn. Empty for a square piece."""
    return "" if ends == SQUARE else "/".join(map(reading, ends))


def angles_in_words(ends: Angles, *, with_scale: bool = False) -> str:
    """No two shapes read alike. `with_scale` is for beside a list, in which 90 is square."""
    text = both_readings(ends)
    if with_scale and style().square != RIGHT and depends_on_scale(ends):
        text = from_square(text)
    return f"{text} {lean(ends)}".strip()


def from_square(angle: str) -> str:
    """The translations are among the vocabulary's words, so this reads back."""
    return _("%(angle)s from square") % {"angle": angle}


def depends_on_scale(ends: Angles) -> bool:
    """Nobody mistakes a 45, or a square end."""
    return any(acute(end) not in (45, RIGHT) for end in ends)


def needs_scale(groups: Iterable[Group]) -> bool:
    return any(depends_on_scale(piece.angles) for group in groups for piece in group.pieces)


def scale() -> str:
    return _("%(angle)s is square.") % {"angle": reading(RIGHT)}


def scale_for(groups: Iterable[Group]) -> str:
    """Empty where no angle could be misread."""
    return scale() if needs_scale(groups) else ""
