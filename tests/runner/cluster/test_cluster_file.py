"""cluster.yaml is only ever validated here, never run."""

import json
from importlib.util import find_spec
from pathlib import Path

import jsonschema
import pytest
import yaml

CONFIG = yaml.safe_load((Path(__file__).parents[3] / "cluster.yaml").read_text())
SCHEMA = json.loads((Path(find_spec("ray").origin).parent / "autoscaler" / "ray-schema.json").read_text())


def test_the_file_fits_rays_own_schema_and_a_mistyped_key_would_not():
    jsonschema.validate(CONFIG, SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(CONFIG | {"setup_command": []}, SCHEMA)


def test_token_authentication_is_on():
    assert CONFIG["auth_mode"] == "token"
