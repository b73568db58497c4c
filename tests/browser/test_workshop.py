import re

import psutil
import pytest

from ..test_runs import wait_for
from .driver import Dashboard, Visitor


@pytest.mark.xdist_group("browser")
def test_a_first_visitor_reaches_a_result_and_takes_the_tour(user):
    user.go()
    user.click("Open workshop")
    user.menu("Re-optimize")
    user.fill("Time limit (seconds)", 100)  # it ends once proven best, however slow the machine
    user.click("Run")
    user.sees("is expected to earn")
    user.shot("first-result")
    user.menu("Tour")
    user.sees("Count the waves")
    user.click("Next: De-peaking")
    user.click("Draw the trade-off")
    # Stopped or not, the curve is drawn; stopping spares the test the rest of the search.
    user.sees(re.compile("Searching within|Slide along the curve"))
    user.main.get_by_role("button", name="Stop and keep the best").evaluate_all("found => found[0]?.click()")
    user.sees("Slide along the curve")
    assert user.charts()[0][:3] == ["Cost", "Savings", "Net"]
    user.shot("tour-trade-off", 1100)
    user.click("Next: New connections")
    user.sees("Re-optimize at 21 days")
    user.click("Next: When to decide")
    user.sees("Try four DBD points")


@pytest.mark.xdist_group("room")
def test_ten_visitors_queue_and_see_only_their_own_runs(browser, tmp_path):
    with Dashboard(tmp_path, "--host", "127.0.0.1") as room:
        visitors = [Visitor(browser, room) for _ in range(10)]
        for visitor in visitors:
            visitor.page.goto(f"{room.url}/replay")
        for visitor in visitors:
            visitor.main.get_by_role("button", name="Open the workshop sample").click()
        for visitor in visitors:
            visitor.sees("Passengers who miss a connection")
        # A replay is over in a moment, so the worker is held up until a line has formed.
        [worker] = psutil.Process(room.process.pid).children()
        worker.suspend()
        for visitor in visitors:
            visitor.main.get_by_role("button", name="Replay", exact=True).click()
        visitors[-1].sees(re.compile(r"you are number \d in line"))
        visitors[-1].shot("in-line")
        visitors.pop().click("Leave the line")
        worker.resume()
        first, second, *others = visitors
        for visitor in others:
            visitor.page.wait_for_url(re.compile("run="))
            visitor.leave()
        for visitor in (first, second):
            visitor.sees("the published day is")
        theirs = second.page.url.split("/")[-1]
        first.go(theirs)
        first.sees("not in your workspace")
        first.menu("Saved runs")
        assert first.main.get_by_role("button", name="Open", exact=True).count() == 1
        first.main.get_by_role("button", name="Delete").click()
        first.page.get_by_role("button", name="Yes, delete this run").click()
        first.sees("There is no run yet")
        second.go(theirs)
        second.sees("the published day is")
        second.menu("Studies")
        assert "Dask scheduler" not in second.main.inner_text()
        # Runs go on although their visitors have closed the page.
        wait_for(lambda: len(list(tmp_path.glob("visitors/*/runs/*/summary.json"))) > 2)
        assert len(list(tmp_path.glob("visitors/*"))) == 10
        first.leave()
        second.leave()
