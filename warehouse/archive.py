"""Results as plain files: each instance, its best plan, and the sources of each version of users' solvers."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from warehouse.errors import ResultsError
from warehouse.query.best_solutions import BestSolution, best_solutions
from warehouse.query.database import Database
from warehouse.query.selection import literal
from warehouse.wording import counted, printable

INDEX = "pdsbench-export.json"
SOURCES = "sources"
LONGEST_NAME_BYTES = 180
_UNFIT_FOR_A_NAME = re.compile(r'[\x00-\x1f\x7f<>:"\\|?*]|^[.\s-]|[.\s]$')
_DEVICE_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def export_archive(database: Database, folder: Path) -> list[str]:
    """Returns sentences on what was written. Only the files of an earlier export are ever overwritten."""
    stems = _stems(database.column("SELECT instance FROM instances ORDER BY instance_order"))
    plans = {f"{stems[best.instance.name]}.solution.json": _plan(best) for best in best_solutions(database)}
    versions = _versions(database)
    codes = ", ".join(literal(version["code"]) for version in versions) or "NULL"
    sources = f"FROM sources WHERE fingerprint IN ({codes})"
    source_files = [
        _source_file(row) for row in database.query(f"SELECT fingerprint, path {sources}").records()
    ]
    files = [*(f"{stem}.json" for stem in stems.values()), *plans, *source_files]
    kept = {file.split("/")[1] for file in source_files}
    for version in versions:
        code = version.pop("code")
        version["sources"] = f"{SOURCES}/{code}" if code in kept else None
    launches = [launch for stored in database.snapshots for launch in stored.manifest.launches]
    index = {"instances": stems, "versions": versions, "launches": launches, "files": _claim(folder, files)}
    _write(folder / INDEX, _json(index, indent=1))

    lacking = set(stems)
    for name, definition in _definitions(database):
        _write(folder / f"{stems[name]}.json", definition.encode())
        lacking.remove(name)
    for file, plan in plans.items():
        _write(folder / file, _json(plan))
    for row in database.stream(sources, rows_at_once=16):
        _write(folder / _source_file(row), row["content"], executable=row["executable"])

    said = [
        f"Wrote {counted(len(stems) - len(lacking), 'instance')}, {counted(len(plans), 'best plan')} and the "
        f"sources of {counted(len(kept), 'solver version')} to {folder}. {INDEX} lists them."
    ]
    if unsolved := len(stems) - len(plans):
        said.append(f"No selected run has a plan for {counted(unsolved, 'instance')}.")
    if lacking:
        said.append(
            f"The folder lacks the definition of {counted(len(lacking), 'instance')}, such as {min(lacking)}."
        )
    return list(map(printable, said))


def _stems(names: list[str]) -> dict[str, str]:
    """A file name for each instance that suits any system. A suite becomes a folder."""
    stems, taken = {}, {INDEX.removesuffix(".json")}
    for name in names:
        stem = first = _safe_path(name)
        copies = 1
        while taken & (claims := {stem.casefold(), f"{stem.casefold()}.solution"}):
            copies += 1
            stem = f"{first}-{copies}"
        stems[name] = stem
        taken |= claims
    return stems


def _safe_path(name: str) -> str:
    """One that stays inside the folder."""
    parts = (part.encode()[:LONGEST_NAME_BYTES].decode(errors="ignore") for part in name.split("/"))
    fit = (_UNFIT_FOR_A_NAME.sub("_", part) or "_" for part in parts)
    return "/".join("_" * bool(_DEVICE_ON_WINDOWS.match(part)) + part for part in fit)


def _source_file(row: dict[str, Any]) -> str:
    """The code knows its files by their names, so only what would lead out of the folder is changed."""
    parts = re.split(r"[/\\]", row["path"].replace(":", "_"))
    inside = "/".join("_" if part == ".." else part for part in parts if part)
    return f"{SOURCES}/{_safe_path(row['fingerprint'])}/{inside}"


def _versions(database: Database) -> list[dict[str, Any]]:
    versions = database.query("""
        SELECT variant, solver, params, fingerprint, coalesce(code, fingerprint) AS code, count(*) AS runs
        FROM runs LEFT JOIN _aliases ON former = fingerprint
        GROUP BY ALL ORDER BY min(variant_order), min(finished_at)
    """).records()
    return [version | {"params": json.loads(version["params"])} for version in versions]


def _plan(best: BestSolution) -> dict[str, Any]:
    instance, ids = best.instance, [str(label) for label in best.instance.ids]
    labels = [int(label) if re.fullmatch(r"0|-?[1-9][0-9]{0,14}", label) else label for label in ids]
    return {
        "instance": instance.name,
        "instance_hash": instance.content_hash,
        "objective": instance.objective,
        "value": best.value,
        "makespan": best.makespan,
        "trucks": [[labels[node] for node in route] for route in best.schedule.trucks],
        "drones": [[labels[node] for node in trips] for trips in best.schedule.drones],
        **best.origin,
    }


def _definitions(database: Database) -> Iterator[tuple[str, str]]:
    """One at a time: together, those that share a matrix could fill the memory."""

    @lru_cache(maxsize=2)
    def matrix(key: str) -> str | None:
        return next(
            iter(database.column(f"SELECT text FROM _stored_matrices WHERE key = {literal(key)}")), None
        )

    selected = "FROM _instances SEMI JOIN _tasks USING (instance)"
    for row in database.stream(f"SELECT instance, definition {selected} WHERE definition NOT NULL", 1):
        yield row["instance"], row["definition"]
    for name, pieces in database.query(f"SELECT instance, pieces {selected} WHERE pieces NOT NULL").rows:
        texts = [matrix(piece["key"]) if piece["key"] else piece["text"] for piece in pieces]
        if None not in texts:
            yield name, "".join(map(str, texts))


def _claim(folder: Path, files: list[str]) -> list[str]:
    """Returns the files that exports have written there, once this one has."""
    if folder.exists() and not folder.is_dir():
        raise ResultsError(f"Cannot export to {folder}: it is a file.")
    try:
        ours = set(json.loads((folder / INDEX).read_bytes())["files"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        ours = set()
    for file in files:
        if file not in ours and (folder / file).exists():
            raise ResultsError(
                printable(f"The export would overwrite {folder / file}. Choose another folder.")
            )
    return sorted({*ours, *files})


def _json(content: Any, indent: int | None = None) -> bytes:
    return json.dumps(content, indent=indent).encode() + b"\n"


def _write(path: Path, content: bytes, *, executable: bool = False) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        if executable:
            path.chmod(0o755)
    except OSError as error:
        raise ResultsError(printable(f"Cannot write {path}: {error.strerror}.")) from None
