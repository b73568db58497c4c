"""Aircraft flow: no extra aircraft, and every turn long enough."""

from collections import defaultdict
from typing import Any

from ..network.day import Day
from ..network.timespace import timespace_network
from ..solve.matrix import Term, constraints, total, variables
from .choices import Choices


def aircraft_flow(model: Any, day: Day, choices: Choices) -> list[Term]:
    """One balance per node of the time-space network. Returns what aircraft left idle all day save."""
    copies, published = choices.copies, day.published
    departure, arrival = (times[copies.leg] + copies.shift for times in (published.departure, published.arrival))
    graph = timespace_network(day, copies.leg, departure, arrival, copies.aircraft_type)
    fleet_size: dict[int, int] = defaultdict(int)
    for station, stock in day.stock.items():
        fleet_size[station.aircraft_type] += stock.aircraft

    # waiting[n] is the flow on the ground or overnight arc that leaves node n.
    waiting = variables(model, "waiting", len(graph))
    balance: list[list[Term]] = [[(-1, flow)] for flow in waiting]
    supply, nights = [0] * len(graph), []
    for source, target, key, arc in graph.edges(keys=True, data=True):
        if arc["kind"] == "flight":
            balance[source].append((-1, choices.fly[key]))
            balance[target].append((1, choices.fly[key]))
        elif arc["kind"] == "ground":
            waiting[source].bounds = arc["least"], fleet_size[graph.nodes[source]["station"].aircraft_type]
            balance[target].append((1, waiting[source]))
        else:
            waiting[source].bounds = arc["ends"], arc["ends"]
            supply[target] = arc["starts"]
            nights.append((graph.nodes[source]["station"].aircraft_type, range(target, source + 1), arc["starts"]))
    constraints(model, "aircraft_balance", (total(t) == -s for t, s in zip(balance, supply, strict=True)))

    cost = day.case.fleet["cost_per_day"].to_list()
    paid = [night for night in nights if cost[night[0]] and night[2]]
    idle = variables(model, "idle", len(paid), 0, [starts for _, _, starts in paid])
    pairs = list(zip(idle, paid, strict=True))
    constraints(
        model,
        "idle_all_day",
        (total([(1, v), (-1, waiting[node])]) <= 0 for v, (_, nodes, _) in pairs for node in nodes),
    )
    return [(cost[aircraft_type], v) for v, (aircraft_type, _, _) in pairs]
