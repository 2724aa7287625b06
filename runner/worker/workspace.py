"""The folder in which a user's solver runs. No run sees what another left there."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from runner.worker.messages import UserCode

# In the past, so that a write shows in a file's time however coarse the clock is.
_WRITTEN_AT = (1e9, 1e9)

Stamp = tuple[int, ...]


class Workspace:
    """Unpacked once, since a solver's files may be large, and swept after every run."""

    def __init__(self, root: Path, code: UserCode) -> None:
        self._root = root
        self._kept: dict[str, Stamp] = {}
        self.home = root / "code" / code.campaign_folder
        self.inputs, self.temporary = root / "instance", root / "tmp"
        for folder in (self.home, self.inputs, self.temporary):
            folder.mkdir(parents=True, exist_ok=True)
        for file in code.files:
            write(root / "code" / file.path, file.content, executable=file.executable)

    def keep(self) -> None:
        """What is there now, once the solver has loaded, is what every run starts with."""
        self._kept = {entry.path: _stamp(entry) for entry in _entries(self._root)}

    def sweep(self) -> bool:
        """Remove what was added since `keep`. False if that does not restore the folder."""
        left = {}
        try:
            for entry in _entries(self._root):
                if entry.path in self._kept:
                    left[entry.path] = _stamp(entry)
                elif entry.is_dir(follow_symlinks=False):
                    shutil.rmtree(entry)
                else:
                    Path(entry).unlink()
        except OSError:
            return False
        return left == self._kept


def write(path: Path, content: bytes | memoryview, *, executable: bool = False) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    path.chmod(0o700 if executable else 0o600)
    os.utime(path, _WRITTEN_AT)


def _entries(folder: Path | os.DirEntry[str]) -> Iterator[os.DirEntry[str]]:
    """Each folder before its content, which is skipped if the caller has removed it."""
    for entry in list(os.scandir(folder)):
        if entry.name == "__pycache__":  # Compiled code is no run's answer.
            continue
        yield entry
        if entry.is_dir(follow_symlinks=False) and Path(entry).exists():
            yield from _entries(entry)


def _stamp(entry: os.DirEntry[str]) -> Stamp:
    status = entry.stat(follow_symlinks=False)
    if entry.is_dir(follow_symlinks=False):
        return (status.st_mode,)
    return status.st_mode, status.st_size, status.st_mtime_ns, status.st_ctime_ns
