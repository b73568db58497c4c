"""Each rule binds in a hand-worked case: the optimum obeys it, and without it the check catches the plan."""

from dataclasses import replace

import numpy as np
import pytest

from engine import ReoptimizeSettings, reoptimize
from engine.models.profit import ProfitModel
from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.rules.check import broken_rules
from engine.solve.highs import solve_mip
from engine.solve.watch import Watch

from .builders import HEADERS, airports, make_case, to_come

SETTINGS = ReoptimizeSettings(shifts=(-10, 0, 10), change_cost=0)
EXTRA = f"{HEADERS['schedule']},locked,earliest_shift,latest_shift\n"
# IN lands 20 minutes before OUT leaves and may not move. If OUT leaves 10 later, 10 passengers pay 100 each.
NEAR_MISS = EXTRA + "IN,AAA,HUB,08:00,09:00,S,T1,time\nOUT,HUB,BBB,09:20,10:20,S,T2"
THROUGH_HUB = to_come("M,AAA,BBB,00:00,23:59,1,economy,100,10")
NOTHING_BOOKED = {"bookings": "AAA,IN,0,0,30"}
# Trading aircraft for the round trips would seat 40 more passengers at 100 each.
TWO_TRIPS = (
    EXTRA + "IN,AAA,HUB,08:00,09:00,S,T1\nA2,HUB,AAA,12:00,13:00,S,T1\nB1,AAA,BBB,08:00,"
    "09:00,L,T2\nB2,BBB,AAA,12:00,13:00,L,T2"
)
BUSY_SMALL = to_come("M,AAA,HUB,00:00,23:59,0,economy,100,90")


def near_miss(more="", **tables):
    return make_case(**{"schedule": NEAR_MISS + more} | THROUGH_HUB | NOTHING_BOOKED | tables)


def two_trips(**tables):
    return make_case(**{"schedule": TWO_TRIPS} | BUSY_SMALL | NOTHING_BOOKED | tables)


def gain(case, **changes):
    result = reoptimize(case, replace(SETTINGS, **changes))
    assert result.summary["status"] == "optimal"
    return pytest.approx(result.summary["gain"], abs=1e-3)


def faults(case, plan, **changes):
    day = day_of(case)
    rules = rules_of(sales_at(day, 21), replace(SETTINGS, **changes))
    return " ".join(fault.text for fault in broken_rules(day, rules, day.with_tails(plan)))


def plan_without(rows, case, **changes):
    """The optimum of the model with one family of constraints taken out."""
    sales = sales_at(day_of(case), 21)
    model = ProfitModel(sales.day, rules_of(sales, replace(SETTINGS, **changes)), sales.to_come, sales.booked, 1)
    matrix = model.matrix
    gone = np.isin(np.arange(len(matrix.row_lower)), matrix.rows[rows])
    assert gone.any()
    loose = replace(
        matrix, row_lower=np.where(gone, -np.inf, matrix.row_lower), row_upper=np.where(gone, np.inf, matrix.row_upper)
    )
    return model.plan(solve_mip(loose, Watch(20)).x)


def test_the_two_cases_gain_when_nothing_binds():
    assert gain(near_miss()) == 1000
    assert gain(two_trips()) == 4000


BINDING_ROWS = {
    "booked connection": (
        "protected_connection",
        lambda: near_miss("\nON,BBB,CCC,10:45,11:45,L,T3,both", bookings="HUB,OUT ON,1,50,30"),
        {},
        "Booked passengers have 15 minutes",
    ),
    "crew connection": (
        "protected_connection",
        lambda: near_miss("\nON,BBB,CCC,11:00,12:00,L,T3,both", crew="P,OUT,HUB,\nP,ON,BBB,40"),
        {},
        "Crew P has 30 minutes",
    ),
    "turn": (
        "aircraft_balance",
        lambda: near_miss("\nON,BBB,CCC,10:50,11:50,S,T2,both"),
        {},
        "BBB must start with 1 S",
    ),
    "airport limit": (
        "airport_limit",
        lambda: near_miss("\nON,HUB,CCC,09:35,10:35,L,T3,both", airports=airports(max_departures=1)),
        {},
        "HUB has 2 departures",
    ),
    "re-timed legs": ("retimed_limit", near_miss, {"max_retimed": 0}, "1 legs are re-timed"),
    "aircraft end where they did": (
        "aircraft_balance",
        lambda: two_trips(schedule=TWO_TRIPS.replace("B2,BBB,AAA", "B2,BBB,CCC")),
        {},
        "L, not",
    ),
}


@pytest.mark.parametrize(("rows", "build", "changes", "fault"), BINDING_ROWS.values(), ids=BINDING_ROWS)
def test_a_constraint_holds_and_is_missed_when_removed(rows, build, changes, fault):
    case = build()
    assert gain(case, **changes) == 0
    assert fault in faults(case, plan_without(rows, case, **changes), **changes)


BINDING_COPIES = {
    "time lock": (near_miss, {"schedule": NEAR_MISS + ",time"}, "has its time locked"),
    "own window": (near_miss, {"schedule": NEAR_MISS + ",,,5"}, "later than its own limit"),
    "curfew": (near_miss, {"airports": airports(opens="06:00", closes="09:25")}, "outside the airport's hours"),
    "type lock": (two_trips, {"schedule": TWO_TRIPS + ",type"}, "its type may not change"),
    "family": (two_trips, {"fleet": "S,F,50,30,0,0\nL,G,100,30,0,0"}, "outside its family"),
    "range": (
        two_trips,
        {"fleet": f"{HEADERS['fleet']},max_block\nS,F,50,30,0,0,59\nL,F,100,30,0,0,"},
        "lacks the range",
    ),
    "booked seats": (two_trips, {"bookings": "BBB,B2,51,0,30"}, "50 seats for 51 booked"),
}


@pytest.mark.parametrize(("build", "tables", "fault"), BINDING_COPIES.values(), ids=BINDING_COPIES)
def test_a_forbidden_copy_is_not_flown_and_would_be_caught(build, tables, fault):
    assert gain(build(**tables)) == 0
    assert fault in faults(build(**tables), reoptimize(build(), SETTINGS).plan)


def test_a_late_red_eye_may_not_break_tomorrow_morning():
    def with_morning_flight_at(time, lands):
        schedule = (
            f"{EXTRA}IN,AAA,HUB,22:00,23:00,L,T1,both\nOUT,HUB,BBB,23:20,05:30,S,"
            f"T2\nAM,BBB,HUB,{time},{lands},S,T2,both"
        )
        return near_miss(schedule=schedule)

    roomy, tight = with_morning_flight_at("06:10", "12:10"), with_morning_flight_at("06:00", "12:00")
    assert (gain(roomy), gain(tight)) == (1000, 0)
    assert "overnight" in faults(tight, day_of(tight).moved(np.array([0, 10, 0])))


def test_a_through_flight_stays_on_one_aircraft():
    legs = (
        "IN,AAA,HUB,08:00,09:00,S,T1\n{},HUB,BBB,10:00,11:00,S,T1\nB1,CCC,HUB,08:00,"
        "09:00,L,T2\nB2,HUB,BBB,10:00,11:00,L,T2"
    )
    demand = to_come("M,HUB,BBB,00:00,23:59,0,economy,100,0\nN,AAA,BBB,00:00,23:59,1,economy,100,0")
    apart, through = (make_case(schedule=legs.format(onward), **demand, **NOTHING_BOOKED) for onward in ("A2", "IN"))
    swapped = day_of(apart).moved(np.zeros(4, dtype=int), np.array([0, 1, 1, 0]))
    assert not faults(apart, swapped)
    assert "Through flight IN changes aircraft at HUB" in faults(through, swapped)


def test_crews_that_are_not_protected_are_listed():
    case = near_miss("\nON,BBB,CCC,11:00,12:00,L,T3,both", crew="P,OUT,HUB,\nP,ON,BBB,40")
    result = reoptimize(case, replace(SETTINGS, protect_crew=False))
    assert result.tables["broken_pairings"].rows() == [("P", "OUT HUB-BBB", "ON BBB-CCC", 40, 30)]


def test_what_the_published_day_breaks_is_a_warning_and_may_not_get_worse():
    case = make_case(
        schedule="IN,AAA,HUB,08:00,09:00,S,T1\nOUT,HUB,BBB,09:20,10:20,S,T1\nTOO,HUB,CCC,09:25,10:25,L,T2",
        airports=airports(max_departures=1, closes="09:15"),
        bookings="AAA,IN OUT,60,100,30",
    )
    said = " ".join(map(str, case.warnings))
    for broken in (
        "under the minimum of 30",
        "only 20 minutes",
        "oversold",
        "over its limit of 1",
        "outside airport hours",
        "does not balance",
    ):
        assert broken in said
    day = day_of(case)
    assert not faults(case, day.published)
    assert "Booked passengers have 10 minutes" in faults(case, day.moved(np.array([10, 0, 0])))
    assert "outside the airport's hours" in faults(case, day.moved(np.array([0, 0, 10])))
