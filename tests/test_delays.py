from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from engine import InputError, SimulateSettings, simulate
from engine.delays.history import past_flights
from engine.delays.patterns import delay_by_hour, misconnection_curves, worst_turns
from engine.delays.replay import replay
from engine.delays.scenarios import scenarios_of
from engine.network.day import day_of
from engine.planning.adopting import as_case
from engine.planning.simulate import ReplayFigures, settings_for_plan
from engine.results.replays import REPLAY_MEASURES

from .builders import make_case

THREE_LEGS = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,HUB,BBB,09:40,10:40,S,T1\nF3,BBB,HUB,11:30,12:30,S,T1"
HAPPENED = "date,flight,origin,tail,departure_delay,arrival_delay,cancelled\n"


def test_delay_is_split_along_the_tails_actually_flown():
    history = HAPPENED + "2026-05-01,F1,AAA,X,45,40,no\n2026-05-01,F2,HUB,X,30,35,no\n2026-05-01,F3,BBB,X,15,5,no\n"
    history += "2026-05-02,F1,AAA,X,45,40,no\n2026-05-02,F2,HUB,Y,30,35,no\n2026-05-02,F3,BBB,X,,,yes"
    day = day_of(make_case(schedule=THREE_LEGS, history=history))
    assert past_flights(day).select("inherited", "own").rows() == [
        (0, 40),
        (30, 5),
        (15, -10),
        (0, 40),
        (0, 35),
        (0, None),
    ]
    flown = replay(day, day.published, scenarios_of(day))
    assert flown.late[:, 0].tolist() == [40, 35, 5]
    assert flown.inherited[:, 1].tolist() == [0, 30, 45]
    assert worst_turns(day, flown).select("inbound", "slack_minutes", "minutes_passed_on_a_day").rows() == [
        ("F1 AAA-HUB", 10, 30),
        ("F2 HUB-BBB", 20, 30),
    ]
    assert delay_by_hour(day).select("hour", "propagated_minutes").rows() == [(8, 0), (9, 15), (11, 15)]
    assert misconnection_curves(day, flown, 0)["probability"].to_list() == [0]


def test_a_leg_inherits_the_larger_of_what_its_aircraft_and_its_crew_bring():
    """OUT's aircraft has 10 minutes of slack. Its crew comes off another aircraft with 50 - 35 = 15."""
    schedule = "IN,AAA,HUB,08:00,09:00,S,T1\nOUT,HUB,BBB,09:40,10:40,S,T1\nCREW,CCC,HUB,07:50,08:50,S,T2"
    delays = {"IN,AAA,T1": (30, 30), "CREW,CCC,T2": (60, 20), "OUT,HUB,T1": (50, 50)}
    rows = [f"2026-05-0{n},{leg},0,{late},no" for leg, days in delays.items() for n, late in enumerate(days, 1)]
    day = day_of(make_case(schedule=schedule, crew="P,CREW,CCC,\nP,OUT,HUB,35", history=HAPPENED + "\n".join(rows)))
    assert past_flights(day).filter(flight="OUT").select("inherited", "own").rows() == [(45, 5), (20, 30)]
    days = scenarios_of(day)
    assert replay(day, day.published, days).late[1].tolist() == [50, 50]
    assert replay(day, day.published, days, crews=False).inherited[1].tolist() == [20, 20]
    passing_on = worst_turns(day, replay(day, day.published, days))
    assert passing_on.select("waits_for", "minutes_passed_on_a_day").rows() == [("crew", 25), ("aircraft", 20)]


def test_a_leg_without_history_borrows_from_its_route_that_day():
    schedule = "F1,AAA,HUB,08:00,09:00,S,T1\nNEW,AAA,HUB,15:00,16:00,S,T2\nF3,BBB,HUB,15:00,16:00,S,T3"
    case = make_case(
        schedule=schedule,
        history="2026-05-01,F1,AAA,7\n2026-05-01,F3,BBB,99\n2026-05-02,F1,AAA,50\n2026-05-02,F3,BBB,99",
    )
    assert scenarios_of(day_of(case)).arrival[1].tolist() == [7, 50]
    assert simulate(case).summary["legs_with_little_history"] == 1


def test_a_hand_worked_rebooking_day():
    """IN is 60 late, so 30 miss OUT at 10:00. Before that, 10 learned at 09:50 that GONE is canceled.

    NEXT has 15 free seats: the 10 come first (arriving 70 late) and 5 of the 30 (90 late). VIA1 and
    VIA2 take 20 more (210 late). The last 5 fly OUT tomorrow (1,440 late). IN's own 4 are 60 late.
    """
    schedule = """
        IN,AAA,HUB,08:00,09:00,L,T1
        OUT,HUB,BBB,09:30,10:30,L,T2
        GONE,HUB,BBB,09:50,10:50,S,T3
        NEXT,HUB,BBB,11:00,12:00,S,T4
        VIA1,HUB,CCC,11:00,12:00,S,T5
        VIA2,CCC,BBB,13:00,14:00,S,T6
    """
    delays = {
        "IN,AAA": "60,60,no",
        "OUT,HUB": "0,0,no",
        "GONE,HUB": ",,yes",
        "NEXT,HUB": "0,0,no",
        "VIA1,HUB": "0,0,no",
        "VIA2,CCC": "0,0,no",
    }
    history = "date,flight,origin,departure_delay,arrival_delay,cancelled\n" + "\n".join(
        f"2026-05-01,{k},{v}" for k, v in delays.items()
    )
    bookings = "AAA,IN OUT,30,1,0\nAAA,IN,4,1,0\nHUB,GONE,10,1,0\nHUB,NEXT,35,1,0\nCCC,VIA2,30,1,0"
    result = simulate(make_case(schedule=schedule, history=history, bookings=bookings))
    summary = result.summary
    assert ReplayFigures.__required_keys__ <= summary.keys() <= {"headline", *ReplayFigures.__annotations__}
    figures = [
        summary[f"published_{name}"]
        for name in ("misconnected", "cancelled", "rebooked", "overnight", "passenger_delay", "on_time")
    ]
    assert figures == pytest.approx([30, 10, 35, 5, 10 * 70 + 5 * 90 + 20 * 210 + 5 * 1440 + 4 * 60, 4 / 6])
    kinds = result.tables["passenger_delay"].select("passengers", "published_a_day", "published_mean_delay").rows()
    assert kinds == [
        ("All passengers", 109, pytest.approx(12_790 / 109)),
        ("On one leg", 79, pytest.approx((10 * 70 + 4 * 60) / 79)),
        ("Changing aircraft", 30, (5 * 90 + 20 * 210 + 5 * 1440) / 30),
        ("Not disrupted", 69, pytest.approx(4 * 60 / 69)),
        ("Disrupted, rebooked the same day", 35, pytest.approx((10 * 70 + 5 * 90 + 20 * 210) / 35)),
        ("Disrupted, staying overnight", 5, 1440),
    ]


CONNECTING = {
    "schedule": f"{THREE_LEGS}\nF4,HUB,CCC,09:35,10:35,S,T2\nF5,CCC,HUB,11:30,12:30,S,T2",
    "markets": "M,AAA,CCC,00:00,23:00,1,economy,100,20",
}
PAST = {
    "independent": "2026-05-01,F1,AAA,40\n2026-05-01,F2,HUB,9\n2026-05-01,F4,HUB,0",
    "no tails or times": "date,flight,origin,arrival_delay\n2026-05-01,F1,AAA,40\n2026-05-01,F2,HUB,39\n"
    "2026-05-01,F3,BBB,25\n2026-05-01,F4,HUB,0",
}


@pytest.mark.parametrize("history", PAST.values(), ids=PAST)
@pytest.mark.parametrize("passengers", ["kept", "resold"])
def test_a_case_made_from_a_plan_replays_as_the_plan_did(history, passengers):
    """The plan has other times, block times and tails than history was flown against. F5 borrows its delay."""
    case = make_case(**CONNECTING, history=history, crew="P,F1,AAA,\nP,F2,HUB,")
    published, settings = day_of(case).published, SimulateSettings(passengers=passengers)
    plan = replace(
        published,
        departure=published.departure + np.array([-10, 5, 0, 0, 0]),
        arrival=published.arrival + np.array([0, 15, -5, 0, 20]),
        tail=("T1", "T2", "T2", "T1", "T1"),
    )
    beside = simulate(case, settings, [plan])
    alone = simulate(as_case(beside), settings).summary
    assert beside.summary["plan_propagated_delay"] != beside.summary["published_propagated_delay"]
    assert beside.summary["plan_misconnected"] + beside.summary["plan_passenger_delay"] > 0
    for name in REPLAY_MEASURES:
        assert alone[f"published_{name}"] == pytest.approx(beside.summary[f"plan_{name}"]), name


def test_nobody_travels_on_a_connection_that_the_plan_does_not_sell():
    late = "2026-05-01,F1,AAA,40\n2026-05-01,F4,HUB,0"
    case = make_case(**CONNECTING, history=late)
    made = simulate(case)
    made.tables["stop_sell"] = pl.DataFrame({"origin": "AAA", "flights": "F1 F4"})
    settings = replace(settings_for_plan(made), passengers="resold")
    summary = simulate(case, settings, [made.plan]).summary
    assert (summary["published_misconnected"], summary["plan_misconnected"]) == (20, 0)
    assert simulate(as_case(made)).summary["published_misconnected"] == 0


def test_replay_needs_history():
    with pytest.raises(InputError, match="no history table"):
        simulate(make_case(schedule=THREE_LEGS))
