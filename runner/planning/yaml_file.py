"""YAML read safely, remembering on which line each value stands."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from instance_gen import InputError
from instance_gen.internal import decode, naming, printable

MAX_BYTES = 1_000_000
MAX_VALUES = 200_000
MAX_DEPTH = 20

Place = Sequence[str | int]
"""The keys and list positions that lead from the top of a document to a value."""

_TAG = "tag:yaml.org,2002:"


class Loader(yaml.SafeLoader):
    """Scalars as in YAML 1.2. In 1.1, `010` is 8, `1:30` is 90, `1e3` is text and `no` is false."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012


for _kind, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?[0-9][0-9_]{0,30}",
    "float": r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?|[-+]?\.inf|\.nan",
    "merge": r"<<",
}.items():
    Loader.add_implicit_resolver(_TAG + _kind, re.compile(f"^(?:{_pattern})$"), None)
Loader.add_constructor(_TAG + "int", lambda _, node: int(node.value.replace("_", "")))


class _TextLoader(Loader):
    """Every number and truth value as it was typed."""


for _kind in ("bool", "int", "float"):
    _TextLoader.add_constructor(_TAG + _kind, lambda _, node: node.value)


class YamlFile:
    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path, self.folder = path, path.absolute().parent
        self.text = self._read() if text is None else text
        try:
            loader = Loader(self.text)
            root = loader.get_single_node()
            if root is None:
                raise InputError(f"{path}: the file is empty.")
            self._root: yaml.Node = root
            self._count_values(self._root, 0, {})
            self.data: Any = loader.construct_document(self._root)
            self._typed = dict(_twins(self.data, _TextLoader("").construct_document(self._root)))
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            hint = _syntax_hint(error, self.text)
            raise self._error_at(line, f"this is not valid YAML: {error.problem}.{hint}") from None
        except RecursionError:
            raise InputError(f"{path}: values are nested over {MAX_DEPTH} deep.") from None
        except InputError:
            raise
        except (yaml.YAMLError, ValueError, LookupError, AttributeError, TypeError) as error:
            # PyYAML lets the last four escape from values with a tag that does not suit them.
            cause = str(error).partition("\n")[0]
            raise InputError(f"{path}: this is not valid YAML: {cause}.") from None

    def as_typed(self, mapping: dict[Any, Any], keys: Iterable[str]) -> dict[str, Any]:
        """Those `keys` of a mapping in `data`, with their values as text: an id of 010 is not 10."""
        typed = self._typed.get(id(mapping), {})
        return {key: typed[key] for key in keys if key in typed}

    def error(self, place: Place, cause: str) -> InputError:
        """An error that names the line of `place`, or of the nearest value above it."""
        node, line = self._root, self._root.start_mark.line
        for step in place:
            for key, marker, child in _children(node):
                if key == step:
                    node, line = child, marker.start_mark.line
                    break
        return self._error_at(line + 1, cause)

    @contextmanager
    def blaming(self, place: Place, keys: Iterable[str] = ()) -> Iterator[None]:
        """Give any input error the line of `place`, or of the first of its `keys` that the message names."""
        try:
            yield
        except InputError as error:
            words = re.findall(r"\w+", str(error))
            named = sorted((key for key in keys if key in words), key=words.index)
            raise self.error([*place, *named[:1]], str(error)) from None

    def _error_at(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {printable(cause)}")

    def _read(self) -> str:
        with naming(self.path):
            if self.path.stat().st_size > MAX_BYTES:
                raise InputError(f"a campaign file may hold at most {MAX_BYTES:,} bytes.")
            text, guessed_encoding = decode(self.path.read_bytes())
            if guessed_encoding:
                raise InputError("it is not Unicode text: save it as UTF-8.")
            return text

    def _count_values(self, node: yaml.Node, depth: int, known: dict[int, int]) -> int:
        """The size of `node` with its aliases written out, found without writing them out."""
        if id(node) in known:
            return known[id(node)]
        line = node.start_mark.line + 1
        if depth > MAX_DEPTH:
            raise self._error_at(line, f"values are nested over {MAX_DEPTH} deep.")
        if isinstance(node, yaml.MappingNode):
            self._check_keys(node)
        count = 1 + sum(self._count_values(child, depth + 1, known) for *_, child in _children(node))
        if count > MAX_VALUES:
            raise self._error_at(line, f"the aliases here expand to over {MAX_VALUES:,} values.")
        known[id(node)] = count
        return count

    def _check_keys(self, mapping: yaml.MappingNode) -> None:
        lines: dict[str, int] = {}
        for key, _ in mapping.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise self._error_at(line, 'a key must be a word; put "{...}" in quotes.')
            if key.value in lines:
                raise self._error_at(line, f"{key.value!r} is given twice, first on line {lines[key.value]}.")
            lines[key.value] = line


def _twins(value: Any, twin: Any) -> Iterator[tuple[int, dict[Any, Any]]]:
    """The id of each mapping within `value`, with the one that stands at its place in `twin`."""
    if isinstance(value, dict):
        yield id(value), twin
        for key in value.keys() & twin.keys():
            yield from _twins(value[key], twin[key])
    elif isinstance(value, list):
        for pair in zip(value, twin, strict=True):
            yield from _twins(*pair)


def _children(node: yaml.Node) -> list[tuple[str | int, yaml.Node, yaml.Node]]:
    """For each child: its key or position, the node that marks its line, and the child."""
    if isinstance(node, yaml.MappingNode):
        return [(key.value, key, value) for key, value in node.value]
    if isinstance(node, yaml.SequenceNode):
        return [(position, item, item) for position, item in enumerate(node.value)]
    return []


def _syntax_hint(error: yaml.MarkedYAMLError, text: str) -> str:
    if "alias" in f"{error.context} {error.problem}":
        return " Put text that starts with * in quotes."
    if "\t" in text or "\xa0" in text:
        return " Replace tabs and no-break spaces with plain spaces."
    return ""
