"""Recognises a file's format by its content."""

from dataclasses import replace
from pathlib import Path

from instance_gen.draft import Draft
from instance_gen.errors import InputError
from instance_gen.formats import murray_chu
from instance_gen.formats.flagged_rows import is_flagged_rows, read_flagged_rows
from instance_gen.formats.text import decode, read_bytes
from instance_gen.formats.tsplib import read_tsplib
from instance_gen.formats.tsplib_parts import is_tsplib, split_parts
from instance_gen.json_format import read_json
from instance_gen.options import InstanceOptions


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
    text, _ = decode(data, options.encoding)
    if text.lstrip().startswith("{"):
        return read_json(text)
    if is_tsplib(text):
        return read_tsplib(split_parts(text))
    if is_flagged_rows(text):
        return read_flagged_rows(text)
    raise InputError("its format is not known.")
