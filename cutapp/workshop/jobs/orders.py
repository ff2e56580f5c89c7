"""From a list, the planner's controls and what the workshop knows, to an order for the solver."""

from cutapp.order.lengths import FOOT
from cutapp.order.model import Defaults, Order
from cutapp.solver.options import Options
from cutapp.workshop import habits
from cutapp.workshop.controls import Controls
from cutapp.workshop.models import ShopDetails, Workshop
from cutapp.workshop.rack.catalogue import WorkshopCatalogue

INCH_BAR = 20 * FOOT


def catalogue_of(workshop: Workshop, controls: Controls) -> Defaults:
    return Defaults(
        bar=habits.usual_bar(ShopDetails.of(workshop)),
        catalogue=WorkshopCatalogue(workshop, rack=controls.rack),
        inch_bar=INCH_BAR,
    )


def defaults_for(workshop: Workshop, controls: Controls) -> Defaults:
    """What a list is shown back with.

    The list itself would only set the slider's unit, which changes no line's reading, and finding
    that takes a second reading.
    """
    return controls.request("").defaults(catalogue_of(workshop, controls))


def read_order(workshop: Workshop, text: str, controls: Controls) -> tuple[Order, Options]:
    return controls.request(text).read(catalogue_of(workshop, controls))


def options_of(workshop: Workshop, controls: Controls) -> Options:
    """They do not depend on the list."""
    return read_order(workshop, "1mm", controls)[1]
