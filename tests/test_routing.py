import itertools
from dataclasses import replace

import numpy as np
import pytest

from engine import RouteSettings, route
from engine.case.clocks import clock_text
from engine.delays.passengers import Travelers
from engine.delays.scenarios import scenarios_of
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import operating_sales
from engine.planning.route.objectives import Delay, Misconnects, Stranded
from engine.rules.book import rule_book
from engine.rules.check import broken_rules
from engine.solve.watch import Watch

from .builders import HEADERS, UTC_AIRPORTS, airports, make_case

ALL_DAYS = RouteSettings(hold_out=0, time_limit=60)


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


def test_figure_4_7_postponing_a_flight_gives_boston_to_dallas_a_recovery_option():
    def case(booked_to_houston):
        return make_case(
            schedule=f"""
                {HEADERS["schedule"]},locked
                L1,BOS,CLE,13:20,15:09,L,T1,time
                L2,CLE,DFW,16:05,18:00,L,T2,time
                F,CLE,IAH,16:05,18:08,L,T3,
                G,IAH,DFW,19:00,21:10,L,T4,time
            """,
            airports=None,
            bookings=f"BOS,L1 L2,12,100,0\nCLE,F,{booked_to_houston},100,0",
        )

    settings = replace(ALL_DAYS, objective="recovery", shifts=(-10, 0, 10))
    result, full = route(case(99), settings), route(case(100), settings)
    assert (result.summary["published_value"], result.summary["plan_value"], result.summary["status"]) == (
        12,
        0,
        "optimal",
    )
    assert result.tables["changes"].select("flight", "plan_departure").rows() == [("F", "16:15")]
    assert full.tables["no_recovery"].select("inbound", "outbound", "passengers").rows() == [
        ("L1 BOS-CLE", "L2 CLE-DFW", 12)
    ]


def tiny_network(seed, aircraft):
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
    return make_case(schedule="\n".join(legs), history=history(delays), bookings="\n".join(bookings))


def brute_force(case, kind, shifts, reroute):
    day = day_of(case)
    sales, names = operating_sales(day), sorted(set(day.published.tail))
    travelers = Travelers(day, price(sales, day.published).trips, day.published)
    objective = Stranded(day, travelers) if kind is Stranded else kind(day, travelers, scenarios_of(day))
    rules = rule_book(day, shifts=shifts, trips=sales.trips)
    routings = [day.published.tail]
    if reroute:
        onward = itertools.product(itertools.permutations(names), repeat=2)
        routings = [tuple(tail for legs in zip(names, *later, strict=True) for tail in legs) for later in onward]
    plans = (
        replace(day.moved(np.array(shift)), tail=tails)
        for shift in itertools.product(shifts, repeat=day.size)
        for tails in routings
    )
    ranked = sorted(((objective.value(plan), plan) for plan in plans), key=lambda pair: pair[0])
    return next(value for value, plan in ranked if not broken_rules(day, rules, plan))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("aircraft", "shifts"), [(4, (0,)), (2, (-10, 0, 10))])
def test_model_1_equals_brute_force(seed, aircraft, shifts):
    case = tiny_network(seed, aircraft)
    result = route(case, replace(ALL_DAYS, shifts=shifts))
    assert result.summary["plan_value"] == pytest.approx(brute_force(case, Delay, shifts, True))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("objective", "kind"), [("misconnects", Misconnects), ("recovery", Stranded)])
def test_models_2_and_3_equal_brute_force(seed, objective, kind):
    case, shifts = tiny_network(seed, 2), (-10, 0, 10)
    result = route(case, replace(ALL_DAYS, objective=objective, shifts=shifts))
    assert result.summary["plan_value"] == pytest.approx(brute_force(case, kind, shifts, kind is Misconnects))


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
def test_each_model_improves_the_sample(workshop, objective):
    watch = Watch(600, report=lambda news: news.get("value", 0) > 0 and watch.stop.set())
    summary = route(workshop, RouteSettings(objective=objective), watch=watch).summary
    assert summary["plan_value"] < summary["published_value"]
    assert summary["overdue_routes"] == []
