"""The commonest experiment: run a solver, edit it, run it again, and compare the two."""

import shutil
from pathlib import Path

import pytest

from runner import run_campaign
from support.campaigns import rows
from warehouse import open_results

OLD = """from solvers import Solution
def solve(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))
"""
NEW = OLD + "    report(Solution([range(2, instance.customers + 1)], [[1]]))\n"
INSTANCES = 8


def launch(folder, name, source, out="out", **options):
    (folder / "s.py").write_text(source)
    (folder / "c.yaml").write_text(
        f"instances: {{generate: {{customers: 4, count: {INSTANCES}}}, "
        "drone_speed: 100, truck_metric: euclidean}\n"
        f"variants: {{name: {name}, solver: 's.py:solve'}}\n"
    )
    return run_campaign(folder / "c.yaml", folder / out, workers=1, quiet=True, **options)


@pytest.fixture(scope="module")
def apart(tmp_path_factory):
    folder = tmp_path_factory.mktemp("apart")
    launch(folder, "old", OLD)
    launch(folder, "new", NEW, "second")
    return folder


@pytest.fixture
def folder(apart, tmp_path):
    return shutil.copytree(apart, tmp_path / "copy")


def makespans(*folders):
    with open_results(*folders) as results:
        return dict(
            results.sql("SELECT variant, list(makespan ORDER BY instance) FROM runs GROUP BY ALL").rows
        )


def assert_told_apart(apart, *folders):
    own = makespans(apart / "out") | makespans(apart / "second")
    assert all(new < old for new, old in zip(own["new"], own["old"], strict=True))
    assert makespans(*folders) == own
    with open_results(*folders) as results:
        assert "new is better than old" in str(results.compare())
        assert results.sql("SELECT count(*) FROM runs WHERE stale").rows == [(0,)]


def test_two_folders_keep_each_versions_values(apart):
    assert_told_apart(apart, apart / "out", apart / "second")


@pytest.mark.parametrize("first_under_the_old_name", [False, True])
def test_renamed_and_edited_is_a_new_variant_and_both_stay(apart, folder, first_under_the_old_name):
    if first_under_the_old_name:
        assert launch(folder, "old", NEW).stale == INSTANCES
    assert launch(folder, "new", NEW).launched == INSTANCES
    assert makespans(folder / "out") == makespans(apart / "out", apart / "second")
    if not first_under_the_old_name:
        assert_told_apart(apart, folder / "out")
    assert [launch(folder, *again).launched for again in (("new", NEW), ("old", OLD))] == [0, 0]


def test_one_name_with_other_code_in_two_folders_is_two_variants(apart, folder):
    assert launch(folder, "old", NEW, "second").launched == 0
    both = makespans(folder / "out", folder / "second")
    assert all(name.startswith("old~") for name in both)
    assert sorted(both.values()) == sorted(makespans(apart / "out", apart / "second").values())


def test_renamed_with_a_new_comment_is_the_same_variant(folder):
    summary = launch(folder, "renamed", f"# By truck.\n{OLD}")
    assert (summary.launched, summary.stale, list(makespans(folder / "out"))) == (0, 0, ["renamed"])


def test_accepted_runs_stay_current_until_the_next_edit(folder):
    assert launch(folder, "old", NEW, accept_stale=True).stale == 0
    assert launch(folder, "old", NEW, rerun_stale=True).launched == 0
    assert not any(run["stale"] for run in rows(folder / "out"))
    assert launch(folder, "old", NEW + "EDITED = True\n").stale == INSTANCES


def test_a_format_1_folder_resumes_and_only_edited_solvers_are_stale(tmp_path):
    """Since then `hm` has gained a parameter, and 1.0 and 1e-3 are spelt otherwise in a task's id."""
    folder = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "copy")
    campaign, out = folder / "campaign.yaml", folder / "results"
    stored = [(run["variant"], run["task_id"]) for run in rows(out)]

    def stale_after(edit):
        with (folder / "function.py").open("a") as source:
            source.write(edit)
        assert run_campaign(campaign, out, quiet=True).launched == 0
        assert [(run["variant"], run["task_id"]) for run in rows(out)] == stored
        return [run["variant"] for run in rows(out) if run["stale"]]

    assert stale_after("") == ["hm"]
    campaign.write_text(campaign.read_text().replace("weight: 1.0", "weight: 1"))
    assert stale_after("# A comment.\n") == ["hm"]
    assert stale_after("EDITED = True\n") == ["function", "hm"]
