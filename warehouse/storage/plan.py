"""Writing a plan, and carrying over the finished runs that the last plan named and this one does not."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, product
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.records import InstanceRecord, PlannedTask, VariantRecord
from warehouse.storage import schema
from warehouse.storage.files import draft, publish_checked
from warehouse.storage.layout import PLAN
from warehouse.storage.rows import Row, instance_row, task_row, variant_row
from warehouse.storage.snapshot import verify

GROUP_BYTES = 16 << 20


class Names:
    """The names of the instances, or of the variants, in the plan being written and in the last one."""

    def __init__(self, kind: str, old_file: BinaryIO | None) -> None:
        self.kind, self.hash_column, self.old_file = kind, f"{kind}_hash", old_file
        self.hash_of: dict[str, str] = {}
        self.names_of: dict[str, list[str]] = defaultdict(list)
        self.old_hash_of = {
            row[kind]: row[self.hash_column] for row in _read(old_file, [kind, self.hash_column])
        }

    def register(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            if row[self.kind] in self.hash_of:
                raise ValueError(f"The plan has two {self.kind}s named {row[self.kind]!r}.")
            self.hash_of[row[self.kind]] = row[self.hash_column]
            self.names_of[row[self.hash_column]].append(row[self.kind])
            yield row

    def dropped(self) -> Iterator[Row]:
        """Old entries whose content has no name now. One whose name went to other content gets a suffix."""
        gone = set(self.old_hash_of.values()) - set(self.names_of)
        for row in _read(self.old_file, batch_size=8) if gone else ():
            if row[self.hash_column] in gone:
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
    with ExitStack() as stack:
        old = _open_old_plan(folder, old_plan, stack)
        instance_names = Names("instance", old.get("instances"))
        variant_names = Names("variant", old.get("variants"))
        instance_rows = (instance_row(instance, position) for position, instance in enumerate(instances))
        variant_rows = (variant_row(variant, position) for position, variant in enumerate(variants))
        parts = {
            "instances": (
                schema.INSTANCES,
                instance_names.register(chain(instance_rows, instance_names.dropped())),
            ),
            "variants": (
                schema.VARIANTS,
                variant_names.register(chain(variant_rows, variant_names.dropped())),
            ),
            "tasks": (
                schema.TASKS,
                _task_rows(tasks, old.get("tasks"), finished, instance_names, variant_names),
            ),
        }
        return {part: _write(folder, part, columns, rows) for part, (columns, rows) in parts.items()}


def _open_old_plan(folder: Path, names: dict[str, str], stack: ExitStack) -> dict[str, BinaryIO]:
    paths = {part: folder / PLAN / name for part, name in names.items()}
    if not all(path.exists() for path in paths.values()):
        return {}  # A damaged file was deleted, as its message advises.
    files: dict[str, BinaryIO] = {part: stack.enter_context(path.open("rb")) for part, path in paths.items()}
    verify(list(files.values()))
    return files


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
    for row in _read(old_file):
        if row["task_id"] in finished:
            for instance, variant in product(
                instances.names_of[instances.old_hash_of[row["instance"]]],
                variants.names_of[variants.old_hash_of[row["variant"]]],
            ):
                if claim(instance, variant, row):
                    yield row | {"instance": instance, "variant": variant, "in_plan": False}


def _read(file: BinaryIO | None, columns: list[str] | None = None, batch_size: int = 4096) -> Iterator[Row]:
    if file is not None:
        for batch in pq.ParquetFile(file).iter_batches(batch_size, columns=columns, use_threads=False):
            yield from batch.to_pylist()


def _write(folder: Path, part: str, columns: pa.Schema, rows: Iterable[Row]) -> str:
    with draft(folder) as path:
        with path.open("wb") as sink, schema.parquet_writer(sink, columns) as writer:
            for group in _groups(rows):
                writer.write_table(pa.Table.from_pylist(group, columns))
        return publish_checked(path, folder / PLAN, part).name


def _groups(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Rows in groups of bounded memory, by a rough measure of each row's size as Python objects."""
    group, size = [], 0
    for row in rows:
        group.append(row)
        size += 500 + 150 * row.get("customers", 0) + len(row.get("definition") or "")
        if size >= GROUP_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group
