import io
import zipfile

import psutil
import pytest

from engine import save_run
from engine.formats.files import zip_bytes
from engine.formats.writing import case_files
from engine.runs.workspace import Workspace

from ..test_bts import BTS
from ..test_runs import wait_for
from .driver import ROUTES, Dashboard, Visitor

pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture
def saved(dashboard, workshop, workshop_result):
    """The workshop sample is open, with one finished run."""
    space = Workspace(dashboard.home / "workspace")
    run = space.new_run([workshop], workshop_result.settings, case_id=space.keep_case(workshop))
    run.save_result(workshop_result)
    return run


def start_a_long_run(user):
    """So wide a window makes too many choices to prove a plan best, so the run goes on until it is stopped."""
    user.fill("Window (± minutes)", 60)
    user.fill("Time limit (seconds)", 3000)
    user.shot("reoptimize", 820)
    user.main.get_by_role("button", name="Run", exact=True).click()
    user.sees("Expected gain so far")


def test_upload_change_settings_run_reload_stop_and_read_the_result(user, workshop):
    user.go()
    user.shot("start")
    user.upload({"mine.zip": zip_bytes(case_files(workshop.without("history")))})
    user.sees("with no errors")
    user.click("Open this case")
    user.menu("Re-optimize")
    user.sees("Click the curve")
    start_a_long_run(user)
    address = user.page.url
    user.menu("De-peak")
    user.sees("De-peak a hub")
    user.page.get_by_role("link", name="Follow").click()
    user.sees("Expected gain so far")
    user.page.reload()
    user.sees("Expected gain so far")
    assert user.page.url == address
    user.main.get_by_test_id("stMetricValue").get_by_text("+").wait_for()
    user.shot("running")
    user.click("Stop and keep the best")
    user.sees("is expected to earn")
    user.click("Banks")
    user.sees("Banks at")
    assert user.charts() == [["bar"] * 4]
    user.shot("banks", 1000)
    user.choose("Airport", "DEN")
    user.sees("Banks at DEN")
    for section, words in {
        "Connections": "won, lost and kept",
        "Profit": "Realized profit",
        "Changes": "Booked passengers to be told",
        "Rotations": "before and after",
        "Network": "of 114 legs",
    }.items():
        user.click(section)
        user.sees(words)
        user.shot(section.lower(), 1400)
    assert {"Flight, changed"} <= set(user.charts()[0])
    user.click("Export")
    assert b"50, 55, 60 minutes" in user.download("Report (HTML)")
    assert user.download("Schedule (SSIM)").startswith(b"1AIRLINE")


def test_every_page_opens_from_a_cold_link_with_and_without_a_case(browser, tmp_path, workshop, workshop_result):
    with Dashboard(tmp_path) as dashboard:
        user = Visitor(browser, dashboard)
        listening = [
            c.laddr.ip for c in psutil.Process(dashboard.process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert listening == ["127.0.0.1"]
        for path in ("compare", "saved", "results", "what-if"):
            user.go(path)
            assert user.main.get_by_role("heading").count(), path
        user.go("results?run=..%2F..")
        user.sees("not in your workspace")
        Workspace(tmp_path / "workspace").keep_case(workshop)
        save_run(workshop_result, tmp_path / "workspace" / "runs" / "1")
        for path in ROUTES.values():
            user.go(path)
            assert "No case is open yet" not in user.main.inner_text()
            user.shot(f"page-{path}", 1000)
        user.leave()


def test_messy_files_get_questions_and_a_bad_one_leaves_the_case_open(user):
    user.go()
    user.upload({"on-time.csv": BTS.encode()})
    user.sees("Choose the date above")
    user.choose("Day", "2024-09-04")
    user.sees("5 legs on 2024-09-04")
    user.shot("upload-bts", 1100)
    user.click("Open this case")
    user.sees("Estimated in this case")
    user.menu("Start")
    user.upload(
        {
            "vols.csv": "Vol;Origin;Destination;Décollage;Arrivée\n<b>x</b>;BOS;JFK;7:05 "
            "PM;**late**\nX2;JFK;QQ9;2100;2200".encode("cp1252")
        }
    )
    user.sees("Which column of vols.csv is which")
    user.shot("upload-columns", 1100)
    for column, header in {
        "Flight (required)": "Vol",
        "Departure (required)": "Décollage",
        "Arrival (required)": "Arrivée",
    }.items():
        user.choose(column, header)
    user.sees("found 2 errors")
    user.sees("**late**")
    user.shot("upload-errors", 1300)
    user.menu("Data")
    user.sees("on-time: 5 legs")
    user.click("Markets")
    user.fill("Load factor (%)", 50)
    user.click("Estimate the markets again")
    user.shot("data-markets", 900)
    user.click("Fleet")
    user.tick("These are my own figures now, not estimates")
    user.click("Save changes")
    assert "indicative figures" not in user.main.inner_text()
    assert b"load_factor,0.5" in zipfile.ZipFile(io.BytesIO(user.download("Download the case"))).read("case.csv")


def test_lock_name_compare_and_stale(user, saved):
    user.go(f"results?run={saved.folder.name}")
    user.click("Next steps")
    user.fill("Name", "<b>first</b> *try*")
    user.click("Save name and notes")
    user.sees("<b>first</b> *try*")
    user.shot("next-steps", 900)
    user.click("Changes")
    user.tick("Lock or reject changes, and re-optimize around them")
    flight = saved.result().tables["changes"]["flight"][0]
    user.choose("Reject", flight)
    user.click("Re-optimize around these")
    user.sees("Re-optimization at 21 days")
    user.click("Banks")
    user.sees("Banks at")
    newest = Workspace(saved.folder.parents[1]).runs()[0]
    assert flight not in newest.result().tables["changes"]["flight"]

    user.menu("Compare")
    user.sees("expected to earn")  # another plan may tie with the one that had the rejected change
    user.sees("B: <b>first</b> *try*")
    user.shot("compare", 2000)
    user.menu("Saved runs")
    exported = user.download("Export")
    user.tick("Open a run that was exported elsewhere")
    user.upload({"exported.zip": exported})
    user.click("Add it to my runs")
    user.click("Banks")
    user.sees("Banks at")

    user.menu("Data")
    user.click("Fleet")
    user.tick("Add or replace a table from a file")
    user.upload({"my-fleet.csv": case_files(saved.result().case)["fleet.csv"].replace(b",138,", b",140,")})
    user.click("Use this file as fleet")
    user.menu("Saved runs")
    user.sees("stale")
    user.shot("saved")


def test_depeak_curve_then_publish_then_route_replay_and_block_times(user, saved):
    user.go("depeak")
    user.fill("Window (± minutes)", 10)
    user.fill("Time limit (seconds)", 60)
    user.choose("Passengers", "any")  # so that every search ends by proof
    user.tick("Start from example rates")
    user.click("Draw the trade-off curve")
    user.sees("Click a point")
    user.shot("trade-off", 1000)
    user.main.locator(".scatterlayer .trace").first.locator(".point").last.click(force=True)
    user.sees("takes the peak at STL")
    user.sees("From connection revenue")
    user.shot("depeaked", 1800)
    user.click("Next steps")
    user.click("Use as the published schedule")
    user.sees("Click the curve")
    assert "de-peaked" in user.page.get_by_test_id("stSidebar").inner_text()

    user.menu("Robust routing")
    user.fill("Time limit (seconds)", 5)
    user.click("Run")
    user.sees("On held-out days")
    user.shot("routed", 1900)
    for section, words in {
        "Rotations": "Routes that change",
        "Recovery": "too few seats on later flights",
        "Maintenance": "Multi-day rotations",
    }.items():
        user.click(section)
        user.sees(words)
        user.shot(f"routed-{section}", 1200)
    user.menu("Replay")
    user.click("Replay")
    user.sees("; the plan is")
    user.shot("replayed", 1500)

    user.menu("Block times")
    user.fill("On time (%)", 99)
    user.click("Run")
    user.sees("It is blocked by")
    user.shot("blocked")
    user.menu("Block times")
    user.fill("On time (%)", 60)
    user.fill("Time limit (seconds)", 4)
    user.click("Run")
    user.sees("Promised against achieved")
    user.shot("service", 1500)
    user.click("Block times")
    user.sees("New block times")
    user.shot("block-times", 1300)


def test_a_study_runs_from_its_page(user, saved):
    user.go("studies")
    user.tick("Risk")
    user.choose("Plan to test", "Re-optimization")
    user.click("Run the study")
    user.sees("The chance of a loss")
    assert user.charts() == [["histogram"]]
    user.shot("risk", 900)


def test_no_worker_outlives_the_dashboard_and_its_run_survives_the_restart(user, dashboard):
    user.go()
    user.click("Open workshop")
    user.menu("Re-optimize")
    user.sees("Click the curve")
    start_a_long_run(user)
    [worker] = psutil.Process(dashboard.process.pid).children()
    dashboard.__exit__()
    wait_for(lambda: not worker.is_running() or worker.status() == "zombie")
    dashboard.__enter__()
    user.go("results")
    user.sees("stopped early")
