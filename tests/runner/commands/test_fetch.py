import json

import pytest

from instance_gen.suites.fetching import files_of
from support.instance_commands import pdsbench
from support.mirror import mirror_for


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    with mirror_for(tmp_path, monkeypatch) as server:
        yield server


@pytest.fixture
def stocked(published_data, mirror):
    for source in files_of("pdsmtsp-20"):
        mirror.offer(source, (published_data / source.file).read_bytes())
    return mirror


def test_fetch_downloads_a_suite_once(stocked):
    first, second = pdsbench("fetch", "pdsmtsp-20"), pdsbench("fetch", "pdsmtsp-20")
    assert "Downloading cvrplib/CMT1.vrp" in first.stderr
    assert "20 downloaded" in first.stdout
    assert (second.exit_code, len(stocked.requests)) == (0, 20)


def test_solve_fetches_a_missing_suite_by_itself(stocked):
    result = pdsbench("solve", "pdsmtsp-20/CMT1", "--iterations", 1, "--json")
    assert json.loads(result.stdout)["best_known"] == 166


def test_solve_says_what_to_put_where_when_the_download_fails(mirror, tmp_path):
    result = pdsbench("solve", "pdstsp-90/att48_0_80-s2-m1")
    assert result.exit_code == 2
    assert f"as {tmp_path}/Instances.zip" in result.stderr


def test_a_mistyped_suite_downloads_nothing(mirror):
    result = pdsbench("fetch", "large-30", "pdstsp90")
    assert (result.exit_code, mirror.requests) == (2, [])
    assert "Did you mean 'pdstsp-90'" in result.stderr
