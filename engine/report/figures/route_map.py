"""The route map, and the routes that earn most and least."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...network.day import Day
from ...results.words import counted, money
from .places import Places
from .theme import BAD, INK, NEUTRAL, PUBLISHED, safe, styled

FULL = 0.9
"""From this load factor on, a route turns passengers away on its busier flights."""
ROUTE_STYLES = {
    f"Earns, {FULL:.0%} full or more": ((pl.col("profit") >= 0) & (pl.col("load_share") >= FULL), PUBLISHED, "solid"),
    "Earns, with seats to spare": ((pl.col("profit") >= 0) & (pl.col("load_share") < FULL), "#79B4D8", "solid"),
    "Loses money": (pl.col("profit") < 0, BAD, "dot"),
}
LABEL_ROOM = np.array([0.075, 0.04])
"""What an airport's code takes up, across and down, as a share of the map's height."""
MOST_BARS = 24


def route_map(day: Day, where: Places, routes: pl.DataFrame) -> go.Figure:
    figure = go.Figure()
    if len(where.land):
        x, y = where.land.T
        figure.add_scatter(
            x=x, y=y, mode="markers", marker={"color": "#EDF0F3", "size": 13}, hoverinfo="skip", showlegend=False
        )
    for name, (chosen, color, dash) in ROUTE_STYLES.items():
        points = []
        for route in routes.filter(chosen).iter_rows(named=True):
            start, end, note = where.at[route["from"]], where.at[route["to"]], _route_note(route, day.case.currency)
            # Plotly shows a note only at a point, so each line gets one in its middle.
            points += [(*start, None), (*(start + end) / 2, note), (*end, None), (None, None, None)]
        if points:
            x, y, notes = zip(*points, strict=True)
            line = {"color": color, "width": 1.6, "dash": dash}
            figure.add_scatter(x=x, y=y, name=name, mode="lines", line=line, hovertext=notes, hoverinfo="text")
    figure.add_trace(_airports(day, where))
    styled(figure, height=440).update_layout(margin={"l": 0, "r": 0, "t": 30, "b": 0}, showlegend=True)
    return figure.update_xaxes(visible=False).update_yaxes(visible=False, scaleanchor="x")


def _route_note(route: dict, currency: str) -> str:
    return (
        f"{safe(route['from'])}–{safe(route['to'])}: {counted(route['legs'], 'leg')}, {route['load_share']:.0%} full"
        f"<br>Profit {safe(money(route['profit'], currency))}"
    )


def _airports(day: Day, where: Places) -> go.Scatter:
    codes = day.case.airports_by_traffic
    points = np.array([where.at[code] for code in codes])
    departures = np.bincount(day.origin, minlength=len(day.airports))[[day.airports.index(code) for code in codes]]
    named = _with_room(points)
    return go.Scatter(
        x=points[:, 0],
        y=points[:, 1],
        mode="markers+text",
        marker={
            "size": 5 + 13 * np.sqrt(departures / departures.max()),
            "color": ["white" if code in where.guessed else INK for code in codes],
            "line": {"color": INK, "width": 1},
            "opacity": 1,
        },
        text=[safe(code) if number in named else "" for number, code in enumerate(codes)],
        textposition="top center",
        textfont={"size": 11, "shadow": "auto"},
        hovertext=[
            f"{safe(code)}: {counted(count, 'departure')}" for code, count in zip(codes, departures, strict=True)
        ],
        hoverinfo="text",
        showlegend=False,
    )


def _with_room(points: np.ndarray) -> list[int]:
    """The points, earlier ones first, whose labels do not run into each other."""
    width, height = np.ptp(points, axis=0)
    room, named = LABEL_ROOM * max(width / 2, height), list[int]()
    for number, point in enumerate(points):
        if (abs(points[named] - point) >= room).any(axis=1).all():
            named.append(number)
    return named


def route_bars(routes: pl.DataFrame, currency: str) -> go.Figure:
    """`routes` come most profitable first. Of many, the bars show both ends."""
    if routes.height > MOST_BARS:
        routes = pl.concat([routes.head(MOST_BARS // 2), routes.tail(MOST_BARS // 2)])
    rows = list(routes.iter_rows(named=True))
    bars = go.Bar(
        x=[safe(f"{route['from']}–{route['to']}") for route in rows],
        y=routes["profit"].to_list(),
        marker_color=[PUBLISHED if route["profit"] >= 0 else BAD for route in rows],
        text=[f"{route['load_share']:.0%}" for route in rows],
        textposition="outside",
        cliponaxis=False,
        hovertext=[_route_note(route, currency) for route in rows],
        hoverinfo="text",
    )
    figure = styled(go.Figure(bars), y=f"Profit ({currency})", height=320)
    return figure.update_xaxes(type="category", tickangle=-45, linecolor=NEUTRAL)
