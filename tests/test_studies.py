import datetime as dt
import json
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import polars as pl
import pytest
from distributed import Client, LocalCluster

from engine import InputError, StudySettings, html_report, study, workbook
from engine.solve.watch import Watch
from engine.studies.catalog import STUDIES
from engine.studies.limits import plan_at

from .builders import make_case, random_tables
from .test_rules import near_miss, two_trips

pytestmark = pytest.mark.xdist_group("dask")


@pytest.fixture(scope="module")
def scheduler():
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        yield cluster.scheduler_address


def run(kind, cases, scheduler, **settings):
    return study(cases, StudySettings(study=kind, scheduler=scheduler, run_seconds=20, **settings))


def days(case, count):
    return [replace(case, date=case.date + dt.timedelta(n)) for n in range(count)]


@pytest.mark.parametrize("kind", STUDIES)
def test_every_study_gives_a_table_a_chart_and_a_sentence(kind, scheduler):
    points = {"dbd": (21, 7), "service": (0.5, 0.7), "weight": (0.5,), "penalty": (0, 50), "block-window": (15, 30)}
    case = make_case(**random_tables(1), crew="P,F02,HUB,\nP,F12,HUB,")
    result = run(kind, [case], scheduler, points=points.get(kind, ()), draws=8)
    assert result.summary["status"] == "complete"
    assert result.tables["study"].height
    assert result.headline.endswith(".")
    assert "Plotly.newPlot" in html_report(result)
    assert workbook(result)[:2] == b"PK"


def test_the_synergy_of_a_swap_that_needs_a_re_timing(scheduler):
    schedule = (
        "IN,AAA,HUB,08:00,09:00,S,T1\nA2,HUB,AAA,09:35,10:35,S,T1\nB1,BBB,HUB,08:10,"
        "09:10,L,T2\nB2,HUB,AAA,12:00,13:00,L,T2"
    )
    case = two_trips(schedule=schedule, markets="M,HUB,AAA,09:00,10:00,0,economy,100,90")
    table = run("mechanisms", [case], scheduler).tables["study"].filter(pl.col("forecast") == "given")
    assert dict(table.select("mechanism", "expected_gain").rows()) == pytest.approx(
        {"re-timing": 0, "re-fleeting": 0, "both": 4000, "synergy": 4000}
    )


def test_a_week_of_different_schedules_names_the_leg_to_move(scheduler):
    week = [*days(near_miss(), 3), replace(near_miss("\nX9,CCC,DDD,08:00,09:00,L,T9"), date=dt.date(2026, 6, 21))]
    moved = run("week", week, scheduler).tables["legs_retimed"]
    assert moved.select("flight", "days_flown", "days_later", "move_in_base_schedule").rows() == [("OUT", 4, 4, True)]
    with pytest.raises(InputError, match="its own date"):
        run("week", [near_miss(), near_miss()], scheduler)


def test_a_sequence_keeps_the_connections_that_earlier_points_sold(scheduler):
    """All 10 book between days 21 and 7, so only a plan made at 21 days can sell them the connection."""
    case = near_miss(demand="M,21,10,1,10\nM,7,0,0,0")
    table = run("sequence", [case], scheduler, points=(21, 7)).tables["study"]
    assert table.select("realized_gain", "legs_retimed").rows() == [
        (pytest.approx(1000), 1),
        (0, 0),
        (pytest.approx(1000), 1),
    ]


def test_risk_is_seeded_and_shows_losses(scheduler):
    markets = "M,AAA,HUB,00:00,23:59,0,economy,100,70\nN,AAA,BBB,00:00,23:59,0,economy,100,55"
    case = two_trips(markets=markets, demand="M,21,70,20,70\nN,21,55,20,55")
    first, again = (run("risk", [case], scheduler, draws=60).tables["study"] for _ in range(2))
    assert first.equals(again)
    assert first["lowest_gain"][0] < 0 < first["mean_gain"][0] < first["highest_gain"][0]
    assert 0.1 < first["share_with_a_loss"][0] < 0.5


def test_a_point_of_the_trade_off_curve_opens_as_a_plan(scheduler):
    curve = run("limits", [make_case(**random_tables(2, 3))], scheduler, points=(1, 2, 3), hubs=("HUB",))
    gains = curve.tables["study"]["expected_gain"].to_list()
    assert gains == sorted(gains)
    assert plan_at(curve, 1).summary["gain"] == pytest.approx(gains[0])


def test_an_interrupted_study_resumes_without_repeating_a_run(scheduler, tmp_path):
    settings, week = (
        StudySettings(study="dbd", points=(21, 7), scheduler=scheduler, run_seconds=20),
        days(near_miss(), 3),
    )
    watch = Watch(600, report=lambda news: news.get("share", 0) >= 1 / 3 and watch.stop.set())
    assert study(week, settings, watch=watch, folder=tmp_path).summary["status"] == "incomplete"
    saved = {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()}
    assert study(week, settings, folder=tmp_path).tables["study"].height == 6
    assert saved and saved == {path: path.stat().st_mtime_ns for path in saved}


def test_a_study_survives_a_lost_worker(workshop, tmp_path):
    """A real scheduler and two workers, each in a folder of its own: nothing is shared but the code."""
    root, file = Path(__file__).parents[1], tmp_path / "scheduler.json"

    def start(*words):
        (folder := tmp_path / str(time.monotonic_ns())).mkdir()
        program = f"import sys; sys.path.insert(0, {str(root)!r}); from dask.__main__ import main; main()"
        command = [
            sys.executable,
            "-c",
            program,
            *words,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            file,
        ]
        return subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)),
    ]
    try:
        with Client(scheduler_file=str(file), timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, 90)

            def kill_a_busy_worker(news):
                if processes[1].poll() is None and news.get("share") and all(client.processing().values()):
                    processes[1].kill()

            settings = StudySettings(study="dbd", scheduler=json.loads(file.read_text())["address"], run_seconds=1)
            result = study([workshop], settings, watch=Watch(600, report=kill_a_busy_worker))
            assert len(client.nthreads()) == 1
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert result.tables["study"]["expected_gain"].drop_nulls().len() == 8
