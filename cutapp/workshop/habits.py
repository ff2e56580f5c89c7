"""What a shop's details mean for planning and showing: its usual blade, and its style."""

from cutapp.order.display import Style
from cutapp.order.model import DEFAULT_UNIT
from cutapp.workshop.controls import Controls
from cutapp.workshop.models import ShopDetails


def style_of(shop: ShopDetails, unit: str = "") -> Style:
    """`unit` is the one that the device works in, which stands in for a choice of paper."""
    return Style(
        stock_in_feet=True,
        pieces_in_feet=shop.inches == ShopDetails.Inches.FEET_AND_INCHES,
        taped=True,
        paper=shop.paper or ("letter" if unit == "in" else ""),
        square=int(shop.square or ShopDetails.Square.NINETY),
    )


def usual_blade(shop: ShopDetails, unit: str) -> str:
    """For the blade field of a page in `unit`. Empty if the shop has named none."""
    controls = Controls(shop.unit or DEFAULT_UNIT, shop.kerf)
    if not shop.kerf or controls.blade is None:
        return ""
    return controls.in_unit(unit).kerf
