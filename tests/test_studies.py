import datetime as dt
import json
import math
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
from .test_rules import NEAR_MISS, near_miss, two_trips

pytestmark = pytest.mark.xdist_group("dask")


@pytest.fixture(scope="module")
def scheduler():
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        yield cluster.scheduler_address


def run(kind, cases, scheduler, **settings):
    return study(cases, StudySettings(study=kind, scheduler=scheduler, run_seconds=20, **settings))


def shown(kind, cases, scheduler, **settings):
    """The study, once it is seen to give a table, a chart and a sentence."""
    result = run(kind, cases, scheduler, **settings)
    assert result.summary["status"] == "complete"
    assert result.tables["study"].height
    assert result.headline.endswith(".")
    assert "Plotly.newPlot" in html_report(result)
    assert workbook(result)[:2] == b"PK"
    return result


def gains(result, key):
    return dict(result.tables["study"].select(key, "expected_gain").rows())


def days(case, count):
    return [replace(case, date=case.date + dt.timedelta(n)) for n in range(count)]


def two_near_misses(average, forecast):
    """The second connection is worth 100 a passenger too."""
    more = "\nIN2,CCC,HUB,14:00,15:00,S,T3,time\nOUT2,HUB,DDD,15:20,16:20,S,T4"
    markets = f"M,AAA,BBB,00:00,23:59,1,economy,100,10\nN,CCC,DDD,00:00,23:59,1,economy,100,{average}"
    return near_miss(more, markets=markets, demand=f"M,21,10,1,10\nN,21,{forecast},1,2")


def chosen_revenue(share=0.5, per_minute=0.004):
    """Ten passengers at 100 are promised a connection of 60 minutes, and are offered one of 25."""
    better = math.exp(per_minute * 35)
    return 1000 * better / (1 - share + share * better)


def test_the_best_dbd_point_is_that_with_most_still_to_sell(scheduler):
    result = shown("dbd", [near_miss(demand="M,21,10,1,9\nM,7,4,1,5")], scheduler, points=(21, 7))
    assert gains(result, "dbd") == pytest.approx({21: 1000, 7: 400})
    assert "realized gain is highest 21 days before departure, at 900 USD" in result.headline


def test_each_further_re_timed_leg_earns_less(scheduler):
    result = shown("retimed", [two_near_misses(5, 5)], scheduler, points=(0, 1, 2, 3), change_cost=1)
    assert gains(result, "limit_on_retimed_legs") == pytest.approx({0: 0, 1: 1000, 2: 1500, 3: 1500})
    assert "at most 2 legs earns nine tenths" in result.headline


def test_only_a_shift_that_reaches_the_connection_earns(scheduler):
    case = near_miss(schedule=NEAR_MISS.replace("09:20,10:20", "09:10,10:10"))
    result = shown("shifts", [case], scheduler, points=(5, 15))
    assert gains(result, "shifts") == pytest.approx({"±5": 0, "±5, ±15": 1000})
    assert result.headline.startswith("Shifts of ±5, ±15 minutes are expected to gain most")


def test_only_a_window_wide_enough_takes_in_the_flight(scheduler):
    result = shown("windows", [near_miss(markets="M,AAA,BBB,08:30,09:30,1,economy,100,10")], scheduler)
    assert gains(result, "window_width_factor") == pytest.approx({0.5: 0, 1: 0, 2: 1000})


def test_protecting_a_tight_crew_gives_up_the_connection(scheduler):
    case = near_miss("\nON,BBB,CCC,10:50,11:50,S,T3,time", crew="P,OUT,HUB,\nP,ON,BBB,30")
    result = shown("crew", [case], scheduler)
    assert gains(result, "crew") == pytest.approx({"protected": 0, "not protected": 1000})
    assert "gives up 1,000 USD; without it, 1 of 1 pairings break" in result.headline


def test_forecasts_are_ranked_by_their_error(scheduler):
    """On the standard curve 4.4 of the average 10 are still to come."""
    result = shown("forecasts", [near_miss(demand="M,21,9,1,8")], scheduler)
    errors = dict(result.tables["study"].select("forecast", "mean_deviation_passengers").rows())
    assert (errors["given"], errors["average"]) == pytest.approx((1, -3.6))
    assert "is 1.0 for the given forecast, 3.6 for the average forecast" in result.headline


def test_a_gain_splits_into_the_base_schedules_and_the_days(scheduler):
    """Nobody wants the second connection on an average day. Five are forecast for this one, and two come."""
    result = shown("split", [two_near_misses(0, 5)], scheduler)
    table = result.tables["study"]
    assert table["part"].to_list() == ["base schedule", "the day's demand", "whole gain"]
    assert table["expected_gain"].to_list() == pytest.approx([1000, 500, 1500])
    assert table["realized_gain"].to_list() == pytest.approx([1000, 200, 1200])
    assert "could have had 1,000 USD" in result.headline and "adds 500 USD" in result.headline


def test_the_gain_follows_the_weights_and_the_share(scheduler):
    """With only connections on offer, the dislike of a stop cancels out."""
    result = shown("choice", [near_miss()], scheduler, points=(2,))
    assert gains(result, "assumption") == pytest.approx(
        {
            "as stated": chosen_revenue(),
            "dislike of trip time": chosen_revenue(per_minute=0.008),
            "dislike of a stop": chosen_revenue(),
            "market share": chosen_revenue(share=1),
        }
    )
    assert "from 1,000 USD at 2 times the market share" in result.headline


@pytest.mark.parametrize(("kind", "column"), [("week", "expected_gain"), ("sequence", "realized_gain")])
def test_passengers_can_choose_in_a_study(kind, column, scheduler):
    result = run(kind, [near_miss(demand="M,21,10,1,10\nM,7,4,1,4")], scheduler, passengers="choice", points=(21, 7))
    assert result.tables["study"][column][0] == pytest.approx(chosen_revenue())
    assert result.headline.endswith("Passengers choose their trips.")


def test_a_week_plans_on_the_forecast_and_names_it(scheduler):
    case = near_miss(demand="M,21,10,1,4")
    usual, hindsight = (run("week", [case], scheduler, forecast=name) for name in (None, "perfect"))
    assert usual.tables["study"].select("forecast", "expected_gain", "realized_gain").row(0) == (
        "given",
        pytest.approx(1000),
        pytest.approx(400),
    )
    assert (usual.summary["forecast"], hindsight.summary["forecast"]) == ("given", "perfect")
    assert "Planned on the given forecast" in usual.headline
    assert "400 USD" in hindsight.headline and "demand as it turned out" in hindsight.headline


@pytest.mark.parametrize("kind", [kind for kind, design in STUDIES.items() if design.reads_history])
def test_a_block_time_study_can_be_shown(kind, scheduler):
    point = 30 if kind.endswith("window") else 0.5
    shown(kind, [make_case(**random_tables(1))], scheduler, points=(point,))


def test_the_synergy_of_a_swap_that_needs_a_re_timing(scheduler):
    schedule = (
        "IN,AAA,HUB,08:00,09:00,S,T1\nA2,HUB,AAA,09:35,10:35,S,T1\nB1,BBB,HUB,08:10,"
        "09:10,L,T2\nB2,HUB,AAA,12:00,13:00,L,T2"
    )
    case = two_trips(schedule=schedule, markets="M,HUB,AAA,09:00,10:00,0,economy,100,90")
    table = shown("mechanisms", [case], scheduler).tables["study"].filter(pl.col("forecast") == "given")
    assert dict(table.select("mechanism", "expected_gain").rows()) == pytest.approx(
        {"re-timing": 0, "re-fleeting": 0, "both": 4000, "synergy": 4000}
    )


def test_a_week_of_different_schedules_names_the_leg_to_move(scheduler):
    week = [*days(near_miss(), 3), replace(near_miss("\nX9,CCC,DDD,08:00,09:00,L,T9"), date=dt.date(2026, 6, 21))]
    moved = shown("week", week, scheduler).tables["legs_retimed"]
    assert moved.select("flight", "days_flown", "days_later", "move_in_base_schedule").rows() == [("OUT", 4, 4, True)]
    with pytest.raises(InputError, match="its own date"):
        run("week", [near_miss(), near_miss()], scheduler)


def test_a_sequence_keeps_the_connections_that_earlier_points_sold(scheduler):
    """All 10 book between days 21 and 7, so only a plan made at 21 days can sell them the connection."""
    case = near_miss(demand="M,21,10,1,10\nM,7,0,0,0")
    table = shown("sequence", [case], scheduler, points=(21, 7)).tables["study"]
    assert table.select("realized_gain", "legs_retimed").rows() == [
        (pytest.approx(1000), 1),
        (0, 0),
        (pytest.approx(1000), 1),
    ]


def test_risk_is_seeded_and_shows_losses(scheduler):
    markets = "M,AAA,HUB,00:00,23:59,0,economy,100,70\nN,AAA,BBB,00:00,23:59,0,economy,100,55"
    case = two_trips(markets=markets, demand="M,21,70,20,70\nN,21,55,20,55")
    first, again = (how("risk", [case], scheduler, draws=60).tables["study"] for how in (shown, run))
    assert first.equals(again)
    assert first["lowest_gain"][0] < 0 < first["mean_gain"][0] < first["highest_gain"][0]
    assert 0.1 < first["share_with_a_loss"][0] < 0.5


def test_a_point_of_the_trade_off_curve_opens_as_a_plan(scheduler):
    curve = shown("limits", [make_case(**random_tables(2, 3))], scheduler, points=(1, 2, 3), hubs=("HUB",))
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
