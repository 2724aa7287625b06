"""What the keys of a campaign file come to."""

import pytest

from instance_gen import generate
from instance_gen.json_format import from_json
from runner.planning.paths import bundled_campaigns
from runner.planning.schema import CampaignFile, validate
from runner.planning.sources import read_sources
from runner.planning.variants import read_variants
from runner.planning.yaml_file import YamlFile


def names(items):
    return [item.name for item in items]


def test_lists_are_sweeps_and_paths_start_at_the_campaign_file(read):
    campaign = read("""
        instances:
          - {file: towns/*.csv, trucks: 2, drones: [1, 3]}
        variants:
          - hm
          - {name: few, solver: hm-ll, params: {label_limit: [10, 20]}}
    """)
    assert [(each.name, each.record.trucks, each.record.drones) for each in campaign.instances] == [
        (f"{town}[drones={drones}]", 2, drones) for town in ("ash", "elm") for drones in (1, 3)
    ]
    assert names(campaign.variants) == ["hm", "few[label_limit=10]", "few[label_limit=20]"]
    assert [variant.method.params["label_limit"] for variant in campaign.variants[1:]] == [10, 20]


def test_a_generate_sweep_gives_what_the_generator_gives(read):
    campaign = read("""
        instances: {generate: {layout: clustered, customers: [5, 8], count: 2}, drones: 3}
        variants: lns
    """)
    expected = [
        generate(layout="clustered", customers=customers, seed=seed, drones=3).content_hash
        for customers in (5, 8)
        for seed in (0, 1)
    ]
    assert [instance.content_hash for instance in campaign.instances] == expected
    shipped = [from_json(campaign.definitions.get(each.definition).text) for each in campaign.instances]
    assert [instance.content_hash for instance in shipped] == expected


def test_a_name_covers_a_whole_sweep(read):
    campaign = read("{instances: {name: r, generate: {customers: [5], count: 2}}, variants: lns}")
    assert names(campaign.instances) == ["r[customers=5,seed=0]", "r[customers=5,seed=1]"]


def test_one_file_with_two_fleets_gets_two_names(read):
    campaign = read("{instances: [towns/ash.csv, {file: towns/ash.csv, drones: 2}], variants: lns}")
    assert names(campaign.instances) == ["towns/ash.csv", "towns/ash.csv[drones=2]"]


def test_a_published_case_has_its_best_known_value_only_as_published(read, published_data):
    campaign = read("""
        instances:
          - {suite: pdstsp-90, match: [att48_0_0-*, att48_0_20-s2-m1]}
          - {suite: pdstsp-90, match: att48_0_20-s2-m1, trucks: 2}
        variants: lns
    """)
    assert [(each.name, each.record.best_known) for each in campaign.instances] == [
        ("pdstsp-90/att48_0_0-s2-m1", 42136),
        ("pdstsp-90/att48_0_20-s2-m1", 38662),
        ("pdstsp-90/att48_0_20-s2-m1[trucks=2]", None),
    ]


def test_flags_override_the_file_and_filters_pick_from_it(read):
    text = """
        instances: [towns/*.csv, {generate: {customers: 5, count: 2}}]
        variants: [lns, {solver: hm-ll, params: {label_limit: [1, 2]}}]
        seeds: [7, 8, 9]
        budget: [1, {iterations: 5}]
    """
    campaign = read(text, budget=2, seeds=2, match=["elm", "*seed1"], variants=["hm-ll"])
    assert names(campaign.instances) == ["elm", "uniform-n5-seed1"]
    assert names(campaign.variants) == ["hm-ll[label_limit=1]", "hm-ll[label_limit=2]"]
    assert (list(campaign.seeds), [budget.seconds for budget in campaign.budgets]) == ([0, 1], [2])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_and_line_ends_make_no_difference(read, encoding):
    assert read("name: été\r\ninstances: towns/ash.csv\r\nvariants: lns\r\n", encoding).name == "été"


def test_numbers_and_words_are_read_as_people_mean_them(read):
    campaign = read("{name: no, instances: towns/ash.csv, variants: lns, seeds: [010], budget: 1e2}")
    assert (campaign.name, campaign.seeds, campaign.budgets[0].seconds) == ("no", [10], 100)


def test_a_whole_number_may_be_written_with_an_exponent_or_a_point(read):
    campaign = read("""
        instances: {generate: {customers: 1e1}, drones: 2.0}
        variants: {solver: hm-ll, params: {label_limit: 1E+2}}
        seeds: 2e0
        budget: [{iterations: 1e4}, {iterations: 2.5e3}]
    """)
    assert [budget.iterations for budget in campaign.budgets] == [10_000, 2500]
    assert (campaign.instances[0].customers, campaign.instances[0].record.drones) == (10, 2)
    assert (list(campaign.seeds), campaign.variants[0].method.params["label_limit"]) == ([0, 1], 100)


def test_a_number_may_stand_in_quotes(read):
    campaign = read(
        """{instances: towns/ash.csv, variants: lns, seeds: "2", budget: ["0.5", iterations: "1e2"]}"""
    )
    assert list(campaign.seeds) == [0, 1]
    assert [each.seconds or each.iterations for each in campaign.budgets] == [0.5, 100]


@pytest.mark.parametrize("depot", ["010", "1.10", "1e3", "1_0", "TRUE"])
def test_an_id_that_looks_like_a_number_stays_as_it_was_typed(read, tmp_path, depot):
    (tmp_path / "ids.csv").write_text(f"id,x,y\n10,1,1\n1.1,2,2\n1000.0,3,3\n{depot},0,0\n")
    campaign = read(f"{{instances: {{file: ids.csv, depot: [{depot}, 10]}}, variants: lns}}")
    assert [str(each.record.ids[0]) for each in campaign.instances] == [depot, "10"]
    assert campaign.instances[0].name == f"ids[depot={depot}]"


def test_names_arguments_and_variables_stay_as_they_were_typed(read):
    campaign = read("""
        name: 2.10
        instances: {name: 007, file: towns/ash.csv}
        variants: {name: 1.10, command: [prog, "{instance}", 010, 1e4, true], env: {LEVEL: 01, FAST: true}}
    """)
    [variant] = campaign.variants
    assert (campaign.name, campaign.instances[0].name, variant.name) == ("2.10", "007", "1.10")
    assert variant.method.code.command[2:] == ("010", "1e4", "true")
    assert variant.method.env == {"LEVEL": "01", "FAST": "true"}


@pytest.mark.parametrize("name", bundled_campaigns())
def test_a_bundled_campaign_is_valid(name):
    file = YamlFile(bundled_campaigns()[name])
    top = validate(CampaignFile, file.data, file, ())
    assert read_sources(file, top.instances) and read_variants(file, top.variants)
