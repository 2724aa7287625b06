"""What a user may ask of the generator, on the command line or in a campaign file."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from instance_gen.limits import MAX_CUSTOMERS, MAX_GENERATED
from instance_gen.options import Amount, Bounded, Fleet, RuleSettings, Whole

# The keys that each recipe takes beside the fleet's, with their defaults.
DEFAULTS: dict[str, dict[str, Any]] = {
    "random": {"layout": "uniform", "customers": 50, "depot": "centre", "eligible_pct": 100, "seed": 0},
    "tsplib": {"file": None, "depot": "centre", "eligible_pct": 80},
    "cvrplib": {"file": None, "vehicles": None},
    "murray-chu": {"customers": 10, "depot": "centre", "in_range_pct": 60, "seed": 0},
}
# These go with any recipe that has a seed.
DRAWN = ("max_weight", "window_width", "window_pct", "horizon")
DEPOTS = {
    "random": ("centre", "corner", "edge", "random"),
    "tsplib": ("centre", "corner", "midpoint"),
    "murray-chu": ("centre", "corner", "edge"),
}
Depot = Annotated[
    Literal["centre", "corner", "edge", "midpoint", "random"],
    BeforeValidator(lambda value: "centre" if value == "center" else value),
]


class Recipe(RuleSettings, Fleet):
    """The options of `generate`. None stands for the recipe's default; `count` asks for consecutive seeds."""

    recipe: Literal["random", "tsplib", "cvrplib", "murray-chu"] = "random"
    layout: Literal["uniform", "clustered", "mixed"] | None = None
    customers: Annotated[Whole, Field(ge=1, le=MAX_CUSTOMERS)] | None = None
    file: Path | None = None
    depot: Depot | None = None
    eligible_pct: Annotated[Whole, Field(ge=0, le=100)] | None = None
    in_range_pct: Annotated[Whole, Field(ge=1, le=100)] | None = None
    vehicles: Annotated[Whole, Field(ge=1, le=MAX_CUSTOMERS)] | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] | None = None
    count: Annotated[Whole, Field(ge=1, le=MAX_GENERATED)] = 1
    max_weight: Annotated[Whole, Field(ge=1, le=10**9)] | None = None
    window_width: Bounded | None = None
    window_pct: Annotated[Whole, Field(ge=0, le=100)] | None = None
    horizon: Bounded | None = None
    payload: Amount | None = None
    drone_range: Amount | None = None

    @model_validator(mode="after")
    def _suits_the_recipe(self) -> Self:
        takes = DEFAULTS[self.recipe]
        for key in self.given():
            if key not in takes and (takers := [name for name, keys in DEFAULTS.items() if key in keys]):
                raise ValueError(f"{key} is for the recipe {' or '.join(takers)}, not for {self.recipe}")
        if "file" in takes and self.file is None:
            raise ValueError(f"the {self.recipe} recipe needs a file")
        if "seed" not in takes and (drawn := [key for key in DRAWN if key in self.given()]):
            raise ValueError(f"the {self.recipe} recipe draws nothing at random, so it takes no {drawn[0]}")
        if self.max_weight is None and (self.payload is not None or self.truck_capacity is not None):
            raise ValueError("a payload or a truck capacity needs weights, which max_weight draws")
        if "seed" not in takes and self.count > 1:
            raise ValueError(f"the {self.recipe} recipe draws nothing at random, so count must be 1")
        if self.depot and self.depot not in DEPOTS[self.recipe]:
            raise ValueError(
                f"the depot of the {self.recipe} recipe is one of {', '.join(DEPOTS[self.recipe])}"
            )
        return self

    def settings(self) -> dict[str, Any]:
        """The recipe's own keys, with the defaults filled in."""
        return {key: self.given().get(key, default) for key, default in DEFAULTS[self.recipe].items()}

    def each(self) -> list[Self]:
        """One recipe for each of the `count` instances."""
        if self.count == 1:
            return [self]
        seeds = range(self.seed or 0, (self.seed or 0) + self.count)
        return [self.model_copy(update={"seed": seed, "count": 1}) for seed in seeds]
