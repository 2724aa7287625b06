"""A name never shows the runs of another name's code."""

from dataclasses import replace

import pytest

from support.results import Campaign, instance, rows, variant
from warehouse import open_results

VALUES = "SELECT variant, makespan, stale FROM runs ORDER BY ALL"


def launch(folder, names, code, makespan, seeds=1, aliases=None, **flags):
    variants = [replace(variant(name, "s.py:solve", code), aliases=aliases or {}) for name in names.split()]
    return Campaign([instance("i")], variants, range(seeds)).launch(folder, makespan, **flags)


def test_renamed_and_edited_is_a_new_variant_and_both_stay(tmp_path):
    launch(tmp_path, "old", "aaaaaa", 10)
    launch(tmp_path, "new", "bbbbbb", 8)
    launch(tmp_path, "newer", "cccccc", 7)
    # Merely renamed, so nothing runs.
    launch(tmp_path, "first", "aaaaaa", 99)
    launch(tmp_path, "second", "bbbbbb", 99)
    assert rows(tmp_path, VALUES) == [("first", 10, False), ("newer", 7, False), ("second", 8, False)]


def test_a_name_given_after_the_edit_was_noticed_gets_no_stale_runs(tmp_path):
    launch(tmp_path, "old", "aaaaaa", 10)
    launch(tmp_path, "old", "bbbbbb", 99)
    launch(tmp_path, "new old", "bbbbbb", 8)
    assert rows(tmp_path, VALUES) == [("new", 8, False), ("old", 10, True)]


def test_two_folders_keep_each_names_own_runs(tmp_path):
    folders = (
        launch(tmp_path / "1", "old mine", "aaaaaa", 10),
        launch(tmp_path / "2", "new mine", "bbbbbb", 8),
    )
    expected = [("mine~aaaaaa", 10, False), ("mine~bbbbbb", 8, False), ("new", 8, False), ("old", 10, False)]
    with open_results(*folders) as results:
        assert results.sql(VALUES).rows == expected
        assert results.warnings() == []
    with open_results(*folders, variants=["mine"]) as results:
        (pair,) = results.compare().pairs.records()
    assert (pair["variant"], pair["against"], pair["wins"]) == ("mine~bbbbbb", "mine~aaaaaa", 1)


def test_two_folders_go_by_the_code_that_made_the_runs_and_warn_alike_in_any_order(tmp_path):
    launch(tmp_path / "1", "mine", "aaaaaa", 10, seeds=2)
    folders = (
        launch(tmp_path / "1", "mine", "bbbbbb", 99, seeds=2),
        launch(tmp_path / "2", "mine", "bbbbbb", 8),
    )
    for order in (folders, folders[::-1]):
        with open_results(*order) as results:
            means = {row["variant"]: row["mean_value"] for row in results.table("gap").records()}
            (warning,) = results.warnings()
        assert means == {"mine~aaaaaa": 10, "mine~bbbbbb": 8}
        assert warning.startswith("2 runs came from other solver code")


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mixed")
    instances = [instance(f"town[drones={drones}]", drones=drones) for drones in (1, 2)]
    for seeds, code in enumerate(("aaaaaa", "bbbbbb"), 1):
        Campaign(instances, [variant("mine", fingerprint=code), variant("other")], range(seeds)).launch(
            folder, 9
        )
    with open_results(folder) as results:
        yield results


@pytest.mark.parametrize("name", ["gap", "summary", "runtime", "counters", "sensitivity", "drones"])
def test_a_mean_over_two_versions_says_so_in_the_table(mixed, name):
    table = mixed.table(name, **({"by": "drones"} if name == "sensitivity" else {}))
    assert "mine (2 code versions)" in table.render("markdown")
    assert "other (" not in table.render("markdown")
    assert {row["code_versions"] for row in table.records()} == {1, 2}


def test_so_does_a_comparison(mixed):
    comparison = mixed.compare(baseline="mine")
    for part in (comparison.ranks, comparison.pairs, comparison.verdicts["10 s"]):
        assert "mine (2 code versions)" in str(part)


def test_accepted_runs_are_not_stale_until_the_next_edit(tmp_path):
    launch(tmp_path, "mine", "aaaaaa", 10)
    launch(tmp_path, "mine", "bbbbbb", 99, accept_stale=True)
    launch(tmp_path, "renamed", "bbbbbb", 8, seeds=2, rerun_stale=True)
    with open_results(tmp_path) as results:
        assert results.sql(VALUES).rows == [("renamed", 8, False), ("renamed", 10, False)]
        assert "renamed (2 code versions)" in results.table("summary").render()
    launch(tmp_path, "renamed", "cccccc", 99, seeds=2)
    assert rows(tmp_path, VALUES) == [("renamed", 8, True), ("renamed", 10, True)]


def test_an_alias_is_the_same_code_but_hides_no_later_edit(tmp_path):
    one, two = launch(tmp_path / "1", "mine", "former", 10), tmp_path / "2"
    launch(two, "mine", "aaaaaa", 11, seeds=2, aliases={"former": "aaaaaa"})
    with open_results(one, two) as results:
        assert [(row["variant"], row["code_versions"]) for row in results.table("gap").records()] == [
            ("mine", 1)
        ]
    launch(one, "mine", "aaaaaa", 8, seeds=2, aliases={"former": "aaaaaa"}, rerun_stale=True)
    assert rows(one, "SELECT mean_value, code_versions FROM cells") == [(9, 1)]
    launch(one, "mine", "bbbbbb", 99, seeds=2, aliases={"former": "bbbbbb"})
    assert rows(one, VALUES) == [("mine", 8, True), ("mine", 10, True)]


def test_a_sweep_of_two_versions_is_not_averaged_together(tmp_path):
    for name, code, makespan in (("old", "aaaaaa", 10), ("new", "bbbbbb", 8)):
        sweep = [variant(f"{name}[size={size}]", "s.py:solve", code, size=size) for size in (1, 2)]
        Campaign([instance("i")], sweep).launch(tmp_path, makespan)
    with open_results(tmp_path) as results:
        table = results.table("sensitivity", by="size").records()
    assert {(row["variants"], row["mean_value"]) for row in table} == {("old", 10), ("new", 8)}


def test_one_label_on_two_versions_does_not_join_them(tmp_path):
    for name in ("old", "new"):
        labelled = replace(variant(name, "s.py:solve", f"{name}-code"), label="Ours")
        Campaign([instance("i")], [labelled]).launch(tmp_path, 5)
    assert rows(tmp_path, "SELECT label FROM runs ORDER BY 1") == [("Ours (new)",), ("Ours (old)",)]
    with open_results(tmp_path, latest_plan=True) as results:
        assert "Ours (" not in results.table("summary").render()
