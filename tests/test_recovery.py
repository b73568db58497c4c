import itertools
from dataclasses import replace

import numpy as np
import pytest

from engine import RouteSettings, route
from engine.case.clocks import clock_text
from engine.delays.scenarios import scenarios_of
from engine.network.day import day_of
from engine.report.notes import caveats

from .builders import HEADERS, make_case

RECOVERY = RouteSettings(objective="recovery", shifts=(-10, 0, 10), change_cost=0.25, time_limit=60)
HAPPENED = "date,flight,origin,departure_delay,arrival_delay,cancelled"


def history(delays):
    """None is a cancellation."""
    rows = [
        f"2026-05-{n:02d},{leg}," + (",,yes" if late is None else f"{late},{late},no")
        for leg, days in delays.items()
        for n, late in enumerate(days, 1)
    ]
    return "\n".join([HAPPENED, *rows])


def figure_4_7(inbound=(35, 0), onward=(0, 0), free_seats=50, houston="16:05"):
    """Twelve go from Boston to Dallas by Cleveland. Only the flight to Houston, their other way, may move."""
    delays = {"L1,BOS": inbound, "L2,CLE": onward, "F,CLE": (0, 0), "G,IAH": (0, 0)}
    return make_case(
        schedule=f"""
            {HEADERS["schedule"]},locked
            L1,BOS,CLE,13:20,15:09,L,T1,time
            L2,CLE,DFW,16:05,18:00,L,T2,time
            F,CLE,IAH,{houston},18:08,L,T3,
            G,IAH,DFW,19:00,21:10,L,T4,time
        """,
        airports=None,
        bookings=f"BOS,L1 L2,12,100,0\nCLE,F,{100 - free_seats},100,0",
        history=history(delays),
    )


@pytest.mark.parametrize(
    ("changes", "stays", "moved_to"),
    [
        ({}, (6, 0), ["16:15"]),
        ({"free_seats": 1}, (6, 5.5), ["16:15"]),
        ({"free_seats": 0}, (6, 6), []),
        ({"inbound": (90, 0)}, (6, 6), []),
        ({"inbound": (0, 0)}, (0, 0), []),
        ({"inbound": (0, 0), "onward": (None, 0), "houston": "15:30"}, (6, 0), ["15:40"]),
    ],
    ids=["figure 4.7", "one seat", "full", "too late to catch it", "never missed", "canceled"],
)
def test_an_option_is_worth_the_passengers_who_would_catch_it_and_find_a_seat(changes, stays, moved_to):
    result = route(figure_4_7(**changes), RECOVERY)
    assert (result.summary["published_value"], result.summary["plan_value"]) == pytest.approx(stays)
    assert result.tables["changes"]["plan_departure"].to_list() == moved_to
    assert result.summary["status"] != "optimal"


def test_connections_with_too_few_seats_on_later_flights_are_listed():
    assert route(figure_4_7(), RECOVERY).tables["no_recovery"].is_empty()
    listed = route(figure_4_7(free_seats=1), RECOVERY).tables["no_recovery"]
    assert listed.select("inbound", "passengers", "free_seats_later").rows() == [("L1 BOS-CLE", 12, 1)]


def test_without_history_delays_are_assumed_and_said_to_be():
    result = route(figure_4_7().without("history"), replace(RECOVERY, change_cost=0))
    assert result.summary["plan_value"] < result.summary["published_value"]
    assert "typical days" in result.headline
    assert any("no history" in note for note in caveats(result))


def evening_bank(seed):
    """Two flights feed the first two of the day's last three to BBB, which are nearly full."""
    rng, legs, delays = np.random.default_rng(seed), [], {}
    for n, (origin, destination, leaves) in enumerate(
        [("AAA", "HUB", 1080), ("CCC", "HUB", 1090), ("HUB", "BBB", 1185), ("HUB", "BBB", 1195), ("HUB", "BBB", 1215)]
    ):
        leaves += 5 * int(rng.integers(3))
        legs.append(f"F{n},{origin},{destination},{clock_text(leaves)},{clock_text(leaves + 60)},L,T{n}")
        delays[f"F{n},{origin}"] = rng.choice([0, 25, 40, 55, 65, 75] if n < 2 else [0, 0, 0, 10, None], 6)
    bookings = [f"AAA,F0 F2,{rng.integers(10, 30)},1,0", f"CCC,F1 F3,{rng.integers(10, 30)},1,0"]
    bookings += [f"HUB,F{n},{rng.integers(60, 70) + 20 * (n == 4)},1,0" for n in (2, 3, 4)]
    return make_case(schedule="\n".join(legs), history=history(delays), bookings="\n".join(bookings))


def overnight_stays(case, days, shift):
    """Worked out apart from the engine's calculator. None if a booked connection does not hold."""
    published, stays = day_of(case).published, 0
    (first, second, *local), trips = case.bookings["passengers"], {0: 2, 1: 3}
    if any(published.departure[b] + shift[b] - published.arrival[a] - shift[a] < 25 for a, b in trips.items()):
        return None
    for late, leaves_late, gone in zip(days.arrival.T, days.departure.T, days.cancelled.T, strict=True):
        leaves, lands = published.departure + shift + leaves_late, published.arrival + shift + late
        free, waiting = {leg: 100 - local[leg - 2] for leg in (2, 3, 4)}, []
        for (inbound, onward), count in zip(trips.items(), (first, second), strict=True):
            if gone[onward] or leaves[onward] < lands[inbound] + 25:
                waiting.append((lands[inbound] + 25, count))
            else:
                free[onward] -= count
        waiting += [(published.departure[leg] + shift[leg] + 25, local[leg - 2]) for leg in free if gone[leg]]
        for ready, count in sorted(waiting):
            for leg in sorted(free, key=lambda leg: lands[leg]):
                seated = min(count, free[leg]) * (leaves[leg] >= ready and not gone[leg])
                free[leg], count = free[leg] - seated, count - seated
            stays += count
    return stays / len(days.dates)


def test_recovery_saves_nearly_all_that_brute_force_can():
    """The model adds up savings that can overlap, so it is not exact. Doing nothing saves none of it."""
    saved, possible = [], []
    for seed in range(12):
        case = evening_bank(seed)
        days = scenarios_of(day_of(case))
        stays = {shift: overnight_stays(case, days, shift) for shift in itertools.product(RECOVERY.shifts, repeat=5)}
        result = route(case, replace(RECOVERY, change_cost=0))
        before, after = stays[0, 0, 0, 0, 0], stays[tuple(result.day.shift(result.plan))]
        assert (result.summary["published_value"], result.summary["plan_value"]) == pytest.approx((before, after))
        saved.append(before - after)
        possible.append(before - min(value for value in stays.values() if value is not None))
    assert min(possible) > 0
    assert min(np.divide(saved, possible)) > 0.8
    assert sum(saved) > 0.97 * sum(possible)
