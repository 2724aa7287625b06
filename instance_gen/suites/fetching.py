"""Downloads the published files from their pinned commits, and keeps only what has the right checksum."""

import hashlib
import logging
import os
import tempfile
import zipfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from urllib.parse import quote

from instance_gen.errors import InputError, nearest, quoted
from instance_gen.limits import MAX_FILE_BYTES
from instance_gen.suites.catalogue import SUITES
from instance_gen.suites.files import Source, data_folder, is_intact, sources

GITHUB = "https://raw.githubusercontent.com"
TIMEOUT_SECONDS = 20
# The last two are no suites: the tsplib recipe starts from the one, and the other holds real road times.
COLLECTIONS = (*SUITES, "tsplib", "roads")
ARCHIVE_SHA256 = {
    "Instances.zip": "249fcffdb5fcc2d47cb2d862877ef5dd2390ae5c275fae73eb83ed439e49f008",
    "pdstsp-upload 2-20260112T175011Z-3-001.zip": (
        "8e415d66ca3cddce866a3a7e515bc6e1a8289796b2f579270e2c9c6b19deb384"
    ),
    "pdsvrp-data.zip": "be33d26137b54db2b639d6a1b6fa098189ec51c8bbe7a83835eb283883710388",
    "instances.zip": "ef141e440d8fd5f10e44ae4dc308fdb353e75f76bde4b1cd351788eaa7e7b9ee",
}

# Hears a download's name, the bytes so far and the bytes in all (0 if unknown).
OnProgress = Callable[[str, int, int], None]


class _DownloadFailed(Exception):
    """The message says how."""


def files_of(collection: str) -> list[Source]:
    if collection not in COLLECTIONS:
        raise InputError(f"There is no suite {quoted(collection)}.{nearest(collection, COLLECTIONS)}")
    folder = SUITES[collection].cases[0].path.partition("/")[0] if collection in SUITES else collection
    return [source for name, source in sources().items() if name.startswith(f"{folder}/")]


def fetch(wanted: Sequence[Source], on_progress: OnProgress = lambda *_: None) -> int:
    """Download those of `wanted` that are missing or damaged, and return how many they were."""
    downloads = defaultdict(list)
    for source in wanted:
        if not is_intact(source):
            downloads[address(source)].append(source)
    for url, group in downloads.items():
        try:
            _fetch_group(url, group, on_progress)
        except _DownloadFailed as failure:
            missing = [source for source in wanted if not is_intact(source)]
            raise InputError(f"Cannot download {url}: {failure}.\n{_by_hand(missing)}") from None
    return sum(map(len, downloads.values()))


def address(source: Source) -> str:
    base = (os.environ.get("PDSBENCH_MIRROR") or GITHUB).rstrip("/")
    return f"{base}/{source.github_repo}/{source.commit}/{quote(source.path)}"


def _fetch_group(url: str, group: list[Source], on_progress: OnProgress) -> None:
    """One download gives a single file, or all the wanted members of an archive."""
    first = group[0]
    data_folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=data_folder(), prefix=".download-") as scratch:
        if not first.zip_member:
            _install(_download(url, first.sha256, Path(scratch), first.file, on_progress), first)
            return
        archive, checksum = data_folder() / first.path, ARCHIVE_SHA256[first.path]
        if not (archive.is_file() and hashlib.sha256(archive.read_bytes()).hexdigest() == checksum):
            archive = _download(url, checksum, Path(scratch), first.path, on_progress)
        _unpack(archive, group, Path(scratch) / "member")


def _download(url: str, checksum: str, folder: Path, name: str, on_progress: OnProgress) -> Path:
    import pooch
    from requests import exceptions

    pooch.get_logger().setLevel(logging.ERROR)
    downloader = pooch.HTTPDownloader(progressbar=_Meter(name, on_progress), timeout=TIMEOUT_SECONDS)
    try:
        return Path(pooch.retrieve(url, f"sha256:{checksum}", "download", folder, downloader=downloader))
    except exceptions.HTTPError as error:
        status = "an error" if error.response is None else error.response.status_code
        raise _DownloadFailed(f"the server answered {status}") from None
    except (exceptions.ChunkedEncodingError, exceptions.ContentDecodingError):
        raise _DownloadFailed("the connection was cut before the end") from None
    except exceptions.RequestException:
        raise _DownloadFailed("the server cannot be reached, or stopped answering") from None
    except ValueError:
        raise _DownloadFailed("what arrived has the wrong checksum, and was thrown away") from None


def _unpack(archive: Path, members: list[Source], scratch: Path) -> None:
    # The names in the archive only find members: they never decide where a file goes.
    with zipfile.ZipFile(archive) as bundle:
        for source in members:
            try:
                content = bundle.read(source.zip_member)
            except KeyError:
                raise _DownloadFailed(f"the archive has no {source.zip_member}") from None
            if hashlib.sha256(content).hexdigest() != source.sha256:
                raise _DownloadFailed(f"its {source.zip_member} has the wrong checksum")
            scratch.write_bytes(content)
            _install(scratch, source)


def _install(checked: Path, source: Source) -> None:
    target = data_folder() / source.file
    target.parent.mkdir(parents=True, exist_ok=True)
    checked.chmod(0o644)
    checked.replace(target)


def _by_hand(missing: list[Source]) -> str:
    places = {address(source): source.path if source.zip_member else source.file for source in missing}
    lines = [f"  {url}\n    as {data_folder() / place}" for url, place in places.items()]
    return "\n".join(["To do it by hand, save these (an archive stays zipped), then try again:", *lines])


class _Meter:
    """The part of tqdm's interface that pooch drives."""

    def __init__(self, name: str, on_progress: OnProgress) -> None:
        self.total = self._done = 0
        self._name, self._on_progress = name, on_progress

    def update(self, count: int) -> None:
        self._done += count
        if self._done > MAX_FILE_BYTES:
            raise _DownloadFailed("the server sends far more than the published file holds")
        self._on_progress(self._name, min(self._done, self.total or self._done), self.total)

    def reset(self) -> None:
        self._done = 0

    def close(self) -> None:
        """pooch calls this, and there is nothing to release."""
