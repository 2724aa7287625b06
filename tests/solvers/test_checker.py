import pytest

from instance_gen import Instance
from solvers import InvalidSolution, Solution, check

TIMES = [[0, 1, 2, 3], [10, 0, 4, 5], [20, 40, 0, 6], [30, 50, 60, 0]]
INSTANCE = Instance(TIMES, [0, 7, 8, 9], [False, True, True, False], ids=("depot", "a", "b", 7))


def test_it_recomputes_each_vehicles_time_in_the_direction_driven():
    verdict = check(INSTANCE, Solution([[2, 3]], [[1]]))
    assert (verdict.makespan, verdict.truck_times, verdict.drone_times) == (38, (38,), (7,))
    assert check(INSTANCE, Solution([[3, 2]], [[1]])).makespan == 83


@pytest.mark.parametrize(
    ("trucks", "drones", "problem"),
    [
        ([[3]], [[1]], "customer not served: b"),
        ([[1, 2, 3]], [[1]], "customer served more than once: a"),
        ([[1, 2]], [[3]], "customer on a drone but not eligible: 7"),
        ([[1], [2, 3]], [], "too many trucks: 2 used, and the fleet has 1"),
        ([[3]], [[1], [2]], "too many drones: 2 used, and the fleet has 1"),
        ([[1, 2, 3, 4]], [], "no such node: 4"),
        ([[1, 2, 3, -1]], [], "no such node: -1"),
        ([[1, 0, 2, 3]], [], "the depot (depot) is listed as a stop; leave it out of the routes"),
    ],
)
def test_it_names_each_kind_of_fault(trucks, drones, problem):
    verdict = check(INSTANCE, Solution(trucks, drones))
    assert (verdict.problems, verdict.makespan) == ((problem,), None)


@pytest.mark.parametrize("claim", [37.9, float("nan")])
def test_it_rejects_a_wrong_makespan(claim):
    assert "but is 38" in check(INSTANCE, Solution([[2, 3]], [[1]]), makespan=claim).problems[0]


def test_ids_come_back_as_typed():
    solution = Solution.from_ids(INSTANCE, [["b", "7"]], [["a"]])
    assert solution.to_ids(INSTANCE) == {"trucks": [["b", 7]], "drones": [["a"]]}
    with pytest.raises(InvalidSolution, match="'c' is not a customer"):
        Solution.from_ids(INSTANCE, [["c"]], [])
