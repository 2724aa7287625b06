import shutil
from collections import defaultdict

import pytest

from instance_gen import InputError, best_known, generate, read_instance
from instance_gen.suites.catalogue import SUITES
from instance_gen.suites.files import sources

ATT48 = "pdstsp-90/att48_0_80-s2-m1"


def test_cases_are_listed_without_their_files(tmp_path, monkeypatch):
    monkeypatch.setenv("PDSBENCH_DATA", str(tmp_path))
    for name, suite in SUITES.items():
        assert len({case.name for case in suite.cases}) == int(name.rpartition("-")[2])
        assert all(file in sources() for case in suite.cases for file in case.files)
    case = SUITES["pdstsp-90"].case("att48_1_80-s2-m1")
    assert case.attributes.items() >= {"base": "att48", "depot": "corner", "eligible_pct": 80}.items()
    assert SUITES["pdsmtsp-20"].case("CMT2").published["thesis_hmb"] == 133.60
    with pytest.raises(InputError, match="pdsbench fetch pdstsp-90"):
        read_instance(ATT48)


def test_murray_and_chus_optima_average_what_the_thesis_prints_for_one_drone():
    optima = defaultdict(list)
    for case in SUITES["murray-chu-720"].cases:
        optima[case.customers, case.options["drones"]].append(case.best_known.value)
    assert [round(sum(optima[size, 1]) / 120, 2) for size in (10, 20)] == [114.07, 141.90]


@pytest.mark.parametrize("suite", SUITES)
def test_every_case_of_modest_size_reads_and_finds_its_own_best_known_value(published_data, suite):
    for case in (case for case in SUITES[suite].cases if case.customers < 1500):
        instance = read_instance(case.full_name)
        assert best_known(instance) == case.best_known, case.name
        assert not instance.notes
        assert instance.attributes.items() >= case.attributes.items()
        if percent := case.attributes.get("eligible_pct"):
            assert instance.eligible.sum() == pytest.approx(percent * instance.customers / 100, abs=2)


def test_a_best_known_value_goes_with_the_content_and_not_the_name(published_data, tmp_path):
    copy = shutil.copy(published_data / "saleu/att48_0_80.csv", tmp_path / "mine.txt")
    assert best_known(read_instance(copy, drone_speed=2)).value == 29954
    for change in ({"drone_speed": 2.5}, {"trucks": 2}, {"drones": 0}, {"truck_metric": "euclidean"}):
        assert best_known(read_instance(ATT48, **change)) is None


def test_a_generated_instance_has_no_best_known_value_even_with_equal_content(published_data):
    generated = generate("cvrplib", file=published_data / "cvrplib/CMT1.vrp")
    assert generated.content_hash == read_instance("pdsmtsp-20/CMT1").content_hash
    assert best_known(generated) is None


def test_an_edited_file_does_not_pass_for_the_published_case(published_data, tmp_path, monkeypatch):
    text = (published_data / "saleu/att48_0_80.csv").read_text()
    monkeypatch.setenv("PDSBENCH_DATA", str(tmp_path))
    (tmp_path / "saleu").mkdir()
    (tmp_path / "saleu/att48_0_80.csv").write_text(text)
    assert best_known(read_instance(ATT48)).value == 29954
    (tmp_path / "saleu/att48_0_80.csv").write_text(text.replace("6734", "6735"))
    with pytest.raises(InputError, match="not the published file"):
        read_instance(ATT48, drones=3)
