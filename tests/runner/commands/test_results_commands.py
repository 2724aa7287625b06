"""The commands that read results: table, sql, compare, plot, report and status."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from runner.cli import main
from support.results import from_makespans, worked_example
from warehouse.tables.catalogue import table_names


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return worked_example(tmp_path_factory.mktemp("results"))


def pdsbench(*arguments, **keywords):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **keywords)


def as_json(*arguments, **keywords):
    result = pdsbench(*arguments, "--format", "json", **keywords)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_a_real_process_ends_without_noise(folder):
    command = [sys.executable, "-m", "runner", "sql", folder, "SELECT 1"]
    assert "leak" not in subprocess.run(command, capture_output=True, text=True, check=True).stderr


def test_table_takes_a_selection_and_a_reference(folder):
    (row,) = as_json(
        "table", folder, "gap", "--variant", "b", "--instance", "kn*", "--reference", "best-found"
    )
    assert (row["instance"], row["reference"], row["failed"]) == ("known", 102, 1)


def test_the_help_of_table_names_every_table():
    listed = pdsbench("table", "--help").stdout.split("NAME is one of:")[1].split("Options:")[0]
    assert sorted(line.split()[0] for line in listed.strip().splitlines()) == table_names()


def test_the_shown_sql_gives_the_table(folder):
    table = ["table", folder, "runtime", "--target-gap", "0.1", "--per-instance"]
    assert as_json("sql", folder, "-", input=pdsbench(*table, "--show-sql").stdout) == as_json(*table)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_query_saved_on_windows_is_read(folder, encoding):
    assert as_json("sql", folder, "-", input="SELECT 'é' AS e\r\n".encode(encoding)) == [{"e": "é"}]


def test_sql_reads_several_folders(folder, tmp_path):
    other = from_makespans(tmp_path, {"c": [100, 101]})
    assert as_json("sql", folder, other, "SELECT count(*) AS runs FROM runs") == [{"runs": 17}]


def test_compare_prints_the_verdict_first(folder):
    assert pdsbench("compare", folder).stdout.startswith("Verdict, budget 10 s\n\na shares the first rank")
    assert as_json("compare", folder, "--baseline", "a")[0]["verdict"] == "too few instances to tell"
    assert [row["mean_rank"] for row in as_json("compare", folder, "--ranks")] == [1.5, 1.5]


def test_status_counts_runs(folder):
    assert "15 of 16 runs finished" in pdsbench("status", folder).stdout
    assert [row["missing"] for row in as_json("status", folder)] == [0, 1]


def test_plot_and_report_print_the_file_that_they_wrote(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert pdsbench("plot", folder, "gaps").stdout == "gaps.svg\n"
    assert pdsbench("report", folder).stdout == f"{folder / 'report.html'}\n"
    assert (tmp_path / "gaps.svg").exists() and (folder / "report.html").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sql", "{folder}", "SELECT nothing FROM runs"], "Binder Error"),
        (["table", "{folder}/nowhere", "gap"], "There is no results folder"),
        (["table", "{folder}", "sumary"], "Did you mean 'summary'"),
        (["table", "{folder}", "gap", "--budget", "3"], "There is no budget '3'"),
        (["status", "{folder}/runs.parquet"], "is not a results folder"),
    ],
)
def test_bad_input_exits_with_2_and_a_sentence(folder, arguments, message):
    result = pdsbench(*(argument.format(folder=folder) for argument in arguments))
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
