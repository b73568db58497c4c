"""The time-space network. The aircraft constraints and the picture are both read from this graph."""

from collections.abc import Iterator

import networkx as nx
import numpy as np

from ..case.arrays import Ints
from .day import Day
from .plan import Plan
from .stations import LEAVES, READY, Event, Stock, station_events


def timespace_network(day: Day, leg: Ints, departure: Ints, arrival: Ints, types: Ints) -> nx.MultiDiGraph:
    """Flight, ground and overnight arcs for some flights or flight copies.

    A node is a run of arrivals and then departures at one station; merging them loses nothing.
    Flight arcs are keyed by position in the arrays. Ground arcs carry `least`, the aircraft that must
    wait there for yesterday's and tomorrow's flights. An overnight arc takes `ends` aircraft from
    the day's last node and gives `starts` to its first.
    """
    graph = nx.MultiDiGraph()
    ends = {LEAVES: [0] * len(leg), READY: [0] * len(leg)}
    for station, events in station_events(day, leg, departure, arrival + day.turn(leg, types), types).items():
        stock = day.stock.get(station, Stock())
        first, least = len(graph), 0
        for run, needed in _runs(events, stock):
            node = len(graph)
            graph.add_node(node, station=station, start=run[0].time, end=run[-1].time)
            if node > first:
                graph.add_edge(node - 1, node, "ground", kind="ground", least=least)
            least = needed
            for _, kind, item in run:
                if item >= 0:
                    ends[kind][item] = node
        last = len(graph) - 1
        starts, left = stock.aircraft, stock.aircraft + stock.change
        graph.add_edge(last, first, "overnight", kind="overnight", starts=starts, ends=left)
    for item, (leaves, reaches) in enumerate(zip(ends[LEAVES], ends[READY], strict=True)):
        graph.add_edge(leaves, reaches, item, kind="flight")  # twice as fast as add_edges_from
    return graph


def plan_network(day: Day, plan: Plan) -> nx.MultiDiGraph:
    return timespace_network(day, np.arange(day.size), plan.departure, plan.arrival, plan.aircraft_type)


def _runs(events: list[Event], stock: Stock) -> Iterator[tuple[list[Event], int]]:
    """Runs of arrivals then departures, each with the aircraft that must be left after it."""
    start, end = events[0].time, events[-1].time
    others = stock.over_three_days - stock.aircraft
    run: list[Event] = []
    for event in sorted(events + stock.neighbors):
        # Outside the day's own events the count is the published one, which fits.
        if start <= event.time <= end:
            if run and (run[-1].kind, event.kind) == (LEAVES, READY):
                yield run, max(0, -others)
                run = []
            run.append(event)
        if event.item < 0:
            others += 1 if event.kind == READY else -1
        if event.time > end:
            break
    yield run, 0
