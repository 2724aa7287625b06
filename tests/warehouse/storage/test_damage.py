import json
import re

import pytest

from support.results import rows, worked_example
from warehouse import ResultsError, open_results
from warehouse.writer import ResultsWriter

HARMS = {
    "cut short": lambda data: data[: len(data) // 2],
    "emptied": lambda data: b"",
    "one bit flipped": lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:],
}


@pytest.mark.parametrize("harm", HARMS)
@pytest.mark.parametrize("pattern", ["records/*", "plan/tasks*", "plan/instances*"])
def test_a_damaged_file_is_named_to_readers_and_launchers(tmp_path, pattern, harm):
    (file,) = worked_example(tmp_path).glob(pattern)
    file.write_bytes(HARMS[harm](file.read_bytes()))
    for use in (open_results, worked_example):
        with pytest.raises(ResultsError, match=re.escape(f"{file} is damaged")):
            use(tmp_path)


@pytest.mark.parametrize("pattern", ["records/*", "plan/tasks*", "pdsbench.json"])
def test_deleting_a_damaged_file_and_running_again_mends_the_folder(tmp_path, pattern):
    (file,) = worked_example(tmp_path).glob(pattern)
    file.write_text("{")
    with pytest.raises(ResultsError, match="delete it and run the campaign again"):
        open_results(tmp_path)
    file.unlink()
    assert rows(worked_example(tmp_path), "SELECT count(*) FROM runs") == [(15,)]


def test_the_runs_of_a_lost_file_show_as_missing(tmp_path):
    next(worked_example(tmp_path).glob("records/*")).unlink()
    assert rows(tmp_path, "SELECT status, count(*) FROM tasks GROUP BY ALL") == [("missing", 16)]


def test_a_damaged_export_is_named_but_stops_nothing(tmp_path):
    (worked_example(tmp_path) / "runs.parquet").write_text("oops")
    with open_results(tmp_path) as results:
        assert "runs.parquet is damaged" in results.warnings()[0]
        assert results.sql("SELECT count(*) FROM runs").rows == [(15,)]


def test_a_newer_format_is_refused_by_name_and_left_untouched(tmp_path):
    (tmp_path / "pdsbench.json").write_text(json.dumps({"format_version": 3}))
    message = re.escape(f"{tmp_path} holds results of format version 3")
    with pytest.raises(ResultsError, match=message):
        open_results(tmp_path)
    with pytest.raises(ResultsError, match=message), ResultsWriter(tmp_path):
        pass
    assert [path.name for path in tmp_path.iterdir()] == ["pdsbench.json"]


def test_the_parent_of_a_results_folder_points_to_it(tmp_path):
    worked_example(tmp_path / "demo")
    with pytest.raises(ResultsError, match=r"not a results folder.*Did you mean .*demo\?"):
        open_results(tmp_path)
