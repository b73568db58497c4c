"""Hubshift on a planner's own machine: beside other programs, and other users of HiGHS."""

import subprocess
import sys
from dataclasses import replace
from http.client import HTTPConnection
from pathlib import Path

import polars as pl
import pytest

from engine import load_run
from engine.runs.workspace import Workspace

from .browser.driver import Dashboard

SAVED = Path(__file__).parent / "fixtures" / "format-1" / "run"
CALLER = """
import highspy
from engine import ReoptimizeSettings, load_case, reoptimize

def own_solve():
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("threads", 3)
    solver.maximize(solver.addVariable(0, 7))
    return solver.getObjectiveValue()

before = own_solve()
result = reoptimize(load_case("tests/fixtures/format-1/case"), ReoptimizeSettings(shifts=(-10, 0, 10)))
print(before, round(result.summary["gain"]), own_solve())
"""


def test_the_caller_may_use_highs_with_more_threads_before_and_after():
    done = subprocess.run([sys.executable, "-c", CALLER], cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert done.stdout.split() == ["7.0", "1000", "7.0"], done.stderr


def test_a_corrected_file_with_the_same_name_and_date_gets_a_label_of_its_own(tmp_path):
    space, case = Workspace(tmp_path), load_run(SAVED).case
    first = space.keep_case(case)
    before = space.case_labels()[first]
    second = space.keep_case(replace(case, fleet=case.fleet.with_columns(pl.col("seats") + 1)))
    assert space.case_labels() == {second: f"#2 {before}", first: before}


def opens_a_session(dashboard, name):
    """Asks our own dashboard, on loopback, as a browser that knows it by this name would."""
    host = f"{name}:{dashboard.port}"
    headers = {
        "Host": host, "Origin": f"http://{host}", "Connection": "Upgrade", "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "A" * 22 + "==",
    }  # fmt: skip
    connection = HTTPConnection("127.0.0.1", dashboard.port)
    connection.request("GET", "/_stcore/stream", headers=headers)
    status = connection.getresponse().status
    connection.close()
    return status == 101


@pytest.mark.parametrize("options", [(), ("--host", "127.0.0.1")], ids=["alone", "room"])
def test_only_a_room_answers_to_other_names_than_loopback(tmp_path, options):
    with Dashboard(tmp_path, *options) as dashboard:
        answers = [opens_a_session(dashboard, name) for name in ("localhost", "127.0.0.1", "[::1]", "planner.example")]
    assert answers == [True, True, True, bool(options)]
