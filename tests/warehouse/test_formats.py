import csv
import io
import json
import shutil
import subprocess

import pytest

from support.results import AWKWARD_NAMES, from_makespans
from warehouse import Table, open_results


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_text_shows_what_is_lost_and_never_a_zero_for_it(example):
    lines = squeezed(example.table("gap", show=["mean"]).render())
    assert lines[4:8] == [
        "known 100.00 best known 2.002 2.000 1 failed",
        "beaten 200.00 best known 0.000 * 0.000",
        "open 50.00 best found 1.000 10.000 1 missing",
        "lost 10.00 best found 0.000 - 2 failed",
    ]
    assert lines[9] == "mean of 3 shared 1.001 4.000 3 failed, 1 missing"


def test_wide_text_is_cut_into_panels_that_repeat_the_instance(example):
    text = example.table("gap").render(width=90)
    assert max(map(len, text.splitlines())) <= 90
    assert text.count("\nbeaten") == 2


def test_the_best_is_bold_ties_included(example):
    table = example.table("gap", show=["mean"])
    assert "| known | 100.00 | best known | 2.002 |  | **2.000** | 1 failed |" in table.render("markdown")
    assert r"beaten & 200.00 & best known & \textbf{0.000} & {*} & \textbf{0.000}" in table.render("latex")
    assert r"a & 3 & \textbf{1.001} & \textbf{$-$0.332}" in example.table("summary").render("latex")


def test_json_is_a_list_of_objects_with_every_digit(example):
    table = example.table("gap")
    assert json.loads(table.render("json")) == table.records()
    assert json.loads(Table(["a", "a"], [(float("inf"), 2)]).render("json")) == [{"a": None, "a_": 2}]
    assert json.loads(Table(["a"], []).render("json")) == []


def test_csv_disarms_formulas_but_not_negative_numbers():
    table = Table(["=head", "b"], [("=1+1", -1.5), ("\t@x", None), ("-1+1", 2), ("+x", 0), ('a,"b"\r', True)])
    assert list(csv.reader(io.StringIO(table.render("csv"), newline=""))) == [
        *[
            ["'=head", "b"],
            ["'=1+1", "-1.5"],
            ["'\t@x", ""],
            ["'-1+1", "2"],
            ["'+x", "0"],
            ['a,"b"\r', "true"],
        ]
    ]


def test_names_cannot_drive_a_terminal_or_add_markup(awkward):
    table = awkward.table("summary")
    assert "\x1b" not in table.render() + str(awkward.compare()) + str(awkward.sql("FROM variants"))
    markdown = table.render("markdown")
    assert "<" not in markdown
    lines = [line.replace("\\|", "") for line in markdown.splitlines() if line.startswith("|")]
    assert len(lines) == 2 + len(AWKWARD_NAMES)
    assert len({line.count("|") for line in lines}) == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with booktabs")
def test_latex_compiles_whatever_the_names(example, awkward, tmp_path):
    parts = [awkward.table(name) for name in ("gap", "counters", "failures")] + [awkward.compare()]
    parts += [example.table(name) for name in ("gap", "summary", "runtime", "exact")]
    with open_results(from_makespans(tmp_path / "long", {"a": [100] * 90})) as results:
        parts.append(results.table("gap"))
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    body = "\n".join(part.render("latex") for part in parts)
    (tmp_path / "tables.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}\n", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert r"a\_b \& 50\%" in body
    assert r"\begin{longtable}" in parts[-1].render("latex")
