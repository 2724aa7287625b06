"""A table's records as people are shown them: with labels, and without the columns that say nothing."""

from typing import Any

from warehouse.tables.sheet import Layout
from warehouse.wording import marked

Record = dict[str, Any]
# The columns that name variants, each with the one that counts the versions of their code.
_VARIANT_COLUMNS = {
    "variant": "code_versions",
    "variants": "code_versions",
    "against": "against_code_versions",
}
_SAID_ELSEWHERE = ("budget", "objective", *_VARIANT_COLUMNS.values())
_USUALLY_NONE = ("infeasible", "late")
COUNTS = ("failed", "missing", *_USUALLY_NONE)


def label_variants(records: list[Record], layout: Layout) -> None:
    for column, versions in _VARIANT_COLUMNS.items():
        for record in records if column in records[0] else ():
            if (name := record[column]) is not None:
                record[column] = marked(layout.labels.get(name, name), record.get(versions))


def listed_columns(records: list[Record]) -> list[str]:
    """The value repeats the makespan or, as a cost, goes before it."""
    names = [
        name
        for name in records[0]
        if name not in _SAID_ELSEWHERE
        and any(record[name] if name in _USUALLY_NONE else record[name] is not None for record in records)
    ]
    if "objective" in records[0] and {"value", "makespan"} <= set(names):
        names.remove("value")
        if records[0]["objective"] != "makespan":
            names.insert(names.index("makespan"), "value")
    return names


def remark(record: Record) -> str:
    """What stands beside a value, or in place of one."""
    counts = [f"{record[name]} {name}" for name in COUNTS if record.get(name)]
    return record.get("outcome") or (("* " if record.get("new_best") else "") + ", ".join(counts)).strip()
