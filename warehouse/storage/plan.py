"""Writing a plan, and carrying over the finished runs that the last plan named and this one does not."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from functools import partial
from itertools import chain, product
from pathlib import Path
from typing import BinaryIO

from warehouse.records import InstanceRecord, PlannedTask, SharedText, VariantRecord
from warehouse.storage.parts import opened_parts, read_part, write_part
from warehouse.storage.rows import Row, instance_row, source_rows, task_row, variant_row

# What is stored once: the rows of each key, made only if the folder lacks them.
Archive = dict[str, Callable[[], list[Row]]]


class Names:
    """The names of the instances, or of the variants, in the plan being written and in the last one."""

    def __init__(self, kind: str, old_file: BinaryIO | None) -> None:
        self.kind, self.hash_column, self.old_file = kind, f"{kind}_hash", old_file
        self.hash_of: dict[str, str] = {}
        self.names_of: dict[str, list[str]] = defaultdict(list)
        old_rows = read_part(old_file, [kind, self.hash_column, "lineage"])
        self.old_hash_of = {row[kind]: self._content(row) for row in old_rows}

    def register(self, rows: Iterable[Row]) -> Iterator[Row]:
        """The rows of this plan, and after them those that it dropped."""
        for row in chain(rows, self._dropped()):
            if row[self.kind] in self.hash_of:
                raise ValueError(f"The plan has two {self.kind}s named {row[self.kind]!r}.")
            self.hash_of[row[self.kind]] = self._content(row)
            self.names_of[self._content(row)].append(row[self.kind])
            yield row

    def _content(self, row: Row) -> str:
        return row[self.hash_column] + (row.get("lineage") or "")

    def _dropped(self) -> Iterator[Row]:
        """Old entries whose content has no name now. One whose name went to other content gets a suffix."""
        gone = set(self.old_hash_of.values()) - set(self.names_of)
        for row in read_part(self.old_file, batch_size=8) if gone else ():
            if self._content(row) in gone:
                while row[self.kind] in self.hash_of:
                    row[self.kind] += f"~{row[self.hash_column][:6]}"
                yield row | {"position": len(self.hash_of)}


def write_plan(
    folder: Path,
    old_plan: dict[str, str],
    finished: Container[str],
    instances: Iterable[InstanceRecord],
    variants: Iterable[VariantRecord],
    tasks: Iterable[PlannedTask],
) -> dict[str, str]:
    """Write the plan's files beside the old ones and return their names; the manifest then switches."""
    archives: dict[str, Archive] = {"matrices": {}, "sources": {}}
    with opened_parts(folder, old_plan) as old:
        instance_names = Names("instance", old.get("instances"))
        variant_names = Names("variant", old.get("variants"))
        parts = {
            "instances": instance_names.register(_instance_rows(instances, archives["matrices"])),
            "variants": variant_names.register(_variant_rows(variants, archives["sources"])),
            "tasks": _task_rows(tasks, old.get("tasks"), finished, instance_names, variant_names),
        }
        names = {part: write_part(folder, part, rows) for part, rows in parts.items()}
        return names | {part: _extend(folder, part, old.get(part), new) for part, new in archives.items()}


def _instance_rows(instances: Iterable[InstanceRecord], matrices: Archive) -> Iterator[Row]:
    for position, instance in enumerate(instances):
        for piece in () if isinstance(instance.definition, str) else instance.definition or ():
            if isinstance(piece, SharedText):
                matrices[piece.key] = partial(_matrix_rows, piece)
        yield instance_row(instance, position)


def _matrix_rows(matrix: SharedText) -> list[Row]:
    return [{"key": matrix.key, "text": matrix.text()}]


def _variant_rows(variants: Iterable[VariantRecord], sources: Archive) -> Iterator[Row]:
    for position, variant in enumerate(variants):
        if variant.sources and variant.fingerprint:
            sources[variant.fingerprint] = partial(source_rows, variant)
        yield variant_row(variant, position)


def _extend(folder: Path, part: str, old_file: BinaryIO | None, wanted: Archive) -> str:
    """An archive only grows, and is not written again unless it does."""
    stored = {row["key"] for row in read_part(old_file, ["key"])}
    lacking = [rows for key, rows in wanted.items() if key not in stored]
    if old_file is not None and not lacking:
        return Path(old_file.name).name
    new_rows = (row for rows in lacking for row in rows())
    return write_part(folder, part, chain(read_part(old_file, batch_size=1), new_rows))


def _task_rows(
    tasks: Iterable[PlannedTask],
    old_file: BinaryIO | None,
    finished: Container[str],
    instances: Names,
    variants: Names,
) -> Iterator[Row]:
    taken: dict[tuple[str, str, str], set[int]] = defaultdict(set)

    def claim(instance: str, variant: str, row: Row) -> bool:
        seeds = taken[instance, variant, row["budget"]]
        is_free = row["seed"] not in seeds
        seeds.add(row["seed"])
        return is_free

    for row in map(task_row, tasks):
        if row["instance"] not in instances.hash_of or row["variant"] not in variants.hash_of:
            raise ValueError(f"The plan lacks the instance or the variant of the task {row}.")
        if claim(row["instance"], row["variant"], row):
            yield row
    for row in read_part(old_file):
        if row["task_id"] in finished:
            for instance, variant in product(
                instances.names_of[instances.old_hash_of[row["instance"]]],
                variants.names_of[variants.old_hash_of[row["variant"]]],
            ):
                if claim(instance, variant, row):
                    yield row | {"instance": instance, "variant": variant, "in_plan": False}
