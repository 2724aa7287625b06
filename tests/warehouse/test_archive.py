"""What a folder keeps once, and its export."""

import json
from dataclasses import replace

import pytest

from support.results import AWKWARD_NAMES, Campaign, instance, rows, variant
from warehouse import ResultsError, open_results
from warehouse.records import SharedText, SourceFile


def test_a_matrix_is_asked_for_and_stored_once_and_each_definition_is_whole(tmp_path):
    asked = []
    matrix = SharedText("key", lambda: asked.append(1) or "[[0]]")
    for fleets in ((1, 2), (3,)):
        instances = [
            instance(f"m{m}", definition=[f'{{"drones": {m}, "times": ', matrix, "}"]) for m in fleets
        ]
        Campaign(instances, [variant("v")]).launch(tmp_path / "out", 5)
    assert len(asked) == 1
    expected = [f'{{"drones": {m}, "times": [[0]]}}' for m in (1, 2, 3)]
    with open_results(tmp_path / "out") as results:
        assert [
            text for (text,) in results.sql("SELECT definition FROM instances ORDER BY 1").rows
        ] == expected
        results.export(tmp_path / "files")
    assert [(tmp_path / "files" / f"m{m}.json").read_text() for m in (1, 2, 3)] == expected


def test_the_sources_of_each_version_are_kept_and_exported(tmp_path):
    for name in ("old", "new"):
        sources = [SourceFile("s.py", name.encode()), SourceFile("../bin/run", b"\0\xff", executable=True)]
        record = replace(variant(name, "s.py:solve", f"{name}-code"), sources=sources)
        Campaign([instance("i", definition="{}")], [record]).launch(tmp_path / "out", 5)
    assert rows(tmp_path / "out", "SELECT count(*) FROM sources") == [(4,)]
    with open_results(tmp_path / "out") as results:
        results.export(files := tmp_path / "files")
    versions = json.loads((files / "pdsbench-export.json").read_text())["versions"]
    assert {row["variant"]: (files / row["sources"] / "s.py").read_text() for row in versions} == {
        "old": "old",
        "new": "new",
    }
    assert (files / "sources/old-code/_/bin/run").stat().st_mode & 0o100


def test_any_name_gets_files_of_its_own_inside_the_folder(tmp_path):
    names = [*AWKWARD_NAMES, "../up", "/root", "a", "A", "a.solution", "nul", "x" * 300, "suite/case"]
    instances = [instance(name, definition=json.dumps(name)) for name in names]
    with open_results(Campaign(instances, [variant("v")]).launch(tmp_path / "out", 5)) as results:
        results.export(files := tmp_path / "files")
    stems = json.loads((files / "pdsbench-export.json").read_text())["instances"]
    assert stems["suite/case"] == "suite/case"
    for name in names:
        assert json.loads((files / f"{stems[name]}.json").read_text()) == name
        assert json.loads((files / f"{stems[name]}.solution.json").read_text())["instance"] == name
    assert len({str(path).lower() for path in files.rglob("*.json")}) == 2 * len(names) + 1


def test_an_export_overwrites_only_an_earlier_export(days, tmp_path):
    for _ in range(2):
        said = days.export(tmp_path)
    assert "No selected run has a plan for 2 instances." in said
    plan = json.loads((tmp_path / "wide[drones=1].solution.json").read_text())
    assert (plan["objective"], plan["value"], plan["makespan"], plan["variant"]) == ("cost", 80, 64.5, "a")
    (tmp_path / "pdsbench-export.json").unlink()
    with pytest.raises(ResultsError, match="would overwrite"):
        days.export(tmp_path)
