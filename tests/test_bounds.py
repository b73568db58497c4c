"""The bound on the gain: valid, tightened by its rows, and rough before it is final."""

from dataclasses import replace

import numpy as np
import pytest

from engine import reoptimize, with_bound
from engine.models.seat_cuts import broken_seat_rows
from engine.planning import reoptimize as planning
from engine.search import best_plan, bounds
from engine.search.bounds import Bound
from engine.solve import search
from engine.solve.highs import solve_relaxation
from engine.solve.watch import Watch

from .builders import make_case, random_tables, to_come
from .test_reoptimize import legal_plans
from .test_rules import SETTINGS, two_trips
from .test_search import Desk


def test_the_bound_does_not_seat_all_nonstop_demand_on_part_of_a_larger_aircraft():
    """Both markets have 75 passengers, which half of the 100-seat aircraft and half of the 50-seat one would seat."""
    markets = "M,AAA,HUB,07:00,09:00,0,economy,100,75\nN,AAA,HUB,09:30,11:00,0,economy,100,75"
    schedule = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,AAA,HUB,10:00,11:00,L,T2"
    desk = Desk(make_case(schedule=schedule, bookings="AAA,F1,0,0,30", **to_come(markets)))
    assert solve_relaxation(desk.model.matrix, Watch(600)).bound == pytest.approx(desk.start.objective, abs=0.1)


def test_the_bound_does_not_give_part_of_a_larger_aircraft_to_the_best_market():
    """As above, but 100 cheaper passengers would fill any aircraft, so only the added rows see it."""
    markets = """
        M,AAA,HUB,07:00,09:00,0,business,100,75
        N,AAA,HUB,09:30,11:00,0,business,100,75
        O,AAA,HUB,07:00,09:00,0,economy,10,100
        P,AAA,HUB,09:30,11:00,0,economy,10,100
    """
    schedule = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,AAA,HUB,10:00,11:00,L,T2"
    desk = Desk(make_case(schedule=schedule, bookings="AAA,F1,0,0,30", **to_come(markets)))
    assert solve_relaxation(desk.model.matrix, Watch(600)).bound == pytest.approx(150 * 100, abs=10)
    bound = Bound(desk.model)
    bound.work_out(Watch(600))
    assert (bound.value, bound.final) == (pytest.approx(125 * 100 + 25 * 10, abs=0.1), True)


def test_no_added_row_cuts_off_a_legal_plan():
    rows_tried = 0
    for seed in range(6):
        model = Desk(make_case(**random_tables(seed))).model
        # Every copy flies a part of its leg, with any passengers: far from a plan, so it breaks many rows.
        anywhere = model.matrix.upper * np.random.default_rng(seed).uniform(0, 1, len(model.matrix.upper))
        anywhere[model.matrix.columns["fly"]] = 1 / np.bincount(model.copies.leg)[model.copies.leg]
        rows, recourse = broken_seat_rows(model, anywhere), model.recourse()
        rows_tried += rows.shape[0]
        for plan in legal_plans(model.day, model.rules) if rows.shape[0] else ():
            assert (rows @ recourse.complete(model.vector(plan)).x <= 1e-6).all()
    assert rows_tried >= 3


def test_a_run_too_short_for_its_bound_ends_with_a_rough_one_that_is_then_made_final(monkeypatch):
    monkeypatch.setattr(search, "SMALL", 0)
    monkeypatch.setattr(bounds, "SHARE_OF_LONG_RUN", 0)
    monkeypatch.setattr(planning, "seconds_to_split", lambda *_: 300)
    monkeypatch.setattr(best_plan, "_enough", lambda _, found, *__: found.progress.gain > 0)
    result = reoptimize(two_trips(), replace(SETTINGS, retime=False), watch=Watch(900, threads=2))
    rough, final = result.summary, with_bound(result).summary
    assert (rough["bound_is_rough"], final["bound_is_rough"]) == (True, False)
    assert rough["gain"] == pytest.approx(4000)
    assert rough["gain"] <= final["gain_bound"] <= rough["gain_bound"] < 4100
