"""An airport through the day: its banks, and the aircraft on its ground."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
import polars as pl
from plotly.subplots import make_subplots

from ...case.clocks import clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...results.hubs import banks, interval_at, on_ground, per_minutes
from .theme import INK, PALE, PLAN, PUBLISHED, SIDES, clock_axis, color_for, safe, styled

SIGNS = {"arrivals": 1, "departures": -1}


def bank_chart(
    plans: Mapping[str, tuple[Day, Plan]], airport: str, limit: int | None = None, interval: int | None = None
) -> go.Figure:
    """A panel for each plan, on one scale: arrivals up, departures down."""
    figure = make_subplots(
        len(plans), 1, shared_xaxes=True, vertical_spacing=0.2 / len(plans), subplot_titles=list(map(safe, plans))
    )
    tables, limits = [], []
    for row, (name, (day, plan)) in enumerate(plans.items(), 1):
        at = day.airports.index(airport)
        minutes, color = interval_at(day, at, interval), SIDES["Published" if name == "Published" else "Plan"]
        tables.append(banks(day, plan, at, interval))
        for movement, shade in zip(SIGNS, (color, PALE[color]), strict=True):
            figure.add_trace(_bars(tables[-1], movement, minutes, shade), row, 1)
            if most := limit or day.case.airports[f"max_{movement}"][at]:
                _limit_line(figure, SIGNS[movement] * most, row=row, col=1)
                limits.append(most)
    styled(figure, height=90 + 215 * len(plans)).update_layout(showlegend=False)
    figure.update_xaxes(title_text=_time_title(airport, minutes), row=len(plans), col=1)
    return _with_axes(figure, tables, limits)


def bank_overlay(day: Day, plan: Plan, airport: str, limit: int | None, interval: int | None = None) -> go.Figure:
    """The plan's movements in front of the published day's, so that the peaks cut off and the gaps filled show."""
    at = day.airports.index(airport)
    minutes, figure = interval_at(day, at, interval), go.Figure()
    before, after = banks(day, day.published, at, interval), banks(day, plan, at, interval)
    for movement, sign in SIGNS.items():
        behind = _bars(before, movement, minutes, PALE[PUBLISHED]).update(name="Published", width=minutes)
        in_front = _bars(after, movement, minutes, PLAN).update(name="Plan", width=minutes * 0.6)
        for bars in (behind, in_front):
            figure.add_trace(bars.update(legendgroup=bars.name, showlegend=sign > 0))
        if limit:
            _limit_line(figure, sign * limit)
    return _with_axes(
        styled(figure, height=340).update_xaxes(title_text=_time_title(airport, minutes)), [before, after]
    )


def _bars(counts: pl.DataFrame, movement: str, minutes: int, color: str) -> go.Bar:
    starts, values = counts["minute"].to_numpy(), counts[movement].to_numpy()
    return go.Bar(
        x=starts + minutes / 2,
        y=SIGNS[movement] * values,
        width=minutes * 0.9,
        marker={"color": color, "line": {"width": 0}},
        hovertext=[f"{clock_text(start)}: {count} {movement}" for start, count in zip(starts, values, strict=True)],
        hoverinfo="text",
    )


def _limit_line(figure: go.Figure, level: int, **panel: int) -> None:
    label = {"text": f"limit {abs(level)}", "textposition": "end", "yanchor": "bottom" if level > 0 else "top"}
    figure.add_hline(level, line={"color": INK, "dash": "dash", "width": 1}, label=label, **panel)


def _time_title(airport: str, minutes: int) -> str:
    return f"Local time at {safe(airport)}; movements {per_minutes(minutes)}"


def _with_axes(figure: go.Figure, tables: Sequence[pl.DataFrame], limits: Sequence[int] = ()) -> go.Figure:
    """One scale for all the counts, with no minus signs, over the hours in which anything moves."""
    busy = pl.concat(tables).filter(pl.col("arrivals") + pl.col("departures") > 0)
    highest = max([1, *limits, *busy["arrivals"], *busy["departures"]])
    ticks = np.arange(-4, 5) * math.ceil(highest / 4)
    figure.update_layout(barmode="overlay").update_yaxes(
        range=[-highest * 1.2 - 0.5, highest * 1.2 + 0.5],
        tickvals=ticks,
        ticktext=abs(ticks),
        title_text="departures ↓   arrivals ↑",
    )
    clock_axis(figure, min(busy["minute"], default=0) - 30, max(busy["minute"], default=1380) + 70)
    return figure


def ground_chart(day: Day, plans: Mapping[str, Plan], airport: str) -> go.Figure:
    figure, end = go.Figure(), 0
    for number, (name, plan) in enumerate(plans.items()):
        counts = on_ground(day, plan, day.airports.index(airport))
        for column, words, dash in (("on_ground", "on the ground", "dot"), ("at_gates", "at gates", "solid")):
            line = {"color": color_for(name, number), "shape": "hv", "dash": dash, "width": 1 if dash == "dot" else 2}
            figure.add_scatter(
                x=counts["minute"].to_numpy(),
                y=counts[column].to_numpy(),
                name=f"{name}, {words}",
                line=line,
                hoverinfo="y+name",
            )
        end = max(end, counts.height)
    clock_axis(figure, 0, end)
    return styled(figure, f"Local time at {airport}", "Aircraft")
