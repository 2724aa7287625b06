"""Settings that a file states by name: above a table's header, or among a VRPLIB file's keys."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError
from instance_gen.formats.vocabulary import SETTINGS
from instance_gen.formats.words import bare
from instance_gen.options import Fleet, InstanceOptions, RuleSettings

_NAMES = SETTINGS | {key: key.replace("_", "") for key in RuleSettings.model_fields}


def setting_named(name: str) -> str | None:
    """The option that a name such as `Number of drones` stands for."""
    joined = bare(name)
    return next((key for key, pattern in _NAMES.items() if re.fullmatch(pattern, joined)), None)


def with_settings(
    draft: Draft, settings: Iterable[tuple[str, int, Any]], options: InstanceOptions
) -> tuple[Draft, list[str]]:
    """Takes each option's name, line and value. Also returns the names of those that are rules."""
    values: dict[str, Any] = {}
    rules = []
    for key, line, text in settings:
        if key in options.given():
            continue
        if key in RuleSettings.model_fields:
            rules.append(key)
            if options.rules != "file":
                continue
        try:
            value = getattr(InstanceOptions.parse({key: text}), key)
        except InputError as error:
            raise LineError(line, str(error)) from None
        if values.setdefault(key, value) != value:
            raise LineError(line, f"{key} is given twice, with different values.")
    said = InstanceOptions.parse(values)
    draft = replace(
        draft,
        stated=draft.stated.model_copy(update=said.part(Fleet)),
        stated_rules=RuleSettings.parse(said.part(RuleSettings)),
        payload=said.payload,
        drone_range=said.drone_range,
    )
    return draft, rules
