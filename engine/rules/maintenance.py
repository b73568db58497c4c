"""As the day repeats, each aircraft overnights at a maintenance station every so many days.

A day's routes are chained, end to start, into rotations that run from a station to a station. A route that fits
into no rotation short enough is overdue. Chains are built without a solver. Up to three days that finds a way
whenever one exists with no route overdue; beyond, it tries several orders and may count too many.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache

from ..network.day import Day
from ..network.plan import Plan
from .book import Rules
from .fault import Fault

MAINTENANCE = "Maintenance"
STATION = -1
"""Maintenance stations are all alike to the count of nights."""
ORDERS_TRIED = 12

Span = tuple[int, int]
"""Where a route starts and where it ends."""


def has_stations(day: Day) -> bool:
    return STATION in overnight_places(day)


@lru_cache(maxsize=4)
def overnight_places(day: Day) -> list[int]:
    """For each airport, itself or STATION."""
    return [STATION if station else airport for airport, station in enumerate(day.case.airports["maintenance"])]


def route_ages(day: Day, plan: Plan, days: int) -> dict[str, int | None]:
    """For each tail's route, the nights since a station; None where it is overdue."""
    if not has_stations(day):
        return {}
    place, by_type = overnight_places(day), defaultdict(list)
    for tail, route in plan.rotations().items():
        span = place[day.origin[route[0]]], place[day.destination[route[-1]]]
        by_type[int(plan.aircraft_type[route[0]])].append((span, tail))
    ages: dict[str, int | None] = {}
    for _, routes in sorted(by_type.items()):
        spans, tails = zip(*sorted(routes), strict=True)
        ages.update(zip(tails, span_ages(spans, days), strict=True))
    return ages


def overdue_routes(day: Day, plan: Plan, days: int) -> list[str]:
    return [tail for tail, age in route_ages(day, plan, days).items() if age is None]


def adds_overdue(day: Day, rules: Rules, plan: Plan) -> bool:
    """Whether more routes are overdue than on the published day."""
    days = rules.maintenance_days
    return len(overdue_routes(day, plan, days)) > len(overdue_routes(day, day.published, days))


@lru_cache(maxsize=4096)
def span_ages(spans: tuple[Span, ...], days: int) -> list[int | None]:
    """The ages of one type's routes, given in sorted order."""
    starts, ends = Counter(start for start, _ in spans), Counter(end for _, end in spans)
    # Where the day does not balance, an aircraft is taken to come from a station, or to go on to one.
    unseen = [(STATION, at) for at in (starts - ends).elements()] + [(at, STATION) for at in (ends - starts).elements()]
    every = [*spans, *(span for span in unseen if span != (STATION, STATION))]
    order, shuffler = list(range(len(every))), random.Random(0)
    best = _chained(every, order, days)[: len(spans)]
    for _ in range(ORDERS_TRIED):
        if None not in best:
            break
        shuffler.shuffle(order)
        best = min(best, _chained(every, order, days)[: len(spans)], key=lambda ages: ages.count(None))
    return best


def _chained(spans: list[Span], order: list[int], days: int) -> list[int | None]:
    """Chains grow backwards from a station. Routes between other airports get the shortest ways home first."""
    ages: list[int | None] = [0 if span == (STATION, STATION) else None for span in spans]
    ways_home = defaultdict(list)  # by the airport where they start, shortest first
    for route in order:
        if spans[route][0] != STATION and spans[route][1] == STATION and days > 1:
            ways_home[spans[route][0]].append([route])
    away = [route for route in order if STATION not in spans[route]]
    for length in range(1, days - 1):
        for route in list(away):
            start, end = spans[route]
            if ways_home[end] and len(ways_home[end][0]) == length:
                ways_home[start].append([route, *ways_home[end].pop(0)])
                away.remove(route)
    for route in order:
        start, end = spans[route]
        if start == STATION and ways_home[end]:
            for age, flown in enumerate([route, *ways_home[end].pop()]):
                ages[flown] = age
    return ages


def check_maintenance(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    """A plan may have as many overdue routes as the day that excuses it, and no more."""
    days = rules.maintenance_days
    overdue = overdue_routes(day, plan, days)
    if overdue and len(overdue) > (len(overdue_routes(day, excused, days)) if excused else 0):
        routes = plan.rotations()
        for tail in overdue:
            text = f"The route of {tail} does not reach a maintenance station within {days} days."
            yield Fault(MAINTENANCE, text, (routes[tail][-1],))
