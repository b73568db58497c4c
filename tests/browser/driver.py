"""A real dashboard on loopback, and a person using it. HUBSHIFT_SCREENSHOTS names a folder for pictures."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import expect

from pages.shared.menu import MENU

ROUTES = {title: route for entries in MENU.values() for title, _, route in entries}
ROOT = Path(__file__).parents[2]
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--disable-gpu",
    "--force-prefers-reduced-motion",
]
PATIENCE = 120_000
expect.set_options(timeout=PATIENCE)


class Dashboard:
    def __init__(self, home, *options):
        self.home, self.options = home, options
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        command = [sys.executable, "-m", "engine", "--port", str(self.port), "--no-browser", *self.options]
        self.process = subprocess.Popen(command, cwd=ROOT, env=os.environ | {"HUBSHIFT_HOME": str(self.home)})
        for _ in range(900):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.1)
        raise AssertionError("the dashboard did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()


class Visitor:
    def __init__(self, browser, dashboard):
        self.url, self.elsewhere = dashboard.url, []
        self.page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.on("request", self._note)
        self.main = self.page.get_by_test_id("stMain")

    def _note(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.url):
            self.elsewhere.append(request.url)

    def leave(self):
        self.page.context.close()
        assert not self.elsewhere, "the page reached for the internet"

    def settle(self):
        """Until the page has stayed drawn for a moment; then it may show no crash."""
        idle = "() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState == 'notRunning'"
        for _ in range(2):
            self.page.wait_for_timeout(200)
            self.page.wait_for_function(idle)
        assert not self.page.get_by_test_id("stException").count()

    def go(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.get_by_role("heading", name="Hubshift").first.wait_for()
        self.settle()
        assert not self.page.get_by_text("Page not found").count()

    def menu(self, title):
        """To another page as a user goes, which is seconds quicker than loading it."""
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=title, exact=True).click()
        self.page.wait_for_url(f"{self.url}/{ROUTES[title]}*")
        self.settle()

    def sees(self, text):
        """Waits for the text, but not past a crash."""
        expect(
            self.main.get_by_text(text).locator("visible=true").or_(self.page.get_by_test_id("stException")).first
        ).to_be_visible()
        assert not self.page.get_by_test_id("stException").count()

    def click(self, name):
        self.main.get_by_role("button", name=name, exact=True).or_(
            self.main.get_by_role("radio", name=name, exact=True)
        ).first.click()
        self.settle()

    def tick(self, label):
        self.main.get_by_text(label, exact=True).click()
        self.settle()

    def fill(self, label, value):
        field = self.main.locator(f'input[aria-label="{label}"], textarea[aria-label="{label}"]')
        field.fill(str(value))
        field.press("Tab")
        self.settle()

    def choose(self, label, option):
        field = self.main.get_by_role("combobox", name=label)
        field.click()
        field.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.page.mouse.click(1270, 70)
        self.settle()

    def upload(self, files):
        self.main.locator("input[type=file]").first.set_input_files(
            [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()]
        )
        self.sees(next(iter(files))[:8])
        self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.main.get_by_role("button", name=name).first.click()
        return Path(started.value.path()).read_bytes()

    def charts(self):
        """What each chart on the page draws, once one has."""
        self.main.locator(".js-plotly-plot .main-svg").first.wait_for()
        return self.page.evaluate(
            "[...document.querySelectorAll('.js-plotly-plot')].map(plot => "
            "plot.data.map(trace => trace.name || trace.type))"
        )

    def shot(self, name, height=720):
        if folder := os.environ.get("HUBSHIFT_SCREENSHOTS"):
            self.page.set_viewport_size({"width": 1280, "height": height})
            self.page.wait_for_timeout(700)
            self.page.screenshot(path=Path(folder, f"{name}.png"))
            self.page.set_viewport_size({"width": 1280, "height": 720})
