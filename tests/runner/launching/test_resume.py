"""Running into a folder again does only what is missing."""

import shutil

import pytest

from runner import run_campaign
from support.campaigns import ONE_INSTANCE, own, rows, starts, write_campaign

LARGER = {"generate": {"layout": "uniform", "customers": 6}}


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("log")


@pytest.fixture(scope="module")
def first_launch(tmp_path_factory, log):
    """2 instances x 2 variants x 2 seeds, of which `logged` fails with seed 1."""
    folder = tmp_path_factory.mktemp("first")
    (log / "fail-1").touch()
    summary = run_campaign(campaign(folder, log), folder / "out", workers=1, quiet=True)
    (log / "fail-1").unlink()
    assert (summary.tasks, summary.launched, summary.failed) == (8, 8, 2)
    return folder / "out"


@pytest.fixture
def out(first_launch, tmp_path):
    return shutil.copytree(first_launch, tmp_path / "out")


@pytest.fixture
def no_ray(monkeypatch):
    monkeypatch.setattr("runner.launching.execution.ray_session", lambda *_: pytest.fail("Ray was started"))


def campaign(folder, log, **changes):
    variants = [own("quick"), own("logged", log=str(log))]
    keys = {"instances": [ONE_INSTANCE, LARGER], "variants": variants, "seeds": 2}
    return write_campaign(folder, **keys | changes)


def test_a_finished_campaign_starts_no_ray_and_keeps_its_failures(tmp_path, log, out, no_ray):
    before = rows(out)
    summary = run_campaign(campaign(tmp_path, log), out)
    assert (summary.launched, summary.failed) == (0, 2)
    assert rows(out) == before


def test_reordering_and_renaming_run_nothing_and_show_the_new_names(tmp_path, log, out, no_ray):
    changed = campaign(
        tmp_path,
        log,
        name="other",
        instances=[LARGER | {"name": "six"}, ONE_INSTANCE | {"name": "five"}],
        variants=[own("logged", "b", log=str(log)), own("quick", "a")],
        seeds=[1, 0],
        budget={"seconds": 60.0},
    )
    assert run_campaign(changed, out).launched == 0
    assert [(run["instance"], run["variant"], run["seed"]) for run in rows(out)] == [
        (instance, variant, seed) for instance in ("five", "six") for variant in "ab" for seed in (0, 1)
    ]


def test_a_filter_keeps_the_other_runs_of_the_folder(tmp_path, log, out, no_ray):
    name = rows(out)[0]["instance"]
    summary = run_campaign(campaign(tmp_path, log), out, match=name, variants="quick")
    assert (summary.tasks, summary.launched, summary.failed) == (2, 0, 0)
    assert len(rows(out)) == 8


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"seeds": 3}, 4),
        ({"budget": [60, 30]}, 8),
        ({"variants": [own("quick"), own("quick", "tuned", depth=2)]}, 4),
        ({"instances": [ONE_INSTANCE, LARGER | {"drones": 2}]}, 4),
        ({"time_limit": 100, "memory_limit": "1GB"}, 0),
    ],
)
def test_only_what_was_added_or_changed_is_missing(tmp_path, log, out, changes, missing):
    assert run_campaign(campaign(tmp_path, log, **changes), out, dry_run=True).launched == missing


def test_added_seeds_and_retried_failures_run_alone(tmp_path, log, out):
    earlier = len(starts(log))
    summary = run_campaign(campaign(tmp_path, log), out, seeds=3, retry_failed=True, workers=1)
    assert (summary.launched, summary.failed) == (6, 0)
    assert sorted(seed for seed, _ in starts(log)[earlier:]) == [1, 1, 2, 2]
    assert [run["status"] for run in rows(out)] == ["feasible"] * 12


def test_runs_of_other_code_are_kept_and_pointed_out_until_they_are_rerun(tmp_path, log, out, capsys):
    path, old = campaign(tmp_path, log), {run["fingerprint"] for run in rows(out)}
    with (tmp_path / "mine.py").open("a") as source:
        source.write("EDITED = True\n")
    summary = run_campaign(path, out)
    assert (summary.launched, summary.stale) == (0, 8)
    assert "--rerun-stale" in capsys.readouterr().err

    summary = run_campaign(path, out, rerun_stale=True, workers=1)
    assert (summary.launched, summary.stale) == (8, 0)
    assert [run["fingerprint"] in old for run in rows(out)] == [False] * 8
