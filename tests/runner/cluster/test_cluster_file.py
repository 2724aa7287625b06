"""A quick look at the recipes. tests/recipes/run.py runs them."""

import json
import subprocess
from importlib.util import find_spec
from pathlib import Path

import jsonschema
import pytest
import yaml

ROOT = Path(__file__).parents[3]
CONFIG = yaml.safe_load((ROOT / "cluster.yaml").read_text())
SCHEMA = json.loads((Path(find_spec("ray").origin).parent / "autoscaler" / "ray-schema.json").read_text())


def test_the_file_fits_rays_own_schema_and_a_mistyped_key_would_not():
    jsonschema.validate(CONFIG, SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(CONFIG | {"setup_command": []}, SCHEMA)


def test_token_authentication_is_on():
    assert CONFIG["auth_mode"] == "token"


def test_the_shell_accepts_every_command_of_both_recipes():
    keys = ("setup_commands", "head_start_ray_commands", "worker_start_ray_commands")
    for script in [(ROOT / "cluster.sbatch").read_text(), *(line for key in keys for line in CONFIG[key])]:
        subprocess.run(["bash", "-n"], input=script, text=True, check=True)  # -n only parses.
