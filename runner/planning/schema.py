"""The keys of a campaign file, and one sentence for each way of getting them wrong."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    AliasChoices,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    model_validator,
)

from instance_gen.internal import nearest
from runner.planning.yaml_file import Place, YamlFile
from solvers import Budget

MAX_SEED = 2**63 - 1
_MB_PER_UNIT = {"m": 1, "g": 1024}

Model = TypeVar("Model", bound=BaseModel)
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]


def _unquoted(value: Any) -> Any:
    """A script that writes campaigns may put every value in quotes."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,19}(\.[0-9]+)?([eE][-+]?[0-9]+)?", value):
        return int(value) if value.isdecimal() else float(value)
    return value


def _whole(value: Any) -> Any:
    """1e4 is a whole number."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Positive = Annotated[float, Field(gt=0, le=1e9, strict=True), BeforeValidator(_unquoted)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole), BeforeValidator(_unquoted)]
Seed = Annotated[Whole, Field(ge=0, le=MAX_SEED)]


def as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Texts = Annotated[list[Annotated[str, Field(min_length=1)]], BeforeValidator(as_list), Field(min_length=1)]


def _megabytes(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    if match := re.fullmatch(r"(\d+\.?\d*) *([mg])i?b?", value.strip().lower()):
        return float(match[1]) * _MB_PER_UNIT[match[2]]
    raise ValueError("write a size as 500MB or 2GB")


def _grace(value: Any) -> float | str:
    """Seconds, or a share of the budget in one spelling."""
    match = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) *(%|s|)", str(value).strip())
    if not match or float(match[1]) > 1e9:
        raise ValueError('write seconds, as 2, or a share of the budget, as "20%"')
    amount = float(match[1])
    return f"{amount:.12g}%" if match[2] == "%" and amount else amount


def _variables(variables: dict[str, str]) -> dict[str, str]:
    if any(not name or "=" in name or "\0" in name + value for name, value in variables.items()):
        raise ValueError("write each variable as NAME: value")
    return variables


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class BudgetEntry(Section):
    seconds: Positive | None = None
    seconds_per_customer: Positive | None = None
    iterations: Annotated[Whole, Field(ge=1, le=2**62)] | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(self.model_dump(exclude_none=True)) != 1:
            raise ValueError("give exactly one of seconds, seconds_per_customer and iterations")
        return self

    def for_customers(self, customers: int) -> Budget:
        if self.seconds_per_customer:
            # Rounded, or 0.1 s for each of 3 customers would be another budget than 0.3 s.
            return Budget(seconds=float(f"{self.seconds_per_customer * max(customers, 1):.12g}"))
        return Budget(seconds=self.seconds and float(self.seconds), iterations=self.iterations)


class VariantEntry(Section):
    name: Name | None = None
    label: Name | None = None
    solver: Name | None = None
    command: Annotated[list[str], Field(min_length=1)] | None = None
    params: dict[str, Any] = {}
    files: Annotated[list[str], BeforeValidator(as_list)] = []
    env: Annotated[dict[str, str], AfterValidator(_variables)] = {}
    grace: Annotated[float | str, BeforeValidator(_grace)] = 0.0
    takes_rules: bool | list[str] | str | None = Field(
        None, validation_alias=AliasChoices("takes_rules", "rules")
    )

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.solver is None) == (self.command is None):
            raise ValueError("a variant needs either a solver or a command")
        return self


class InstanceEntry(Section):
    """Its other keys are options of the reader or the generator, whose models check them."""

    model_config = ConfigDict(extra="allow")

    name: Name | None = None
    suite: Name | None = None
    match: Texts | None = None
    file: Texts | None = None
    generate: dict[str, Any] | None = None

    @property
    def options(self) -> dict[str, Any]:
        return self.model_extra or {}


class CampaignFile(Section):
    name: Name | None = None
    description: str = ""
    instances: Annotated[list[Any], BeforeValidator(as_list), Field(min_length=1)]
    variants: Annotated[list[Any], BeforeValidator(as_list), Field(min_length=1)]
    best_known: Annotated[str, Field(min_length=1)] | None = None
    seeds: Any = 1
    budget: Annotated[list[Any], BeforeValidator(as_list), Field(min_length=1)] = [10]
    time_limit: Positive | None = None
    memory_limit: Annotated[Positive | None, BeforeValidator(_megabytes)] = None


class SeedCount(Section):
    seeds: Annotated[Whole, Field(ge=1)]


class SeedList(Section):
    seeds: Annotated[list[Seed], Field(min_length=1)]


def validate(model: type[Model], data: Any, file: YamlFile, place: Place) -> Model:
    """`data`, which stands at `place` in `file`, as a `model`."""
    if not isinstance(data, dict):
        example = ", ".join(list(model.model_fields)[:4])
        raise file.error(place, f"expected keys and values ({example} ...), not {_short(data)}.")
    try:
        return model.model_validate(data | file.as_typed(data, text_keys(model)))
    except ValidationError as error:
        # A mistyped key also makes the right one missing, and the mistype is the cause.
        problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    where = problem["loc"]
    key = str(where[0]) if where else ""
    cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
    if problem["type"] == "extra_forbidden":
        message = f"unknown key {key!r}.{nearest(key, model.model_fields)}"
    elif problem["type"] == "missing":
        message = f"the key {key!r} is missing."
    elif key:
        message = f"{key} cannot be {_short(problem['input'])}: {cause[0].lower()}{cause[1:]}."
    else:
        message = f"{cause}."
    raise file.error([*place, *where], message)


@cache
def text_keys(model: type[BaseModel]) -> list[str]:
    """Its keys that take text and no number."""
    kinds = {key: set(_types(field.annotation)) for key, field in model.model_fields.items()}
    return [key for key, each in kinds.items() if each & {str, Path} and not each & {int, float, bool, Any}]


def _types(annotation: Any) -> Iterator[Any]:
    if isinstance(annotation, type):
        yield annotation
    for argument in get_args(annotation):
        yield from _types(argument)


def _short(value: object) -> str:
    text = "empty" if value is None else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
