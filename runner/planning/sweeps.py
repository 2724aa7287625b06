"""A list in place of a value stands for each of its values, and patterns pick among them."""

import itertools
import math
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any, Protocol, TypeVar

from instance_gen import InputError
from instance_gen.internal import nearest
from runner.planning.yaml_file import Place, YamlFile


class _HasName(Protocol):
    @property
    def name(self) -> str: ...


Named = TypeVar("Named", bound=_HasName)


def expand(settings: Mapping[str, Any], file: YamlFile, place: Place, *, limit: int) -> list[dict[str, Any]]:
    """Every combination of the lists among `settings`, counted before any is made."""
    choices = {key: value if isinstance(value, list) else [value] for key, value in settings.items()}
    for key, values in choices.items():
        if not values:
            raise file.error([*place, key], f"the sweep over {key} is empty.")
    count = math.prod(map(len, choices.values()))
    if count > limit:
        raise file.error(place, f"this sweep has {count:,} combinations, and the limit is {limit:,}.")
    return [dict(zip(choices, values, strict=True)) for values in itertools.product(*choices.values())]


def swept_keys(settings: Mapping[str, Any]) -> list[str]:
    return [key for key, value in settings.items() if isinstance(value, list)]


def labelled(name: str, settings: Mapping[str, Any], keys: list[str]) -> str:
    """For example `hm-ll[label_limit=10]`."""
    label = ",".join(f"{key}={settings[key]}" for key in keys)
    return f"{name}[{label}]" if label else name


def select(items: Sequence[Named], patterns: Sequence[str], noun: str) -> list[Named]:
    require_matches([item.name for item in items], patterns, noun)
    return [item for item in items if is_selected(item.name, patterns)]


def require_matches(names: Sequence[str], patterns: Sequence[str], noun: str) -> None:
    """A pattern that matches nothing is a typing error."""
    for pattern in patterns:
        if not any(is_selected(name, [pattern]) for name in names):
            raise InputError(f"no {noun} matches {pattern!r}.{nearest(pattern, names)}")


def is_selected(name: str, patterns: Sequence[str]) -> bool:
    """No patterns select all. A name selects itself, brackets and all, and every member of its sweep.

    The suite or folder before the name may be left out.
    """
    return not patterns or any(
        form == pattern or fnmatchcase(form, pattern) or form.startswith(f"{pattern}[")
        for pattern in patterns
        for form in (name, name.partition("/")[2] or name)
    )
