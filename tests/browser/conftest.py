import os
import shutil
from contextlib import suppress

import psutil
import pytest

from .driver import QUIET, Dashboard, Visitor

BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
"""The lightest first."""


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    found = os.environ.get("HUBSHIFT_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not found:
        reason = "no Chromium on PATH; install it, or set HUBSHIFT_CHROMIUM"
        pytest.fail(reason) if os.environ.get("HUBSHIFT_REQUIRE_BROWSER") else pytest.skip(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture(scope="session")
def shared_dashboard(tmp_path_factory, browser):
    with Dashboard(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture
def dashboard(shared_dashboard):
    """With an empty workspace, and no run left over from another test."""
    yield shared_dashboard
    for worker in psutil.Process(shared_dashboard.process.pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            worker.kill()
    shutil.rmtree(shared_dashboard.home / "workspace", ignore_errors=True)


@pytest.fixture
def user(browser, dashboard):
    visitor = Visitor(browser, dashboard)
    yield visitor
    visitor.leave()
