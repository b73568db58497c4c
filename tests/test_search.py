"""The neighborhood search, step by step, on cases small enough to know the answer."""

from dataclasses import replace

import numpy as np
import pytest

from engine import ReoptimizeSettings
from engine.models.profit import ProfitModel
from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.search import shortlist
from engine.search.neighborhoods import Neighborhoods
from engine.search.open_columns import passenger_columns
from engine.solve import agenda
from engine.solve import search as searching
from engine.solve.neighborhood import Neighborhood
from engine.solve.restarts import Restart
from engine.solve.search import Search
from engine.solve.steps import guided, thoroughly
from engine.solve.watch import Watch

from .builders import FLEET, airports, make_case, random_tables, to_come
from .test_rules import SETTINGS


class Desk:
    def __init__(self, case, settings=SETTINGS):
        sales = sales_at(day_of(case), 21)
        self.day, self.model = (
            sales.day,
            ProfitModel(sales.day, rules_of(sales, settings), sales.to_come, sales.booked, 1),
        )
        self.start = self.point([0] * self.day.size)
        self.search = Search(self.model.matrix, self.model.recourse(), self.start, lambda _: None)

    def point(self, shifts):
        return self.model.recourse().complete(self.model.vector(self.day.moved(np.array(shifts))))

    def kinds(self):
        return Neighborhoods(self.model, passenger_columns(self.model, self.model.trips)).all()

    @property
    def gain(self):
        return self.search.best.objective - self.start.objective


@pytest.fixture
def two_near_misses():
    """Each outbound leg leaves 5 minutes too soon for 1,000 of fares."""
    schedule = """
        A1,AAA,HUB,08:00,09:00,S,T1
        A2,HUB,BBB,09:20,10:20,S,T2
        B1,CCC,HUB,14:00,15:00,S,T3
        B2,HUB,DDD,15:20,16:20,S,T4
    """
    markets = "M,AAA,BBB,00:00,23:59,1,economy,100,10\nN,CCC,DDD,00:00,23:59,1,economy,100,10"
    return Desk(make_case(schedule=schedule, bookings="AAA,A1,0,0,30", **to_come(markets)))


def test_changes_made_side_by_side_add_up(two_near_misses):
    desk = two_near_misses
    for shifts in ([0, 10, 0, 0], [0, 0, 0, 10]):
        desk.search.offer(desk.point(shifts).x, desk.start)
    assert desk.gain == pytest.approx(2 * 999)


def test_crossing_keeps_the_best_of_changes_that_clash(two_near_misses):
    desk = two_near_misses
    first, second = desk.point([0, 10, 0, -10]), desk.point([0, -10, 0, 10])
    for point in (first, second):
        desk.search.offer(point.x, desk.start)
    assert desk.gain == pytest.approx(998)
    desk.search.cross([first.x, second.x], ~desk.model.matrix.integer, Watch(600))
    assert desk.gain == pytest.approx(2 * 999)


def test_a_stalled_search_restarts_and_gains_from_both_plans(two_near_misses, monkeypatch):
    monkeypatch.setattr(searching, "SMALL", 0)
    monkeypatch.setattr(agenda, "RESTART_TIME", 1)
    desk, model = two_near_misses, two_near_misses.model
    desk.search.offer(desk.point([0, 10, 0, 0]).x)

    def only(legs):
        free = np.ones(len(desk.start.x), dtype=bool)
        free[model.matrix.columns["fly"]] = np.isin(model.copies.leg, legs)
        return [Neighborhood(lambda *_: free, 10)]

    restart = Restart(desk.search, desk.start, model.recourse, lambda: only([2, 3]), np.random.default_rng(0))
    desk.search.run(
        only([0, 1]),
        Watch(120, threads=2),
        0,
        enough=lambda: desk.gain > 1500,
        restart=lambda watch: restart(replace(watch, seconds=watch.elapsed + 1)),
    )
    assert desk.gain == pytest.approx(2 * 999)


def test_a_swap_can_push_a_leg_of_another_family_out_of_its_way():
    """The swap needs A2 to leave 10 minutes later, and its booked passengers then need X to wait for them."""
    schedule = """
        A1,AAA,HUB,08:00,09:00,S,T1
        A2,HUB,BBB,09:30,10:30,S,T1
        B1,CCC,HUB,08:10,09:10,L,T2
        B2,HUB,BBB,12:00,13:00,L,T2
        X,BBB,DDD,10:55,11:55,P,T3
    """
    case = make_case(
        schedule=schedule,
        fleet=f"{FLEET}\nP,Props,30,30,0,0",
        airports=airports().replace("timezone", "timezone,opens").replace("CCC,+00:00", "CCC,+00:00,08:10"),
        bookings="HUB,A2 X,1,10,30",
        **to_come("M,HUB,BBB,09:00,10:00,0,economy,100,89"),
    )
    gains = {}
    for with_room in (False, True):
        desk = Desk(case)
        for kind in desk.kinds():
            if ("_swap_with_room" in repr(kind.free)) == with_room:
                desk.search.step(kind, Watch(600), np.random.default_rng(0))
        gains[with_room] = desk.gain
    assert gains == pytest.approx({False: 0, True: 4000 - 4})


def test_a_few_fruitless_steps_are_no_stall(two_near_misses, monkeypatch):
    monkeypatch.setattr(searching, "SMALL", 0)
    desk, restarts = two_near_misses, []
    idle = Neighborhood(lambda *_: np.zeros(len(desk.start.x), dtype=bool), 10)
    desk.search.run(
        [idle], Watch(600, threads=2), 0, enough=lambda: bool(restarts), restart=lambda _: restarts.append(idle.steps)
    )
    assert restarts[0] >= 100


@pytest.mark.parametrize("seed", range(8))
def test_a_guided_step_is_legal_and_says_how_much_it_may_have_missed(seed):
    desk = Desk(make_case(**random_tables(seed, aircraft=4)))
    matrix, start = desk.model.matrix, desk.start
    found, more = guided(matrix, start.x, 0, Watch(600))
    best = matrix.objective(thoroughly(matrix, start.x, 0, Watch(600)))
    assert desk.search.take(found)
    assert start.objective - 1e-6 <= matrix.objective(found) <= best + 1e-6 <= matrix.objective(found) + more + 1e-3


def test_shortlisted_steps_offer_only_listed_times(two_near_misses):
    desk = two_near_misses
    copies, fly = desk.model.copies, desk.model.matrix.columns["fly"]
    listed = desk.point([0, 10, 0, 0]).x > 0
    [times] = shortlist.Shortlisted(desk.model, listed).all()
    free = times.free(np.random.default_rng(0), desk.start, 4)[fly]
    assert set(zip(copies.leg[free], copies.shift[free], strict=True)) == {(1, 0), (1, 10)}
    desk.search.step(times, Watch(600), np.random.default_rng(0))
    assert desk.gain == pytest.approx(999)


def test_a_tight_limit_on_moves_adds_shortlisted_steps_that_gain(workshop, monkeypatch):
    monkeypatch.setattr(shortlist, "SMALL", 0)
    monkeypatch.setattr(shortlist, "_seconds", lambda model: 2.0)
    monkeypatch.setattr(shortlist, "ROUND_OVERRUN", 600)
    watch = Watch(600, threads=2)
    assert not shortlist.needs_shortlist(Desk(workshop, ReoptimizeSettings(max_retimed=100)).model, watch)
    desk, added = Desk(workshop, ReoptimizeSettings(max_retimed=3)), []
    assert shortlist.needs_shortlist(desk.model, watch)
    assert not shortlist.needs_shortlist(desk.model, Watch(600, threads=1))
    monkeypatch.setattr(desk.search, "add", added.extend)
    shortlist.add_shortlisted_steps(desk.model, desk.search, watch)
    monkeypatch.setattr(searching, "STEP_SECONDS", 600)
    desk.search.step(added[0], watch, np.random.default_rng(0))
    assert desk.gain > 0
    assert 0 < (desk.model.copies.shift[desk.model.chosen(desk.search.best.x)] != 0).sum() <= 3
