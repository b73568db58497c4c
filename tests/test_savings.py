"""Each saving of de-peaking, worked by hand; and that a plan seeks it once it has a rate."""

import numpy as np
import pytest

from engine import DepeakSettings, InputError, depeak
from engine.models.running_costs import peak_cost, queue_cost
from engine.models.schedule import ScheduleModel
from engine.network.day import day_of
from engine.planning.depeak.savings import GATES, QUEUE, TEAMS, Comparison, Outlook, Rate
from engine.results.resources import fewest_aircraft, gate_steps, movement_steps, queue_minutes, team_steps
from engine.rules.book import rule_book
from engine.solve.recourse import Recourse

from .builders import HEADERS, airports, make_case, random_tables

HUB = 0
TWO_AT_ONCE = """
    A1,AAA,HUB,08:00,09:00,S,T1
    A2,HUB,AAA,09:30,10:30,S,T1
    B1,BBB,HUB,08:00,09:00,S,T2
    B2,HUB,BBB,09:30,10:30,S,T2
"""


def day_with(schedule, **tables):
    return day_of(make_case(schedule=schedule, **tables))


def savings_of(schedule, tables=(), **settings):
    asked = {"hubs": ("HUB",), "limit": 9, "shifts": (-30, 0, 30), "change_cost": 1} | settings
    result = depeak(make_case(schedule=schedule, **dict(tables)), DepeakSettings(**asked))
    return result, {row["resource"]: row for row in result.tables["savings"].to_dicts()}


def test_a_gate_is_held_through_a_turn_but_not_through_a_long_stay():
    day = day_with("""
        A1,AAA,HUB,08:00,09:00,S,T1
        A2,HUB,AAA,12:00,13:00,S,T1
        B1,BBB,HUB,08:00,09:00,S,T2
        B2,HUB,BBB,12:01,13:01,S,T2
    """)
    # Three hours stay at the gate. A minute more is towed off at 09:45 and back at 11:16.
    minutes = np.array([539, 540, 584, 585, 675, 676, 720, 721])
    assert gate_steps(day, day.published, HUB).count_at(minutes).tolist() == [0, 2, 2, 1, 1, 2, 1, 0]


def test_a_team_works_twenty_minutes_after_an_arrival_and_before_a_departure():
    day = day_with(TWO_AT_ONCE)
    # Unloading from 09:00 to 09:20 overlaps loading from 09:10 to 09:30.
    minutes = np.array([539, 540, 549, 550, 559, 560, 569, 570])
    assert team_steps(day, day.published, HUB).count_at(minutes).tolist() == [0, 2, 2, 4, 4, 2, 2, 0]


@pytest.mark.parametrize(("per_hour", "minutes"), [(48, 0), (24, 5 * 2), (12, 5 * (3 + 2 + 1)), (6, 5 * 14)])
def test_four_arrivals_at_once_queue_for_the_runway(per_hour, minutes):
    day = day_with("\n".join(f"F{n},AAA,HUB,08:00,09:00,S,T{n}" for n in range(4)))
    arrivals, departures = movement_steps(day, day.published, HUB)
    assert (queue_minutes(arrivals, per_hour), queue_minutes(departures, per_hour)) == (pytest.approx(minutes), 0)


def test_an_aircraft_in_the_air_overnight_is_not_free_for_the_morning():
    # Within the day one aircraft flies both, but it is back at 07:00 and tomorrow's flight leaves at 06:00.
    day = day_with("A1,HUB,AAA,06:00,12:00,S,T1\nA2,AAA,HUB,23:00,07:00+1,S,T1")
    assert fewest_aircraft(day, day.published).tolist() == [2, 0]


def test_a_plan_seeks_gates_only_once_they_have_a_rate():
    unpriced, rows = savings_of(TWO_AT_ONCE)
    assert (unpriced.summary["changed"], unpriced.summary["savings"], rows[GATES]["plan"]) == (0, None, 2)
    priced, rows = savings_of(TWO_AT_ONCE, gate_cost=700)
    assert (rows[GATES]["plan"], priced.summary["savings"], priced.summary["net"]) == (1, 700, 700)
    assert "saves 700 USD: net +700 USD a day" in priced.headline


def test_a_plan_seeks_ground_teams():
    # Half an hour apart, one aircraft is done when the other lands; its own two jobs still overlap.
    result, rows = savings_of(TWO_AT_ONCE, team_cost=500)
    assert (rows[TEAMS]["published"], rows[TEAMS]["plan"]) == (4, 2)
    assert result.summary["savings"] == 2 * 500


def test_a_plan_seeks_shorter_queues_in_good_and_bad_weather():
    weather = {"runway_capacity": 12, "bad_weather_capacity": 6, "bad_weather_share": 0.25}
    result, rows = savings_of(TWO_AT_ONCE, queue_cost=40, **weather)
    # Each pair waits 5 minutes on a good day, and 15 on a bad one, when even a flight alone waits 2.5.
    assert [(row["published"], row["plan"]) for row in list(rows.values())[3:]] == [(10, 0), (30, 10)]
    assert result.summary["savings"] == pytest.approx(40 * (0.75 * 10 + 0.25 * 20))


@pytest.mark.parametrize("own_cost", [0, 900])
def test_a_shorter_wait_frees_an_aircraft_which_is_counted_once(own_cost):
    # B1 leaves 10 minutes before the first aircraft is ready again.
    schedule = "A1,HUB,AAA,06:00,07:00,S,T1\nA2,AAA,HUB,07:30,08:30,S,T1\n"
    schedule += "B1,HUB,BBB,08:50,09:50,S,T2\nB2,BBB,HUB,11:00,12:00,S,T2"
    fleet = {"fleet": f"{HEADERS['fleet']},cost_per_day\nS,F,50,30,0,0,{own_cost}"}
    result, _ = savings_of(schedule, fleet, aircraft_cost=5000)
    assert len(set(result.plan.tail)) == 1
    assert (result.summary["gain"], result.summary["savings"]) == ((900, 0) if own_cost else (0, 5000))


@pytest.mark.parametrize("seed", [1, 2, 4])
def test_the_model_charges_what_the_plan_needs(seed):
    day = day_of(make_case(**random_tables(seed, 4) | {"airports": airports()}))
    hub, rng = day.airports.index("HUB"), np.random.default_rng(seed)
    model = ScheduleModel(day, rule_book(day, shifts=(-20, 0, 20)))
    terms = peak_cost(model.model, "teams", model.choices, team_steps(day, day.published, hub), 1000)
    terms += queue_cost(model.model, "queue", model.choices, movement_steps(day, day.published, hub)[0], 12, 1)
    recourse, tried = Recourse(model.compile(terms), model.open_columns), 0
    for _ in range(40):
        plan = day.moved(np.repeat(rng.choice([-20, 0, 20], 4), 2))
        if point := recourse.complete(model.vector(plan)):
            waited, tried = queue_minutes(movement_steps(day, plan, hub)[0], 12), tried + 1
            assert -point.objective == pytest.approx(1000 * team_steps(day, plan, hub).peak + waited)
    assert tried


def test_the_break_even_beats_both_the_published_day_and_no_limit():
    def compared(published_gates, **rates):
        outlooks = ((0, published_gates, 50), (400, 14, 90), (-500, 11, 10))
        sides = (Outlook(profit, {GATES: gates, QUEUE: queue}) for profit, gates, queue in outlooks)
        return Comparison(*sides, {GATES: Rate(rates.get("gate")), QUEUE: Rate(rates.get("queue"), 0.5)})

    assert compared(16).break_even(GATES) == 900 / 3
    assert compared(12).break_even(GATES) == 500 / 1
    assert compared(11).break_even(GATES) is None
    assert compared(16, queue=15).break_even(GATES) == (900 - 80 * 7.5) / 3
    assert compared(16, queue=30).break_even(GATES) is None
    assert compared(16, gate=200, queue=15).figures() == {
        "limit_cost": 900,
        "savings": 3 * 200 + 80 * 7.5,
        "net": 300,
        "net_against_published": -500 + 5 * 200 + 40 * 7.5,
    }


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"queue_cost": 50}, "without the runway capacity"),
        ({"runway_capacity": 30, "bad_weather_capacity": 40, "bad_weather_share": 0.1}, "from 1 to 30"),
        ({"runway_capacity": 30, "bad_weather_capacity": 20}, "Give both"),
        ({"gate_cost": -1}, "gate cost is -1"),
        ({"limit": "low"}, "whole number, lowest or curve"),
    ],
)
def test_rates_that_make_no_sense_are_refused(given, said):
    with pytest.raises(InputError, match=said):
        DepeakSettings(**{"hubs": ("HUB",), "limit": 3} | given)
