"""What a results folder holds, and the manifest that says which plan is current."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from warehouse.errors import ResultsError
from warehouse.storage.files import draft, publish

FORMAT_VERSION = 2
MANIFEST = "pdsbench.json"
PLAN = "plan"
RECORDS = "records"
EXPORT = "runs.parquet"
VERSION_KEY = "pdsbench_format_version"  # In the metadata of each Parquet file.
NAMING_PARTS = ("instances", "variants", "tasks")
ARCHIVE_PARTS = ("matrices", "sources")  # Format 1 has neither.
PLAN_PARTS = (*NAMING_PARTS, *ARCHIVE_PARTS)
PLAN_NAME = re.compile(rf"({'|'.join(PLAN_PARTS)})\.[0-9a-f]{{8}}\.parquet")
RECORDS_NAME = re.compile(r"(\d{8,})-(\d{8,})\.[0-9a-f]{8}\.parquet")


@dataclass
class Manifest:
    format_version: int = FORMAT_VERSION
    plan: dict[str, str] = field(default_factory=dict)
    launches: list[dict[str, Any]] = field(default_factory=list)
    export_checksum: str | None = None

    def write(self, folder: Path) -> None:
        with draft(folder) as path:
            path.write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")
            publish(path, folder / MANIFEST)


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            raise ResultsError(
                f"{folder} holds results of format version {content['format_version']}, and this pdsbench "
                f"reads up to version {FORMAT_VERSION}. Upgrade pdsbench."
            )
        parts = [part for part in PLAN_PARTS if part in NAMING_PARTS or part in content["plan"]]
        plan = {part: content["plan"][part] for part in parts} if content["plan"] else {}
        if not all(PLAN_NAME.fullmatch(name) for name in plan.values()):
            raise ValueError(plan)
        return Manifest(
            content["format_version"], plan, list(content["launches"]), content["export_checksum"]
        )
    except (FileNotFoundError, NotADirectoryError):
        raise ResultsError(_why_no_results(folder)) from None
    except OSError as error:
        raise ResultsError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise damaged(path) from None


def _why_no_results(folder: Path) -> str:
    if not folder.exists():
        return f"There is no results folder {folder}."
    inside = sorted(path.parent for path in folder.glob(f"*/{MANIFEST}")) if folder.is_dir() else []
    hint = f" Did you mean {inside[0]}?" if inside else ""
    return f"{folder} is not a results folder: it holds no {MANIFEST}.{hint}"


def damaged(path: Path) -> ResultsError:
    return ResultsError(
        f"{path} is damaged. Restore it from a copy, or delete it and run the campaign again, "
        "which redoes only what the file held."
    )


class RecordFile(NamedTuple):
    """A file of run records. Each flush is a numbered batch; a compacted file holds a range of them."""

    first: int
    last: int
    path: Path


def record_files(folder: Path) -> list[RecordFile]:
    """The files in use, oldest first. Those that a compaction has replaced but not yet removed are not."""
    found = []
    for path in parquet_files(folder / RECORDS):
        name = RECORDS_NAME.fullmatch(path.name)
        if name is None:
            raise ResultsError(f"{path} is damaged or was not written by pdsbench. Move it elsewhere.")
        found.append(RecordFile(int(name[1]), int(name[2]), path))
    in_use: list[RecordFile] = []
    for file in sorted(found, key=lambda file: (file.first, -file.last)):
        if in_use and file[:2] == in_use[-1][:2]:
            raise ResultsError(
                f"{file.path} and {in_use[-1].path.name} come from different folders. Move one back: "
                "to read folders together, name them all in the command."
            )
        if not in_use or file.last > in_use[-1].last:
            in_use.append(file)
    return in_use


def parquet_files(directory: Path) -> list[Path]:
    """Hidden files are left out: macOS leaves a `._NAME` beside each file on some disks."""
    if not directory.is_dir():
        return []
    return [path for path in directory.iterdir() if path.suffix == ".parquet" and path.name[0] != "."]
