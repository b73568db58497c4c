"""Aircraft flow: no extra aircraft, and every turn long enough."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ..case.arrays import Ints
from ..network.day import Day
from ..network.stations import Station
from ..network.timespace import timespace_network
from ..rules.copies import Copies
from ..solve.columns import Columns, Values
from ..solve.rows import Rows, Terms
from .choices import Choices


class Night(NamedTuple):
    """A station's overnight arc: the `nodes` of its day, and how many aircraft it `starts` and `ends` with."""

    station: Station
    nodes: range
    starts: int
    ends: int


class Arcs(NamedTuple):
    """The time-space network as arrays. Each copy `leaves` a node and `reaches` one.

    A ground arc joins each node to the next, but for the last of a night. At `least` so many aircraft take it.
    """

    leaves: Ints
    reaches: Ints
    least: Ints
    nights: list[Night]


def arcs_of(day: Day, copies: Copies) -> Arcs:
    departure, arrival = (
        times[copies.leg] + copies.shift for times in (day.published.departure, day.published.arrival)
    )
    graph = timespace_network(day, copies.leg, departure, arrival, copies.aircraft_type)
    leaves, reaches, least, nights = [0] * len(copies.leg), [0] * len(copies.leg), [0] * len(graph), []
    for source, targets in graph.adjacency():
        for target, parallel in targets.items():
            for key, arc in parallel.items():
                if arc["kind"] == "flight":
                    leaves[key], reaches[key] = source, target
                elif arc["kind"] == "ground":
                    least[source] = arc["least"]
                else:
                    station = graph.nodes[source]["station"]
                    nights.append(Night(station, range(target, source + 1), arc["starts"], arc["ends"]))
    return Arcs(np.array(leaves), np.array(reaches), np.array(least), nights)


def aircraft_flow(model: Any, day: Day, choices: Choices, arcs: Arcs) -> Values:
    """One balance per node. Returns what aircraft left idle all day save."""
    fleet_size: dict[int, int] = defaultdict(int)
    for station, stock in day.stock.items():
        fleet_size[station.aircraft_type] += stock.aircraft

    # waiting[n] is the flow on the ground or overnight arc that leaves node n.
    least, nodes = arcs.least.copy(), np.arange(len(arcs.least))
    most, supply = np.zeros(len(nodes)), np.zeros(len(nodes))
    for station, own, starts, ends in arcs.nights:
        most[own.start : own.stop], supply[own[0]] = fleet_size[station.aircraft_type], starts
        least[own[-1]] = most[own[-1]] = ends
    model.waiting = Columns(len(nodes), least, most)
    goes_on = np.setdiff1d(nodes, [night.nodes[-1] for night in arcs.nights])
    inflow = [choices.flown(arcs.reaches), Terms(goes_on + 1, 1, model.waiting, goes_on)]
    outflow = [choices.flown(arcs.leaves, -1), Terms(nodes, -1, model.waiting, nodes)]
    model.aircraft_balance = Rows([*inflow, *outflow], -supply, exactly=True)
    return _idle_aircraft(model, day, arcs.nights)


def _idle_aircraft(model: Any, day: Day, nights: list[Night]) -> Values:
    """An aircraft is idle if it waits at every node of its station."""
    cost = day.case.fleet["cost_per_day"].to_list()
    paid = [night for night in nights if cost[night.station.aircraft_type] and night.starts]
    model.idle = Columns(len(paid), 0, [night.starts for night in paid])
    pairs = [(idle, node) for idle, night in enumerate(paid) for node in night.nodes]
    (idle, node), row = np.array(pairs, dtype=int).reshape(-1, 2).T, np.arange(len(pairs))
    model.idle_all_day = Rows(
        [Terms(row, 1, model.idle, idle), Terms(row, -1, model.waiting, node)], np.zeros(len(row))
    )
    return Values(model.idle, np.array([cost[night.station.aircraft_type] for night in paid]))
