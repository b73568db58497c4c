import os
import shutil

import pytest

from .driver import QUIET, Dashboard, Visitor


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    found = os.environ.get("HUBSHIFT_CHROMIUM") or next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not found:
        reason = "no Chromium on PATH; install it, or set HUBSHIFT_CHROMIUM"
        pytest.fail(reason) if os.environ.get("HUBSHIFT_REQUIRE_BROWSER") else pytest.skip(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture
def dashboard(tmp_path, browser):
    with Dashboard(tmp_path / "home") as running:
        yield running


@pytest.fixture
def user(browser, dashboard):
    visitor = Visitor(browser, dashboard)
    yield visitor
    visitor.leave()
