"""Overdue routes: counting them, and giving a plan tails that add none."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from engine import DepeakSettings, depeak, reoptimize
from engine.network.day import day_of
from engine.planning.result import ending_elsewhere
from engine.rules.book import rule_book
from engine.rules.check import broken_rules
from engine.rules.copies import copies_of
from engine.rules.maintenance import STATION, overdue_routes, span_ages
from engine.search.ageing import with_fewest_overdue
from engine.search.maintained import maintained
from engine.search.tails import with_best_tails, with_legal_tails
from engine.solve.watch import Watch

from .builders import make_case, to_come
from .test_rules import SETTINGS


def can_all_be_maintained(spans, days):
    """By brute force over the route that each aircraft flies next."""
    for following in itertools.permutations(range(len(spans))):
        if all(spans[route][1] == spans[after][0] for route, after in enumerate(following)):
            waiting = set(range(len(spans)))
            for _ in range(days):
                waiting = {following[route] for route in waiting if spans[route][1] != STATION}
            if not waiting:
                return True
    return False


@pytest.mark.parametrize("days", [1, 2, 3, 4])
def test_no_route_is_overdue_exactly_when_brute_force_finds_a_way(days):
    rng, verdicts = random.Random(days), set()
    for _ in range(60):
        starts = rng.choices([STATION, STATION, 0, 1, 2], k=rng.randint(1, 6))
        spans = tuple(sorted(zip(starts, rng.sample(starts, len(starts)), strict=True)))
        verdicts.add(possible := can_all_be_maintained(spans, days))
        assert (None not in span_ages(spans, days)) == possible, spans
    assert verdicts == {True, False}


STATION_AT_HUB = "airport,timezone,maintenance\nHUB,+00:00,yes\n" + "\n".join(
    f"{code},+00:00,no" for code in ("AAA", "BBB", "CCC")
)


def test_aircraft_trade_routes_to_end_the_day_at_home():
    # With X1 late, T1 misses X2, and T2 takes it. They meet again at CCC and can trade back.
    case = make_case(
        schedule="X1,AAA,HUB,08:00,09:00,S,T1\nX2,HUB,CCC,09:30,10:30,S,T1\nX3,CCC,AAA,13:00,14:00,S,T1\n"
        "Y1,BBB,HUB,07:50,08:50,S,T2\nY2,HUB,CCC,09:50,10:50,S,T2\nY3,CCC,BBB,13:00,14:00,S,T2"
    )
    day = day_of(case)
    late = day.moved(np.array([10, 0, 0, 0, 0, 0]))
    assert ending_elsewhere(day, day.with_tails(late)) == ["T2", "T1"]
    rules = rule_book(day, shifts=(10,))
    plan = with_legal_tails(day, rules, late)
    assert (ending_elsewhere(day, plan), broken_rules(day, rules, plan)) == ([], [])


def random_routes(rng, days):
    """Eight aircraft with three legs each, at the same times, so that they often meet. The day need not balance."""
    rows = []
    for tail in range(8):
        here = rng.choice(["HUB", "AAA", "BBB"])
        for hour in (6, 10, 14):
            there = rng.choice([code for code in ("HUB", "AAA", "BBB", "CCC") if code != here])
            rows.append(f"F{tail}{hour},{here},{there},{hour}:00,{hour + 1}:00,S,T{tail}")
            here = there
    case = f"date,2026-06-16\nmaintenance_days,{days}"
    return day_of(make_case(schedule="\n".join(rows), airports=STATION_AT_HUB, case=case))


@pytest.mark.parametrize("days", [3, 4])
def test_the_model_finds_tails_with_no_overdue_route_whenever_there_are_some(days):
    rng, mended = random.Random(days), 0
    while mended < 4:
        day = random_routes(rng, days)
        shuffled = replace(day.published, tail=tuple(rng.sample(day.published.tail, day.size)))
        mixed_up, rules = day.with_tails(day.published, like=shuffled), rule_book(day)
        if not overdue_routes(day, day.published, days) and overdue_routes(day, mixed_up, days):
            plan = with_fewest_overdue(day, rules, mixed_up, copies_of(day, mixed_up), Watch(600))
            assert (overdue_routes(day, plan, days), broken_rules(day, rules, plan)) == ([], [])
            mended += 1


def test_maintenance_takes_back_only_the_change_to_blame():
    """With X1 late, T1 can only fly Y2, back to where it started. Z's move has nothing to do with it."""
    case = make_case(
        schedule="X1,AAA,BBB,08:00,09:00,S,T1\nX2,BBB,HUB,09:30,10:30,S,T1\nY1,HUB,BBB,07:50,08:50,S,T2\n"
        "Y2,BBB,AAA,09:50,10:50,S,T2\nZ1,HUB,CCC,12:00,13:00,S,T3\nZ2,CCC,HUB,15:00,16:00,S,T3",
        airports=STATION_AT_HUB,
    )
    day = day_of(case)
    rules = rule_book(day, shifts=(10,))
    found = with_best_tails(day, rules, day.moved(np.array([10, 0, 0, 0, 10, 0])))
    assert overdue_routes(day, found, 3) == ["T1"]
    plan = maintained(day, rules, found, day.published, Watch(600))
    assert (day.shift(plan).tolist(), broken_rules(day, rules, plan)) == ([0, 0, 0, 0, 10, 0], [])


def test_a_swap_that_keeps_an_aircraft_from_maintenance_is_not_made():
    # The large type could seat 40 more on S2, but only by leaving a small aircraft to shuttle from AAA for ever.
    tables = {
        "schedule": "S1,AAA,BBB,06:00,07:00,S,T1\nS2,BBB,HUB,10:00,11:00,S,T1\nS3,HUB,BBB,06:00,07:00,S,T2\n"
        "S4,BBB,AAA,10:00,11:00,S,T2",
        "bookings": "AAA,S1,0,0,30",
        "airports": STATION_AT_HUB,
    }
    day = day_of(make_case(**tables))
    crossed = replace(day.published, tail=("T1", "T2", "T2", "T1"))
    assert (overdue_routes(day, day.published, 3), overdue_routes(day, crossed, 3)) == ([], ["T1"])
    assert [fault.rule for fault in broken_rules(day, rule_book(day), crossed)] == ["Maintenance"]

    # S3 and S2 form a round trip from HUB, which the large aircraft there could fly in place of its own.
    tables["schedule"] += "\nL1,HUB,CCC,06:00,07:00,L,T3\nL2,CCC,HUB,10:00,11:00,L,T3"
    tables |= to_come("M,BBB,HUB,00:00,23:59,0,economy,100,90")
    free, kept = (
        reoptimize(make_case(**tables | more), SETTINGS)
        for more in ({"airports": STATION_AT_HUB.replace("yes", "no")}, {})
    )
    assert (free.summary["gain"], kept.summary["gain"]) == pytest.approx((4000, 0))
    assert overdue_routes(kept.day, kept.plan, 3) == []


def test_reoptimizing_a_sample_adds_no_overdue_route_and_says_who_ends_elsewhere(workshop_result):
    day, plan = workshop_result.day, workshop_result.plan
    assert workshop_result.summary["refleeted"] > 10
    assert overdue_routes(day, day.with_tails(plan), 3), "tails that only keep the turns would be overdue"
    assert overdue_routes(day, plan, 3) == []
    assert workshop_result.summary["tails_ending_elsewhere"] == len(ending_elsewhere(day, plan)) <= 2


def test_a_depeaking_moves_legs_so_that_maintenance_holds(workshop):
    result = depeak(workshop.without("history"), DepeakSettings(hubs=("STL",), limit=3, shifts=(-10, 0, 10)))
    assert (result.summary["plan_peak"], overdue_routes(result.day, result.plan, 3)) == (3, [])
