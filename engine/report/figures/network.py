"""The time-space network, drawn from the graph that the aircraft constraints come from."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ...case.arrays import Flags
from ...case.clocks import clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...network.timespace import plan_network
from .theme import INK, NEUTRAL, PLAN, PUBLISHED, clock_axis, safe, styled

STYLES = {
    "Ground": {"color": NEUTRAL, "width": 4},
    "Overnight": {"color": INK, "width": 1, "dash": "dot"},
    "Flight, as published": {"color": PUBLISHED, "width": 1},
    "Where it was": {"color": "#7A8590", "width": 1.5, "dash": "dash"},
    "Flight, changed": {"color": PLAN, "width": 2.5},
}
MOST_LABELS = 24
"""With more changed legs than this, their names would cover each other."""
LABEL_WIDTH = 0.16
"""As a share of the chart's."""
MARGIN = 60
"""Minutes before the first leg drawn and after the last."""


@dataclass(frozen=True)
class LegFilter:
    """Empty means all. Hours are on the clock of the busiest airport."""

    types: tuple[str, ...] = ()
    airports: tuple[str, ...] = ()
    hours: tuple[int, int] | None = None
    changed_only: bool = False
    among: tuple[int, ...] = ()
    """The legs of one package or bank, on which the chart closes in."""

    def legs(self, day: Day, plan: Plan) -> Flags:
        keep = day.changed(plan) | (not self.changed_only)
        if self.among:
            keep &= np.isin(np.arange(day.size), self.among)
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
    drawing = _Drawing(day, plan, shown)
    figure = go.Figure()
    for name, points in drawing.arcs.items():
        if points:
            x, y, notes = zip(*points, strict=True)
            figure.add_scatter(x=x, y=y, name=name, mode="lines", line=STYLES[name], hovertext=notes, hoverinfo="text")
    figure.update_layout(annotations=drawing.labels(), showlegend=True)
    rows = drawing.row.values()
    styled(
        figure,
        f"Time at {drawing.clock}",
        "Airport",
        int(np.clip(130 + (26 if shown.among else 17) * len(rows), 420, 1700)),
    )
    clock_axis(figure, *((60 * shown.hours[0], 60 * shown.hours[1]) if shown.hours else drawing.span))
    names = [safe(day.airports[airport]) for airport in drawing.row]
    span = [min(rows, default=0) - 0.7, max(rows, default=0) + 0.7]
    return figure.update_yaxes(tickvals=list(rows), ticktext=names, zeroline=False, range=span)


class _Drawing:
    """The lines for some legs, by style. Each is its two ends and its middle, where the mouse finds its note."""

    def __init__(self, day: Day, plan: Plan, shown: LegFilter) -> None:
        keep = shown.legs(day, plan)
        self._day, self._plan, self._keep, self._changed = day, plan, keep, day.changed(plan)
        self.clock, self._offset = main_clock(day)
        visits = Counter([*day.origin[keep].tolist(), *day.destination[keep].tolist()])
        # The busiest airport goes in the middle, so that its arcs fan out both ways.
        self.row = {airport: (rank + 1) // 2 * (-1) ** rank for rank, (airport, _) in enumerate(visits.most_common())}
        times = np.concatenate([at[keep] for flown in (plan, day.published) for at in (flown.departure, flown.arrival)])
        self.span = int(times.min() + self._offset - MARGIN), int(times.max() + self._offset + MARGIN)
        self.arcs: dict[str, list[tuple[Any, Any, str]]] = {name: [] for name in STYLES}
        if shown.among:
            self._draw_turns()
        else:
            self._draw_stays()
        for leg in np.flatnonzero(keep).tolist():
            self._draw_flight("Flight, changed" if self._changed[leg] else "Flight, as published", plan, leg)
            if plan.departure[leg] != day.published.departure[leg]:
                self._draw_flight("Where it was", day.published, leg)

    def labels(self) -> list[dict[str, Any]]:
        """Each changed leg's flight and change, at its quieter end, where lines are furthest apart."""
        day, plan, labels = self._day, self._plan, list[dict[str, Any]]()
        width = LABEL_WIDTH * (self.span[1] - self.span[0])
        legs = np.flatnonzero(self._keep & self._changed).tolist()
        for leg in legs if len(legs) <= MOST_LABELS else []:
            start, end = self._rows(leg)
            outward = abs(end) > abs(start)
            shift, was, now = day.shift(plan)[leg], day.published.aircraft_type[leg], plan.aircraft_type[leg]
            changes = [f"{shift:+d} min"] * bool(shift) + [f"{day.types[was]} → {day.types[now]}"] * bool(was != now)
            row = end if outward else start
            time, anchor = (plan.arrival[leg], "right") if outward else (plan.departure[leg], "left")
            time += self._offset
            if any((at["y"], at["xanchor"]) == (row, anchor) and abs(at["x"] - time) < width for at in labels):
                continue  # it would cover another, and the mouse still finds it
            labels.append(
                {
                    "x": time,
                    "y": row,
                    "xanchor": anchor,
                    "yanchor": "bottom" if row > 0 else "top",
                    "text": safe(f"{day.flight[leg]} {', '.join(changes)}"),
                    "showarrow": False,
                    "font": {"size": 11},
                }
            )
        return labels

    def _draw_turns(self) -> None:
        """Of a few legs: only the time that their own aircraft spend on the ground."""
        day, plan, keep = self._day, self._plan, self._keep
        dawn, dusk = (time - self._offset for time in self.span)
        for tail, route in plan.rotations().items():
            for first, second in pairwise(route):
                if keep[first] and keep[second]:
                    times = plan.arrival[first], plan.departure[second]
                    self._draw("Ground", times, (self.row[day.origin[second]],) * 2, safe(tail))
            for leg, airports, times in (
                (route[0], day.origin, (dawn, plan.departure[route[0]])),
                (route[-1], day.destination, (plan.arrival[route[-1]], dusk)),
            ):
                if keep[leg]:
                    self._draw("Overnight", times, (self.row[airports[leg]],) * 2, safe(f"{tail} overnight"))

    def _draw_stays(self) -> None:
        day, plan, graph = self._day, self._plan, plan_network(self._day, self._plan)
        types = plan.aircraft_type[self._keep]
        stations = {at for ends in (day.origin, day.destination) for at in zip(ends[self._keep], types, strict=True)}
        dawn, dusk = plan.departure.min() - MARGIN, plan.arrival.max() + MARGIN
        for source, target, arc in graph.edges(data=True):
            first, second = graph.nodes[source], graph.nodes[target]
            airport, kind, _ = first["station"]
            if arc["kind"] == "flight" or (airport, kind) not in stations:
                continue
            place, rows = safe(f"{day.types[kind]} at {day.airports[airport]}"), (self.row[airport],) * 2
            if arc["kind"] == "ground":
                self._draw("Ground", (first["start"], second["end"]), rows, place)
            for count, times in ((arc.get("starts"), (dawn, second["start"])), (arc.get("ends"), (first["end"], dusk))):
                if count:
                    self._draw("Overnight", times, rows, f"{count} × {place} overnight")

    def _rows(self, leg: int) -> tuple[int, int]:
        return self.row[self._day.origin[leg]], self.row[self._day.destination[leg]]

    def _draw_flight(self, style: str, flown: Plan, leg: int) -> None:
        times = flown.departure[leg], flown.arrival[leg]
        self._draw(style, times, self._rows(leg), leg_note(self._day, self._plan, leg))

    def _draw(self, style: str, times: tuple[int, int], rows: tuple[int, int], note: str) -> None:
        self.arcs[style] += [
            (times[0] + self._offset, rows[0], note),
            (sum(times) / 2 + self._offset, sum(rows) / 2, note),
            (times[1] + self._offset, rows[1], note),
            (None, None, ""),
        ]
