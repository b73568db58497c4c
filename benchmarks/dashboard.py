"""What a user waits for in Chromium: `python -m benchmarks.dashboard`."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from pages.shared.menu import MENU
from tests.browser.driver import QUIET, Dashboard, Visitor

SECTIONS = ("Connections", "Profit", "Changes", "Network", "Rotations", "Export", "Banks")
SETTLING = 0.2
"""The driver's last look at an idle page, which is no part of the wait."""


@contextmanager
def timing(name: str, less: float = 0.0) -> Iterator[None]:
    began = time.monotonic()
    yield
    print(f"{name}: {time.monotonic() - began - less:.1f} s", flush=True)


def walk(user: Any) -> None:
    user.go()
    with timing("from the start page to the workshop's result"):
        user.click("Open workshop")
        user.click("Run")
        user.sees("is expected to earn")
    user.go()
    user.click("Open single-hub")
    user.sees("Click the curve")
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright, Dashboard(Path(home)) as dashboard:
        walk(Visitor(playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET), dashboard))
