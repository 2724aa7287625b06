"""Where the published files come from, and where they are kept."""

import csv
import hashlib
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

TABLES = Path(__file__).parent / "tables"


class Source(NamedTuple):
    """A published file: `path` at `commit` of a GitHub repository, or `zip_member` of the archive there."""

    file: str
    github_repo: str
    commit: str
    path: str
    zip_member: str
    sha256: str


def data_folder() -> Path:
    """`PDSBENCH_DATA`, else a folder in the user's cache."""
    return Path(os.environ.get("PDSBENCH_DATA") or user_cache_path("pdsbench") / "data").expanduser()


def read_table(name: str) -> list[dict[str, str]]:
    with (TABLES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if name.endswith(".tsv") else ","))


@cache
def sources() -> dict[str, Source]:
    """By the file's path under the data folder."""
    return {row["file"]: Source(**row) for row in read_table("sources.tsv")}


def is_intact(source: Source) -> bool:
    path = data_folder() / source.file
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == source.sha256
