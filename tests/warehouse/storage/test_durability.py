"""Kills, readers and full disks at every step of writing."""

import errno
import itertools
import os
import random
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support.results import Campaign, instance, rows, variant
from warehouse import ResultsError, open_results
from warehouse.storage import compaction
from warehouse.storage.layout import record_files
from warehouse.writer import ResultsWriter, read_finished

STEPS = ("fsync", "replace", "unlink")
WRITER = """
import sys
from support.results import Campaign, instance, variant
from warehouse import writer
writer.FLUSH_SECONDS = 0.005
campaign = Campaign([instance("i")], [variant("v")], range(3000))
with writer.ResultsWriter(sys.argv[1]) as results:
    campaign.plan(results)
    for task in campaign.tasks():
        if task.task_id not in results.finished:
            results.add(campaign.run("i", "v", task.seed, 100 + task.seed))
            results.flush()
            print(task.seed, flush=True)
    input()
"""


def seeds(count):
    return Campaign([instance("i")], [variant("v")], range(count))


def launch(folder, count, stored=None):
    """Do what is missing, one file a run. `stored` hears of each run that is on disk."""
    campaign = seeds(count)
    with ResultsWriter(folder) as writer:
        campaign.plan(writer)
        for task in campaign.tasks():
            if task.task_id not in writer.finished:
                writer.add(campaign.run("i", "v", task.seed, 100 + task.seed))
                writer.flush()
                if stored is not None:
                    stored.append(task.seed)


def stored_seeds(folder):
    with open_results(folder) as results:
        found = results.sql("SELECT seed, makespan FROM runs ORDER BY seed").rows
        assert results.table("progress").records()[0]["feasible"] == len(found)
    assert all(makespan == 100 + seed for seed, makespan in found)
    return [seed for seed, _ in found]


def before_each_step(monkeypatch, action):
    def hooked(step):
        return lambda *arguments, **keywords: (action(), step(*arguments, **keywords))[1]

    for name in STEPS:
        monkeypatch.setattr(os, name, hooked(getattr(os, name)))


def test_a_kill_before_any_step_leaves_a_folder_that_reads_and_resumes(tmp_path, monkeypatch):
    folder, stored, states = tmp_path / "live", [], {}
    launch(folder, 1, stored)

    def keep_state():
        files = sorted(
            path for path in folder.rglob("*") if path.is_file() and path.name not in (".lock", ".holder")
        )
        state = tuple((path, path.read_bytes()) for path in files)
        if state not in states:
            states[state] = shutil.copytree(folder, tmp_path / str(len(states))), list(stored)

    with monkeypatch.context() as patch:
        before_each_step(patch, keep_state)
        launch(folder, 3, stored)
    assert any(len(list(copy.glob("records/*"))) > len(record_files(copy)) for copy, _ in states.values())
    for copy, safe in states.values():
        assert stored_seeds(copy) in (safe, [*safe, len(safe)])
        launch(copy, 3)
        assert rows(copy, "SELECT seed FROM runs ORDER BY seed") == [(0,), (1,), (2,)]
        assert len(list(copy.glob("records/*"))) == 1
        assert not list(copy.glob(".draft*"))


def start_writer(folder):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", WRITER, folder], env=environment, text=True, **pipes)


def test_kill_9_among_compactions_loses_nothing_and_frees_the_lock(tmp_path):
    rng = random.Random(0)
    for _ in range(3):
        with start_writer(tmp_path) as process:
            try:
                confirmed = [int(process.stdout.readline()) for _ in range(rng.randrange(20, 70))]
                with pytest.raises(ResultsError, match=f"another launcher .process {process.pid} "):
                    launch(tmp_path, 1)
            finally:
                process.kill()
        found = stored_seeds(tmp_path)
        assert found == list(range(len(found)))
        assert len(found) > confirmed[-1]


def test_readers_see_each_run_once_while_files_are_written_and_compacted(tmp_path):
    with start_writer(tmp_path) as process:
        try:
            count, deadline = int(process.stdout.readline()) + 1, time.monotonic() + 120
            for turn in itertools.count():
                found = stored_seeds(tmp_path)
                assert found == list(range(max(count, len(found))))
                count = len(found)
                if turn >= 4 and any(file.last > file.first for file in record_files(tmp_path)):
                    break
                assert time.monotonic() < deadline, "no compaction happened"
        finally:
            process.kill()


def test_an_open_reader_outlives_the_files_that_it_reads(tmp_path):
    launch(tmp_path, 2)
    before = set(tmp_path.glob("records/*")) | set(tmp_path.glob("plan/tasks*"))
    with open_results(tmp_path) as results:
        launch(tmp_path, 4)
        assert not any(path.exists() for path in before)
        assert results.sql("SELECT count(*) FROM tasks").rows == [(2,)]
        assert results.table("summary").records()[0]["solved"] == 2


def test_compaction_keeps_the_number_of_files_small(tmp_path):
    campaign = seeds(2 * compaction.FAN_IN)
    with ResultsWriter(tmp_path) as writer:
        for seed in campaign.seeds:
            writer.add(campaign.run("i", "v", seed, 1))
            writer.flush()
        deadline = time.monotonic() + 60
        while len(record_files(tmp_path)) > compaction.FAN_IN and time.monotonic() < deadline:
            time.sleep(0.05)
        assert len(record_files(tmp_path)) <= compaction.FAN_IN
        assert len(read_finished(tmp_path)) == len(campaign.seeds)


def test_a_disk_that_fills_at_any_write_gives_one_sentence_and_harms_nothing(tmp_path, monkeypatch):
    launch(tmp_path / "start", 1)
    for room in itertools.count():
        folder, stored, writes = (
            shutil.copytree(tmp_path / "start", tmp_path / str(room)),
            [0],
            itertools.count(),
        )

        def sync(descriptor, room=room, writes=writes):
            if next(writes) >= room:
                raise OSError(errno.ENOSPC, "No space left on device")

        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", sync)
            try:
                launch(folder, 2, stored)
                break
            except ResultsError as error:
                assert f"Cannot write to {folder}: No space left on device." in str(error)
        assert stored_seeds(folder)[: len(stored)] == stored
        assert not list(folder.glob(".draft*"))
    assert room > 10


def test_a_write_cut_short_in_the_background_is_reported_and_the_run_is_kept(tmp_path):
    launch(tmp_path, 1)
    campaign, usual = seeds(2), resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(ResultsError, match="Cannot write to"), ResultsWriter(tmp_path) as writer:
        campaign.plan(writer)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
        try:
            writer.add(campaign.run("i", "v", 1, 101))
            for _ in range(1200):
                time.sleep(0.05)
                writer.raise_if_failed()
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert stored_seeds(tmp_path) == [0, 1]
