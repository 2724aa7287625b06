"""Expected values are worked out by hand from the runs listed in `worked_example`."""

import math

import pytest
from pytest import approx

from support.results import Campaign, from_makespans, instance, variant, worked_example
from warehouse import ResultsError, open_results
from warehouse.tables.catalogue import definition, table_names
from warehouse.writer import ResultsWriter


def picked(table, columns):
    return [tuple(record[name] for name in columns.split()) for record in table.records()]


def close(expected):
    return [approx(row) for row in expected]


def table_of(folder, name, **options):
    with open_results(folder) as results:
        return results.table(name, **options)


def test_gap_has_best_mean_and_spread_and_counts_what_is_lost(example):
    columns = "instance variant reference_kind best_gap_pct mean_gap_pct sd_gap_pct failed missing shared"
    assert picked(example.table("gap"), columns) == close(
        [
            ("known", "a", "best known", 0.004, 2.002, 3.996 / math.sqrt(2), 0, 0, True),
            ("known", "b", "best known", 2, 2, None, 1, 0, True),
            ("beaten", "a", "best known", -1, 0, math.sqrt(2), 0, 0, True),
            ("beaten", "b", "best known", 0, 0, 0, 0, 0, True),
            ("open", "a", "best found", 0, 1, math.sqrt(2), 0, 0, True),
            ("open", "b", "best found", 10, 10, None, 0, 1, True),
            ("lost", "a", "best found", 0, 0, 0, 0, 0, False),
            ("lost", "b", "best found", None, None, None, 2, 0, False),
        ]
    )


def test_gaps_can_be_to_the_best_found_by_the_selected_variants(tmp_path):
    worked_example(tmp_path)
    for variants, references in (("*", [100.004, 198, 50, 10]), ("b", [102, 200, 55, None])):
        with open_results(tmp_path, reference="best-found", variants=[variants]) as results:
            gaps = [row for row in results.table("gap").records() if row["variant"] == "b"]
        assert [row["reference"] for row in gaps] == references
        assert gaps[1]["mean_gap_pct"] == approx(100 * (200 / references[1] - 1))


def test_summary_compares_on_shared_instances_and_counts_over_all(example):
    columns = (
        "variant instances mean_gap_pct best_gap_pct worst_gap_pct matched new_bests solved failed missing"
    )
    assert picked(example.table("summary"), columns) == close(
        [("a", 3, 3.002 / 3, -0.996 / 3, 4, 2, 1, 8, 0, 0), ("b", 3, 4, 4, 10, 1, 0, 4, 3, 1)]
    )


def test_the_primal_integral_is_the_area_under_the_primal_gap(example):
    def area(reference, *steps):
        """Steps are (seconds, makespan held); the gap is 1 for the rest of the 10 s."""
        return 100 - 10 * sum(seconds * reference / makespan for seconds, makespan in steps)

    known = area(100, (1, 125), (4, 100.5), (4, 100.004)) + area(100, (9, 104))
    beaten = area(198, (5, 400), (5, 198)) + area(198, (9, 202))
    a = (known / 2 + beaten / 2 + (area(50, (9, 50)) + area(50, (9, 51))) / 2) / 3
    b = ((area(100, (9, 102)) + 100) / 2 + area(198, (9, 200)) + area(50, (9, 55))) / 3
    assert picked(example.table("summary"), "primal_integral_pct") == close([(a,), (b,)])


@pytest.mark.parametrize(
    ("best_known", "makespan", "expected"),
    [
        (130.23, 130.24, (True, False)),
        (130.23, 130.241, (False, False)),
        (130.23, 130.22, (True, False)),
        (130.23, 130.219, (False, True)),
        (40000, 40000.4, (True, False)),
        (40000, 39999.5, (False, True)),
    ],
)
def test_matching_allows_for_rounding_and_a_new_best_leaves_the_best_known(
    tmp_path, best_known, makespan, expected
):
    campaign = Campaign([instance("i", best_known=best_known)], [variant("v")])
    campaign.store(tmp_path, [campaign.run("i", "v", 0, makespan)])
    assert picked(table_of(tmp_path, "gap"), "matched new_best reference") == [(*expected, best_known)]


def test_runtime_takes_the_first_time_within_the_target(example):
    columns = "variant instances time_to_best time_to_target reached_pct failed missing"
    assert picked(example.table("runtime"), columns) == close(
        [("a", 3, 15 / 6, (2 + 5 + 1 + 1) / 4, 400 / 6, 0, 0), ("b", 3, 1, 1, 40, 3, 1)]
    )
    exact = example.table("runtime", target_gap=0, per_instance=True)
    assert picked(exact, "instance variant time_to_target reached_pct") == [
        *[("known", "a", 6, 50), ("known", "b", None, 0), ("beaten", "a", 5, 50), ("beaten", "b", 1, 100)],
        *[("open", "a", 1, 50), ("open", "b", None, 0), ("lost", "a", 1, 100), ("lost", "b", None, 0)],
    ]


def test_best_failures_progress_and_machines(example):
    assert picked(example.table("best"), "makespan variant seed new_best") == [
        (100.004, "a", 0, False),
        (198, "a", 0, True),
        (50, "a", 0, None),
        (10, "a", 0, None),
    ]
    assert picked(example.table("failures"), "instance status error") == [
        ("known", "failed", "It broke."),
        ("lost", "timeout", "Too slow."),
        ("lost", "invalid", "A customer is missing."),
    ]
    statuses = "planned optimal feasible timeout invalid failed missing"
    assert picked(example.table("progress"), statuses) == [(8, 0, 8, 0, 0, 0, 0), (8, 1, 3, 1, 1, 1, 1)]
    assert picked(example.table("machines"), "host runs core_hours") == close([("node-1", 15, 150 / 3600)])


def test_a_run_that_serves_two_instances_took_its_time_once(tmp_path):
    campaign = Campaign([instance("i"), instance("twin", content="i")], [variant("v")])
    campaign.store(tmp_path, [campaign.run("i", "v", 0, 5, wall_seconds=3600)])
    assert picked(table_of(tmp_path, "machines"), "runs core_hours") == [(1, 1)]


def test_a_variant_that_solved_nothing_has_no_figure_and_does_not_blank_the_others(tmp_path):
    summary = table_of(from_makespans(tmp_path, {"a": [101, 103], "broken": [None, None]}), "summary")
    assert picked(summary, "instances mean_gap_pct failed") == [(2, 2, 0), (0, None, 2)]


def test_budgets_are_never_pooled(tmp_path):
    for seconds, makespan in ((10.0, 101), (2.0, 110)):
        campaign = Campaign([instance("i", best_known=100)], [variant("v")], budget_seconds=seconds)
        campaign.store(tmp_path, [campaign.run("i", "v", 0, makespan)])
    summary = table_of(tmp_path, "summary")
    assert picked(summary, "budget mean_gap_pct") == [("2 s", 10), ("10 s", 1)]
    assert str(summary).count("Summary by variant, budget") == 2
    with open_results(tmp_path, budgets=["2"]) as results:
        assert picked(results.table("summary"), "budget") == [("2 s",)]


def test_counters_and_exact_details_are_means_over_solved_seeds(tmp_path):
    campaign = Campaign([instance("i")], [variant("exact"), variant("hm")], [0, 1, 2])
    runs = [
        campaign.run("i", "exact", 0, 100, lower_bound=90, counters={"root_bound": 80, "nodes": 10}),
        campaign.run(
            "i", "exact", 1, 50, lower_bound=50, status="optimal", counters={"root_bound": 45, "nodes": 30}
        ),
        campaign.run("i", "exact", 2, None, status="timeout", counters={"nodes": 999}),
        campaign.run(
            "i", "hm", 0, 60, counters={"splits": 10, "labels": 100, "labels_pruned": 90, "failed": 3}
        ),
        campaign.run("i", "hm", 1, 70, counters={"splits": 30, "labels": 700, "labels_pruned": 510}),
    ]
    campaign.store(tmp_path, runs)
    counters = "nodes splits labels_per_split labels_pruned counter_failed failed missing"
    assert picked(table_of(tmp_path, "counters"), counters) == [
        (20, None, None, None, None, 1, 0),
        (None, 20, 20, 300, 3, 0, 1),
    ]
    details = "variant root_gap_pct final_gap_pct nodes proven failed"
    assert picked(table_of(tmp_path, "exact"), details) == close([("exact", 15, 5, 20, 1, 1)])


def test_sensitivity_to_an_attribute_compares_like_with_like(tmp_path):
    makespans = {("x", 1, 2.0): 30, ("x", 2, 2): 20, ("x", 1, 3): 999, ("y", 1, 2): 50, ("y", 2, 2): 44}
    makespans |= {("z", 1, 2): 7, ("z", 2, 2): None, ("alone", 3, 2): 999}
    instances = [
        instance(repr(key), drones=key[1], attributes={"base": key[0], "speed": key[2], "case": repr(key)})
        for key in makespans
    ]
    campaign = Campaign(instances, [variant("v")])
    flown = {"drone_customers": 2}
    campaign.store(
        tmp_path, [campaign.run(repr(key), "v", 0, m, counters=flown) for key, m in makespans.items()]
    )
    table = table_of(tmp_path, "sensitivity", by="drones")
    assert picked(table, "instances value mean_makespan mean_drone_customers shared") == [
        *[("x", "1", 30, 2, True), ("x", "2", 20, 2, True), ("y", "1", 50, 2, True), ("y", "2", 44, 2, True)],
        *[("z", "1", 7, 2, False), ("z", "2", None, None, False)],
    ]
    assert "mean of 2 shared v 40.00 2.0 32.00 2.0 1 failed" in " ".join(str(table).split())


def test_sensitivity_keeps_the_sweeps_of_different_files_apart(tmp_path):
    instances = [instance(f"{town}[drones={n}]", drones=n) for town in "ab" for n in (1, 2)]
    campaign = Campaign(instances, [variant("v")])
    campaign.store(tmp_path, [campaign.run(one.name, "v", 0, n + 1) for n, one in enumerate(instances)])
    table = table_of(tmp_path, "sensitivity", by="drones")
    assert picked(table, "instances mean_makespan") == [("a", 1), ("a", 2), ("b", 3), ("b", 4)]


def test_sensitivity_to_a_parameter_keeps_solvers_apart(tmp_path):
    variants = [variant(f"{solver}{n}", solver, limit=n) for solver in ("hm", "ms") for n in (10, 5)]
    campaign = Campaign([instance("i")], [*variants, variant("lns")])
    campaign.store(tmp_path, [campaign.run("i", name, 0, n + 1) for n, name in enumerate(campaign.variants)])
    assert picked(table_of(tmp_path, "sensitivity", by="limit"), "variants value mean_makespan") == [
        *[("hm", "5", 2), ("hm", "10", 1), ("ms", "5", 4), ("ms", "10", 3)]
    ]


@pytest.mark.parametrize("name", table_names())
def test_a_tables_query_runs_as_a_users_own_and_on_an_empty_folder(example, tmp_path, name):
    options = {"by": "drones"} if name == "sensitivity" else {}
    query, _ = definition(name, **options)
    table, copied = example.table(name, **options), example.sql(query)
    for ours, theirs in zip(table.records(), copied.records(), strict=True):
        assert ours == approx({column: theirs[column] for column in ours})
    with ResultsWriter(tmp_path), open_results(tmp_path) as results:
        assert results.sql(query).rows == []


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("gaps", {}, "Did you mean 'gap'"),
        ("sensitivity", {}, "needs --by"),
        ("sensitivity", {"by": "drone"}, "Did you mean 'drones'"),
        ("gap", {"target_gap": 1}, "does not take --target-gap"),
        ("runtime", {"target_gap": math.nan}, "cannot be nan"),
        ("gap", {"show": ["meen"]}, "Did you mean 'mean'"),
    ],
)
def test_a_wrong_request_is_refused_with_a_hint(example, name, options, message):
    with pytest.raises(ResultsError, match=message):
        example.table(name, **options)
