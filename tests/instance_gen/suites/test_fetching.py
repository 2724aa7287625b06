import hashlib
import io
import zipfile

import pytest

from instance_gen import InputError
from instance_gen.suites import fetching
from instance_gen.suites.fetching import COLLECTIONS, fetch, files_of
from instance_gen.suites.files import Source, sources
from support.mirror import mirror_for

CONTENT = b"published bytes\n" * 500


def checksum(content):
    return hashlib.sha256(content).hexdigest()


PLAIN = Source("set/a.vrp", "owner/repo", "c0ffee", "dir/a.vrp", "", checksum(CONTENT))
MEMBERS = [
    Source(f"set/{name}", "owner/repo", "c0ffee", "all files.zip", f"deep/{name}", checksum(name.encode()))
    for name in ("b.csv", "c.csv")
]


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    with mirror_for(tmp_path, monkeypatch) as server:
        yield server


@pytest.fixture
def archive(monkeypatch):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as bundle:
        for name in ("deep/b.csv", "deep/c.csv", "deep/unlisted.csv"):
            bundle.writestr(name, name.rpartition("/")[2])
    monkeypatch.setitem(fetching.ARCHIVE_SHA256, "all files.zip", checksum(file.getvalue()))
    return file.getvalue()


def stored(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_the_collections_cover_every_source_and_each_archive_has_a_checksum():
    assert {source for name in COLLECTIONS for source in files_of(name)} == set(sources().values())
    assert {source.path for source in sources().values() if source.zip_member} == set(fetching.ARCHIVE_SHA256)


def test_a_file_is_downloaded_once_and_again_only_if_damaged(mirror, tmp_path):
    mirror.offer(PLAIN, CONTENT)
    progress = []
    assert fetch([PLAIN], lambda *step: progress.append(step)) == 1
    assert progress[-1] == ("set/a.vrp", len(CONTENT), len(CONTENT))
    assert (fetch([PLAIN]), len(mirror.requests)) == (0, 1)
    (tmp_path / PLAIN.file).write_text("damaged")
    assert fetch([PLAIN]) == 1
    assert stored(tmp_path) == {PLAIN.file: CONTENT}


def test_only_the_listed_members_of_an_archive_are_unpacked(mirror, archive, tmp_path):
    mirror.offer(MEMBERS[0], archive)
    assert (fetch(MEMBERS), len(mirror.requests)) == (2, 1)
    assert stored(tmp_path) == {"set/b.csv": b"b.csv", "set/c.csv": b"c.csv"}


def test_an_archive_saved_by_hand_is_used_without_a_download(mirror, archive, tmp_path):
    (tmp_path / "all files.zip").write_bytes(archive)
    assert (fetch(MEMBERS), mirror.requests) == (2, [])


def test_a_member_with_the_wrong_checksum_is_not_kept(mirror, archive, tmp_path):
    mirror.offer(MEMBERS[0], archive)
    with pytest.raises(InputError, match="wrong checksum"):
        fetch([MEMBERS[0]._replace(sha256=checksum(b"other"))])
    assert stored(tmp_path) == {}


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("checksum", "wrong checksum"),
        ("cut", "was cut"),
        ("missing", "answered 404"),
        ("down", "cannot be reached"),
    ],
)
def test_a_failed_download_keeps_nothing_and_says_what_to_put_where(mirror, tmp_path, fault, cause):
    if fault != "missing":
        mirror.offer(PLAIN, b"something else" if fault == "checksum" else CONTENT)
    mirror.cut = fault == "cut"
    if fault == "down":
        mirror.shutdown()
        mirror.server_close()
    with pytest.raises(InputError, match=cause) as caught:
        fetch([PLAIN, *MEMBERS])
    assert f"/owner/repo/c0ffee/dir/a.vrp\n    as {tmp_path}/set/a.vrp" in str(caught.value)
    assert str(caught.value).count(f"as {tmp_path}/all files.zip") == 1
    assert stored(tmp_path) == {}
