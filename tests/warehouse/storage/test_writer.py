import time

import duckdb
import pyarrow.parquet as pq
import pytest

from support.results import Campaign, instance, rows, variant, worked_example
from warehouse import ResultsError, open_results
from warehouse.writer import ResultsWriter, read_finished

NAMES = "SELECT instance, variant, makespan, in_plan FROM runs ORDER BY ALL"


def one_run(folder, makespan=5.0, **fields):
    campaign = Campaign([instance("i")], [variant("v")])
    return campaign.store(folder, [campaign.run("i", "v", 0, makespan, **fields)])


def test_a_run_reaches_the_disk_without_a_flush(tmp_path):
    campaign = Campaign([instance("i")], [variant("v")])
    with ResultsWriter(tmp_path) as writer:
        campaign.plan(writer)
        writer.add(campaign.run("i", "v", 0, 5))
        deadline = time.monotonic() + 60
        while not read_finished(tmp_path) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert rows(tmp_path, NAMES) == [("i", "v", 5, True)]


def test_a_redone_run_supersedes_the_older_even_if_its_clock_is_behind(tmp_path):
    campaign = Campaign([instance("i")], [variant("v")])
    with ResultsWriter(one_run(tmp_path, 5)) as writer:
        writer.add(campaign.run("i", "v", 0, 7, finished_at=0))
        writer.flush()
        assert rows(tmp_path, "SELECT makespan, reference FROM runs") == [(7, 7)]
    assert rows(tmp_path, "SELECT makespan, reference FROM runs") == [(7, 7)]
    assert pq.read_table(tmp_path / "records").num_rows == 1


def test_renamed_instances_and_variants_keep_their_runs(tmp_path):
    Campaign([instance("j", content="i")], [variant("w", solver="v")]).store(one_run(tmp_path))
    assert rows(tmp_path, NAMES) == [("j", "w", 5, True)]


def test_instances_of_equal_content_each_get_a_row_from_one_run(tmp_path):
    Campaign([instance("i"), instance("twin", content="i")], [variant("v")]).store(one_run(tmp_path))
    assert rows(tmp_path, NAMES) == [("i", "v", 5, True), ("twin", "v", 5, True)]


def test_a_name_given_to_other_parameters_does_not_inherit_the_runs(tmp_path):
    changed = Campaign([instance("i")], [variant("v", size=2)])
    changed.store(one_run(tmp_path), [changed.run("i", "v", 0, 9)])
    current, (_, old_name, *old) = rows(tmp_path, NAMES)
    assert current == ("i", "v", 9, True)
    assert old_name.startswith("v~") and old == [5, False]
    with open_results(tmp_path, latest_plan=True) as results:
        assert results.sql("SELECT variant, gap_pct FROM runs").rows == [("v", 0)]


def test_text_that_is_not_utf8_is_stored_escaped(tmp_path):
    one_run(tmp_path, None, error="bad \udcff byte")
    assert rows(tmp_path, "SELECT error FROM runs") == [("bad \\udcff byte",)]


def test_the_export_is_plain_parquet_with_a_format_version(tmp_path):
    export = worked_example(tmp_path) / "runs.parquet"
    query = "SELECT instance, variant, seed, status, makespan, gap_pct FROM runs ORDER BY ALL"
    assert duckdb.read_parquet(str(export)).query("runs", query).fetchall() == rows(tmp_path, query)
    for file in tmp_path.rglob("*.parquet"):
        assert pq.read_schema(file).metadata[b"pdsbench_format_version"] == b"2"


def test_an_export_that_is_out_of_date_is_removed(tmp_path):
    campaign = Campaign([instance("i")], [variant("v")])
    with pytest.raises(KeyboardInterrupt), ResultsWriter(one_run(tmp_path)) as writer:
        writer.add(campaign.run("i", "v", 0, 3))
        raise KeyboardInterrupt
    assert not (tmp_path / "runs.parquet").exists()
    assert rows(tmp_path, "SELECT makespan FROM runs") == [(3,)]


def test_the_users_own_files_are_never_overwritten(tmp_path):
    (tmp_path / "runs.parquet").write_text("mine")
    with pytest.raises(ResultsError, match="is in the way"):
        one_run(tmp_path)
    assert (tmp_path / "runs.parquet").read_text() == "mine"


def test_a_path_that_looks_like_a_pattern_or_a_partition_works(tmp_path):
    folder = one_run(tmp_path / "seed=7" / "o'hare [1]*?")
    assert rows(folder, "SELECT seed, makespan FROM runs") == [(0, 5)]
    with open_results(folder) as results:
        assert results.table("best").records()[0]["seed"] == 0
