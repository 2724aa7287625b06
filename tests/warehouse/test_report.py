"""The report in a real browser."""

import shutil
from contextlib import contextmanager

import pytest

from support.results import AWKWARD_NAMES, Campaign, instance, variant
from warehouse import ResultsError, open_results


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs the package playwright")
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        # The browser's own services must not reach the network either. A page's requests are still seen.
        offline = ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
        yield driver.chromium.launch(executable_path=path, args=offline, timeout=120_000)


@contextmanager
def opened(browser, results, folder):
    """Fails on any console message, error, dialog or request."""
    results.report(file := folder / "report.html")
    page, trouble = browser.new_page(), []
    page.set_default_timeout(120_000)
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(what))
    page.on("request", lambda sent: sent.url.startswith(("data:", file.as_uri())) or trouble.append(sent))
    page.goto(file.as_uri())
    yield page
    page.close()
    assert trouble == []


def test_it_opens_offline_with_the_verdict_first_and_sorts(browser, example, tmp_path):
    with opened(browser, example, tmp_path) as page:
        assert "too few instances to tell" in page.locator("section").first.inner_text()
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
        assert "A customer is missing." in page.inner_text("#failures")
        assert "name: test" in page.inner_text("#method")

        table = page.locator("table.gap_mean")
        for order in (["beaten", "known", "open", "lost"], ["open", "known", "beaten", "lost"]):
            table.locator("th button").last.click()
            assert table.locator("tbody td:first-child").all_inner_texts() == order

        page.select_option("#instance", "beaten")
        assert page.inner_text("#caption") == "Makespan 198.00 by a, seed 0, budget 10 s."
        assert page.text_content("#routes") == "truck 1: a, b\ndrone 1: c"
        assert page.locator("#map circle").count() == 2


def test_names_stay_text(browser, awkward, tmp_path):
    with opened(browser, awkward, tmp_path) as page:
        assert page.locator("script").count() == 2
        assert page.locator("img").count() == 3
        assert page.locator("table.summary tbody td:first-child").all_inner_texts()[:5] == [
            *AWKWARD_NAMES[:5]
        ]
        assert AWKWARD_NAMES[0] in page.text_content("#routes")


def test_a_campaign_with_no_finished_run_has_a_report(browser, tmp_path):
    folder = Campaign([instance("i")], [variant("v")]).store(tmp_path / "results")
    with open_results(folder) as results, opened(browser, results, tmp_path) as page:
        assert "nothing to compare" in page.inner_text("#verdict")


def test_the_report_cannot_overwrite_a_stored_file(example):
    with pytest.raises(ResultsError, match=r"must end in \.html"):
        example.report(example.folders[0] / "pdsbench.json")


def test_a_day_with_rules_shows_its_cost_windows_and_clock_times(browser, days, tmp_path):
    with opened(browser, days, tmp_path) as page:
        assert page.locator("#verdict > .verdict h3").all_inner_texts() == [
            "Budget 10 s, makespan",
            "Budget 10 s, cost",
        ]
        by_makespan, by_cost = page.locator("table.drones").all_inner_texts()
        assert "no plan" in by_makespan and "infeasible" in by_cost
        page.select_option("#instance", "tight[drones=1]")
        assert page.inner_text("#caption").startswith("Cost 200.00, makespan 64.50, home at 09:04 by Ours")
        assert page.locator("#timeline .window").count() == 2
        assert "08:45" in page.text_content("#timeline")
