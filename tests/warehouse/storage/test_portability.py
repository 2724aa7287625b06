"""Systems without Linux's /proc, and file systems without locks."""

import errno
import fcntl
import os

import pytest

from support.results import worked_example
from warehouse import ResultsError, open_results
from warehouse.query import scans
from warehouse.storage import lock


def test_without_proc_a_reader_gives_the_same_and_outlives_its_files(example, tmp_path, monkeypatch):
    monkeypatch.setattr(scans, "OPEN_FILES", tmp_path / "absent")
    with open_results(worked_example(tmp_path)) as results:
        for file in [*tmp_path.glob("records/*"), *tmp_path.glob("plan/*")]:
            file.unlink()
        assert results.table("gap").render() == example.table("gap").render()
        assert results.sql("SELECT count(*) FROM runs").rows == [(15,)]


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_flock_is_named_as_the_cause(tmp_path, monkeypatch, code):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)
    with pytest.raises(ResultsError, match="its file system does not support flock"):
        worked_example(tmp_path)


def test_a_launcher_of_an_earlier_release_keeps_the_folder(tmp_path):
    with (tmp_path / ".lock").open("wb") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        with pytest.raises(ResultsError, match="in use by another launcher"), lock.locked(tmp_path):
            pass
