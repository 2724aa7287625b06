"""Gathers the verdict, tables, plots and solutions, and fills the template."""

import base64
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from warehouse.comparison.compare import compare
from warehouse.errors import ResultsError
from warehouse.plots.catalogue import drawings
from warehouse.plots.lanes import Lane, lanes_of, time_text, time_ticks, worth_text
from warehouse.plots.style import COLOURS, render
from warehouse.query.best_solutions import BestSolution, best_solutions
from warehouse.query.database import Database
from warehouse.query.gap_matrix import gap_matrices
from warehouse.query.warnings import find_warnings
from warehouse.tables.arrange import arrange
from warehouse.tables.catalogue import make_table
from warehouse.tables.grid import Grid
from warehouse.tables.table import Table
from warehouse.wording import listed

ALPHA = 0.05
MOST_ROWS = 2000
MAP_SIDE = 1000
_TABLES = ("summary", "runtime", "drones", "best", "counters", "exact", "failures", "progress", "machines")


def write_report(database: Database, path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise ResultsError(f"Cannot write the report to {path}: the name must end in .html.")
    if not path.parent.is_dir():
        raise ResultsError(f"Cannot write the report to {path}: there is no folder {path.parent}.")
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = templates.get_template("report.html").render(_contents(database))
    path.write_text(page, encoding="utf-8", errors="backslashreplace")


def _contents(database: Database) -> dict[str, Any]:
    comparison = compare(database, None, ALPHA)
    tables = {name: make_table(database, name) for name in _TABLES}
    tables |= {"ranks": comparison.ranks, "pairs": comparison.pairs}
    (seeds,) = database.column("SELECT max(solved) FROM cells")
    for value in ("mean", "best", "sd") if seeds and seeds > 1 else ("mean",):
        tables[f"gap_{value}"] = make_table(database, "gap", show=[value])
    launches = [launch for stored in database.snapshots for launch in stored.manifest.launches]
    names = [
        stored.manifest.launches[-1]["name"] for stored in database.snapshots if stored.manifest.launches
    ]
    (totals,) = database.query("""
        SELECT count(DISTINCT instance) AS instances, count(DISTINCT variant) AS variants,
            coalesce(sum(solved), 0) AS solved, coalesce(sum(failed), 0) AS failed,
            coalesce(sum(missing), 0) AS missing, coalesce(sum(infeasible), 0) AS infeasible,
            coalesce(sum(late), 0) AS late, count(DISTINCT instance) FILTER (new_best) AS new_bests
        FROM cells
    """).records()
    return {
        "name": listed(list(dict.fromkeys(names))) or "Campaign",
        "totals": totals,
        "verdicts": comparison.verdicts,
        "warnings": find_warnings(database),
        "tables": {name: _grids(table) for name, table in tables.items()},
        "plots": _plots(database),
        "solutions": [_drawable(best) for best in best_solutions(database)],
        "colours": COLOURS,
        "variants": database.query("FROM variants ORDER BY variant_order").records(),
        "sources": database.column(
            "SELECT DISTINCT best_known_source FROM instances WHERE best_known_source NOT NULL ORDER BY 1"
        ),
        "launches": launches[::-1],
    }


def _grids(table: Table) -> list[Grid]:
    grids = arrange(table) if table.rows else []
    for place, grid in enumerate(grids):
        if len(grid.body) > MOST_ROWS:
            note = f"The first {MOST_ROWS:,} of {len(grid.body):,} rows. `pdsbench table` prints them all."
            grids[place] = grid._replace(body=grid.body[:MOST_ROWS], notes=[note, *grid.notes])
    return grids


def _plots(database: Database) -> list[tuple[str, str]]:
    return [
        (f"{kind} plot, budget {matrix.scope}", base64.b64encode(render(draw, "svg")).decode())
        for matrix in gap_matrices(database)
        if matrix.with_results().any()
        for kind, draw in drawings(database, matrix).items()
    ]


def _drawable(best: BestSolution) -> dict[str, Any]:
    """The page draws solutions itself, on demand: hundreds of ready figures would be slow and large."""
    instance, schedule, points = best.instance, best.schedule, None
    if instance.coordinates is not None:
        centred = np.array(instance.coordinates, dtype=float) * (instance.east_west_scale(), 1)
        centred -= (centred.max(axis=0) + centred.min(axis=0)) / 2
        points = (centred * (MAP_SIDE / 2 / (abs(centred).max() or 1))).round().astype(int).tolist()
    worth = worth_text(instance, best.makespan, best.value)
    ticks = time_ticks(best.makespan, instance.day_start)
    return {
        "name": instance.name,
        "caption": f"{worth.capitalize()} by {best.caption}.",
        "ids": instance.ids,
        "eligible": [int(flag and instance.drones > 0) for flag in instance.eligible],
        "points": points,
        "trucks": schedule.trucks,
        "drones": schedule.drones,
        "lanes": [_drawable_lane(lane, best) for lane in lanes_of(instance, schedule)],
        "ticks": [(_along(time, best), text) for time, text in ticks],
    }


def _drawable_lane(lane: Lane, best: BestSolution) -> dict[str, Any]:
    spans: dict[str, Sequence[Sequence[float]]] = {
        "waits": lane.waits,
        "services": lane.services,
        "windows": lane.windows,
    }
    return {
        "name": lane.name,
        "colour": lane.colour,
        "end": time_text(lane.home, best.makespan, best.instance.day_start),
        "length": _along(lane.home or 0, best),
        "marks": [_along(time, best) for time in lane.marks],
        **{kind: [[_along(time, best) for time in span] for span in found] for kind, found in spans.items()},
    }


def _along(time: float, best: BestSolution) -> int:
    return round(MAP_SIDE * min(1, time / (best.makespan or 1)))
