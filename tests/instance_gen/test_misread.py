"""Files that were once misread or refused give their optimum, or say what is wrong with them."""

import csv
import json
from pathlib import Path

import pytest

from support.instance_commands import pdsbench

FOLDER = Path(__file__).parent / "misread"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))
# The files whose meaning is not clear, with the exit code and what must be said.
SAID = {
    "degrees-as-plane-a.csv": (0, "x and y look like degrees", "longitude and latitude"),
    "no-depot-row-a.csv": (0, "No row is marked as the depot, so Bakery is taken for it and gets no parcel"),
    "stray-point-a.csv": (0, "Mill (line 6) is at 0, 0, 6,7", "km from the rest"),
    "zero-times-a.csv": (2, "every truck time is 0, although the points are apart"),
    "rounded-to-zero-a.tsp": (0, "EUC_2D rounds most distances to 0", "--truck-metric euclidean"),
    "distances-as-minutes-a.csv": (2, "headed 'distance_km', and times are needed", "--truck-speed"),
    "geo-decimal-a.tsp": (0, "GEO is degrees.minutes, and 48.99 has 99 minutes", "use a table"),
}
MORE_FLAGS = {"solve": ("--iterations", 2000, "--json"), "check": (), "run": ()}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["command"].split()[1])
def test_each_file_gives_its_optimum_or_names_its_fault(row, monkeypatch):
    monkeypatch.chdir(FOLDER)
    command, file, *flags = row["command"].split()
    result = pdsbench(command, file, *flags, *MORE_FLAGS[command])
    exit_code, *phrases = SAID.get(file, (0,))
    assert result.exit_code == exit_code, result.stderr
    assert all(phrase in result.stderr for phrase in phrases), result.stderr
    if command == "solve" and not phrases:
        assert json.loads(result.stdout)["makespan"] == pytest.approx(float(row["optimal_makespan"]))
    if command == "check":
        assert f"{float(row['optimal_makespan']):g}" in result.stdout


def test_the_advice_on_degrees_gives_the_right_makespan():
    flags = [
        "--column",
        "longitude=x",
        "--column",
        "latitude=y",
        "--truck-speed",
        "30",
        "--drone-speed",
        "60",
    ]
    result = pdsbench("solve", FOLDER / "degrees-as-plane-a.csv", *flags, *MORE_FLAGS["solve"])
    assert (json.loads(result.stdout)["makespan"], result.stderr) == (pytest.approx(36.403682), "")
