"""Costs beside makespans, infeasible days, late runs and labels, on the folder of `depot_days`."""

import pytest
from pytest import approx

from support.results import Campaign, instance, variant
from warehouse import open_results
from warehouse.tables.catalogue import table_names


def test_gaps_and_traces_are_of_the_value_and_the_makespan_stays_true(days):
    run = "instance = 'wide[drones=1]' AND variant = 'b'"
    query = f"""
        SELECT r.objective, r.value, r.makespan, r.gap_pct, late, primal_integral_pct, t.value, t.makespan
        FROM runs AS r JOIN traces AS t USING (instance, variant) WHERE {run}
    """
    assert days.sql(query).rows == [("cost", approx(88), 64.5, approx(10), True, 100, approx(88), None)]


def test_each_objective_has_its_own_means_and_verdict(days):
    summary = days.table("summary").records()
    columns = ("objective", "variant", "instances", "failed", "infeasible", "late")
    assert [tuple(map(row.get, columns)) for row in summary] == [
        *[("makespan", "a", 2, 1, 0, 0), ("makespan", "b", 2, 1, 0, 2)],
        *[("cost", "a", 5, 0, 1, 0), ("cost", "b", 5, 0, 1, 5)],
    ]
    verdicts = days.compare().verdicts
    assert list(verdicts) == ["10 s, makespan", "10 s, cost"]
    assert verdicts["10 s, cost"][0].startswith("Ours ranks first over 5 shared instances")
    assert "after the budget count, which can flatter b (5 late)" in verdicts["10 s, cost"][2]
    assert verdicts["10 s, cost"][3] == "The tests leave out 1 instance proven infeasible."


def test_a_closing_mean_is_of_costs_or_of_makespans(days):
    text = days.table("gap", show=["mean_value"]).render()
    means = [line.split() for line in text.splitlines() if line.startswith("mean of")]
    assert [words[4] for words in means] == ["50.00", "128.00"]
    sensitivity = days.table("sensitivity", by="drones").render()
    makespans, costs = sensitivity.split("Effect of drones, budget 10 s, cost")
    assert "plain" in makespans and "plain" not in costs
    assert "makespan" not in costs


@pytest.mark.parametrize("name", sorted(set(table_names()) - {"machines", "exact"}))
def test_people_see_the_label_and_programs_the_name(days, name):
    table = days.table(name, **({"by": "drones"} if name == "sensitivity" else {}))
    assert "Ours" in table.render("latex")
    assert "Ours" not in table.render("csv")


@pytest.mark.parametrize("name", ["gap", "summary", "runtime", "counters", "progress", "drones"])
def test_late_runs_are_marked_only_where_there_are_some(days, example, name):
    assert "A late run found" in days.table(name).render()
    assert "late" not in example.table(name).render()


def test_what_each_drone_saves(days):
    table = days.table("drones")
    columns = ("instances", "drones", "best_value", "saving", "saving_pct", "total_saving_pct", "outcome")
    assert [tuple(map(row.get, columns)) for row in table.records() if row["variant"] == "a"] == [
        ("wide", 0, 100, None, None, None, None),
        ("wide", 1, 80, 20, 20, 20, None),
        ("wide", 3, 70, 5, 6.25, 30, None),
        ("tight", 0, None, None, None, None, "infeasible"),
        ("tight", 1, 200, None, None, None, None),
        ("tight", 3, 190, 5, 2.5, None, None),
        ("plain", 0, None, None, None, None, "no plan"),
        ("plain", 1, 50, None, None, None, None),
        ("plain", 3, 50, 0, 0, None, None),
    ]
    lines = [" ".join(line.split()) for line in table.render().splitlines()]
    assert "tight Ours - infeasible 200.00 - 190.00 2.5" in lines


def test_an_infeasible_day_is_no_failure(days):
    assert days.status()[1] == "18 of 18 runs finished: 14 solved, 2 proven infeasible, 2 failed, 0 missing."


def test_a_proof_that_another_run_refutes_is_pointed_out(tmp_path):
    campaign = Campaign([instance("i"), instance("proven")], [variant("a"), variant("b")])
    runs = [campaign.run("i", "a", 0, 5), campaign.run("i", "b", 0, None, status="infeasible")]
    runs += [campaign.run("proven", "a", 0, 6), campaign.run("proven", "b", 0, 5, status="optimal")]
    with open_results(campaign.store(tmp_path, runs)) as results:
        assert results.warnings() == [
            "Do not trust the proofs of b: another run solved what it calls infeasible."
        ]
        assert [row["reference_kind"] for row in results.table("gap").records()[::2]] == [
            "best found",
            "optimum",
        ]
        assert results.compare().verdicts["10 s"][0].endswith("to the best known or found.")


def test_a_data_frame_has_a_column_for_each_parameter_and_counter(days):
    pytest.importorskip("pandas")
    frame = days.data_frame()
    assert len(frame) == 18
    first, second = frame.iloc[0], frame.iloc[1]
    assert (first["label"], first["mode"], first["size"], first["counter_size"]) == ("Ours", "quick", 2, 7)
    assert second.isna()[["mode", "size"]].all()
    assert frame["size"].dtype == float
    assert not {"params", "counters"} & set(frame.columns)


def test_fleets_on_different_matrices_are_not_pooled(tmp_path):
    values = {("dry.csv", 0): 10, ("dry.csv", 1): 9, ("snow.csv", 0): 40, ("snow.csv", 1): 20}
    names = {f"town[matrix={matrix},drones={drones}]": drones for matrix, drones in values}
    campaign = Campaign([instance(name, drones=drones) for name, drones in names.items()], [variant("v")])
    runs = [campaign.run(name, "v", 0, value) for name, value in zip(names, values.values(), strict=True)]
    with open_results(campaign.store(tmp_path, runs)) as results:
        savings = {row["instances"]: row["saving_pct"] for row in results.table("drones").records()}
    assert savings == {"town, matrix=dry.csv": 10, "town, matrix=snow.csv": 50}
