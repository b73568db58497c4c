import errno
import json
import os
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import polars as pl
import psutil
import pytest

from engine import InputError, ReoptimizeSettings, as_case, html_report, load_case, load_run, sample_case, save_run
from engine.formats.files import StorageError
from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.rules.check import broken_rules
from engine.runs.executing import execute
from engine.runs.queue import Queue
from engine.runs.store import RUN_FORMAT, Run
from engine.runs.worker import kept_case
from engine.runs.workspace import Workspace, export_run
from engine.solve.watch import Watch

FORMAT_1 = Path(__file__).parent / "fixtures" / "format-1"
LONG = ReoptimizeSettings(time_limit=190)


@pytest.fixture(scope="module")
def three_hub():
    return sample_case("three-hub", history=False)


def wait_for(condition):
    deadline = time.monotonic() + 150
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def workers():
    return [
        child
        for child in psutil.Process().children()
        if child.status() != "zombie" and "runs.worker" in " ".join(child.cmdline())
    ]


def is_legal_and_changed(run, case):
    day = day_of(case)
    plan = run.plan_on(day)
    changed = day.shift(plan).any() or (plan.aircraft_type != day.published.aircraft_type).any()
    return changed and not broken_rules(day, rules_of(sales_at(day, 21), LONG), plan)


def test_a_case_and_a_run_of_format_1_always_open():
    """These files were written by the first release. Never write them again: migrate."""
    case, result = load_case(FORMAT_1 / "case"), load_run(FORMAT_1 / "run")
    assert {name: table.height for name, table in case.tables.items() if table.height} == {
        "schedule": 3, "fleet": 2, "airports": 5, "markets": 1, "demand": 1, "bookings": 1, "crew": 2, "history": 3,
    }  # fmt: skip
    assert case.fingerprint == result.case.fingerprint
    assert (result.settings.shifts, result.summary["gain"]) == ((-10, 0, 10), pytest.approx(1000))
    assert result.tables["changes"].select("flight", "shift_minutes").rows() == [("XX2", 10)]
    assert as_case(result).schedule["departure"].to_list() == [480, 570, 720]
    assert "1,000 USD more" in html_report(result)


def test_a_case_and_a_run_of_format_2_always_open():
    """A chained plan, with every table that format 2 added. Never write these files again: migrate."""
    result = load_run(FORMAT_1.with_name("format-2") / "run")
    case = result.case
    assert all(case.tables[name].height for name in ("limits", "connect_times", "choice", "stop_sell", "original"))
    assert case.airports.filter(airport="HUB").select("stands", "allowed_types").row(0) == (5, "S L")
    assert case.fingerprint == Run(FORMAT_1.with_name("format-2") / "run").about["fingerprint"]
    assert (result.settings.passengers, result.tables["packages"].height) == ("choice", 1)
    assert (result.day.original.departure[1], result.day.published.departure[1]) == (560, 565)
    assert "holds" in html_report(result)


def test_a_run_survives_saving_export_and_import(workshop_result, tmp_path):
    save_run(workshop_result, tmp_path / "run", "Mine")
    imported = Workspace(tmp_path / "elsewhere").import_run("run.zip", export_run(Run(tmp_path / "run")))
    back = imported.result()
    assert (imported.about["name"], back.settings, back.case.fingerprint) == (
        "Mine",
        workshop_result.settings,
        workshop_result.case.fingerprint,
    )
    assert back.plan.to_lists() == workshop_result.plan.to_lists()
    assert all(back.tables[name].equals(table) for name, table in workshop_result.tables.items())


def test_a_run_from_a_newer_release_or_a_damaged_one_says_so(workshop_result, tmp_path):
    save_run(workshop_result, tmp_path)
    (tmp_path / "data" / "changes.parquet").write_bytes(b"oops")
    with pytest.raises(InputError, match="damaged"):
        load_run(tmp_path)
    (tmp_path / "run.json").write_text(json.dumps(Run(tmp_path).about | {"format": RUN_FORMAT + 1}))
    with pytest.raises(InputError, match="newer Hubshift"):
        load_run(tmp_path)


def test_a_run_goes_stale_when_its_case_is_edited(workshop, tmp_path):
    space = Workspace(tmp_path)
    case_id = space.keep_case(workshop)
    run = space.new_run([load_case(space.case_folder(case_id))], LONG, case_id=case_id)
    assert not space.is_stale(run)
    space.keep_case(replace(workshop, fleet=workshop.fleet.with_columns(pl.col("seats") + 1)), case_id)
    assert Workspace(tmp_path).is_stale(run)


def test_visitors_are_kept_apart_and_within_their_space(workshop, tmp_path, monkeypatch):
    monkeypatch.setenv("HUBSHIFT_HOME", str(tmp_path))
    monkeypatch.setenv("HUBSHIFT_VISITOR_MB", "2")
    mine, theirs = Workspace.of_visitor("a"), Workspace.of_visitor("b")
    run = mine.new_run([workshop], LONG)
    theirs.keep_case(workshop)
    assert (
        theirs.runs(),
        theirs.run(run.folder.name),
        theirs.run(f"../../{mine.folder.name}/runs/{run.folder.name}"),
    ) == ([], None, None)
    with pytest.raises(StorageError, match="workspace is full"):
        for _ in range(5):
            mine.new_run([workshop], LONG)
    assert mine.used_bytes() <= 2 * 2**20


@pytest.fixture
def queue():
    with closing(Queue(1)) as one_at_a_time:
        yield one_at_a_time
    wait_for(lambda: not workers())  # or the next test would count them as its own


def test_runs_queue_and_stop_or_are_killed_with_their_best_plan_intact(three_hub, queue, tmp_path):
    space = Workspace(tmp_path)
    stopped, killed, withdrawn = runs = [space.new_run([three_hub], LONG) for _ in range(3)]
    for run in runs:
        queue.submit(run)
    assert [queue.status(run).place for run in runs] == [0, 1, 2]
    queue.stop(withdrawn)

    wait_for(lambda: queue.status(stopped).progress.get("value", 0) > 0)
    shown = queue.status(stopped).progress["value"]
    queue.stop(stopped)
    wait_for(lambda: queue.status(stopped).state == "finished")
    assert stopped.summary["status"] == "stopped"
    assert stopped.summary["gain"] > 0.5 * shown

    wait_for(lambda: queue.status(killed).progress.get("value", 0) > 0)
    assert queue.status(stopped).bounding
    [worker] = workers()  # the bound gives way to the run
    worker.kill()
    wait_for(lambda: queue.status(killed).state == "failed")
    assert "worker was killed" in Queue().status(killed).message
    assert is_legal_and_changed(killed, three_hub)
    assert queue.status(withdrawn).state == "failed"


def test_a_worker_is_used_again_and_a_bound_arrives_by_itself(queue, tmp_path):
    space, case = Workspace(tmp_path), load_case(FORMAT_1 / "case")
    queue.warm_up(None)
    warm = workers()
    first, second = (space.new_run([case], replace(LONG, shifts=shifts)) for shifts in ((-10, 0, 10), (0,)))
    queue.submit(first)
    queue.submit(second)
    wait_for(lambda: not queue.status(second).active)
    assert [run.summary["gain"] for run in (first, second)] == pytest.approx([1000, 0])
    assert workers() == warm

    # Stopped before it has begun, a run ends without a bound.
    hasty = space.new_run([case], replace(LONG, shifts=(-10, 0, 10)))
    warm[0].suspend()
    queue.submit(hasty)
    queue.stop(hasty)
    warm[0].resume()
    wait_for(lambda: queue.status(hasty).state == "finished")
    assert (hasty.summary["gain_bound"], queue.status(hasty).bounding) == (None, True)
    wait_for(lambda: not queue.status(hasty).bounding)
    assert hasty.summary["gain_bound"] >= 999.99


def test_a_worker_keeps_a_case_only_while_its_files_are_the_same(tmp_path):
    case = load_case(FORMAT_1 / "case")
    edited = replace(case, fleet=case.fleet.with_columns(pl.col("seats") + 1))
    runs = [Workspace(tmp_path).new_run([version], LONG) for version in (case, case, edited)]
    first, second, third = (kept_case(run.case_folders()[0]) for run in runs)
    assert first is second
    assert third.fingerprint == edited.fingerprint != first.fingerprint


def test_a_full_disk_leaves_the_last_saved_plan_and_a_clear_message(three_hub, tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run = Run.create(tmp_path, [three_hub], LONG)
    with pytest.raises(StorageError, match="the disk is full"):
        execute(
            run,
            [three_hub],
            LONG,
            [],
            Watch(190),
            lambda news: news.get("value", 0) > 0 and monkeypatch.setattr(os, "fsync", no_space),
        )
    monkeypatch.undo()
    assert is_legal_and_changed(run, three_hub)
    assert not run.finished
    assert not list(tmp_path.glob(".*"))
