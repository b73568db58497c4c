"""Aircraft flow: no extra aircraft, and every turn long enough."""

from collections import defaultdict
from typing import Any

import numpy as np

from ..network.day import Day
from ..network.timespace import timespace_network
from ..solve.columns import Columns, Values
from ..solve.rows import Rows, Terms
from .choices import Choices


def aircraft_flow(model: Any, day: Day, choices: Choices) -> Values:
    """One balance per node of the time-space network. Returns what aircraft left idle all day save."""
    copies, published = choices.copies, day.published
    departure, arrival = (times[copies.leg] + copies.shift for times in (published.departure, published.arrival))
    graph = timespace_network(day, copies.leg, departure, arrival, copies.aircraft_type)
    fleet_size: dict[int, int] = defaultdict(int)
    for station, stock in day.stock.items():
        fleet_size[station.aircraft_type] += stock.aircraft

    # waiting[n] is the flow on the ground or overnight arc that leaves node n.
    least, most, supply = (np.zeros(len(graph)) for _ in range(3))
    leaves, reaches = [0] * len(copies.leg), [0] * len(copies.leg)
    stays, nights = [], []
    for source, target, key, arc in graph.edges(keys=True, data=True):
        if arc["kind"] == "flight":
            leaves[key], reaches[key] = source, target
        elif arc["kind"] == "ground":
            least[source], most[source] = arc["least"], fleet_size[graph.nodes[source]["station"].aircraft_type]
            stays.append((source, target))
        else:
            least[source] = most[source] = arc["ends"]
            supply[target] = arc["starts"]
            nights.append((graph.nodes[source]["station"].aircraft_type, range(target, source + 1), arc["starts"]))
    model.waiting, nodes = Columns(len(graph), least, most), np.arange(len(graph))
    waits_from, waits_until = np.array(stays, dtype=int).reshape(-1, 2).T
    inflow = [choices.flown(np.array(reaches)), Terms(waits_until, 1, model.waiting, waits_from)]
    outflow = [choices.flown(np.array(leaves), -1), Terms(nodes, -1, model.waiting, nodes)]
    model.aircraft_balance = Rows([*inflow, *outflow], -supply, exactly=True)

    return _idle_aircraft(model, day, nights)


def _idle_aircraft(model: Any, day: Day, nights: list[tuple[int, range, int]]) -> Values:
    """An aircraft is idle if it waits at every node of its station. `nights`: each one's type, nodes and aircraft."""
    cost = day.case.fleet["cost_per_day"].to_list()
    paid = [night for night in nights if cost[night[0]] and night[2]]
    model.idle = Columns(len(paid), 0, [aircraft for _, _, aircraft in paid])
    pairs = [(station, node) for station, (_, nodes, _) in enumerate(paid) for node in nodes]
    (station, node), row = np.array(pairs, dtype=int).reshape(-1, 2).T, np.arange(len(pairs))
    terms = [Terms(row, 1, model.idle, station), Terms(row, -1, model.waiting, node)]
    model.idle_all_day = Rows(terms, np.zeros(len(row)))
    return Values(model.idle, np.array([cost[aircraft_type] for aircraft_type, _, _ in paid]))
