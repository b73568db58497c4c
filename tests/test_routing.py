import itertools
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from engine import RouteSettings, route
from engine.case.clocks import clock_text
from engine.delays.outlook import as_flown
from engine.delays.passengers import Travelers
from engine.delays.scenarios import scenarios_of
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import operating_sales
from engine.planning.route.figures import RouteFigures
from engine.planning.route.objectives import Delay, Misconnects
from engine.report.notes import caveats
from engine.rules.book import rule_book
from engine.rules.check import broken_rules
from engine.solve.watch import Watch

from .builders import HEADERS, UTC_AIRPORTS, airports, make_case

ALL_DAYS = RouteSettings(hold_out=0, change_cost=0, time_limit=60)


def history(delays):
    return "\n".join(
        f"2026-05-{n:02d},{leg},{minutes}" for leg, days in delays.items() for n, minutes in enumerate(days, 1)
    )


def test_figure_4_1_ten_minutes_of_slack_saves_ten_of_thirty_misconnections():
    case = make_case(
        schedule=f"{HEADERS['schedule']},locked\nF1,AAA,HUB,08:00,09:00,L,T1,time\nF2,HUB,BBB,09:40,10:40,L,T2,",
        airports=airports(min_connect=30),
        bookings="AAA,F1 F2,100,100,0",
        history=history({"F1,AAA": [0, 0, 0, 5, 5, 10, 10, 15, 40, 60], "F2,HUB": [0] * 10}),
    )
    result = route(case, replace(ALL_DAYS, objective="misconnects"))
    assert (result.summary["published_value"], result.summary["plan_value"]) == pytest.approx((30, 20))


def tiny_network(seed, aircraft, crews=False):
    """Each aircraft comes in to the hub, goes out and comes back; all meet there."""
    rng, legs, delays, bookings = np.random.default_rng(seed), [], {}, []
    for n in range(aircraft):
        time, places = (
            480 + 10 * int(rng.integers(4)),
            [UTC_AIRPORTS[1 + n], "HUB", UTC_AIRPORTS[1 + rng.integers(2)], "HUB"],
        )
        for k, (origin, destination) in enumerate(itertools.pairwise(places)):
            legs.append(f"F{n}{k},{origin},{destination},{clock_text(time)},{clock_text(time + 60)},L,T{n}")
            delays[f"F{n}{k},{origin}"] = rng.choice([-5, 0, 0, 20, 45], 6) * (1 + 2 * (rng.random() < 0.3))
            time += 90 + 10 * int(rng.integers(5))
        bookings.append(f"{places[0]},F{n}0 F{(n + 1) % aircraft}1,{rng.integers(5, 40)},100,0")
    duties = [f"P{n},{','.join(leg.split(',')[:2])}," for n in range(aircraft) for leg in legs[3 * n : 3 * n + 3]]
    crew = "\n".join(duties) if crews else None
    return make_case(schedule="\n".join(legs), history=history(delays), bookings="\n".join(bookings), crew=crew)


def brute_force(case, kind, shifts):
    day = day_of(case)
    sales, names = operating_sales(day), sorted(set(day.published.tail))
    travelers = Travelers(day, price(sales, day.published).trips, day.published)
    objective = kind(travelers, as_flown(scenarios_of(day)))
    rules = rule_book(day, shifts=shifts, trips=sales.trips)
    onward = itertools.product(itertools.permutations(names), repeat=2)
    routings = [tuple(tail for legs in zip(names, *later, strict=True) for tail in legs) for later in onward]
    plans = (
        replace(day.moved(np.array(shift)), tail=tails)
        for shift in itertools.product(shifts, repeat=day.size)
        for tails in routings
    )
    ranked = sorted(((objective.daily(plan).mean(), plan) for plan in plans), key=lambda pair: pair[0])
    return next(value for value, plan in ranked if not broken_rules(day, rules, plan))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("aircraft", "shifts"), [(4, (0,)), (2, (-10, 0, 10))])
def test_model_1_equals_brute_force(seed, aircraft, shifts):
    case = tiny_network(seed, aircraft)
    result = route(case, replace(ALL_DAYS, shifts=shifts))
    assert result.summary["plan_value"] == pytest.approx(brute_force(case, Delay, shifts))


@pytest.mark.parametrize("seed", range(4))
def test_model_2_equals_brute_force(seed):
    case, shifts = tiny_network(seed, 2), (-10, 0, 10)
    result = route(case, replace(ALL_DAYS, objective="misconnects", shifts=shifts))
    assert result.summary["plan_value"] == pytest.approx(brute_force(case, Misconnects, shifts))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("aircraft", "shifts"), [(4, (0,)), (2, (-10, 0, 10))])
def test_model_1_with_crews_equals_brute_force(seed, aircraft, shifts):
    case = tiny_network(seed, aircraft, crews=True)
    result = route(case, replace(ALL_DAYS, shifts=shifts))
    assert result.summary["plan_value"] == pytest.approx(brute_force(case, Delay, shifts))


def test_routes_are_costed_on_every_day_not_on_mean_delays():
    """SPIKY is later on average, but STEADY's 25 minutes fit the long turn and SPIKY's 300 fit neither."""
    schedule = (
        "SPIKY,AAA,HUB,08:00,09:00,L,T1\nSTEADY,BBB,HUB,08:00,09:00,L,T2\nLONG,HUB,AAA,10:00,"
        "11:00,L,T1\nSHORT,HUB,BBB,09:30,10:30,L,T2"
    )
    delays = {"SPIKY,AAA": [0, 0, 0, 300], "STEADY,BBB": [25] * 4, "LONG,HUB": [0] * 4, "SHORT,HUB": [0] * 4}
    summary = route(make_case(schedule=schedule, history=history(delays)), replace(ALL_DAYS, shifts=(0,))).summary
    assert (summary["published_value"], summary["plan_value"]) == (92.5, 75)


def test_held_out_days_are_reported_but_never_fitted():
    schedule = (
        "A,AAA,HUB,08:00,09:00,L,T1\nB,BBB,HUB,08:00,09:00,L,T2\nSHORT,HUB,AAA,09:30,"
        "10:30,L,T1\nLONG,HUB,BBB,10:30,11:30,L,T2"
    )
    delays = {"A,AAA": [10, 10, 10, 0], "B,BBB": [0, 0, 0, 60], "SHORT,HUB": [0] * 4, "LONG,HUB": [0] * 4}
    summary = route(
        make_case(schedule=schedule, history=history(delays)), RouteSettings(shifts=(0,), hold_out=0.25)
    ).summary
    assert [
        summary[key] for key in ("published_value", "plan_value", "held_out_published_value", "held_out_plan_value")
    ] == [10, 0, 0, 60]
    assert summary["held_out_days"] == "2026-05-04"
    assert summary["headline"].endswith("The gain does not carry over.")


def test_maintenance_comes_first_and_routes_that_cannot_reach_it_are_named():
    stations = (
        "airport,timezone,maintenance\nHUB,+00:00,no\nAAA,+00:00,yes\nBBB,+00:00,no\nCCC,+00:00,no\nDDD,+00:00,no"
    )
    schedule = """
        A1,AAA,HUB,08:00,09:00,L,T1
        A2,HUB,AAA,11:00,12:00,L,T1
        B1,BBB,HUB,08:00,09:00,L,T2
        B2,HUB,BBB,10:00,11:00,L,T2
        C1,CCC,DDD,08:00,09:00,L,T3
        C2,DDD,CCC,10:00,11:00,L,T3
    """
    case = make_case(schedule=schedule, airports=stations, history=history({"A1,AAA": [50], "B1,BBB": [0]}))
    result = route(case, replace(ALL_DAYS, shifts=(0,)))
    assert result.summary["overdue_routes"] == ["T3"]
    assert result.tables["rotations"].select("rotation", "day", "starts", "ends", "night").rows() == [
        (1, 1, "AAA", "BBB", "away"), (1, 2, "BBB", "AAA", "maintenance"), (2, 1, "CCC", "CCC", "overdue"),
    ]  # fmt: skip
    assert "T3" in result.headline
    assert route(case, replace(ALL_DAYS, shifts=(0,), maintenance_days=1)).summary["overdue_routes"] == ["T2", "T3"]


@pytest.mark.parametrize("objective", ["delay", "misconnects", "recovery"])
def test_each_model_improves_the_sample_on_days_that_it_never_saw(workshop, objective):
    def stop_once_retimed(news):
        if "plan" in news and day_of(workshop).shift(news["plan"]()).any():
            watch.stop.set()

    watch = Watch(600, report=stop_once_retimed)
    summary = route(workshop, RouteSettings(objective=objective, shifts=(0, 10), hold_out=0.5), watch=watch).summary
    assert summary["plan_value"] < summary["published_value"]
    assert summary["held_out_plan_value"] < summary["held_out_published_value"]
    assert summary["overdue_routes"] == []
    assert RouteFigures.__required_keys__ <= summary.keys() <= {"headline", *RouteFigures.__annotations__}


SWAP = """
    LATE,AAA,HUB,08:00,09:00,L,T1
    SHORT,HUB,AAA,09:30,10:30,L,T1
    PROMPT,BBB,HUB,08:00,09:00,L,T2
    LONG,HUB,BBB,10:30,11:30,L,T2
"""
SWAP_HISTORY = history({"LATE,AAA": [20], "PROMPT,BBB": [0], "SHORT,HUB": [0], "LONG,HUB": [0]})


def test_a_swap_that_leaves_the_late_crew_behind_saves_nothing_unless_pairings_are_rebuilt():
    case = make_case(schedule=SWAP, history=SWAP_HISTORY, crew="P,LATE,AAA,\nP,SHORT,HUB,30")
    settings = replace(ALL_DAYS, shifts=(0,))
    kept = route(case, settings).summary
    assert (kept["turns_changed"], kept["plan_aircraft_changes"], kept["plan_value"]) == (0, 0, 20)

    result = route(case, replace(settings, rebuild_crew=True))
    assert [result.summary[key] for key in ("plan_value", "rebuilt_plan_value", "plan_aircraft_changes")] == [20, 0, 1]
    assert result.tables["crew_changes"].select("pairing", "slack_minutes", "new").rows() == [("P", 0, True)]
    assert "rebuilding the crew pairings takes propagated delay from 20.0 to 0.0" in result.headline
    assert any(note.startswith("With today's pairings") and "to 20.0" in note for note in caveats(result))


@pytest.mark.parametrize(("cost", "turns", "retimed"), [(1, 2, 0), (9, 2, 0), (11, 0, 1), (21, 0, 0)])
def test_each_change_must_save_its_cost(cost, turns, retimed):
    """Twenty minutes are saved by two new turns, or by one leg that leaves later. No other leg may move."""
    rows = [f"{leg},{'' if leg.startswith('SHORT') else 'time'}" for leg in SWAP.split()]
    case = make_case(schedule="\n".join([f"{HEADERS['schedule']},locked", *rows]), history=SWAP_HISTORY)
    summary = route(case, replace(ALL_DAYS, shifts=(0, 20) if cost > 10 else (0,), change_cost=cost)).summary
    assert (summary["turns_changed"], summary["retimed"]) == (turns, retimed)


def test_connections_are_kept_unless_the_planner_lets_them_go_and_then_they_are_listed():
    """Only a later SHORT can absorb LATE's delay, and it would land too late for a crew and its passengers."""
    schedule = f"""
        {HEADERS["schedule"]},locked
        LATE,AAA,HUB,08:00,09:00,L,T1,time
        SHORT,HUB,BBB,09:30,10:30,L,T1,
        ON,BBB,CCC,10:55,11:55,S,T2,time
    """
    past = history({"LATE,AAA": [20], "SHORT,HUB": [0], "ON,BBB": [0]})
    case = make_case(schedule=schedule, history=past, bookings="HUB,SHORT ON,5,100,0")
    settings = replace(ALL_DAYS, shifts=(0, 10))
    assert route(case, settings).summary["retimed"] == 0
    assert route(case, replace(settings, protect_bookings=False)).tables["faults"]["rule"].to_list() == [
        "Booked connections"
    ]
    case = make_case(schedule=schedule, history=past, crew="P,SHORT,HUB,\nP,ON,BBB,")
    assert route(case, settings).summary["retimed"] == 0
    free = route(case, replace(settings, protect_crew=False))
    assert free.tables["faults"]["rule"].to_list() == ["Crew connections"]
    assert (free.summary["published_value"], free.summary["plan_value"]) == (40, 30)


def test_typical_days_keep_a_short_history_from_teaching_accidents():
    """All legs are alike in truth, so on four days a leg that happened to be prompt must not get the tight turn."""
    rng, legs, names = np.random.default_rng(0), [], []
    for n in range(16):
        lands, leaves = 540 + 4 * n, 600 + 4 * n
        legs.append(f"I{n},AAA,HUB,{clock_text(lands - 60)},{clock_text(lands)},L,T{n}")
        legs.append(f"O{n},HUB,BBB,{clock_text(leaves)},{clock_text(leaves + 60)},L,T{n}")
        names += [f"I{n},AAA", f"O{n},HUB"]
    delays = {name: (rng.exponential(40, 31) * (rng.random(31) < 0.4)).round() for name in names}
    case = make_case(schedule="\n".join(legs), history=history(delays))
    settings = replace(ALL_DAYS, shifts=(0,), hold_out=27 / 31)
    careful = route(case, settings).summary
    with mock.patch("engine.delays.outlook.FEWEST_LEGS", 1000):
        naive = route(case, settings).summary
    assert naive["plan_value"] < careful["plan_value"]
    assert careful["held_out_plan_value"] < naive["held_out_plan_value"]
