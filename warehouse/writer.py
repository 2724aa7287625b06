"""The launcher's side of a results folder.

with ResultsWriter(folder) as writer:
    writer.write_plan(campaign, instances=..., variants=..., tasks=...)
    for task in tasks:
        if task.task_id not in writer.finished:
            writer.add(run(task))
"""

import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import asdict
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from types import TracebackType
from typing import Self

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.records import (
    CampaignRecord,
    Finished,
    InstanceRecord,
    PlannedTask,
    RunRecord,
    VariantRecord,
)
from warehouse.storage import compaction, lock, plan, schema, upkeep
from warehouse.storage.files import draft, publish_checked, writing_to
from warehouse.storage.layout import MANIFEST, RECORDS, read_manifest, record_files
from warehouse.storage.rows import Row, run_row
from warehouse.storage.snapshot import snapshot

FLUSH_SECONDS = 1.0


def read_finished(folder: str | PathLike[str]) -> dict[str, Finished]:
    """The latest stored run of each task id. Takes no lock and writes nothing, so it suits a dry run."""
    if not (Path(folder) / MANIFEST).exists():
        return {}
    finished, shared = {}, dict[tuple[str, str | None], Finished]()
    with snapshot(Path(folder), with_plan=False) as stored:
        for file in stored.records:
            for rows in pq.ParquetFile(file).iter_batches(columns=["task_id", "status", "fingerprint"]):
                for task_id, *state in zip(*(column.to_pylist() for column in rows.columns), strict=True):
                    finished[task_id] = shared.setdefault((state[0], state[1]), Finished(*state))
    return finished


class ResultsWriter:
    """The one writer of a folder, used as a context manager. Every problem with the folder is a ResultsError.

    Entering creates and locks the folder, checks its files and fills `finished`, the latest status and
    fingerprint by task id. Leaving always saves what was added. Leaving without an exception also merges
    the record files and writes `runs.parquet`, which takes a moment: let KeyboardInterrupt pass through.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder)
        self.finished: dict[str, Finished] = {}
        self._pending: dict[str, Row] = {}
        self._pending_lock = threading.Lock()
        self._flush_lock = threading.Lock()
        self._closing = threading.Event()
        self._failure: Exception | None = None

    def __enter__(self) -> Self:
        with ExitStack() as stack, writing_to(self.folder):
            upkeep.claim(self.folder)
            stack.enter_context(lock.locked(self.folder))
            upkeep.prepare(self.folder)
            self.finished = read_finished(self.folder)
            upkeep.remove_leftovers(self.folder)
            self._batch = max((file.last for file in record_files(self.folder)), default=0)
            self._cleanup = stack.pop_all()
        # Two threads, so that a long merge never delays a flush.
        self._threads = [self._repeat(self.flush), self._repeat(self._compact)]
        return self

    def write_plan(
        self,
        campaign: CampaignRecord,
        *,
        instances: Iterable[InstanceRecord],
        variants: Iterable[VariantRecord],
        tasks: Iterable[PlannedTask],
    ) -> None:
        """Store the whole plan of this launch, finished tasks included. Call it once, before any `add`.

        The iterables are read once each, in this order, and may be generators. Names must be unique,
        and the variants are those that `settle_variants` returned.
        Finished runs that only an earlier plan named stay in `runs`, with `in_plan` false.
        """
        with writing_to(self.folder):
            manifest = read_manifest(self.folder)
            manifest.plan = plan.write_plan(
                self.folder, manifest.plan, self.finished, instances, variants, tasks
            )
            started = datetime.now(UTC).isoformat(timespec="seconds")
            manifest.launches.append(asdict(campaign) | {"started": started})
            upkeep.remove_export(self.folder)
            manifest.write(self.folder)
            upkeep.remove_leftovers(self.folder, plan_only=True)

    def add(self, run: RunRecord) -> None:
        """Store a run in about a second, in place of any earlier run of its task. Does not wait for the disk.

        If an earlier write failed, as on a full disk, this raises its ResultsError.
        """
        row = run_row(run)
        with self._pending_lock:
            self._pending[run.task_id] = row
        self.finished[run.task_id] = Finished(row["status"], run.fingerprint)
        self.raise_if_failed()

    def raise_if_failed(self) -> None:
        """For a launcher that waits long between runs and wants to hear of a full disk at once."""
        if self._failure is not None:
            raise self._failure

    def flush(self) -> None:
        """Write what was added now. This also happens by itself."""
        with self._flush_lock:
            with self._pending_lock:
                rows, self._pending = self._pending, {}
            if not rows:
                return
            try:
                self._write_batch(rows.values())
            except BaseException:
                with self._pending_lock:
                    self._pending = rows | self._pending
                raise

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        with self._cleanup:
            self._closing.set()
            try:
                self.flush()
            finally:
                for thread in self._threads:
                    thread.join()
            if error is None:
                upkeep.tidy(self.folder)

    def _write_batch(self, rows: Iterable[Row]) -> None:
        self._batch += 1
        table = pa.Table.from_pylist([row | {"batch": self._batch} for row in rows], schema.RECORDS)
        with draft(self.folder) as path:
            with path.open("wb") as sink, schema.parquet_writer(sink, schema.RECORDS) as writer:
                writer.write_table(table)
            upkeep.remove_export(self.folder)
            publish_checked(path, self.folder / RECORDS, compaction.batch_stem(self._batch, self._batch))

    def _compact(self) -> None:
        # A listing taken during flushes could skip a batch, which the merged file would then hide.
        with self._flush_lock:
            files = compaction.due(record_files(self.folder))
        if files:
            compaction.merge(self.folder, files, abandon=self._closing)

    def _repeat(self, step: Callable[[], None]) -> threading.Thread:
        def loop() -> None:
            try:
                while not self._closing.wait(FLUSH_SECONDS):
                    step()
            except Exception as error:
                self._failure = error

        thread = threading.Thread(target=loop, daemon=True)
        thread.start()
        return thread
