"""Follows a recipe."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from instance_gen.building import build
from instance_gen.draft import Draft
from instance_gen.errors import InputError, naming
from instance_gen.generators.layouts import random_layout
from instance_gen.generators.murray_chu import murray_chu
from instance_gen.generators.orders import drawn_weights, with_windows
from instance_gen.generators.recipe import DEFAULTS, DRAWN, Recipe
from instance_gen.generators.thesis import from_cvrplib, from_tsplib
from instance_gen.instance import Instance
from instance_gen.options import Fleet, InstanceOptions, RuleSettings

_MAKERS: dict[str, Callable[..., Draft]] = {
    "random": random_layout,
    "tsplib": from_tsplib,
    "cvrplib": from_cvrplib,
    "murray-chu": murray_chu,
}
_NAME_PARTS = {
    "depot": "{}",
    "eligible_pct": "e{}",
    "in_range_pct": "r{}",
    "vehicles": "v{}",
    "trucks": "k{}",
    "drones": "m{}",
    "drone_speed": "s{:.15g}",
    "truck_speed": "t{:.15g}",
    "truck_metric": "{}",
    "max_weight": "weight{}",
    "window_width": "window{:.15g}",
    "window_pct": "w{}",
    "horizon": "h{:.15g}",
    "payload": "payload{:.15g}",
    "drone_range": "range{:.15g}",
    **{key: key + "{:.15g}" for key in RuleSettings.model_fields},
    "objective": "{}",
}


def generate(recipe: Recipe | str = "random", **settings: Any) -> Instance:
    """Make one instance, from a `Recipe` or from a recipe's name and `settings`, which are its fields.

    The instance's name spells out the settings, so different recipes give different names.
    """
    recipe = Recipe.parse((recipe.given() if isinstance(recipe, Recipe) else {"recipe": recipe}) | settings)
    if recipe.count > 1:
        raise InputError("generate makes one instance; for a count, call it on each of Recipe.each().")
    own = recipe.settings()
    draft = _MAKERS[recipe.recipe](**own)
    described = {key: value for key, value in own.items() if isinstance(value, str | int)}
    if "seed" in described:
        described["instance_seed"] = described.pop("seed")  # In results, `seed` is the solver's.
    described.pop("customers", None)
    described |= {key: value for key, value in recipe.given().items() if key in DRAWN}
    draft = replace(
        draft,
        name=_name(draft.name, recipe),
        attributes={"recipe": recipe.recipe, **described, **draft.attributes},
    )
    if recipe.max_weight is not None:
        weights = drawn_weights(len(draft.ids) - 1, recipe.max_weight, own["seed"])
        draft = replace(draft, weights=weights, uses_rules=True)
    options = recipe.part(Fleet) | recipe.part(RuleSettings)
    with naming(recipe.file or draft.name):
        town = build(
            draft, InstanceOptions(**options, payload=recipe.payload, drone_range=recipe.drone_range)
        )
        if recipe.window_width is None:
            return town
        percent = 100 if recipe.window_pct is None else recipe.window_pct
        return with_windows(town, recipe.window_width, percent, recipe.horizon, own["seed"])


def _name(stem: str, recipe: Recipe) -> str:
    given, usual = recipe.given(), DEFAULTS[recipe.recipe]
    parts = [form.format(given[key]) for key, form in _NAME_PARTS.items() if key in given]
    return "-".join([stem, *parts, f"seed{recipe.seed or 0}" if "seed" in usual else recipe.recipe])
