"""What a user may say about an instance, on the command line or in a campaign file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from instance_gen.errors import InputError, brief, nearest, quoted
from instance_gen.formats.clock_times import clock
from instance_gen.formats.vocabulary import PAIR_ROLES, ROLE_ALIASES, TABLE_ROLES
from instance_gen.limits import MAX_FLEET, MAX_MAGNITUDE, MAX_SPEED, MIN_SPEED


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed")
    return value


def _headings_by_role(value: Any) -> Any:
    """From a mapping, or from texts ROLE=HEADING. An empty heading means that no column has the role."""
    pairs: Any = [value] if isinstance(value, str) else value
    if isinstance(pairs, list | tuple):
        if not all(isinstance(pair, str) and "=" in pair for pair in pairs):
            raise ValueError("write ROLE=HEADING, as in weight=Kilos")
        items = [pair.split("=", 1) for pair in pairs]
    elif isinstance(pairs, Mapping):
        items = [list(item) for item in pairs.items()]
    else:
        return value
    roles, headings = [*TABLE_ROLES, *PAIR_ROLES], {}
    for name, heading in items:
        role = str(name).strip().lower().replace("-", "_").replace(" ", "_")
        role = ROLE_ALIASES.get(role, role)
        if role not in roles or role in headings:
            fault = "is given twice" if role in headings else f"is none of {', '.join(roles)}"
            raise ValueError(f"the role {quoted(name)} {fault}")
        headings[role] = "" if heading is None else heading
    return headings


def _a_clock_time(text: str) -> str:
    if clock(text) is None:
        raise ValueError("a clock time such as 08:00 is needed")
    return text


Whole = Annotated[int, BeforeValidator(_not_a_flag)]
Number = Annotated[float, BeforeValidator(_not_a_flag)]
Trucks = Annotated[Whole, Field(ge=1, le=MAX_FLEET)]
Drones = Annotated[Whole, Field(ge=0, le=MAX_FLEET)]
Speed = Annotated[Number, Field(gt=0, ge=MIN_SPEED, le=MAX_SPEED)]
Amount = Annotated[Number, Field(ge=0)]
Bounded = Annotated[Amount, Field(le=MAX_MAGNITUDE)]


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @classmethod
    def parse(cls, values: Mapping[str, Any]) -> Self:
        """Validate `values`, with a one-sentence `InputError` for the first fault."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        key = brief(problem["loc"][0]) if problem["loc"] else ""
        cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
        if problem["type"] == "extra_forbidden":
            raise InputError(f"unknown key {key!r}.{nearest(key, cls.model_fields)}")
        if problem["type"] == "missing":
            raise InputError(f"the key {key!r} is missing.")
        subject = f"{key} cannot be {quoted(problem['input'])}: " if key else ""
        raise InputError(f"{subject}{cause[0].lower()}{cause[1:]}.")

    def given(self) -> dict[str, Any]:
        """The values that are not None, fit to pass as keyword arguments."""
        return {key: value for key, value in self if value is not None}

    def part(self, model: type["Model"]) -> dict[str, Any]:
        """Those of the given values that `model` has too."""
        return {key: value for key, value in self.given().items() if key in model.model_fields}

    def relative_to(self, folder: Path) -> Self:
        """The same settings with their paths taken from `folder`, as a campaign file means them."""
        paths = {key: folder / value.expanduser() for key, value in self if isinstance(value, Path)}
        return self.model_copy(update=paths)


class Fleet(Model):
    """The vehicles. None leaves the choice to the file or the recipe."""

    trucks: Trucks | None = None
    drones: Drones | None = None
    truck_speed: Speed | None = None
    drone_speed: Speed | None = None
    truck_metric: Literal["manhattan", "euclidean", "file"] | None = None


class RuleSettings(Model):
    """The rules that one number or word states. A cost is for a unit of distance, where that is known."""

    truck_capacity: Bounded | None = None
    truck_service: Bounded | None = None
    drone_service: Bounded | None = None
    drone_turnaround: Bounded | None = None
    truck_shift: Bounded | None = None
    drone_shift: Bounded | None = None
    objective: Literal["makespan", "cost"] | None = None
    truck_cost: Bounded | None = None
    drone_cost: Bounded | None = None
    truck_fixed_cost: Bounded | None = None
    drone_fixed_cost: Bounded | None = None


class InstanceOptions(RuleSettings, Fleet):
    """The options of `read_instance`. Each overrides what the file says."""

    rules: Literal["file", "none"] | None = None
    depot: str | None = None
    payload: Amount | None = None
    drone_range: Amount | None = None
    truck_matrix: Path | None = None
    matrix_unit: Literal["seconds", "minutes", "hours", "km", "metres", "miles"] | None = None
    column: Annotated[dict[str, str], BeforeValidator(_headings_by_role)] | None = None
    day_start: Annotated[str, BeforeValidator(str), AfterValidator(_a_clock_time)] | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None

    @property
    def needs_weights(self) -> bool:
        return self.payload is not None or self.truck_capacity is not None
