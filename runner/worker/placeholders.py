"""What the placeholders of a user's command stand for, and the files that hold the instance for it."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from string import Template

from instance_gen import Instance
from instance_gen.internal import to_json, to_parts
from runner.worker.workspace import write

PLACEHOLDER = re.compile(r"\{([A-Za-z_]\w*)\}")
RUN_PLACEHOLDERS = ("instance", "seed", "budget", "python")
INSTANCE_FILES = {
    "instance": "instance.json",
    "instance_head": "head.json",
    "truck_times": "truck_times.f64",
    "truck_distances": "truck_distances.f64",
}


def placeholders(command: Iterable[str]) -> set[str]:
    return {name for part in command for name in PLACEHOLDER.findall(part)}


def as_text(value: object) -> str:
    return json.dumps(value) if isinstance(value, bool | dict | list | None) else str(value)


def with_variables(environment: Mapping[str, str], variables: Mapping[str, str]) -> dict[str, str]:
    """With a variant's `env`, in whose values `$NAME` is what `environment` holds."""
    filled = {name: Template(value).safe_substitute(environment) for name, value in variables.items()}
    return {**environment, **filled}


def write_instance_files(instance: Instance, wanted: Collection[str], folder: Path) -> dict[str, Path]:
    """Those of `INSTANCE_FILES` that are `wanted`, by their placeholders."""
    paths = {name: folder / file for name, file in INSTANCE_FILES.items() if name in wanted}
    for name, path in paths.items():
        write(path, _content(instance, name))
    return paths


def _content(instance: Instance, name: str) -> bytes | memoryview:
    if name == "instance":
        return to_json(instance, explicit=True).encode()
    head, matrices = to_parts(instance, explicit=True)
    if name == "instance_head":
        return head.encode()
    # Without distances of their own, costs go by the times.
    return matrices.get(name, instance.truck_times).astype("<f8", copy=False).data
