"""A table of customers with a header: CSV, TSV or a sheet of a workbook."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.draft import Draft, place_of
from instance_gen.errors import InputError, brief
from instance_gen.formats.fleet_settings import with_settings
from instance_gen.formats.grid import Grid
from instance_gen.formats.table.cells import Table
from instance_gen.formats.table.coordinates import read_points
from instance_gen.formats.table.depot import guessed_depot, marked_depot, typed_depot, with_depot_of_columns
from instance_gen.formats.table.eligibility import read_eligibility
from instance_gen.formats.table.header import Header, find_header
from instance_gen.formats.table.preamble import read_preamble
from instance_gen.formats.table.rows import customer_rows, ids_of
from instance_gen.formats.table.times import TIME_ROLES, read_times
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.options import InstanceOptions
from instance_gen.rule_building import left_out


def read_customer_table(
    grids: Sequence[Grid], options: InstanceOptions, *, or_numbers: bool = False
) -> Draft:
    """With `or_numbers`, rows that no column tells apart are numbered, and not refused."""
    header = find_header(grids, options.column or {})
    table, notes = _table(header, options, or_numbers)
    points = read_points(table, header.axes)
    implied = set(table.used)
    eligible, doubts = read_eligibility(table)
    settings, unread = read_preamble(header, grids, table.numbers)
    draft = Draft(
        ids=table.ids,
        depot=table.depot,
        coordinates=points.coordinates,
        geographic=points.geographic,
        stated_plane=points.stated_plane,
        rule="great-circle" if points.geographic else None,
        eligible=eligible,
        lines={label: row.line for label, row in zip(table.ids, table.rows, strict=True)},
    )
    draft, stated_rules = with_settings(draft, settings, options)
    draft, rule_notes = _with_rules(draft, table, stated_rules, options)
    if options.rules == "file":
        implied.update(table.used.intersection(table.headings.places("earliest", "latest")))
    notes += [*points.notes, *doubts, *unread, *_unused(table), *rule_notes]
    return replace(draft, notes=notes, columns=_other_columns(table, implied))


def _table(header: Header, options: InstanceOptions, or_numbers: bool) -> tuple[Table, list[str]]:
    headings, rows = header.headings, customer_rows(header)
    used: set[int] = set()
    depot = None if options.depot else marked_depot(rows, headings)
    if depot is None and not options.depot and (more := with_depot_of_columns(rows, header)):
        rows, depot = more, 0
        used.update(headings.column(f"depot_{axis}") for axis in header.axes)
    if len(rows) < 2:
        raise InputError("the table needs a row for the depot and at least one for a customer.")
    unnamed = typed_depot(rows, headings) if depot is None else depot
    ids, id_column = ids_of(rows, headings, unnamed, or_numbers=or_numbers)
    notes: list[str] = []
    if options.depot:
        depot = place_of(options.depot, ids)
    elif depot is None:
        depot, notes = guessed_depot(rows, headings, ids)
    used.update(() if id_column is None else [id_column])
    roles = (*header.axes, "weight", *(TIME_ROLES if options.rules == "file" else ()))
    cells = (row.cell(at) for role in roles for at in headings.places(role)[:1] for row in rows)
    return Table(
        headings, rows, ids, depot, Numbers(cells, header.grid.delimiter, options.decimal), used
    ), notes


def _with_rules(
    draft: Draft, table: Table, stated: list[str], options: InstanceOptions
) -> tuple[Draft, list[str]]:
    """Only what is asked for is parsed, so that a fault in another column stops no other use."""
    headings = table.headings
    for role in TIME_ROLES:  # A column called service may name a tariff, and one called to a person.
        sure = role in headings and headings.rank(role) <= 0 and role != "service"
        if not sure and not any(
            re.match(r"\W?\d", text) for at in headings.places(role) for text in table.texts(at)
        ):
            headings.ranked.pop(role, None)
    if options.rules == "file":
        fields, notes = read_times(table, draft.geographic, options)
        draft = replace(draft, **fields)
    else:
        columns = [headings.places(role)[0] for role in TIME_ROLES if role in headings]
        table.used.update(columns)
        notes = left_out([*(brief(headings.texts[at]) for at in columns), *stated], options)
    if options.needs_weights or draft.needs_weights:
        draft = replace(draft, weights=_weights(table))
    elif "weight" in headings:
        table.used.add(headings.places("weight")[0])
        notes.append("The weights are not used, since no --payload or --truck-capacity is given.")
    return draft, notes


def _weights(table: Table) -> Floats:
    if "weight" not in table.headings:
        raise InputError(
            f"a payload or a capacity needs a weight column, and {table.headings.listed()}; "
            "name it with --column weight=HEADING."
        )
    column, weights, units = table.headings.column("weight"), np.zeros(len(table.rows)), set()
    for node in table.customers:
        entry = table.entry(node, column, required=True)
        number, unit = entry.split_unit()
        units.add(unit.removesuffix("s"))
        if len(units) > 1:
            raise entry.fault(
                ", and the weights above it are in another unit; write plain numbers in one unit"
            )
        weights[node] = table.amount(number)
    return weights


def _unused(table: Table) -> list[str]:
    headings = table.headings
    marking = [place for role in ("name", "type", "depot") for place in headings.places(role)[:1]]
    unused = [text for at, text in enumerate(headings.texts) if text and at not in {*table.used, *marking}]
    return [f"Columns not used: {', '.join(map(brief, unused[:10]))}."] if unused else []


def _other_columns(table: Table, implied: set[int]) -> dict[str, list[str]]:
    """All that the instance does not hold in another way. A heading that repeats gets a number."""
    columns: dict[str, list[str]] = {}
    for place, heading in enumerate(table.headings.texts):
        if heading and place not in implied:
            columns[f"{heading} ({place + 1})" if heading in columns else heading] = table.texts(place)
    return columns
