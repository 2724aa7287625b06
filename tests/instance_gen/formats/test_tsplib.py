import numpy as np
import pytest

from instance_gen import read_instance
from support.files import INPUTS, read, refusal
from support.tsplib import plain_distances

PLAIN = (INPUTS / "plain.vrp").read_text()
MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])
LAYOUTS = {
    "FULL_MATRIX": "9 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_COL": "1 2 4 3 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
}
# As published with TSPLIB.
OPTIMA = {"burma14.tsp": 3323, "ulysses16.tsp": 6859, "gr17.tsp": 2085, "br17.atsp": 39}
PUBLISHED = (
    "att48.tsp bayg29.tsp bays29.tsp berlin52.tsp br17.atsp burma14.tsp dsj1000.tsp eil101.tsp ftv33.atsp "
    "gr120.tsp gr17.tsp gr229.tsp pr152.tsp pr2392.tsp si175.tsp ulysses16.tsp"
)


def explicit(layout, numbers, more=""):
    head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n{more}"


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("width", [1, 3, 99])
def test_every_matrix_layout_reads_however_it_is_wrapped(tmp_path, layout, width):
    words = LAYOUTS[layout].split()
    numbers = "\n".join(" ".join(words[first : first + width]) for first in range(0, len(words), width))
    assert np.array_equal(read(tmp_path, explicit(layout, numbers)).truck_times, MATRIX)


def test_an_asymmetric_matrix_keeps_its_direction_when_the_depot_moves(tmp_path):
    numbers = " ".join(str(10 * row + column) for row in range(1, 5) for column in range(1, 5))
    instance = read(tmp_path, explicit("FULL_MATRIX", numbers, "DEPOT_SECTION\n3\n-1"), drone_speed=2)
    assert instance.ids == (3, 1, 2, 4)
    assert instance.truck_times[:2].tolist() == [[0, 31, 32, 34], [13, 0, 12, 14]]
    assert instance.drone_times[1] == (31 + 13) / 2
    assert "Drone times come from the truck matrix" in instance.notes[0]


def test_display_coordinates_serve_unless_the_matrix_is_asked_for(tmp_path):
    text = explicit("UPPER_ROW", "1 2 3 4 5 6", "DISPLAY_DATA_SECTION\n2 30 40\n1 0 0\n3 1 1\n4 2 2")
    by_points, by_matrix = read(tmp_path, text), read(tmp_path, text, truck_metric="file")
    assert (by_points.truck_times[0, 1], by_points.drone_times[1]) == (70, 100)
    assert "--truck-metric file" in by_points.notes[0]
    assert (by_matrix.truck_times[0, 1], by_matrix.drone_times[1]) == (1, 2)


@pytest.mark.parametrize(
    ("rule", "point", "distance"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("EUC_2D", "1 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("CEIL_2D", "3 4", 5),
        ("MAN_2D", "1.25 -1.25", 3),
        ("MAX_2D", "1.2 -4.5", 5),
        ("ATT", "10 0", 4),
        ("ATT", "30 10", 10),
        ("GEO", "0 1.30", 167),
        ("GEO", "-1.30 0", 167),
    ],
)
def test_each_distance_rule_rounds_as_tsplib_says(tmp_path, rule, point, distance):
    text = f"EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 0 0\n2 {point}\n"
    assert read(tmp_path, text, truck_metric="file").truck_times.tolist() == [[0, distance], [distance, 0]]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.lower(),
        PLAIN.replace(" : ", "="),
        PLAIN.replace(" : ", " "),
        PLAIN.replace(" ", "\t ").replace("\n", " \n\n  "),
        PLAIN.replace("_SECTION", " SECTION:"),
        PLAIN.replace("DIMENSION : 8\n", ""),
        PLAIN.replace("DIMENSION : 8\n", "").replace("EOF", "DIMENSION : 8"),
        PLAIN.replace("DEPOT_SECTION\n1\n-1", "DEPOT_SECTION 1 -1"),
        PLAIN.replace("DEPOT_SECTION\n1\n-1\n", "").replace("1 10 10\n", "").replace("EOF", "1 1e1 +10.0"),
        PLAIN.replace("TYPE : CVRP", "COMMENT : see DEPOT_SECTION, EOF\nand more words\n# a remark"),
        PLAIN.replace("EOF", "TIME_WINDOW_SECTION\n1 0 9\n2 0 9\nNAMES:\n1 Paris\nEOF\nthanks"),
    ],
)
def test_the_spelling_of_a_file_makes_no_difference(tmp_path, text):
    assert read(tmp_path, text).content_hash == read_instance(INPUTS / "plain.vrp").content_hash


def test_ids_may_start_anywhere_and_the_depot_may_be_any_of_them(tmp_path):
    text = "NODE_COORD_SECTION\n30 3 0\n0 0 0\n7 1 0\n"
    assert read(tmp_path, text).ids == (0, 7, 30)
    assert read(tmp_path, text + "DEPOT_SECTION\n30").truck_times[0].tolist() == [0, 3, 2]
    assert read(tmp_path, text + "DEPOT_SECTION\n30", depot=7).ids == (7, 0, 30)


def test_what_might_be_thought_to_count_is_noted_as_unused(tmp_path):
    notes = read(tmp_path, "VEHICLES_RANGE: 3\n" + PLAIN.replace("EOF", "PRIZE_SECTION\n1 9")).notes
    assert notes == ("Not used from the file: PRIZE_SECTION, VEHICLES_RANGE.",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace(": 8", ": 7"), "line 3: DIMENSION says 7 nodes, 8 were found"),
        (PLAIN.replace("EOF", "DIMENSION: 9"), "'9' here and '8' before"),
        (PLAIN.replace("22 9", "22"), "line 9: a row of NODE_COORD_SECTION"),
        (PLAIN.replace("22 9", "22 9 1"), "three dimensions"),
        (PLAIN.replace("14.5", "14,5"), "line 7: x of node 2 is '14,5'"),
        (PLAIN.replace("14.5", "nan"), "not a finite number"),
        (PLAIN.replace("14.5", "1_4"), "not a finite number"),
        (PLAIN.replace("DEPOT_SECTION", "DEPOT_SECTON"), "Did you mean DEPOT_SECTION"),
        (PLAIN.replace("\n1\n-1", "\n9\n-1"), "the depot 9 is not a node"),
        (PLAIN.replace("\n1\n-1\nEOF", ""), "cut short"),
        (PLAIN + PLAIN, "after EOF"),
        (PLAIN.replace("EUC_2D", "EXPLICIT"), "no EDGE_WEIGHT_SECTION"),
        (explicit("UPPER_ROW", "1 2 3 4 5"), "needs 6 numbers in EDGE_WEIGHT_SECTION, and 5 were found"),
        (explicit("UPPER_ROW", LAYOUTS["UPPER_DIAG_ROW"]), "10 were found"),
        (explicit("UPPER_DIAG_ROW", LAYOUTS["LOWER_DIAG_ROW"]), "not on the diagonal"),
        (explicit("UPPER_ROW", "1 2 3\n-4 5 6"), "line 6: an edge weight is '-4'"),
        (explicit("UPPER_ROW", "1 2 3\ninf\n5 6"), "line 6: an edge weight is 'inf'"),
        (explicit("SPIRAL", "1 2 3 4 5 6"), "SPIRAL is unknown"),
        (explicit("UPPER_ROW", "1 2 3 4 5 6", "TYPE: ATSP"), "asymmetric"),
    ],
)
def test_a_faulty_file_is_refused_with_the_cause(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text)


def shortest_tour(times):
    """Held and Karp's recursion, over all subsets of one size at a time."""
    count = len(times) - 1
    subsets = np.arange(1 << count)
    cost = np.full((len(subsets), count), np.inf)
    cost[1 << np.arange(count), np.arange(count)] = times[0, 1:]
    for size in range(2, count + 1):
        level = subsets[np.bitwise_count(subsets) == size]
        for last in range(count):
            ending = level[(level >> last) & 1 == 1]
            cost[ending, last] = (cost[ending ^ (1 << last)] + times[1:, last + 1]).min(axis=1)
    return (cost[-1] + times[1:, 0]).min()


@pytest.mark.parametrize("name", OPTIMA)
def test_small_published_files_have_their_published_optimum(published_data, name):
    instance = read_instance(published_data / "tsplib" / name, truck_metric="file")
    assert shortest_tour(instance.truck_times) == OPTIMA[name]


def test_pr2392_in_its_own_order_is_its_published_optimal_tour(published_data):
    times = read_instance(published_data / "tsplib/pr2392.tsp", truck_metric="file").truck_times
    assert times.diagonal(1).sum() + times[-1, 0] == 378032


@pytest.mark.parametrize("name", PUBLISHED.split())
def test_published_files_give_the_distances_of_a_plain_reading(published_data, name):
    path = published_data / "tsplib" / name
    times = read_instance(path, truck_metric="file").truck_times
    expected = plain_distances(path.read_text())
    assert len(expected) >= len(times) - 1
    assert {pair: times[pair] for pair in expected} == expected
