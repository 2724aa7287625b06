"""Recognises a file's format by its content."""

import re
from dataclasses import replace
from pathlib import Path

from instance_gen.draft import Draft
from instance_gen.errors import InputError
from instance_gen.formats import murray_chu
from instance_gen.formats.flagged_rows import is_flagged_rows, read_flagged_rows
from instance_gen.formats.grid import text_grids
from instance_gen.formats.json_values import parse_json
from instance_gen.formats.min_max import is_min_max, read_min_max
from instance_gen.formats.solomon import is_solomon, read_solomon
from instance_gen.formats.table.customers import read_customer_table
from instance_gen.formats.table.records import is_records, read_records
from instance_gen.formats.text import decode, read_bytes
from instance_gen.formats.tsplib import read_tsplib
from instance_gen.formats.tsplib_parts import is_tsplib, split_parts
from instance_gen.formats.vocabulary import TABLE_ROLES
from instance_gen.formats.vrplib_rules import with_file_rules
from instance_gen.formats.workbook import is_workbook, sheet_grids
from instance_gen.json_format import read_json
from instance_gen.options import InstanceOptions

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[{])")


def read_draft(path: Path, options: InstanceOptions) -> Draft:
    if path.name in murray_chu.FILES and murray_chu.is_murray_chu(path.parent):
        path = path.parent
    if path.is_dir():
        if not murray_chu.is_murray_chu(path):
            raise InputError("it is a folder, and not one of Murray and Chu's; name a file.")
        return replace(murray_chu.read_murray_chu(path), name=path.resolve().name)
    draft = _by_content(read_bytes(path), options)
    return replace(draft, name=draft.name or file_stem(path))


def file_stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem


def _by_content(data: bytes, options: InstanceOptions) -> Draft:
    if is_workbook(data):
        return read_customer_table(sheet_grids(data, options.sheet), options)
    if options.sheet is not None:
        raise InputError("it is not an xlsx workbook, so it has no sheets.")
    text, notes = decode(data, options.encoding)
    values = parse_json(text) if _JSON_START.match(text) else None
    if is_records(values):
        return read_records(values, options)
    if draft := _fixed_format(text, options) if values is None else read_json(values, {}):
        if TABLE_ROLES.keys() & (options.column or {}):
            raise InputError("it is not a table with a header, so --column has nothing to name.")
        return draft
    draft = read_customer_table(text_grids(text), options)
    ids_affected = not all(str(label).isascii() for label in draft.ids)
    return replace(draft, notes=[*draft.notes, *notes]) if ids_affected else draft


def _fixed_format(text: str, options: InstanceOptions) -> Draft | None:
    if is_tsplib(text):
        parts = split_parts(text)
        return with_file_rules(read_tsplib(parts), parts, options)
    if is_solomon(text):
        return read_solomon(text)
    if is_min_max(text):
        return read_min_max(text)
    return read_flagged_rows(text) if is_flagged_rows(text) else None
