"""Allowed types, rolling limits, stands and connecting times: in the files, the models and the check."""

import itertools

import numpy as np
import pytest

from engine import InputError, load_case, reoptimize, save_case
from engine.network.day import day_of
from engine.network.itineraries import connections
from engine.rules.book import rule_book
from engine.rules.capacity import Capacity
from engine.rules.check import broken_rules

from .builders import airports, make_case, random_tables
from .test_rules import NEAR_MISS, SETTINGS, TWO_TRIPS, faults, gain, near_miss, plan_without, two_trips

# OUT would gain by leaving at 09:30. ON lands at 09:25 and may not move.
LANDING = "\nON,CCC,HUB,08:25,09:25,L,T3,both"
LEAVING = "\nON,HUB,CCC,09:44,10:44,L,T3,both"


def limits(*rows):
    return "\n".join(["airport,movement,minutes,limit,every,from,until", *rows])


def connect_times(*rows):
    return "\n".join(["airport,minutes,kind,origin,destination,arriving,departing", *rows])


BINDING = {
    "rolling limit": (
        LEAVING,
        {"limits": limits("HUB,departures,15,1,5")},
        "2 departures in the 15 minutes from 09:30",
    ),
    "total": (
        LEAVING.replace("HUB,CCC,09:44,10:44", "CCC,HUB,08:44,09:44"),
        {"limits": limits("HUB,total,15,1,5")},
        "2 movements",
    ),
    "stands": (LANDING, {"airports": airports(stands=2)}, "HUB has 3 aircraft on 2 stands at 09:25"),
}


@pytest.mark.parametrize(("more", "tables", "fault"), BINDING.values(), ids=BINDING)
def test_a_limit_holds_and_is_missed_when_its_rows_are_removed(more, tables, fault):
    case = near_miss(more, **tables)
    assert (gain(near_miss(more)), gain(case)) == (1000, 0)
    assert fault in faults(case, plan_without("airport_limit", case))


@pytest.mark.parametrize(
    ("row", "binds"),
    [
        ("HUB,departures,14,1,1", False),  # a window includes its start and not its end
        ("HUB,departures,15,1,1", True),
        ("HUB,departures,20,1", False),  # 09:20 to 09:40, then 09:40 to 10:00
        ("HUB,departures,20,1,,00:10", True),
        ("HUB,departures,15,1,5,06:00,09:30", False),
        ("HUB,departures,15,1,5,22:00,09:31", True),
        ("HUB,arrivals,15,1,5", False),
    ],
)
def test_which_windows_a_row_of_limits_has(row, binds):
    assert gain(near_miss(LEAVING, limits=limits(row))) == (0 if binds else 1000)


def test_a_stand_is_free_in_the_minute_that_its_aircraft_leaves():
    assert gain(near_miss(LANDING.replace(":25", ":30"), airports=airports(stands=2))) == 1000


def test_limits_and_stands_that_the_day_already_breaks_are_warnings_and_get_no_worse():
    case = near_miss(LANDING, airports=airports(stands=1), limits=limits("HUB,total,60,1"))
    said = " ".join(map(str, case.warnings))
    assert "HUB has 2 aircraft on 1 stands at 09:00" in said
    assert "HUB has 3 movements in the 60 minutes from 09:00, over its limit of 1" in said
    assert gain(case) == 0


ONLY_SMALL = {
    "leg": {
        "schedule": TWO_TRIPS.replace("latest_shift", "latest_shift,allowed_types").replace("S,T1", "S,T1,,,,s", 1)
    },
    "airport": {"airports": airports(allowed_types="S")},
}


@pytest.mark.parametrize("tables", ONLY_SMALL.values(), ids=ONLY_SMALL)
def test_a_type_that_is_not_allowed_is_not_flown_and_would_be_caught(tables):
    case = two_trips(**tables)
    assert gain(case) == 0
    assert "IN AAA-HUB flies a L, which is not allowed there" in faults(case, reoptimize(two_trips(), SETTINGS).plan)


def test_the_published_type_is_always_allowed():
    case = two_trips(airports=airports(allowed_types="L"))
    assert not faults(case, day_of(case).published)
    assert gain(case) == 4000


def test_allowed_types_may_have_spaces_in_their_names_and_must_be_known():
    named = {
        "schedule": TWO_TRIPS.replace(",S,", ",Dash 8,").replace(",L,", ",Dash 8 Q400,"),
        "fleet": "Dash 8,F,50,30,0,0\nDash 8 Q400,F,100,30,0,0",
    }
    assert gain(two_trips(**named, airports=airports(allowed_types="Dash 8"))) == 0
    assert gain(two_trips(**named, airports=airports(allowed_types="Dash 8 Dash 8 Q400"))) == 4000
    with pytest.raises(InputError, match='row 2, allowed_types, value "S XL": This names a type that is not in'):
        two_trips(airports=airports(allowed_types="S XL"))


def test_a_connecting_time_decides_what_can_be_sold_and_what_is_kept():
    assert gain(near_miss(connect_times=connect_times("HUB,31"))) == 0
    quick = near_miss(connect_times=connect_times("HUB,20,,AAA"))
    assert reoptimize(quick, SETTINGS).summary["static_profit"] == 1000

    booked = {"more": "\nON,BBB,CCC,11:00,12:00,L,T3,both", "bookings": "HUB,OUT ON,1,50,30"}
    slow = near_miss(**booked, connect_times=connect_times("BBB,40"))
    assert (gain(near_miss(**booked)), gain(slow)) == (1000, 0)
    assert "30 minutes from OUT HUB-BBB to ON BBB-CCC; 40 are needed" in faults(
        slow, plan_without("protected_connection", slow)
    )


def test_the_row_that_matches_most_columns_counts_and_then_the_longest():
    case = make_case(
        schedule="D1,BOS,ORD,08:00,10:00,S\nI1,YYZ,ORD,08:00,09:00,S\nD2,ORD,DEN,12:00,14:00,S\nI2,ORD,MEX,12:00,16:00,S",
        airports=None,
        connect_times=connect_times(
            "ORD,30", "ORD,90,ID", "ORD,70,,YYZ", "ORD,50,DI", "ORD,45,,,,i1,I2", "DEN,200,,,,,"
        ),
    )
    minutes = day_of(case).shortest_connection(np.array([0, 0, 1, 1]), np.array([2, 3, 2, 3]))
    assert minutes.tolist() == [30, 50, 90, 45]


def test_a_rule_that_can_never_apply_is_a_warning():
    case = near_miss(limits=limits("HBU,total,15,1"), connect_times=connect_times("HUB,30,DI,,,NI"))
    said = " ".join(map(str, case.warnings))
    assert 'value "HBU": The schedule does not have this' in said
    assert 'value "NI": The schedule does not have this' in said


def test_a_connection_that_is_not_on_sale_carries_nobody():
    assert gain(near_miss(stop_sell="origin,flights\nAAA,IN OUT")) == 0
    case = near_miss(schedule=NEAR_MISS.replace("09:20", "09:30"), stop_sell="origin,flights\nAAA,IN OUT")
    assert not len(connections(day_of(case), day_of(case).published)[0])


def test_check_warns_of_a_short_crew_connection():
    case = near_miss(crew="P,IN,AAA,\nP,OUT,HUB,45")
    assert "Crew P has only 20 minutes to OUT HUB-BBB; 45 are needed" in " ".join(map(str, case.warnings))


def test_the_new_tables_survive_saving(tmp_path):
    case = near_miss(
        airports=airports(stands=3, allowed_types="S L", country="US"),
        limits=limits("HUB,total,30,14,5,06:00,24:00"),
        connect_times=connect_times("HUB,45,DI,AAA,BBB,IN,OUT"),
    )
    save_case(case, tmp_path)
    assert load_case(tmp_path).fingerprint == case.fingerprint != near_miss().fingerprint


@pytest.mark.parametrize("seed", range(8))
def test_the_rows_of_capacity_agree_with_the_check(seed):
    tables = random_tables(seed) | {
        "airports": airports(stands=1, max_departures=1),
        "limits": limits("HUB,total,35,2,5"),
        "bookings": None,
    }
    day = day_of(make_case(**tables))
    rules = rule_book(day, shifts=(-20, 0, 20))
    capacity, verdicts = Capacity(day, rules), set()
    for shift in itertools.product(rules.shifts, repeat=day.size):
        plan = day.moved(np.array(shift))
        fits = (capacity.change(np.arange(day.size), plan.departure, plan.arrival).sum(axis=1) <= capacity.room).all()
        assert fits == (not {"Airport limits", "Stands"} & {fault.rule for fault in broken_rules(day, rules, plan)})
        verdicts.add(bool(fits))
    assert verdicts == {True, False}
