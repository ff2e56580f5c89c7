"""A nominal weight in words, with the section as it was read, so that a misreading shows."""

from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import INCH, figure
from cutapp.order.sections import Metal, Section, Shape
from cutapp.order.weights import nominal_weights


class WeightOffer(NamedTuple):
    metal: str
    weight: str
    section: str


def weight_offers(name: str, unit: str) -> list[WeightOffer]:
    metals = {
        Metal.STEEL: _("Steel"),
        Metal.STAINLESS: _("Stainless"),
        Metal.ALUMINIUM: _("Aluminium"),
    }
    return [
        WeightOffer(metals[section.metal], str(weight), _described(section))
        for section, weight in nominal_weights(name, unit)
    ]


def _described(section: Section) -> str:
    shapes = {
        Shape.RECTANGULAR_TUBE: _("tube"),
        Shape.ROUND_TUBE: _("round tube"),
        Shape.FLAT: _("flat bar"),
        Shape.ROUND_BAR: _("solid round bar"),
        Shape.SQUARE_BAR: _("solid square bar"),
        Shape.ANGLE: _("angle section"),
        Shape.PLATE: _("plate"),
    }
    sizes = [size for size in (*section.sides, section.wall) if size]
    in_thousandths = all(size % (INCH // 1000) == 0 for size in sizes)
    in_fractions = all(size % (INCH // 64) == 0 for size in sizes)
    unit = "in" if in_thousandths or in_fractions else "mm"
    return f"{shapes[section.shape]} {' × '.join(figure(size, unit) for size in sizes)} {unit}"
