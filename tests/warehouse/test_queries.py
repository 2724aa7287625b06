import subprocess
import sys

import pytest

from support.results import AWKWARD_NAMES, Campaign, instance, rows, variant, worked_example
from warehouse import ResultsError, open_results
from warehouse.writer import ResultsWriter


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, warehouse.records; print(*{'duckdb', 'pyarrow', 'numpy', 'scipy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_runs_holds_finished_runs_and_tasks_the_missing_too(example):
    assert example.sql("SELECT count(*), count(makespan) FROM runs").rows == [(15, 12)]
    missing = example.sql("SELECT instance, variant, seed, gap_pct FROM tasks WHERE status = 'missing'")
    assert missing.rows == [("open", "b", 1, None)]


def test_solutions_use_the_instances_own_ids(example):
    assert example.sql("SELECT DISTINCT trucks, drones FROM solutions").rows == [([["a", "b"]], [["c"]])]


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM runs",
        "DROP VIEW runs",
        "COPY runs TO '{file}'",
        "COPY runs TO '{file}' (USE_TMP_FILE false)",
        "WITH copied AS (COPY runs TO '{file}') SELECT 1",
        "SET enable_external_access = true; COPY runs TO '{file}'",
        "ATTACH '{folder}/new.db'",
        "FROM read_blob('{file}')",
    ],
)
def test_a_query_cannot_change_the_results(tmp_path, query):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    (file,) = worked_example(tmp_path).glob("records/*")
    before = contents()
    with open_results(tmp_path) as results:
        with pytest.raises(ResultsError):
            results.sql(query.format(file=file, folder=tmp_path))
        assert results.sql("SELECT count(*) FROM runs").rows == [(15,)]
    assert contents() == before


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELEC 1", "syntax error"),
        ("SELECT makespam FROM runs", "makespan"),
        ("SELECT variant::INT FROM runs", "Could not convert"),
        ("", "give a query"),
    ],
)
def test_a_wrong_query_gets_duckdbs_message(example, query, message):
    with pytest.raises(ResultsError, match=message):
        example.sql(query)


@pytest.mark.parametrize("format", ["text", "csv", "json", "markdown", "latex"])
def test_any_type_of_value_can_be_printed(example, format):
    table = example.sql("""
        SELECT 1.25, 'nan'::DOUBLE, TIMESTAMPTZ '2020-06-15 12:00:00+00', INTERVAL 1 DAY, 'x'::BLOB,
            [1, NULL], {'a': DATE '2020-01-01'}, MAP {1: 2}, uuid(), NULL
    """)
    assert "2020-06-1" in table.render(format)


def test_describe_and_pivot_work(example):
    assert "gap_pct" in [row[0] for row in example.sql("DESCRIBE runs").rows]
    assert example.sql("PIVOT (SELECT variant FROM runs) ON variant USING count(*)").rows == [(8, 7)]


def test_any_name_can_be_selected(awkward):
    for name in AWKWARD_NAMES:
        with open_results(*awkward.folders, variants=[name], instances=[name]) as results:
            assert [row[1:3] for row in results.table("gap").rows] == [(name, name)]


def test_a_selection_that_matches_nothing_is_refused(example):
    with pytest.raises(ResultsError, match=r"no instance 'knwon'\. Did you mean 'known'"):
        open_results(*example.folders, instances=["knwon"])


def test_several_folders_read_as_one_and_a_run_in_both_counts_once(tmp_path):
    first = Campaign([instance("i", best_known=100)], [variant("a")], [0, 1])
    second = Campaign([instance("i", best_known=99), instance("j")], [variant("a"), variant("b")], [1])
    first.store(tmp_path / "1", [first.run("i", "a", 0, 101), first.run("i", "a", 1, 102, finished_at=9)])
    second.store(tmp_path / "2", [second.run("i", "a", 1, 103, finished_at=5), second.run("i", "b", 1, 104)])
    with open_results(tmp_path / "1", tmp_path / "2", tmp_path / "1") as results:
        assert results.sql(
            "SELECT instance, variant, seed, makespan, best_known FROM tasks ORDER BY ALL"
        ).rows == [
            *[("i", "a", 0, 101, 99), ("i", "a", 1, 102, 99), ("i", "b", 1, 104, 99)],
            *[("j", "a", 1, None, None), ("j", "b", 1, None, None)],
        ]
        assert results.warnings() == ["More than one folder holds 1 run; the latest of each counts."]


def test_one_name_for_different_things_in_two_folders_is_not_pooled(tmp_path):
    for size in (1, 2):
        campaign = Campaign([instance("i", content=f"content-{size}"[::-1])], [variant("v", size=size)])
        campaign.store(tmp_path / str(size), [campaign.run("i", "v", 0, size)])
    with open_results(tmp_path / "1", tmp_path / "2") as results:
        counts = "SELECT count(DISTINCT instance), count(DISTINCT variant), max(gap_pct) FROM runs"
        assert results.sql(counts).rows == [(2, 2, 0)]


def test_stale_code_overload_and_mixed_processors_are_pointed_out(tmp_path):
    campaign = Campaign([instance("i")], [variant("v")], [0, 1, 2])
    changes = [{"fingerprint": "older"}, {"cpu_seconds": 6.0}, {"cpu_model": "Other CPU"}]
    campaign.store(
        tmp_path, [campaign.run("i", "v", seed, 5, **fields) for seed, fields in enumerate(changes)]
    )
    with open_results(tmp_path) as results:
        stale, overloaded, mixed = results.warnings()
    assert stale.startswith("1 run came from other solver code")
    assert overloaded.startswith("1 run got less than 90% of a core")
    assert "Other CPU and Test CPU" in mixed
    assert rows(tmp_path, "SELECT seed, stale FROM runs WHERE stale OR overloaded ORDER BY 1") == [
        (0, True),
        (1, False),
    ]


def test_status_tells_a_running_campaign_from_a_stopped_one(tmp_path):
    with ResultsWriter(worked_example(tmp_path)), open_results(tmp_path) as results:
        assert "is running (process" in results.status()[0]
    with open_results(tmp_path) as results:
        lines = results.status()
    assert lines[0].endswith("is not running.")
    assert lines[1] == "15 of 16 runs finished: 12 solved, 3 failed, 1 missing."
    assert "Run the campaign again to do what is missing." in lines
