"""A researcher's campaigns, given as dicts and run in this process, which keeps one Ray for them all."""

import json
from pathlib import Path

import numpy as np
import pytest

from instance_gen import InputError, read_instance
from instance_gen.internal import from_json
from runner import run_campaign
from support.campaigns import ONE_INSTANCE, own, rows, write_campaign

DAY = "id,x,y,earliest,latest,service\ndepot,0,0,,,\na,3,0,10,20,2\nb,3,4,,,2\n"


@pytest.fixture
def launch(tmp_path, monkeypatch):
    write_campaign(tmp_path)
    (tmp_path / "day.csv").write_text(DAY)
    monkeypatch.chdir(tmp_path)

    def launch(instances=ONE_INSTANCE, variants=None, **keys):
        campaign = {"instances": instances, "variants": variants or own("quick"), "budget": 60, **keys}
        return run_campaign(campaign, "out", workers=1)

    return launch


def test_a_dict_may_hold_what_a_notebook_has_at_hand(launch):
    variant = own("quick", "1e3", size=np.arange(2), rate=1e-5, word="010")
    assert (
        launch({"file": Path("day.csv"), "drones": (np.int64(2),)}, variant, seeds=range(3, 5)).launched == 4
    )
    first = rows("out")[0]
    assert (first["instance"], first["variant"], first["seed"]) == ("day[drones=2]", "1e3[size=0]", 3)
    assert json.loads(first["params"]) == {"size": 0, "rate": 1e-5, "word": "010"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variants": ["lns", {"solvr": "hm"}]}, "campaign['variants'][1]['solvr']: unknown key 'solvr'."),
        ({"variants": {"solver": own}}, "campaign['variants']['solver']: a campaign cannot hold a function"),
        ({"budget": -1}, "campaign['budget']: seconds cannot be -1"),
    ],
)
def test_a_fault_in_a_dict_is_named_by_its_keys(launch, keys, message):
    with pytest.raises(InputError) as caught:
        launch(**keys)
    assert str(caught.value).startswith(message)


def test_own_reference_values_give_the_gaps_and_a_stray_name_is_reported(launch, capsys):
    Path("mine.csv").write_text("instance,best_known,optimal\nday,7,true\nnight,3,\n")
    launch("day.csv", best_known="mine.csv")
    [run] = rows("out")
    assert (run["makespan"], run["gap_pct"], run["reference_kind"]) == (14, 100, "optimum")
    assert "'night'" in capsys.readouterr().err


def test_rules_are_swept_and_runs_carry_their_objective_and_timeline(launch):
    day = {"file": "day.csv", "rules": "file", "drones": 0, "objective": ["makespan", "cost"]}
    summary = launch(
        [day, day | {"objective": "cost", "truck_shift": 5}], own("quick") | {"takes_rules": True}
    )
    found = {(run["objective"], run["status"], run["makespan"], run["value"]) for run in rows("out")}
    assert found == {
        ("makespan", "feasible", 25, 25),
        ("cost", "feasible", 25, 14),
        ("cost", "infeasible", None, None),
    }
    assert summary.failed == 0
    assert [row["truck_arrivals"] for row in rows("out", "FROM solutions")] == [[[3, 16, 25]]] * 2


@pytest.mark.parametrize("declared", [{}, {"takes_rules": ["capacity"]}, {"rules": False}])
def test_a_solver_that_has_not_declared_a_rule_is_refused_before_anything_runs(launch, declared):
    with pytest.raises(InputError, match=r"quick cannot run on day: .*time windows.*takes_rules"):
        launch({"file": "day.csv", "rules": "file"}, own("quick") | declared)
    assert not Path("out").exists()


def test_a_function_may_declare_its_rules_in_its_file(launch):
    with Path("mine.py").open("a") as source:
        source.write("quick.takes_rules = ['windows', 'service']\n")
    assert launch({"file": "day.csv", "rules": "file"}).failed == 0


def test_a_program_that_takes_no_rules_finds_service_in_its_travel_times(launch):
    Path("p.py").write_text(
        "import json, sys\ninstance = json.load(open(sys.argv[1]))\ntimes = instance['truck_times']\n"
        "assert instance['version'] == 1\n"
        "print(json.dumps({'trucks': [['a', 'b']], 'makespan': times[0][1] + times[1][2] + times[2][0]}))"
    )
    launch({"file": "day.csv", "truck_service": 2}, {"command": ["{python}", "p.py", "{instance}"]})
    assert [(run["error"], run["makespan"]) for run in rows("out")] == [(None, 18)]


def test_a_road_matrix_is_read_and_stored_once_for_all_its_fleets(launch, monkeypatch):
    from instance_gen.formats.matrix import truck_matrix

    nodes, rng = 150, np.random.default_rng(0)
    np.savetxt(
        "stops.csv", np.c_[range(nodes), rng.random((nodes, 2))], "%g", ",", header="id,x,y", comments=""
    )
    Path("roads.json").write_text(json.dumps(rng.random((nodes, nodes)).tolist()))
    reads, read_bytes = [], truck_matrix.read_bytes
    monkeypatch.setattr(truck_matrix, "read_bytes", lambda path: reads.append(path) or read_bytes(path))
    launch({"file": "stops.csv", "truck_matrix": "roads.json", "trucks": [1, 2, 3], "drones": [1, 2, 3, 4]})
    assert len(reads) == 1
    assert sum(path.stat().st_size for path in Path("out").rglob("*")) < Path("roads.json").stat().st_size

    last = read_instance("stops.csv", truck_matrix="roads.json", trucks=3, drones=4)
    assert (
        from_json(rows("out", "FROM instances ORDER BY instance")[-1]["definition"]).content_hash
        == last.content_hash
    )
    tour = last.truck_times[range(nodes), np.roll(range(nodes), -1)].sum()
    assert [run["makespan"] for run in rows("out")] == pytest.approx([tour] * 12)


def test_without_fork_a_campaign_is_refused_with_a_pointer_to_wsl(launch, monkeypatch):
    monkeypatch.delattr("os.fork")
    with pytest.raises(InputError, match="WSL"):
        launch()
