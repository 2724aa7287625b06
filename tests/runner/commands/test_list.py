import json

from click.testing import CliRunner

from runner.cli import main
from solvers.registry import get_solver


def listed(what):
    result = CliRunner().invoke(main, ["list", what, "--format", "json"])
    return {row["name"]: row for row in json.loads(result.stdout)}


def test_solvers_come_with_their_parameters_and_defaults():
    solvers = listed("solvers")
    assert f"label_limit={get_solver('hm-ll').parse().label_limit}" in solvers["hm-ll"]["parameters"]
    assert (solvers["two-step"]["trucks"], solvers["lns"]["trucks"]) == ("one", "any")


def test_suites_come_with_their_sizes():
    assert listed("suites")["murray-chu-720"]["cases"] == 720


def test_campaigns_come_with_their_descriptions():
    assert "No download" in listed("campaigns")["demo"]["description"]


def test_the_default_format_is_a_text_table():
    assert "pdsmtsp-20" in CliRunner().invoke(main, ["list", "suites"]).stdout
