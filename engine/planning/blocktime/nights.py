"""Each aircraft's night. Where the day repeats, the plan must fit between two published days, and after itself."""

from collections import defaultdict
from collections.abc import Iterator

from ...case.clocks import DAY
from ...network.day import Day
from ...network.stations import READY, Event, Stock, plan_events

ANOTHER_DAY = -1
"""The `item` of yesterday's and tomorrow's events."""


def handovers(day: Day) -> Iterator[tuple[Event, Event]]:
    """An aircraft becoming ready and the departure that takes it, over three days, besides today's own turns.

    While each of these pairs stays in order, no airport runs out of aircraft.
    """
    next_leg = dict(day.published.turns())
    for station, events in plan_events(day, day.published).items():
        stock = day.stock.get(station, Stock())
        if station.through < 0 and stock.neighbors:
            yield from _matched(sorted([*events, *stock.neighbors]), stock.over_three_days, next_leg)


def _matched(events: list[Event], parked: int, next_leg: dict[int, int]) -> Iterator[tuple[Event, Event]]:
    """A departure takes its own aircraft; else a parked one; else the longest waiting, if possible one not due out."""
    waiting: list[Event] = []
    for event in events:
        if event.kind == READY:
            waiting.append(event)
        elif own := [ready for ready in waiting if next_leg.get(ready.item) == event.item]:
            waiting.remove(own[0])
        elif parked:
            parked -= 1
        elif waiting:
            taken = min(waiting, key=lambda ready: ready.item in next_leg)
            waiting.remove(taken)
            yield taken, event


def own_nights(day: Day) -> Iterator[tuple[int, int, int]]:
    """A last leg, the first leg that its aircraft flies if the plan is repeated, and the least gap between them."""
    plan, ready = day.published, day.ready(day.published)
    ends, starts = defaultdict(list), defaultdict(list)
    for route in plan.rotations().values():
        starts[day.origin[route[0]], plan.aircraft_type[route[0]]].append(route[0])
        ends[day.destination[route[-1]], plan.aircraft_type[route[0]]].append(route[-1])
    for place, lasts in ends.items():
        if len(lasts) == len(starts[place]):
            for last, first in zip(sorted(lasts, key=lambda leg: ready[leg]), starts[place], strict=True):
                yield last, first, int(min(ready[last] - DAY, plan.departure[first]) - plan.arrival[last])
