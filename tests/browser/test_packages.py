import polars as pl
import pytest

from engine import save_run
from engine.results.words import money

pytestmark = pytest.mark.xdist_group("browser")


def test_tick_packages_accept_them_and_export_the_plan(user, dashboard, workshop_result):
    save_run(workshop_result, dashboard.home / "workspace" / "runs" / "1")
    packages = workshop_result.tables["packages"]
    user.go("results?run=1")
    user.sees(packages["description"][0])
    user.fill("Tick the first", 3)
    user.main.get_by_test_id("stCheckbox").get_by_text("3", exact=True).click()
    gain = money(packages["total_gain"][1], "USD")
    user.sees(f"2 packages, {packages['legs'][:2].sum()} legs: +{gain}")
    user.shot("packages")
    user.click("Accept those ticked")
    user.sees(f"expected to earn {gain} more")
    assert pl.read_csv(user.download("Schedule (CSV)")).height == workshop_result.day.size
