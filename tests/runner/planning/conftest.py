import textwrap

import pytest

from runner.planning.campaign import Overrides, read_campaign
from runner.planning.definitions import Definitions
from runner.planning.yaml_file import YamlFile


@pytest.fixture
def read(tmp_path):
    """Reads a campaign from its text, in a folder that holds two towns and a solver."""
    (tmp_path / "towns").mkdir()
    for name, x in (("ash", 3), ("elm", 5)):
        (tmp_path / "towns" / f"{name}.csv").write_text(f"id,x,y\ndepot,0,0\na,{x},4\nb,1,1\n")
    (tmp_path / "mine.py").write_text("def solve(*arguments): pass\n")
    with Definitions() as definitions:

        def read(text, encoding="utf-8", **overrides):
            (tmp_path / "c.yaml").write_text(textwrap.dedent(text).lstrip("\n"), encoding=encoding)
            return read_campaign(YamlFile(tmp_path / "c.yaml"), Overrides(**overrides), definitions, print)

        yield read
