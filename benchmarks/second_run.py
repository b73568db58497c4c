"""From Run to a gain on screen, in Chromium, for a case's first run and the next: `python -m benchmarks.second_run`.

Name cases' folders to measure those in place of the generated ones.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from engine import Case, load_case, sample_case
from engine.runs.workspace import Workspace
from tests.browser.driver import QUIET, Dashboard, Visitor

from .networks import airline

READING_THE_PAGE = 3
"""Seconds that a user spends on the settings before pressing Run."""
WATCHING = 3
"""Seconds that the run goes on after its first gain, before it is stopped."""
GAIN_ON_SCREEN = """() => [...document.querySelectorAll('[data-testid=stMetricValue]')].some(
    figure => /^\\+[1-9]/.test(figure.innerText))"""


def seconds_to_a_gain(user: Any) -> float:
    time.sleep(READING_THE_PAGE)
    user.main.get_by_role("button", name="Run", exact=True).hover()
    began = time.monotonic()
    user.page.mouse.down()
    user.page.mouse.up()
    user.page.wait_for_function(GAIN_ON_SCREEN, polling=20)
    waited = time.monotonic() - began
    time.sleep(WATCHING)
    user.main.get_by_role("button", name="Stop and keep the best").click()
    user.main.get_by_role("radio", name="Export").wait_for()
    return waited


def measure(user: Any, space: Workspace, cases: Iterable[Case]) -> None:
    for case in cases:
        space.keep_case(case)
        user.go("reoptimize")
        first = seconds_to_a_gain(user)
        user.go("reoptimize")
        user.fill("Window (± minutes)", 10)  # only a part of the first plan fits it
        narrower = seconds_to_a_gain(user)
        user.go("reoptimize")
        user.fill("Window (± minutes)", 20)
        wider = seconds_to_a_gain(user)
        waits = f"first run {first:.1f} s, a narrower window {narrower:.1f} s, a wider one {wider:.1f} s"
        print(f"{case.name}, {case.schedule.height:,} legs: {waits}", flush=True)


if __name__ == "__main__":
    chosen = list(map(load_case, sys.argv[1:])) or [sample_case("single-hub", history=False), airline(4000, 4)]
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright, Dashboard(Path(home)) as dashboard:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        measure(Visitor(browser, dashboard), Workspace(Path(home, "workspace")), chosen)
