"""Which of a program's lines are JSON objects, however its output is cut into pieces."""

import json
import math
import tracemalloc

import pytest

from runner.worker.printed_json import LONGEST_OBJECT, json_objects
from solvers import InvalidSolution

SOLUTION = {"trucks": [["é", 'a "nan" {}', "inf"]], "drones": []}
LOG_LINES = [
    "{iter: 1}",
    "{'iter': 1}",
    '{"iter": 1, "temp": 1.#QNAN}',
    '{"iter": 1,',
    '{"iter": 1, "moves": [',
    '{"unclosed',
    "{",
    "}",
    '{"trucks": 3, oops}',
    '{"deep": ' + "[" * 5000,
    "10%\r50%\r",
]


def objects(text, size):
    data = text.encode()
    return list(json_objects(data[start : start + size] for start in range(0, len(data), size)))


@pytest.mark.parametrize("size", [1, 7, 10**6])
@pytest.mark.parametrize("indent", [None, 0, 2])
def test_no_log_line_hides_a_solution_or_spoils_the_run(size, indent):
    solution = json.dumps(SOLUTION, indent=indent, ensure_ascii=False)
    for line in LOG_LINES:
        assert objects(f"\ufeff{solution}\r\n{line}\n{solution}\n{line}", size) == [SOLUTION] * 2, line


def test_a_solution_may_carry_numbers_that_json_lacks_and_words_may_follow_it():
    [printed] = objects('{"trucks": [[1]], "gap": inf, "temp": -nan} new best\n', 5)
    assert printed["trucks"] == [[1]] and math.isnan(printed["temp"])


@pytest.mark.parametrize("text", ['{"trucks": [[1, 2,]]}\n', '{\n"drones": [[1],\nDone.\n', '{"trucks": [[1'])
def test_a_broken_solution_is_no_log_line(text):
    with pytest.raises(InvalidSolution, match="broken JSON"):
        objects(text, 4)


@pytest.mark.parametrize(("start", "piece"), [(b'{"a": "', b"x"), (b'{"a": [\n', b" " * 999 + b"\n")])
def test_an_object_without_an_end_takes_bounded_memory(start, piece):
    chunk = piece * (2**20 // len(piece))
    tracemalloc.start()
    found = list(json_objects([start, *[chunk] * 100, b'\n{"trucks": []}\n']))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == [{"trucks": []}]
    assert peak < 6 * LONGEST_OBJECT
