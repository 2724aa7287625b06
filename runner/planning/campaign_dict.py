"""A campaign given as a dict. It is written as YAML, so that it is checked and stored as a file is."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from instance_gen import InputError
from instance_gen.internal import printable
from runner.planning.yaml_file import MAX_DEPTH, Loader, Place, YamlFile


class _Dumper(yaml.SafeDumper):
    yaml_implicit_resolvers = Loader.yaml_implicit_resolvers


class CampaignDict(YamlFile):
    """Its paths start at the current folder."""

    def __init__(self, campaign: Mapping[str, Any]) -> None:
        text = yaml.dump(_plain(campaign, ()), Dumper=_Dumper, sort_keys=False, allow_unicode=True)
        super().__init__(Path("campaign"), text)

    def error(self, place: Place, cause: str) -> InputError:
        """Names the keys that lead to the fault, since nobody has seen the lines."""
        value, steps = self.data, []
        for step in place:
            if step in (
                value if isinstance(value, dict) else range(len(value) if isinstance(value, list) else 0)
            ):
                value = value[step]
                steps.append(step)
        return _error(steps, cause)


def _error(place: Place, cause: str) -> InputError:
    return InputError(printable(f"campaign{''.join(f'[{step!r}]' for step in place)}: {cause}"))


def _plain(value: Any, place: Place) -> Any:
    if len(place) > MAX_DEPTH:
        raise _error(place[:1], f"values are nested over {MAX_DEPTH} deep.")
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {_plain(key, place): _plain(each, [*place, key]) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(each, [*place, position]) for position, each in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if value is None or type(value) in (str, int, float, bool):
        return value
    advice = (
        "name a function as 'file.py:function'" if callable(value) else "give numbers, texts, lists or dicts"
    )
    raise _error(place, f"a campaign cannot hold a {type(value).__name__}: {advice}.")
