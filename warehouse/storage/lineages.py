"""Which stored runs a variant may call its own.

A task id holds no name and no code, so two versions of a solver would share their ids. A *lineage* sets them
apart. A variant keeps the lineage that its name has in the folder, even when its code was edited: its runs
are then stale. A new name takes over a lineage only if its own code made all the runs there, which is a plain
renaming. Otherwise it starts a lineage, and the older name keeps its runs.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from warehouse.records import VariantRecord
from warehouse.storage.layout import MANIFEST, read_manifest
from warehouse.storage.parts import opened_parts, read_part
from warehouse.storage.rows import variant_hash, variant_record
from warehouse.storage.snapshot import snapshot


def stored_variants(folder: str | PathLike[str]) -> list[VariantRecord]:
    """Those of every launch so far, without their sources. Takes no lock and writes nothing."""
    if not (Path(folder) / MANIFEST).exists():
        return []
    plan = read_manifest(Path(folder)).plan
    with opened_parts(Path(folder), {"variants": plan["variants"]} if plan else {}) as files:
        return list(map(variant_record, read_part(files.get("variants"))))


def settle_variants(
    folder: str | PathLike[str], variants: Sequence[VariantRecord], *, accept_stale: bool = False
) -> list[VariantRecord]:
    """The variants with their lineages in the folder, and with what it knows of their earlier code.

    With `accept_stale`, the runs that they have count as today's code's from now on. Writes nothing.
    """
    history = _History(Path(folder))
    # Those whose name and code are unchanged choose first.
    turns = sorted(variants, key=history.precedence)
    settled = {variant.name: history.settle(variant, accept_stale) for variant in turns}
    return [settled[variant.name] for variant in variants]


class _History:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.stored: dict[str, list[VariantRecord]] = defaultdict(list)
        self.aliases: dict[str, str] = {}
        for variant in stored_variants(folder):
            self.stored[variant_hash(variant)].append(variant)
            self.aliases |= variant.aliases
        self.claims: dict[str, dict[str, str | None]] = defaultdict(dict)  # The code of each lineage.

    def precedence(self, variant: VariantRecord) -> tuple[bool, bool]:
        codes = [old.fingerprint for old in self.stored[variant_hash(variant)] if old.name == variant.name]
        return not codes, variant.fingerprint not in codes

    def settle(self, variant: VariantRecord, accept_stale: bool) -> VariantRecord:
        # An alias stands for the code that it was first seen with: it may be blind to a later edit.
        aliases = {old: self.aliases.get(old, new) for old, new in variant.aliases.items()}
        variant, key = replace(variant, aliases=aliases), variant_hash(variant)
        claims = self.claims[key]
        free = [
            old
            for old in self.stored[key]
            if claims.get(old.lineage, variant.fingerprint) == variant.fingerprint
        ]
        for old in sorted(free, key=lambda old: old.name != variant.name):
            heir = replace(
                variant, lineage=old.lineage, aliases={**aliases, **old.aliases}, accepted=old.accepted
            )
            if old.name == variant.name or all(map(heir.counts_as_current, self.codes_of[old.name])):
                variant = _accepting(heir, self.codes_of[old.name]) if accept_stale else heir
                break
        else:
            variant = replace(variant, lineage=self._new_lineage(key, variant.fingerprint))
        claims[variant.lineage] = variant.fingerprint
        return variant

    def _new_lineage(self, key: str, code: str | None) -> str:
        """The first is empty, as every lineage of format 1 is."""
        taken = {old.lineage for old in self.stored[key]}
        taken |= {lineage for lineage, owner in self.claims[key].items() if owner != code}
        lineage = ""
        while lineage in taken:
            lineage += code or "-"
        return lineage

    @cached_property
    def codes_of(self) -> dict[str, set[str | None]]:
        """The fingerprints of each stored variant's runs. Most launches never ask."""
        codes: dict[str, set[str | None]] = defaultdict(set)
        with snapshot(self.folder, with_plan=False) as stored:
            rows = (row for file in stored.records for row in read_part(file, ["task_id", "fingerprint"]))
            code_of = {row["task_id"]: row["fingerprint"] for row in rows}
            with opened_parts(self.folder, stored.manifest.plan) as files:
                for task in read_part(files.get("tasks"), ["task_id", "variant"]):
                    codes[task["variant"]].add(code_of.get(task["task_id"]))
        return codes


def _accepting(variant: VariantRecord, codes: Iterable[str | None]) -> VariantRecord:
    today = variant.fingerprint
    stale = {code: today for code in codes if code and today and not variant.counts_as_current(code)}
    return replace(variant, accepted={**variant.accepted, **stale})
