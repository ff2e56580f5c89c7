"""The recipes on offer, in the form that the survey page works from."""

from typing import Any

from django.utils.translation import gettext as _

from cutapp.frames.recipes import RecipeText
from cutapp.order.lengths import MM, UNITS
from cutapp.workshop.models import Workshop


def examples() -> list[RecipeText]:
    """Their deductions are made up. Real ones come from the profile system's manual."""
    return [
        RecipeText(
            _("Mitred frame (example)"),
            _("Frame; 2; W; 45/45; top and bottom\nFrame; 2; H; 45/45; sides"),
        ),
        RecipeText(
            _("Two-leaf window (example)"),
            _(
                "Frame; 2; W; 45/45; top and bottom\nFrame; 2; H; 45/45; sides\n"
                "Sash; 4; W/2 - 2; 45/45; rails\nSash; 4; H - 4.5; 45/45; stiles"
            )
            + "\n"
            + _(
                "Glass; 2; W/2 - 11 by H - 13.5\nSeal; 2; W + 2*H - 13 by the metre\n"
                "Handle; 1; each"
            ),
        ),
    ]


def own(workshop: Workshop) -> list[RecipeText]:
    rows = workshop.recipes.order_by("name", "created")
    return [RecipeText(row.name, row.text, row.unit) for row in rows]


def on_offer(workshop: Workshop) -> list[RecipeText]:
    return own(workshop) + examples()


def compiled(recipe: RecipeText) -> dict[str, Any]:
    """A length is three fractions: what multiplies W, what multiplies H, and a constant in
    millimetres. Each side of a pane is a part here, as the pad only checks that it has a size.
    """
    parts = [
        {
            "length": [
                str(formula.width),
                str(formula.height),
                str(formula.constant * UNITS[recipe.unit] / MM),
            ],
        }
        for formula in recipe.formulas
    ]
    return recipe._asdict() | {"parts": parts}
