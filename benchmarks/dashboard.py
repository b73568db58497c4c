"""What a user waits for in Chromium: `python -m benchmarks.dashboard [pages] [board]`."""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from engine.passengers.sales import PASSENGERS
from engine.runs.workspace import Workspace
from pages.shared.menu import MENU
from tests.browser.board import Board
from tests.browser.driver import QUIET, Dashboard, Visitor

from .networks import HUBS, airline

SECTIONS = ("Connections", "Profit", "Changes", "Network", "Rotations", "Export", "Banks", "Packages")
SETTLING = 0.2
"""The driver's last look at an idle page, which is no part of the wait."""
DROPS = (5, -10, 15, -20, 30, 60, -120, None, None)
"""The minutes of each drop on the board; None drops the leg on the next aircraft."""


@contextmanager
def timing(name: str, less: float = 0.0) -> Iterator[None]:
    began = time.monotonic()
    yield
    print(f"{name}: {time.monotonic() - began - less:.1f} s", flush=True)


def pages(user: Any, home: Path) -> None:
    user.go()
    with timing("from the start page to the workshop's result"):
        user.click("Open workshop")
        user.click("Re-optimize now")
        user.sees("is expected to earn")
    user.go()
    user.click("Open single-hub")
    user.sees("Route map")
    user.go("reoptimize")
    with timing("single-hub: from Run to a gain on screen"):
        user.main.get_by_role("button", name="Run", exact=True).click()
        user.main.get_by_test_id("stMetricValue").get_by_text("+").wait_for()
    time.sleep(10)
    user.main.get_by_role("button", name="Stop and keep the best").click()
    with timing("from Stop to the result"):
        with timing("from Stop to its answer"):
            user.main.get_by_role("button", name="Stop and keep the best").wait_for(state="hidden")
        user.sees("is expected to earn")
    for section in SECTIONS:
        with timing(f"section {section}", SETTLING):
            user.click(section)
    with timing("Block times from the sidebar, with its first fit"):
        user.page.get_by_test_id("stSidebar").get_by_role("link", name="Block times").click()
        user.sees("The least punctual legs")
        user.charts()
    for title, _, path in (entry for entries in MENU.values() for entry in entries):
        with timing(f"page {title}, from a direct link", SETTLING):
            user.go(path)


def board(user: Any, home: Path) -> None:
    case = airline(1000, 1)
    Workspace(home / "workspace").keep_case(case)
    user.go()
    sidebar, hand = user.page.get_by_test_id("stSidebar"), Board(user.page)
    with timing("the overview of a case just opened, from the menu to the map"):
        sidebar.get_by_role("link", name="Overview").click()
        user.charts()
    with timing(f"the board with {case.schedule.height:,} legs, from the menu to the last bar"):
        sidebar.get_by_role("link", name="What-if").click()
        hand.answered()
    assert user.page.locator(".bar").count() == case.schedule.height
    for model in PASSENGERS.values():
        user.choose("Passengers", model)
        waits = [drop_wait(user, hand, row, minutes) for row, minutes in enumerate(DROPS)]
        print(f"a drop, {model}: median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s", flush=True)


def drop_wait(user: Any, hand: Any, row: int, minutes: int | None) -> float:
    """From letting go of a row's leg out of the hub until the gain, rules and new legal moves are drawn."""
    rows = user.page.locator(".board .row")
    flight = rows.nth(row).locator(".bar", has_text=f"{HUBS[0]}-").first.locator("b")
    next_tail = rows.nth(row + 1).locator(".label b")
    next_tail.scroll_into_view_if_needed()
    hand.hold(flight.inner_text(), minutes or 0, None if minutes else next_tail.inner_text())
    hand.answered()
    began = time.monotonic()
    hand.drop()
    waited = time.monotonic() - began
    # Undo is only offered if the drop was carried out.
    user.main.get_by_role("button", name="Undo").click()
    hand.answered()
    return waited


WALKS = {"pages": pages, "board": board}

if __name__ == "__main__":
    for name in sys.argv[1:] or WALKS:
        with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright, Dashboard(Path(home)) as dashboard:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
            WALKS[name](Visitor(browser, dashboard), Path(home))
