import json

import pytest
from click.testing import CliRunner

from runner import run_campaign
from runner.cli import main
from runner.planning.paths import bundled_campaigns
from runner.planning.reproduction import cases_of
from runner.planning.sources import read_sources
from runner.planning.variants import read_variants
from runner.planning.yaml_file import YamlFile
from support.campaigns import pdsbench, rows
from support.results import Campaign, instance, variant
from warehouse.thesis.catalogue import TABLES


def reproduce(*arguments):
    return CliRunner().invoke(main, ["reproduce", *map(str, arguments)])


def test_the_list_gives_each_tables_cost():
    listed = {row["table"]: row for row in json.loads(reproduce("--format", "json").stdout)}
    assert len(listed) == 23
    assert (listed["3.3"]["runs"], listed["3.3"]["core_hours"]) == (8, 24)
    assert (listed["5.5"]["runs"], listed["5.5"]["core_hours"]) == (18 * 9, 45)
    assert (listed["5.2"]["runs"], listed["5.2"]["core_hours"]) == (5 * 9 * 25, None)


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_the_campaign_has_what_the_table_needs(table):
    experiment = table.experiment
    file = YamlFile(bundled_campaigns()[experiment.campaign])
    cases = cases_of(table)
    assert set(table.variants) <= {one.name for one in read_variants(file, file.data["variants"])}
    assert {case.full_name for case in cases} <= {
        one.name for one in read_sources(file, file.data["instances"])
    }
    assert {row["case_name"] for row in table.published if "case_name" in row} <= {
        case.name for case in cases
    }
    assert file.data["budget"] == (experiment.seconds or {"iterations": 1})
    assert file.data.get("seeds", 1) == experiment.seeds


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_table_prints_with_its_missing_runs(table, tmp_path):
    name, budget = (
        cases_of(table)[0].full_name,
        {"budget_seconds": 7.0} if table.experiment.seconds else {"budget_iterations": 1},
    )
    plan = Campaign([instance(name)], map(variant, table.variants), **budget)
    plan.store(tmp_path, [plan.run(name, label, 0, 100) for label in table.variants])
    result = reproduce(table.number, "--no-run", "--out", tmp_path)
    assert result.exit_code == 0, result.output
    assert result.stdout.startswith(f"Table {table.number}: ")
    assert ("budget 7 s" if table.experiment.seconds else "budget 1 iteration") in result.stdout
    assert "missing" in result.stdout and "tel-03554311" in result.stdout


@pytest.mark.parametrize("format", ["csv", "json", "markdown", "latex"])
def test_every_format_has_the_published_figures_and_their_hardware(format, tmp_path):
    Campaign([instance("other")], [variant("lns")]).store(tmp_path)
    result = reproduce("4.11", "--no-run", "--out", tmp_path, "--format", format)
    assert "6386.48" in result.stdout and "300 s" in result.stdout
    assert "i5-6200U" in (result.stderr if format in ("csv", "json") else result.stdout)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("5.1", "There is no table '5.1'"),
        ("5.2 --budget 1", "Table 5.2 takes no --budget"),
        ("5.3 --budget 0", "positive"),
        ("5.3 --budget nan --no-run", "positive"),
        ("5.3 --match P-n51-k10", "no instance of Table 5.3 matches"),
        ("5.3 --no-run", "thesis-hybrid"),
        ("5.3 --no-run --workers 2", "--no-run takes only"),
        ("--budget 1", "need a TABLE"),
    ],
)
def test_a_wrong_turn_gets_one_sentence_and_leaves_nothing(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = reproduce(*arguments.split())
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr


def test_only_what_the_table_needs_is_run(published_data, tmp_path):
    result = pdsbench(
        tmp_path, "reproduce", "4.5", "--budget", 0.2, "--match", "att48*", "--workers", 1, "--format", "json"
    )
    assert result.returncode == 0, result.stderr
    folder = tmp_path / "results" / "thesis-two-step"
    stored = rows(folder)
    assert [(run["instance"], run["variant"]) for run in stored] == [
        ("pdstsp-90/att48_0_80-s2-m1", "two-step-ms"),
        ("pdstsp-90/att48_1_80-s2-m1", "two-step-ms"),
    ]
    ours = [row["makespan"] for row in json.loads(result.stdout) if row["source"] == "ours"]
    assert ours == [run["makespan"] for run in stored] + [None] * 10
    whole = run_campaign("thesis-two-step", folder, budget=0.2, match="att48*", dry_run=True)
    assert whole.tasks - whole.launched == 2
