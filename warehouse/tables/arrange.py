"""From a query's rows to grids: one for each budget and objective, which are never pooled."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any

from warehouse.tables.for_people import COUNTS, Record, label_variants, listed_columns, remark
from warehouse.tables.grid import Cell, Column, Grid, embolden, exact_cell, is_number, rounding
from warehouse.tables.sheet import Layout, Sheet
from warehouse.wording import counted, printable, scope

_HEADINGS = {
    "reference_kind": "which is",
    "p_value": "p",
    "p_friedman": "p (Friedman)",
    "difference_low": "low",
    "difference_high": "high",
    "gap_low": "low",
    "gap_high": "high",
    "p_holm": "p (Holm)",
}


def arrange(table: Sheet) -> list[Grid]:
    layout = table.layout
    if layout is None:
        columns = [
            Column(printable(name), numeric=any(is_number(row[at]) for row in table.rows))
            for at, name in enumerate(table.columns)
        ]
        return [Grid("", columns, [list(map(exact_cell, row)) for row in table.rows], [])]
    notes = [printable(note) for note in layout.notes]
    if not table.rows:
        return [Grid(printable(layout.title), [], [], [], ["No run belongs in this table.", *notes])]
    grids = []
    groups = _grouped(table.records(), ["budget", "objective"])
    objectives = {objective or "makespan" for _, objective in groups}
    budgets = [budget for budget, _ in groups]
    for budget, objective in sorted(groups, key=lambda key: (budgets.index(key[0]), key[1] != "makespan")):
        records = groups[budget, objective]
        label_variants(records, layout)
        grid = _crossed(records, layout) if layout.across else _listed(records, layout)
        ending = f", budget {scope(budget, objective or 'makespan', objectives)}" if budget else ""
        grids.append(grid._replace(title=printable(layout.title) + ending))
    return [*grids[:-1], grids[-1]._replace(notes=notes)]


def _grouped(records: Iterable[Record], names: Sequence[str]) -> dict[tuple[Any, ...], list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[tuple(map(record.get, names))].append(record)
    return groups


def _heading(name: str, objective: str | None = None) -> str:
    if objective and name in ("value", "best_value", "mean_value"):
        name = name.replace("value", objective)
    return _HEADINGS.get(name) or printable(name).replace("_pct", " %").replace("_", " ")


def _best_of(name: str, layout: Layout) -> Callable[[list[float]], float] | None:
    return min if name in layout.lowest else max if name in layout.highest else None


def _listed(records: list[Record], layout: Layout) -> Grid:
    """Rows as they are. The best of a column is that of its instance, where rows have one."""
    rivals = list(_grouped(records, ["instance"]).values()) if layout.lowest or layout.highest else [records]
    columns, cells, keys = [], [], 0
    for name in listed_columns(records):
        values = [record[name] for record in records]
        cell, best_of = rounding(name, values, layout.digits), _best_of(name, layout)
        groups = ([cell(record[name]) for record in group] for group in rivals)
        cells.append([one for group in groups for one in (embolden(group, best_of) if best_of else group)])
        columns.append(
            Column(_heading(name, records[0].get("objective")), numeric=any(map(is_number, values)))
        )
        keys += name in layout.rows
    return Grid("", columns, [list(row) for row in zip(*cells, strict=True)], [], keys=keys)


def _crossed(records: list[Record], layout: Layout) -> Grid:
    """A group of columns for each value of `across`, and closing rows of means over what is `shared`."""
    across = str(layout.across)
    values = {name: [record[name] for record in records] for name in (*layout.rows, *layout.show)}
    cell_of = {name: rounding(name, column, layout.digits) for name, column in values.items()}
    shown, by_side = _shown(records, layout), _grouped(records, [across])
    sides = {side: _valued(by_side[side,], shown, layout) for side in _sides(records, across)}
    remarked = {record[across] for record in records if remark(record)}

    def row(keys: list[Cell], group: list[Record]) -> list[Cell]:
        at = {record[across]: record for record in group}
        lines = {}
        for name in shown:
            line = [cell_of[name](at[side].get(name) if side in at else None) for side in sides]
            lines[name] = embolden(line, best_of) if (best_of := _best_of(name, layout)) else line
        for place, (side, names) in enumerate(sides.items()):
            keys += [lines[name][place] for name in names]
            keys += [Cell(remark(at.get(side, {})))] if side in remarked else ()
        return keys

    body = [
        row([cell_of[name](value) for name, value in zip(layout.rows, key, strict=True)], group)
        for key, group in _grouped(records, layout.rows).items()
    ]
    footer = [row(keys, means) for keys, means in _closing_rows(records, layout, shown)]
    columns = [Column(_heading(name), numeric=any(map(is_number, values[name]))) for name in layout.rows]
    for side, names in sides.items():
        label = counted(side, layout.unit) if layout.unit else exact_cell(side).text
        if len(shown) == 1:
            columns += [Column(label, numeric=True), *[Column("")] * (side in remarked)]
        else:
            objective = records[0].get("objective")
            columns += [Column(_heading(_short(name, layout), objective), label, True) for name in names]
            columns += [Column("", label)] * (side in remarked)
    return Grid("", columns, body, footer, keys=len(layout.rows))


def _shown(records: list[Record], layout: Layout) -> list[str]:
    shown = list(layout.show)
    # With one seed the best and the worst only repeat the mean.
    if "mean_gap_pct" in shown and all(record["solved"] <= 1 for record in records):
        shown = [name for name in shown if name not in ("best_gap_pct", "worst_gap_pct")]
    return [name for name in shown if _has_value(records, name)] or shown[:1]


def _valued(side: list[Record], shown: list[str], layout: Layout) -> list[str]:
    return [name for name in shown if name not in layout.optional or _has_value(side, name)] or shown


def _has_value(records: list[Record], name: str) -> bool:
    return any(record[name] is not None for record in records)


def _closing_rows(
    records: list[Record], layout: Layout, shown: list[str]
) -> Iterator[tuple[list[Cell], list[Record]]]:
    """The opening cells of each, and its means."""
    across = str(layout.across)
    for group in _grouped(records, layout.mean_by).values() if "shared" in records[0] else ():
        rows = _grouped(group, layout.rows).values()
        shared = sum(any(record["shared"] for record in one) for one in rows)
        label = f"mean of {shared}" + ("" if shared == len(rows) else " shared")
        keys = [
            exact_cell(group[0][name]) if name in layout.mean_by else Cell("") for name in layout.rows[1:]
        ]
        yield (
            [Cell(label), *keys],
            [_mean(side, across, shown) for side in _grouped(group, [across]).values()],
        )


def _short(name: str, layout: Layout) -> str:
    """Without the words that the title and the notes already say."""
    return name.removeprefix("mean_") if layout.mean_by else name.removesuffix("_gap_pct")


def _sides(records: list[Record], across: str) -> list[Any]:
    """In the order of the query, or of their size if all are numbers."""
    sides = list(dict.fromkeys(record[across] for record in records))
    try:
        return sorted(sides, key=float)
    except ValueError:
        return sides


def _mean(records: list[Record], across: str, shown: Sequence[str]) -> Record:
    mean = {across: records[0][across]}
    for name in shown:
        values = [record[name] for record in records if record["shared"]]
        mean[name] = fmean(values) if values and None not in values else None
    return mean | {name: sum(record.get(name, 0) for record in records) for name in COUNTS}
