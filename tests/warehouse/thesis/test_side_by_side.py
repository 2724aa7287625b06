"""The arithmetic of each kind of table, on runs few enough to work out by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from support.results import Campaign, instance, variant
from warehouse.thesis.catalogue import TABLES
from warehouse.thesis.side_by_side import side_by_side

NINE = ["hm", "hmb", "ms", "hm-ll", "hmb-ll", "ms-ll", "hm-ub", "hmb-ub", "ms-ub"]
SEVEN = ["ip-ip", "ip-lpt", "savings-ip", "savings-lpt", "branch-and-cut", "two-step", "two-step-ms"]
ATT48 = "att48_0_80-s2-m1"


def campaign(cases, variants, seeds=(0,), **budget):
    """Ten customers, and a best known value that no table may use."""
    nodes = {"ids": list("d0123456789"), "coordinates": None, "best_known": 1.0}
    instances = [replace(instance(f"suite/{case}", **nodes), eligible=[False] * 11) for case in cases]
    return Campaign(instances, map(variant, variants), seeds, **budget)


def table_of(number, folder, plan, **options):
    return side_by_side(TABLES[number], folder, list(plan.instances), **options)[0]


def row(table, source="ours", **keys):
    [found] = [one for one in table.records() if (keys | {"source": source}).items() <= one.items()]
    return found


def figures(record, names):
    return [record[name] for name in names.split()]


def test_bound_gaps_are_shares_of_the_makespan(tmp_path):
    plan = campaign([ATT48], ["branch-and-cut"])
    counters = {"root_bound": 150, "nodes": 7, "lazy_cuts": 3, "fractional_cuts": 11, "drone_customers": 5}
    plan.store(
        tmp_path, [plan.run(f"suite/{ATT48}", "branch-and-cut", 0, 200, lower_bound=180, counters=counters)]
    )
    table = table_of("3.3", tmp_path, plan)
    names = "gap1_pct gap2_pct nodes lazy_cuts fractional_cuts drone_customers makespan run_budget"
    assert figures(row(table, instance="att48", depot="centre"), names) == [25, 10, 7, 3, 11, 5, 200, "10 s"]
    published = row(table, "thesis", instance="att48", depot="centre")
    assert figures(published, names) == [0.02, 0, 4, 37, 2206, 17, 29954, "10800 s"]
    assert figures(row(table, instance="att48", depot="corner"), "makespan nodes status") == [
        None,
        None,
        "missing",
    ]
    assert "thesis-model" not in str(table)
    assert "Xeon E5-2670" in str(table) and "Test CPU" in str(table)


def test_the_thesis_model_is_shown_where_the_folder_has_it(tmp_path):
    plan = campaign([ATT48], ["thesis-model"])
    plan.store(
        tmp_path,
        [plan.run(f"suite/{ATT48}", "thesis-model", 0, None, status="timeout", counters={"nodes": 9})],
    )
    lines = table_of("3.3", tmp_path, plan).records()[:3]
    assert [figures(line, "method status nodes") for line in lines] == [
        ["CPLEX", None, 4],
        ["branch-and-cut", "missing", None],
        ["thesis-model", "timeout", None],
    ]


def test_proofs_are_counted_and_stopped_runs_keep_their_time(tmp_path):
    plan = campaign("abcde", ["branch-and-cut"])
    outcomes = [(5, "optimal", 1), (5, "feasible", 10), (None, "timeout", 10), (None, "failed", 0)]
    runs = [
        plan.run(name, "branch-and-cut", 0, makespan, status=status, cpu_seconds=seconds)
        for name, (makespan, status, seconds) in zip(plan.instances, outcomes, strict=False)
    ]
    table = table_of("3.2", plan.store(tmp_path, runs), plan)
    names = "cases mean_cpu_seconds max_cpu_seconds proven failed missing"
    assert figures(row(table, customers=10), names) == [2, 7, 10, 1, 2, 356]
    assert figures(row(table, customers=20), names) == [0, None, None, None, 0, 360]


@pytest.fixture
def seven_methods(tmp_path):
    """a and b are solved by all; on c one method fails, and on d one is missing."""
    plan = campaign("abcd", SEVEN)
    makespans = {
        "a": [100, 100, 110, 120, 100, 100.005, 102],
        "b": [200, 200, 200, 220, 200, 200, 200 + 1e-12],
        "c": [None, 1, 1, 900, 1, 1, 900],
        "d": [1, 1, 1, 900, 1, 1],
    }
    details = {
        "a": {"wall_seconds": 2, "counters": {"splits": 20, "starts": 10}},
        "b": {"wall_seconds": 10, "counters": {"splits": 90, "starts": 30}},
    }
    runs = [
        plan.run(f"suite/{case}", name, 0, makespan, **details.get(case, {}))
        for case, values in makespans.items()
        for name, makespan in zip(SEVEN, values, strict=False)
    ]
    return plan.store(tmp_path, runs), plan


def test_methods_are_measured_against_the_best_of_all_seven(seven_methods):
    table = table_of("4.2", *seven_methods)
    names = "cases mean_gap_pct max_gap_pct mean_seconds max_seconds best stopped failed missing"
    assert figures(row(table, customers=10, method="savings-lpt"), names) == [2, 15, 20, 6, 10, 0, 1, 0, 356]
    assert figures(row(table, customers=10, method="ip-ip"), names) == [2, 0, 0, 6, 10, 2, 1, 1, 356]
    assert row(table, customers=10, method="two-step")["best"] == 1
    assert figures(row(table, customers=10, method="two-step-ms"), "best missing") == [1, 357]
    assert figures(row(table, customers=20, method="ip-ip"), names) == [0, *[None] * 6, 0, 360]


def test_multi_start_is_summed_up_by_number_of_drones(seven_methods):
    table = table_of("4.3", *seven_methods)
    names = "cases mean_gap_pct max_gap_pct mean_makespan splits_per_start starts failed missing"
    assert figures(row(table, drones=1), names) == approx([2, 1, 2, 151, 2.5, 20, 1, 117])
    assert figures(row(table, drones=2), names) == [0, *[None] * 5, 0, 120]


def test_budgets_and_further_seeds_are_never_pooled(tmp_path):
    for seconds, makespan in ((10.0, 31000), (2.0, 35000)):
        plan = campaign([ATT48], ["two-step-ms"], [0, 1], budget_seconds=seconds)
        runs = [plan.run(f"suite/{ATT48}", "two-step-ms", seed, makespan - seed) for seed in (0, 1)]
        plan.store(tmp_path, runs)

    def makespans(**options):
        records = table_of("4.11", tmp_path, plan, **options).records()
        ours = [
            one for one in records if (one["source"], one["instance"], one["drones"]) == ("ours", "att48", 1)
        ]
        return [figures(one, "run_budget makespan missing") for one in ours]

    assert makespans() == [["2 s", 35000, 0], ["10 s", 31000, 0]]
    assert makespans(seconds=10) == [["10 s", 31000, 0]]
    assert makespans(seconds=5) == [["5 s", None, 1]]


def test_a_descent_that_the_budget_stopped_says_so(tmp_path):
    plan = campaign(["gr229_0_80-s2-m2", "gr229_0_80-s2-m3"], ["two-step"])
    counters = {"drone_gap_pct": 0.5, "drone_gap_max_pct": 2}
    runs = [
        plan.run(name, "two-step", 0, 1700, counters=counters, wall_seconds=seconds)
        for name, seconds in zip(plan.instances, (3, 10), strict=True)
    ]
    table = table_of("4.10", plan.store(tmp_path, runs), plan)
    assert figures(row(table, drones=2), "drone_gap_pct drone_gap_max_pct status") == [0.5, 2, "feasible"]
    assert row(table, drones=3)["status"] == "stopped"


def test_a_label_limit_is_measured_against_the_full_split_of_the_same_sequence(tmp_path):
    limited = "ms-ll[label_limit=10]"
    plan = campaign(["CMT1"], ["ms", limited], range(6), budget_iterations=1)

    def split(name, seed, cost, labels=0, gave_up=0):
        counters = {
            "split_cost": cost,
            "labels": labels,
            "split_seconds": labels / 100,
            "split_fallbacks": gave_up,
        }
        return plan.run("suite/CMT1", name, seed, 50, counters=counters)

    runs = [split("ms", 0, 100), split("ms", 1, 200), split("ms", 2, 400), split("ms", 3, 999, gave_up=1)]
    runs += [
        split(limited, seed, cost, 100 * (seed + 1)) for seed, cost in enumerate([100, 220, 480, 500, 500])
    ]
    found = row(table_of("5.2", plan.store(tmp_path, runs), plan), instance="CMT1", label_limit=10)
    assert figures(found, "sequences failed missing") == [3, 1, 21]
    for name, expected in {
        "labels": [200, 300, 100],
        "error_pct": [10, 20, 10],
        "seconds": [2, 3, 1],
    }.items():
        assert figures(found, f"mean_{name} max_{name} sd_{name}") == approx(expected)


def test_hybrid_gaps_need_all_nine_runs(tmp_path):
    plan = campaign(["CMT1", "CMT2"], NINE)
    runs = [plan.run("suite/CMT1", name, 0, 216 - 2 * place) for place, name in enumerate(NINE)]
    runs += [plan.run("suite/CMT2", "hm", 0, 130), plan.run("suite/CMT2", "hmb", 0, None)]
    table = table_of("5.5", plan.store(tmp_path, runs), plan)
    assert [row(table, instance="CMT1", method=name)["gap_pct"] for name in NINE] == [
        8,
        7,
        6,
        5,
        4,
        3,
        2,
        1,
        0,
    ]
    unfinished = [
        figures(row(table, instance="CMT2", method=name), "gap_pct failed missing") for name in NINE[:3]
    ]
    assert unfinished == [[None, 0, 0], [None, 1, 0], [None, 0, 1]]
    assert "1 failed" in str(table) and "1 missing" in str(table)


def test_labels_are_counted_for_each_split_and_seconds_for_the_run(tmp_path):
    plan = campaign(["CMT1"], ["hm-ll"])
    counters = {"splits": 4, "labels": 1000, "labels_pruned_pct": 90, "drone_gap_pct": 1.5, "split_cost": 9}
    counters |= {"split_seconds": 6, "reoptimise_seconds": 3, "local_search_seconds": 1}
    plan.store(tmp_path, [plan.run("suite/CMT1", "hm-ll", 0, 170, counters=counters)])
    found = row(table_of("5.7", tmp_path, plan), instance="CMT1", method="hm-ll")
    names = "splits labels_per_split pruned_pct drone_gap_pct "
    names += "split_seconds reoptimise_seconds local_search_seconds"
    assert figures(found, names) == [4, 250, 90, 1.5, 6, 3, 1]


def test_table_4_9_never_shows_the_share_of_the_bounds_alone(tmp_path):
    plan = campaign(["gr229_0_20-s2-m1", "gr229_0_40-s2-m1"], ["thesis-bounds"])
    counted = [{"labels_pruned_pct": 4, "labels_deleted_pct": 27}, {"labels_pruned_pct": 9}]
    runs = [
        plan.run(name, "thesis-bounds", 0, 1800, counters=counters)
        for name, counters in zip(plan.instances, counted, strict=True)
    ]
    table = table_of("4.9", plan.store(tmp_path, runs), plan)
    shares = [row(table, eligible_pct=share, method="thesis-bounds")["pruned_pct"] for share in (20, 40)]
    assert shares == [27, None]
