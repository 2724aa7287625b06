"""Writes a plan in the format that the file's ending asks for."""

import json
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from instance_gen import InputError, Instance
from instance_gen.internal import naming
from runner.solving.geojson import as_geojson
from runner.solving.spreadsheets import as_csv, as_xlsx
from runner.solving.stop_table import StopTable
from solvers import InvalidSolution, Solution, check
from solvers.internal import listed, timeline, total_cost

_TABLES = {".csv": as_csv, ".xlsx": as_xlsx, ".geojson": as_geojson}
_ENDINGS = (*_TABLES, ".json", ".sol")


def refuse_unwritable(path: Path, inputs: Iterable[str | Path] = ()) -> None:
    """Before any solving: a file that cannot be written, or that would replace one of the `inputs`."""
    with naming(path):
        folder = path.resolve().parent
        if not folder.is_dir():
            raise InputError("its folder does not exist.")
        if path.exists() and any(Path(each).exists() and path.samefile(each) for each in inputs):
            raise InputError("the instance is read from this file; choose another name.")
        if not os.access(folder, os.W_OK):
            raise InputError("its folder cannot be written to.")
    if path.exists():
        path.open("ab").close()  # On Windows this fails while a spreadsheet has the file open.


def refuse_format(path: Path, instance: Instance, solution: Solution | None = None) -> None:
    """A format that cannot hold `solution` or, before there is one, every plan for `instance`."""
    ending = path.suffix.lower()
    flies = any(solution.drones) if solution else instance.drones > 0 and instance.eligible.any()
    with naming(path):
        if ending not in _ENDINGS:
            raise InputError(f"a plan's file ends in {', '.join(_ENDINGS[:-1])} or {_ENDINGS[-1]}.")
        if ending == ".geojson" and not (instance.geographic and instance.coordinates is not None):
            raise InputError("GeoJSON needs latitudes and longitudes, and the instance has none; use .csv.")
        if ending == ".sol" and flies:
            raise InputError("a .sol file cannot hold flights; use .json or .csv, or give --drones 0.")


def write_plan(
    path: Path, instance: Instance, solution: Solution, report: Mapping[str, Any] | None = None
) -> None:
    """`report` is what a .json file holds, in place of the bare plan. An invalid plan is never written."""
    refuse_format(path, instance, solution)
    verdict, ending = check(instance, solution), path.suffix.lower()
    if not verdict.ok:
        raise InvalidSolution(listed(verdict.problems, "; "))
    if ending in _TABLES:
        content = _TABLES[ending](StopTable(instance, solution))
    elif ending == ".sol":
        content = _as_sol(instance, solution)
    else:
        worth = {"objective": instance.rules.objective, "value": verdict.value, "makespan": verdict.makespan}
        whose = {"instance": instance.name, "instance_hash": instance.content_hash}
        content = f"{json.dumps(report or {**worth, **solution.to_ids(instance), **whose})}\n".encode()
    _replace(path.resolve(), content)


def _as_sol(instance: Instance, solution: Solution) -> bytes:
    """Its cost is that of all the driving, as in CVRPLIB, whatever was minimised."""
    tours = [" ".join(map(str, tour)) for tour in solution.trucks if tour]
    cost = total_cost(timeline(instance, solution))
    routes = "".join(f"Route #{number}: {tour}\n" for number, tour in enumerate(tours, start=1))
    return f"{routes}Cost {cost:.12g}\n".encode()


def _replace(path: Path, content: bytes) -> None:
    """A full disk must not cost the plan that was there."""
    draft = path.with_name(f".pdsbench-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written: {(error.strerror or str(error)).lower()}.") from None
    finally:
        draft.unlink(missing_ok=True)
