"""The time-space network, drawn from the graph that the aircraft constraints come from."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...case.arrays import Flags
from ...case.clocks import clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...network.timespace import plan_network
from .theme import INK, NEUTRAL, PLAN, PUBLISHED, clock_axis, safe, styled


@dataclass(frozen=True)
class LegFilter:
    """Empty means all. Hours are on the clock of the busiest airport."""

    types: tuple[str, ...] = ()
    airports: tuple[str, ...] = ()
    hours: tuple[int, int] | None = None
    changed_only: bool = False

    def legs(self, day: Day, plan: Plan) -> Flags:
        keep = day.changed(plan) | (not self.changed_only)
        if self.types:
            keep &= np.isin(np.array(day.types)[plan.aircraft_type], self.types)
        if self.airports:
            chosen = np.isin(day.airports, self.airports)
            keep &= chosen[day.origin] | chosen[day.destination]
        if self.hours:
            offset = main_clock(day)[1]
            keep &= (plan.arrival + offset >= 60 * self.hours[0]) & (plan.departure + offset <= 60 * self.hours[1])
        return keep


def main_clock(day: Day) -> tuple[str, int]:
    """The busiest airport and its offset from UTC."""
    airport = day.case.airports_by_traffic[0]
    return airport, int(day.clocks.offset(day.airports.index(airport), 720))


def leg_note(day: Day, plan: Plan, leg: int) -> str:
    def flown(at: Plan) -> str:
        leaves, lands = (
            day.clocks.local(day.origin[leg], at.departure[leg]),
            day.clocks.local(day.destination[leg], at.arrival[leg]),
        )
        return safe(
            f"{clock_text(int(leaves))}–{clock_text(int(lands))} local, "
            f"{day.types[at.aircraft_type[leg]]} {at.tail[leg]}"
        )

    now, before = flown(plan), flown(day.published)
    return f"{safe(day.name(leg))}<br>{now}" + (f"<br>published: {before}" if now != before else "")


def network_chart(day: Day, plan: Plan, shown: LegFilter) -> go.Figure:
    graph, keep, changed = plan_network(day, plan), shown.legs(day, plan), day.changed(plan)
    clock, offset = main_clock(day)
    visits = Counter([*day.origin[keep].tolist(), *day.destination[keep].tolist()])
    # The busiest airport goes in the middle, so that its arcs fan out both ways.
    row = {airport: (rank + 1) // 2 * (-1) ** rank for rank, (airport, _) in enumerate(visits.most_common())}
    stations = {
        (airport, kind)
        for ends in (day.origin, day.destination)
        for airport, kind in zip(ends[keep], plan.aircraft_type[keep], strict=True)
    }
    start, end = plan.departure.min() - 60, plan.arrival.max() + 60
    styles = {
        "Ground": {"color": NEUTRAL, "width": 4},
        "Overnight": {"color": INK, "width": 1, "dash": "dot"},
        "Flight, as published": {"color": PUBLISHED, "width": 1},
        "Flight, changed": {"color": PLAN, "width": 2.5},
    }
    arcs: dict[str, list[tuple[Any, Any, str]]] = {name: [] for name in styles}

    def draw(name: str, times: tuple[int, int], rows: tuple[int, int], note: str) -> None:
        arcs[name] += [
            (times[0] + offset, rows[0], note),
            (sum(times) / 2 + offset, sum(rows) / 2, note),
            (times[1] + offset, rows[1], note),
            (None, None, ""),
        ]

    for source, target, key, arc in graph.edges(keys=True, data=True):
        first, second = graph.nodes[source], graph.nodes[target]
        airport, kind, _ = first["station"]
        if arc["kind"] == "flight":
            if keep[key]:
                rows = (row[airport], row[second["station"].airport])
                draw(
                    "Flight, changed" if changed[key] else "Flight, as published",
                    (plan.departure[key], plan.arrival[key]),
                    rows,
                    leg_note(day, plan, key),
                )
        elif (airport, kind) in stations:
            place, rows = safe(f"{day.types[kind]} at {day.airports[airport]}"), (row[airport], row[airport])
            if arc["kind"] == "ground":
                draw("Ground", (first["start"], second["end"]), rows, place)
            for count, times in ((arc.get("starts"), (start, second["start"])), (arc.get("ends"), (first["end"], end))):
                if count:
                    draw("Overnight", times, rows, f"{count} × {place} overnight")
    figure = go.Figure()
    for name, points in arcs.items():
        if points:
            x, y, notes = zip(*points, strict=True)
            figure.add_scatter(x=x, y=y, name=name, mode="lines", line=styles[name], hovertext=notes, hoverinfo="text")
    styled(figure, f"Time at {clock}", "Airport", int(np.clip(130 + 17 * len(row), 360, 1700)))
    clock_axis(
        figure,
        *((60 * shown.hours[0], 60 * shown.hours[1]) if shown.hours else (int(start + offset), int(end + offset))),
    )
    names, span = (
        [safe(day.airports[airport]) for airport in row],
        [min(row.values(), default=0) - 0.7, max(row.values(), default=0) + 0.7],
    )
    return figure.update_yaxes(tickvals=list(row.values()), ticktext=names, zeroline=False, range=span).update_layout(
        showlegend=True
    )
