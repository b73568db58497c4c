"""Hubshift on a planner's own machine: beside other programs, and other users of HiGHS."""

import errno
import json
import subprocess
import sys
from dataclasses import replace
from http.client import HTTPConnection
from pathlib import Path

import polars as pl
import pytest

from engine import load_run, save_run
from engine.formats.files import StorageError
from engine.runs import process
from engine.runs.store import Run
from engine.runs.workspace import Workspace

from .browser.driver import ROOT, Dashboard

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
    done = subprocess.run([sys.executable, "-c", CALLER], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == ["7.0", "1000", "7.0"], done.stderr


def test_a_corrected_file_with_the_same_name_and_date_gets_a_label_of_its_own(tmp_path):
    space, case = Workspace(tmp_path), load_run(SAVED).case
    first = space.keep_case(case)
    before = space.case_labels()[first]
    second = space.keep_case(replace(case, fleet=case.fleet.with_columns(pl.col("seats") + 1)))
    assert space.case_labels() == {second: f"#2 {before}", first: before}


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def hold_open(monkeypatch, held, *moves):
    """As Windows treats a file that Excel has open: it cannot be moved or replaced, nor can its folder."""

    def refusing(move):
        def moved(source, target):
            if source in (held, held.parent) or target == held:
                raise PermissionError(errno.EACCES, "The file is being used by another process")
            return move(source, target)

        return moved

    for name in moves:
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))


@pytest.mark.parametrize("held", ["changes.csv", "schedule.csv", "case/fleet.csv"])
def test_a_file_held_open_gives_a_message_and_leaves_the_earlier_run(held, tmp_path, monkeypatch):
    result = load_run(SAVED)
    save_run(result, tmp_path, "Earlier")
    before = contents(tmp_path)
    hold_open(monkeypatch, tmp_path / held, "rename", "replace")
    for _ in range(2):
        with pytest.raises(StorageError, match="open in another program"):
            save_run(result, tmp_path, "Later")
        assert contents(tmp_path) == before


def test_a_run_that_cannot_be_saved_whole_leaves_the_earlier_one_and_its_own_plan(tmp_path, monkeypatch):
    result = load_run(SAVED)
    save_run(result, tmp_path, "Earlier")
    before = contents(tmp_path)
    hold_open(monkeypatch, tmp_path / "profit.csv", "replace")
    with pytest.raises(StorageError, match=r"profit\.csv"):
        save_run(result, tmp_path, "Later")
    assert before.items() <= contents(tmp_path).items()
    assert Run(tmp_path / "unfinished").plan_on(result.day).to_lists() == result.plan.to_lists()


def test_a_run_set_aside_by_a_killed_command_comes_back(tmp_path):
    result = load_run(SAVED)
    save_run(result, tmp_path / ".previous", "Earlier")
    Run.create(tmp_path, [result.case], result.settings, name="Killed")
    with pytest.raises(ZeroDivisionError), Run.replacing(tmp_path):
        raise ZeroDivisionError
    assert (Run(tmp_path).about["name"], load_run(tmp_path).headline) == ("Earlier", result.headline)


def test_on_windows_a_worker_has_its_own_process_group(monkeypatch):
    started = []
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: started.append(options))
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "IDLE_PRIORITY_CLASS", 0x40, raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    process.Worker()
    process.Worker(background=True)
    assert [options["creationflags"] for options in started] == [0x200, 0x240]


def test_a_job_does_not_depend_on_standard_input(tmp_path):
    """On Windows a thread that waits on it hangs imports. Were it read during the job, its end would stop the run."""
    result = load_run(SAVED)
    run = Run.create(tmp_path, [result.case], result.settings)
    job = json.dumps(process.Job(str(tmp_path)))
    subprocess.run([sys.executable, "-m", "engine.runs.worker"], input=job, text=True, cwd=ROOT, check=True)
    assert (run.summary["status"], run.summary["gain"]) == ("optimal", pytest.approx(1000))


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
