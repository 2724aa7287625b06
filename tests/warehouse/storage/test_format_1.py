"""fixtures/format-1 was written by version 1.0, and every later version must open it. Never rewrite it.

It holds the worked example, and a second, interrupted launch that redid the failed run of b on `known`.
"""

import shutil
from pathlib import Path

import pytest

from support.results import rows, worked_example
from warehouse import open_results
from warehouse.writer import read_finished

FOLDER = Path(__file__).parents[1] / "fixtures" / "format-1"


def test_it_gives_the_same_figures():
    with open_results(FOLDER) as results:
        summary = results.table("summary").records()
        assert [row["mean_gap_pct"] for row in summary] == pytest.approx([3.002 / 3, 12.5 / 3])
        assert [(row["solved"], row["failed"], row["missing"]) for row in summary] == [(8, 0, 0), (5, 2, 1)]
        assert results.sql("SELECT DISTINCT trucks, drones FROM solutions").rows == [([["a", "b"]], [["c"]])]
        assert results.sql("SELECT count(*) FROM traces").rows == [(16,)]
        assert results.sql("SELECT counter, value FROM counters").rows == [("splits", 7)]
        assert results.warnings() == []


def test_it_resumes(tmp_path):
    copy = shutil.copytree(FOLDER, tmp_path / "copy")
    assert len(read_finished(copy)) == 15
    assert rows(worked_example(copy), "SELECT count(*) FROM runs") == [(15,)]
