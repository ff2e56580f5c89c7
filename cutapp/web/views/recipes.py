"""Recipes for frames."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from cutapp.frames.saw_angles import as_stored, as_the_saw_reads
from cutapp.order.display import style
from cutapp.web.forms import recall
from cutapp.web.http import UNPROCESSABLE, Request, integer_in
from cutapp.web.workshop_forms import RecipeForm
from cutapp.workshop.models import Recipe
from cutapp.workshop.survey.recipes import examples


@require_GET
def index(request: Request) -> HttpResponse:
    context = {
        "recipes": request.workshop.recipes.order_by("name"),
        "examples": examples(),
        "tab": "recipes",
    }
    return render(request, "recipes/index.html", context)


def _new_recipe(request: Request) -> Recipe:
    """An empty one, or a copy of the example that the address names."""
    on_offer = examples()
    number = integer_in(request.GET, "example")
    if 0 <= number < len(on_offer):
        example = on_offer[number]
        return Recipe(workshop=request.workshop, text=example.text, unit=example.unit)
    return Recipe(workshop=request.workshop, unit=recall(request).unit)


def _is_from_square(request: Request) -> bool:
    """A form that is sent back counts as it did when it was shown."""
    return "from_square" in request.POST if request.POST else style().square == 0


def _form(request: Request, recipe: Recipe) -> RecipeForm:
    if not _is_from_square(request):
        return RecipeForm(request.POST or None, instance=recipe)
    if not request.POST:
        return RecipeForm(instance=recipe, initial={"text": as_the_saw_reads(recipe.text)})
    posted = request.POST.copy()
    posted["text"] = as_stored(request.POST.get("text", ""))
    return RecipeForm(posted, instance=recipe)


@require_http_methods(["GET", "POST"])
def edit(request: Request, pk: UUID | None = None) -> HttpResponse:
    recipe = get_object_or_404(request.workshop.recipes, pk=pk) if pk else _new_recipe(request)
    form = _form(request, recipe)
    if form.is_valid():
        form.save()
        return redirect("recipes")
    context = {"form": form, "pk": pk, "tab": "recipes", "from_square": _is_from_square(request)}
    status = UNPROCESSABLE if form.errors else 200
    return render(request, "recipes/edit.html", context, status=status)


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    get_object_or_404(request.workshop.recipes, pk=pk).delete()
    return redirect("recipes")
