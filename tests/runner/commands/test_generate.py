from instance_gen import generate, read_instance
from instance_gen.json_format import from_json
from support.files import INPUTS
from support.instance_commands import pdsbench


def test_flags_make_the_instance_that_the_same_recipe_does():
    printed = pdsbench("generate", "--layout", "mixed", "--customers", 9, "--seed", 3, "--drones", 2).stdout
    assert (
        from_json(printed).content_hash
        == generate(layout="mixed", customers=9, seed=3, drones=2).content_hash
    )


def test_a_recipe_takes_a_file(tmp_path):
    pdsbench("generate", "cvrplib", INPUTS / "plain.vrp", "--vehicles", 5, "--out", tmp_path / "a.json")
    instance = read_instance(tmp_path / "a.json")
    assert (instance.customers, instance.trucks, instance.drones) == (7, 3, 2)


def test_a_count_fills_a_folder(tmp_path):
    assert pdsbench("generate", "--count", 3).exit_code == 2
    paths = pdsbench("generate", "murray-chu", "--count", 3, "--out", tmp_path / "new").stdout.splitlines()
    assert len({read_instance(path).content_hash for path in paths}) == 3


def test_another_file_is_replaced_only_by_force(tmp_path):
    path = tmp_path / "a.json"
    path.write_text("mine")
    assert (pdsbench("generate", "--out", path).exit_code, path.read_text()) == (2, "mine")
    assert pdsbench("generate", "--out", path, "--force").exit_code == 0
    assert pdsbench("generate", "--out", path).exit_code == 0
