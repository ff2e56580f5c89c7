"""Asks whether the shop's saw reads 0 or 90 at square, and keeps the answer."""

from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.render.drawings.dial import dial_picture
from cutapp.web.http import Request
from cutapp.workshop.locking import locked
from cutapp.workshop.models import ShopDetails


class Dial(NamedTuple):
    square: str
    picture: SafeString


def dials() -> list[Dial]:
    return [Dial(square, dial_picture(int(square))) for square in ShopDetails.Square.values]


def keep_answer(request: Request) -> None:
    """If one was posted. It must come before anything is shown, as the style is looked up once."""
    square = request.POST.get("square")
    if square not in ShopDetails.Square.values:
        return
    with locked(request.workshop):
        request.shop = ShopDetails.of(request.workshop)
        request.shop.square = square
        request.shop.save()
