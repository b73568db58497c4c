"""One tool after another: every plan answers to the airline's original schedule."""

import random
from dataclasses import replace

import numpy as np
import pytest

from engine import (
    BlocktimeSettings,
    DepeakSettings,
    NoPlanError,
    ReoptimizeSettings,
    RouteSettings,
    as_case,
    blocktime,
    depeak,
    load_case,
    reoptimize,
    route,
    save_case,
)
from engine.delays.history import past_flights
from engine.network.day import day_of
from engine.passengers.sales import listed_trips
from engine.report.notes import caveats
from engine.rules.airports import peak
from engine.rules.book import rule_book
from engine.rules.check import broken_rules

from .builders import airports, make_case, random_tables, to_come
from .test_rules import EXTRA, NEAR_MISS, SETTINGS, near_miss

# OUT can only leave its interval at HUB by moving later, which leaves its crew and passengers short for ON.
CROWDED = "\nTOO,HUB,DDD,09:25,10:25,L,T4,both\nON,BBB,CCC,10:50,11:50,L,T3"
TO_ONE = DepeakSettings(hubs=("HUB",), limit=1, shifts=(0, 10), change_cost=1)
TIED = {"crew": "P,OUT,HUB,\nP,ON,BBB,30", "bookings": "HUB,OUT ON,3,50,30"}


def checks(result):
    return {rule: (status, had, has) for rule, status, had, has, _ in result.tables["checks"].iter_rows()}


def test_what_a_planning_run_does_not_protect_is_listed_and_the_next_run_mends_it():
    first = depeak(near_miss(CROWDED, **TIED), TO_ONE)
    assert checks(first)["Crew connections"] == checks(first)["Booked connections"] == ("broken", 0, 1)
    assert checks(first)["Stands"] == ("not checked", None, None)
    assert "Crew P has 20 minutes from OUT HUB-BBB to ON BBB-CCC; 30 are needed." in first.tables["faults"]["fault"]
    assert "booked connections (1) and crew connections (1)" in " ".join(caveats(first))

    second = reoptimize(as_case(first), replace(SETTINGS, change_cost=1))
    assert checks(second)["Crew connections"] == checks(second)["Booked connections"] == ("holds", 0, 0)
    assert second.schedule["departure"].to_list() == [480, 570, 565, 660]
    assert second.tables["passenger_notices"]["change"].to_list() == ["OUT +10 min, ON +10 min"]


def test_what_cannot_be_mended_is_still_called_broken_until_the_plan_is_declared_published():
    first = depeak(near_miss(CROWDED + ",both", **TIED), TO_ONE)
    assert checks(reoptimize(as_case(first), SETTINGS))["Crew connections"] == ("broken", 0, 1)
    afresh = reoptimize(as_case(first, published=True), SETTINGS)
    assert checks(afresh)["Crew connections"] == ("holds", 1, 1)
    assert afresh.case.original.height == afresh.tables["passenger_notices"].height == 0


@pytest.mark.parametrize("protected", ["protect_crew", "protect_bookings"])
def test_a_planning_run_can_protect_crews_and_bookings(protected):
    result = depeak(near_miss(CROWDED, **TIED), replace(TO_ONE, **{protected: True}))
    assert result.tables["faults"].is_empty()
    assert result.summary["retimed"] == 2


def test_a_legs_own_limit_counts_from_the_original(tmp_path):
    # Ten minutes open the first connection and twenty the second.
    markets = to_come("M,AAA,BBB,00:00,23:59,1,economy,100,10\nN,CCC,BBB,00:00,23:59,1,economy,100,10")
    case = near_miss(schedule=NEAR_MISS + ",,,10\nIN2,CCC,HUB,08:10,09:10,L,T3,both", **markets)
    save_case(as_case(reoptimize(case, SETTINGS)), tmp_path)
    again = reoptimize(load_case(tmp_path), SETTINGS)
    assert (again.summary["gain"], again.schedule["departure"][1]) == (0, 570)
    assert reoptimize(as_case(again, published=True), SETTINGS).summary["gain"] == pytest.approx(1000)


def test_a_moved_leg_stays_in_its_original_market():
    case = near_miss(**to_come("M,AAA,BBB,00:00,23:59,1,economy,100,10\nN,HUB,BBB,09:00,09:25,0,economy,100,5"))
    first = reoptimize(case, SETTINGS)
    assert reoptimize(as_case(first), SETTINGS).summary["static_profit"] == first.summary["plan_profit"] == 1500


def test_a_looser_depeaking_limit_does_not_raise_the_airports_own():
    case = near_miss(airports=airports(max_arrivals=6, max_departures=9))
    hub = as_case(depeak(case, replace(TO_ONE, limit=8))).airports.row(0, named=True)
    assert (hub["max_arrivals"], hub["max_departures"]) == (6, 8)


@pytest.mark.parametrize("published", [False, True])
def test_history_keeps_the_times_that_it_was_flown_against(published):
    case = near_miss(
        schedule=EXTRA + "IN,AAA,HUB,08:00,09:00,S,T1,time\nOUT,HUB,BBB,09:30,10:30,S,T1",
        airports=airports(min_connect=40),
        history="date,flight,origin,arrival_delay\n2026-05-01,IN,AAA,20\n2026-05-01,OUT,HUB,20",
    )
    result = reoptimize(case, SETTINGS)
    assert result.summary["retimed"] == 1
    flights = past_flights(day_of(as_case(result, published)))
    assert flights.sort("flight")["own"].to_list() == [20, 0]


def random_case(seed):
    tables = random_tables(seed, aircraft=3)
    rng = random.Random(seed)
    header, *rows = tables["schedule"].splitlines()
    legs = [row.split(",") for row in rows]
    own = [rng.choice([",,", ",,", ",-10,10", ",-10,10", ",0,20", "time,,"]) for _ in rows]
    days = [f"2026-05-0{n},{leg[0]},{leg[1]},{rng.randint(-5, 30)}" for n in range(1, 5) for leg in legs]
    return make_case(
        **tables
        | {
            "schedule": "\n".join(
                [f"{header},locked,earliest_shift,latest_shift", *map(",".join, zip(rows, own, strict=True))]
            ),
            "airports": airports(min_connect=35, max_connect=50, max_departures=2, stands=2, closes="23:30"),
            "limits": "airport,movement,minutes,limit,every\nHUB,total,30,3,5",
            "crew": f"P,{legs[0][0]},{legs[0][1]},\nP,{legs[3][0]},HUB,20",
            "history": "\n".join(days),
        }
    )


KEPT = {"protect_crew": True, "protect_bookings": True}
TOOLS = [
    lambda case: depeak(case, DepeakSettings(hubs=("HUB",), limit=1, shifts=(-10, 0, 10), refleet=True, **KEPT)),
    lambda case: reoptimize(case, ReoptimizeSettings(shifts=(-10, 0, 10), change_cost=0)),
    lambda case: route(case, RouteSettings(shifts=(-10, 0, 10))),
    lambda case: blocktime(case, BlocktimeSettings(on_time=0.9, connections=0.5, window=15, hold_out=0, **KEPT)),
]


@pytest.mark.parametrize("seed", range(10))
def test_any_chain_of_tools_keeps_the_rules_of_the_original(seed):
    case = random_case(seed)
    original, rng, lowest, changed = day_of(case), random.Random(seed), np.inf, False
    any_move = {"shifts": range(-90, 91), "families": original.family, "new_block_times": True}
    rules = rule_book(original, trips=listed_trips(original), **any_move)
    for tool in rng.choices(TOOLS, k=4):
        try:
            result = tool(case)
        except NoPlanError:
            continue
        # The original case knows nothing of the chain, and judges the last plan by itself.
        assert broken_rules(original, rules, result.plan) == []
        assert "broken" not in result.tables["checks"]["status"]
        lowest = min(lowest, result.summary.get("limit", np.inf))
        assert peak(original, result.plan, [0]) <= lowest
        case, changed = as_case(result), changed or original.changed(result.plan).any()
    assert changed
