import pytest

from support.results import depot_days, with_awkward_names, worked_example
from warehouse import open_results


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    with open_results(worked_example(tmp_path_factory.mktemp("example"))) as results:
        yield results


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    with open_results(with_awkward_names(tmp_path_factory.mktemp("awkward"))) as results:
        yield results


@pytest.fixture(scope="session")
def days(tmp_path_factory):
    with open_results(depot_days(tmp_path_factory.mktemp("days"))) as results:
        yield results
