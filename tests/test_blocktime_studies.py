"""What each block-time study finds on a day small enough to solve exactly. The runs are made here, without Dask."""

import numpy as np
import pytest

from engine import StudySettings, blocktime
from engine.planning.blocktime import frontier
from engine.studies.service import STUDIES

from .test_blocktime import tiny


@pytest.fixture(autouse=True)
def coarse_grid(monkeypatch):
    monkeypatch.setattr(frontier, "GRID", np.array([0.5, 0.65, 0.8, 0.9, 0.95]))


def finding(kind, points, case=None, **settings):
    design, cases = STUDIES[kind], [case or tiny()]
    asked = StudySettings(study=kind, points=points, **settings)
    done = [(job, blocktime(job.case, job.settings).summary) for job in design.jobs(cases, asked)]
    found = design.conclude(cases, asked, done)
    return found.tables["study"].sort(found.charts[0].x), found


def test_higher_levels_cost_profit_and_connections():
    table, _ = finding("service", (0.6, 0.95), window=6)
    profit = {row[:2]: row[2] for row in table.select("on_time_level", "connection_level", "plan_profit").rows()}
    assert profit[0.6, 0.6] > profit[0.95, 0.6] > profit[0.95, 0.95]
    assert profit[0.6, 0.6] > profit[0.6, 0.95] > profit[0.95, 0.95]
    assert table.filter(on_time_level=0.6).sort("connection_level")["connections_kept"].to_list() == [2, 0]


def test_a_high_penalty_keeps_departures_and_loses_profit():
    table, _ = finding("penalty", (1, 1000), connections=0.9)
    assert table["connections_kept"].to_list() == [2, 0]
    assert table["departures_changed"][0] > table["departures_changed"][1] == 0
    assert table["plan_profit"][0] - table["plan_profit"][1] == pytest.approx(5000)


def test_a_wider_window_keeps_connections_that_a_narrow_one_closes():
    table, _ = finding("block-window", (1, 15), connections=0.9)
    assert table["plan_profit"][1] - table["plan_profit"][0] == pytest.approx(5000)


def opening():
    """A connection that is ten minutes too long: opening it pays for service."""
    legs = "IN,AAA,HUB,08:00,09:00,L,T1\nOUT,HUB,BBB,09:32,10:32,L,T2\nLATE,HUB,CCC,12:10,13:10,L,T1"
    return tiny(100, 32, schedule=legs)


def test_the_weight_trades_one_level_for_the_other():
    table, _ = finding("weight", (0, 1), case=opening())
    assert table["on_time_level"][0] < table["on_time_level"][1]
    assert table["connection_level"][0] > table["connection_level"][1]


def test_figure_9_a_wider_window_buys_service_at_the_same_profit():
    table, found = finding("service-window", (0, 20), case=opening())
    assert found.charts[0].y == ("on_time_level", "connection_level")
    assert table["expected_gain"].min() >= 0
    assert table["connection_level"][0] < table["connection_level"][1]


def test_figure_10_giving_up_profit_buys_service():
    table, found = finding("service-profit", (0.7, 1))
    assert (found.charts[0].x, found.charts[0].y) == ("profit_kept_share", ("on_time_level", "connection_level"))
    for level in found.charts[0].y:
        assert table[level][0] > table[level][1]
    assert table["plan_profit"][0] >= 0.7 * table["plan_profit"][1]


def test_a_run_cut_short_is_reported_and_takes_the_plan_of_a_stricter_one():
    design, cases, asked = STUDIES["service-profit"], [tiny()], StudySettings(study="service-profit", points=(0.7, 1))
    free, strict = design.jobs(cases, asked)
    found = blocktime(strict.case, strict.settings).summary
    unlucky = found | {"on_time": 0.1, "converged": False}
    result = design.conclude(cases, asked, [(free, unlucky), (strict, found)])
    assert result.tables["study"]["on_time_level"].to_list() == [found["on_time"]] * 2
    assert "1 of 2 searches had not converged" in result.sentence
