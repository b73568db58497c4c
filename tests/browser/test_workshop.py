import re

import pytest

from .driver import Dashboard, Visitor

pytestmark = pytest.mark.xdist_group("room")


def test_a_first_visitor_reaches_a_result_in_two_clicks_and_takes_the_tour(user):
    user.go()
    user.click("Open workshop")
    user.click("Run")
    user.sees("is expected to earn")
    user.shot("first-result")
    user.go("tour")
    user.sees("Count the waves")
    steps = {
        "De-peaking": ("De-peak the hub", "takes the peak"),
        "New connections": ("Re-optimize at 21 days", "won, lost and kept"),
        "When to decide": ("Try four DBD points", "gain is highest"),
    }
    for step, (button, words) in steps.items():
        user.click(f"Next: {step}")
        user.click(button)
        user.sees(words)
        user.shot(f"tour-{step[:3]}", 900)


def test_ten_visitors_queue_and_see_only_their_own_runs(browser, tmp_path):
    with Dashboard(tmp_path, "--host", "127.0.0.1") as room:
        visitors = [Visitor(browser, room) for _ in range(10)]
        for number, visitor in enumerate(visitors):
            visitor.go("route")
            visitor.click("Open the workshop sample")
            visitor.fill("Time limit (seconds)", 2)
            visitor.fill("Maintenance at least every (days)", 4 + number)
        for visitor in visitors:
            visitor.main.get_by_role("button", name="Run", exact=True).click()
        visitors[-1].sees(re.compile(r"you are number \d in line"))
        visitors[-1].shot("in-line")
        for visitor in visitors:
            visitor.sees("Fitted on")
        first, second = visitors[:2]
        theirs = second.page.url.split("/")[-1]
        first.go(theirs)
        first.sees("not in your workspace")
        first.go("saved")
        assert first.main.get_by_role("button", name="Open", exact=True).count() == 1
        first.main.get_by_role("button", name="Delete").click()
        first.page.get_by_role("button", name="Yes, delete this run").click()
        first.sees("There is no run yet")
        second.go(theirs)
        second.click("Export")
        assert b"<td>5 days</td>" in second.download("Report (HTML)")
        second.go("studies")
        assert "Dask scheduler" not in second.main.inner_text()
        assert len(list(tmp_path.glob("visitors/*/runs/*/summary.json"))) == 9
        for visitor in visitors:
            visitor.leave()
