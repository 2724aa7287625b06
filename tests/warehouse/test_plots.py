import math
from html import unescape
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from support.results import DAY, SCHEDULE, WINDOWS, Campaign, instance, variant
from warehouse import ResultsError, open_results
from warehouse.plots.convergence import mean_gap_curves
from warehouse.plots.lanes import lanes_of, time_text
from warehouse.plots.solution import plot_solution
from warehouse.plots.spread import excess_over_best
from warehouse.plots.style import line_style
from warehouse.query.database import open_database
from warehouse.query.gap_matrix import gap_matrices
from warehouse.query.selection import Selection
from warehouse.records import Schedule


def texts(svg):
    """Matplotlib draws text as paths, each after a comment with the words."""
    parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
    return [unescape(node.text).strip() for node in ElementTree.parse(svg, parser).iter(ElementTree.Comment)]


@pytest.fixture
def database(example):
    with open_database(example.folders, Selection()) as database:
        yield database


def test_convergence_is_the_mean_gap_once_every_run_has_a_solution(database):
    curves = mean_gap_curves(database, "10 s")
    seconds, gaps = curves["a"]
    assert list(seconds) == approx([1, 2, 5, 6, 10], rel=0.06)
    sums = [25 + 100, 0.5 + 100, 0.5 - 1, 0.004 - 1, 0.004 - 1]
    assert list(gaps) == approx([(changing + 4 + 1 + 0 + 2) / 6 for changing in sums])
    assert list(curves["b"][1]) == approx([4, 4])


def test_the_profile_counts_a_failure_as_never_within_any_margin(database):
    (matrix,) = gap_matrices(database)
    expected = [[100 * (102.002 / 102 - 1), 0], [0, 0], [0, 100 * (55 / 50.5 - 1)], [0, math.inf]]
    assert excess_over_best(matrix) == approx(np.array(expected), abs=1e-6)


def test_twelve_variants_differ_without_colour():
    styles = [line_style(number) for number in range(12)]
    assert len({style["marker"] for style in styles}) == 12
    assert len({(style["color"], style["linestyle"]) for style in styles}) == 12


@pytest.mark.parametrize("kind", ["convergence", "profile", "gaps"])
def test_names_are_drawn_as_they_are_with_what_is_lost(awkward, tmp_path, kind):
    awkward.plot(kind, tmp_path / "plot.svg")
    drawn = texts(tmp_path / "plot.svg")
    for name in ("a_b & 50%", "_$\\frac{x$ #^~|*", "</script><script>alert(1)</script>"):
        assert f"{name} (1 failed, 7 missing)" in drawn


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF"), ("svg", b"<?xml")])
def test_the_ending_chooses_the_format(tmp_path, ending, start):
    plot_solution(instance("i"), SCHEDULE, tmp_path / f"plot.{ending}")
    assert (tmp_path / f"plot.{ending}").read_bytes().startswith(start)


def test_a_solution_without_coordinates_or_with_idle_vehicles_is_drawn(tmp_path):
    schedule = Schedule([[1, 2, 3], []], [[]], [[2.5, 5, 7.5, 10], []], [[]])
    for coordinates in (None, [(0, 0)] * 4):
        plot_solution(instance("i", coordinates=coordinates), schedule, tmp_path / "plot.svg")
        assert {"i: 3 customers, makespan 10.00", "truck 2", "idle"} <= set(texts(tmp_path / "plot.svg"))


def test_degrees_of_longitude_are_drawn_shorter_in_the_north():
    points = [(10, 60)] * 4
    assert instance("i", coordinates=points).east_west_scale() == 1
    on_earth = instance("i", coordinates=points, attributes={"drone_metric": "great-circle"})
    assert on_earth.east_west_scale() == approx(0.5)


def test_the_solution_plot_shows_the_best_run_or_that_of_a_seed(example, tmp_path):
    with open_results(*example.folders, instances=["beaten"]) as results:
        for seed, run in ((None, "a, seed 0"), (1, "b, seed 1")):
            results.plot("solution", tmp_path / "plot.svg", seed=seed)
            assert any(text.endswith(f"{run}, budget 10 s") for text in texts(tmp_path / "plot.svg"))


@pytest.mark.parametrize(
    ("kind", "name", "message"),
    [
        ("gaps", "plot.jpg", "must end in .svg"),
        ("gaps", "nowhere/plot.svg", "there is no folder"),
        ("profil", "plot.svg", "Did you mean 'profile'"),
        ("solution", "plot.svg", "Choose one of the 4 instances"),
    ],
)
def test_a_wrong_request_is_refused(example, tmp_path, kind, name, message):
    with pytest.raises(ResultsError, match=message):
        example.plot(kind, tmp_path / name)


def test_two_budgets_are_not_drawn_as_one(tmp_path):
    for iterations in (5, 50):
        campaign = Campaign([instance("i")], [variant("v")], budget_iterations=iterations)
        campaign.store(tmp_path, [campaign.run("i", "v", 0, 3)])
    with open_results(tmp_path) as results, pytest.raises(ResultsError, match="'5 iterations' or '50 iter"):
        results.plot("gaps", tmp_path / "plot.svg")


def test_a_late_solution_enters_no_curve_before_its_time(days):
    with open_database(days.folders, Selection()) as database:
        seconds, gaps = mean_gap_curves(database, "10 s", "cost")["b"]
    assert min(seconds) == 10.9
    assert gaps[-1] == approx(10)


def test_costs_and_makespans_are_not_drawn_as_one(days, tmp_path):
    with pytest.raises(ResultsError, match="choose 'makespan' or 'cost' with --objective"):
        days.plot("profile", tmp_path / "plot.svg")
    with open_results(*days.folders, objective="cost") as results:
        results.plot("profile", tmp_path / "plot.svg")
    drawn = texts(tmp_path / "plot.svg")
    assert {"Ours (1 infeasible)", "b (1 infeasible, 5 late)"} <= set(drawn)
    assert any("best variant's mean cost" in text for text in drawn)


def test_a_timeline_has_the_waits_service_times_and_windows():
    truck, drone = lanes_of(instance("i", **WINDOWS), DAY)
    assert (truck.waits, truck.services, truck.windows) == ([(3, 20)], [(20, 25), (29, 38)], [(20, 20, 40)])
    assert (drone.waits, drone.services, drone.windows) == ([(0, 57)], [(61.25, 62.25)], [(61.25, 61.25, 90)])


def test_a_day_is_drawn_by_the_clock(days, tmp_path):
    with open_results(*days.folders, instances=["wide[drones=1]"]) as results:
        results.plot("solution", tmp_path / "plot.svg")
    drawn = texts(tmp_path / "plot.svg")
    assert {"08:30", "08:45", "waiting", "service", "window, and start of service"} <= set(drawn)
    assert "cost 80.00, makespan 64.50, home at 09:04, Ours, seed 0" in " ".join(drawn)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ((9.5, 123.4567), ["9.50", "123.46"]),
        ((999.94, 31340.123), ["1000", "31340"]),
        ((0.002, 0.012345), ["0.00200", "0.01235"]),
        ((0, 0), ["0.00", "0.00"]),
    ],
)
def test_the_times_of_one_timeline_have_even_digits(times, expected):
    assert [time_text(time, max(times), None) for time in times] == expected
