"""JSON, read strictly: no key twice, and no text or truth value in place of a number."""

import json
from collections import Counter
from typing import Any

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import InputError, LineError, brief, quoted
from instance_gen.limits import MAX_MAGNITUDE


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise LineError(error.lineno, f"this is not valid JSON: {cause} at column {error.colno}.") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number of thousands of digits.") from None


def number_array(name: str, values: Any, shape: tuple[int, ...], null: float | None = None) -> Floats:
    """`null` is the number that stands for a null, if one is allowed."""
    _check_nesting(name, values, shape, {int, float} if null is None else {int, float, type(None)})
    try:
        array = np.array(values, dtype=np.float64)
    except OverflowError:
        raise InputError(f"{name} holds a number above {MAX_MAGNITUDE:g}.") from None
    if null is not None and not np.isinf(array).any():
        return np.where(np.isnan(array), null, array)
    if not -MAX_MAGNITUDE <= array.min() <= array.max() <= MAX_MAGNITUDE:
        place = np.unravel_index((np.abs(array) <= MAX_MAGNITUDE).argmin(), shape)
        where = name + "".join(f"[{index}]" for index in place)
        raise InputError(f"{where} is {array[place]:g}; it must be a finite number up to {MAX_MAGNITUDE:g}.")
    return array


def _check_nesting(name: str, values: Any, shape: tuple[int, ...], kinds: set[type]) -> None:
    if not isinstance(values, list) or len(values) != shape[0]:
        found = f"has {len(values)}" if isinstance(values, list) else f"is {brief(json.dumps(values))}"
        raise InputError(f"{name} must be a list of {shape[0]} entries, and it {found}.")
    if len(shape) > 1:
        for index, row in enumerate(values):
            _check_nesting(f"{name}[{index}]", row, shape[1:], kinds)
    elif not set(map(type, values)) <= kinds:
        index = next(index for index, value in enumerate(values) if type(value) not in kinds)
        raise InputError(f"{name}[{index}] is {brief(json.dumps(values[index]))}, not a number.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(key)} appears twice.")
    return values
