"""An airport through the day: its banks, and the aircraft on its ground."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from ...case.clocks import clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...results.hubs import banks, on_ground
from .theme import INK, PALE, SIDES, clock_axis, color_for, safe, styled


def bank_chart(plans: Mapping[str, tuple[Day, Plan]], airport: str, limit: int | None = None) -> go.Figure:
    """A panel for each plan, on one scale: arrivals up, departures down."""
    figure = make_subplots(
        len(plans), 1, shared_xaxes=True, vertical_spacing=0.2 / len(plans), subplot_titles=list(map(safe, plans))
    )
    highest, busy, minutes = limit or 1, list[int](), 10
    for row, (name, (day, plan)) in enumerate(plans.items(), 1):
        stated = day.case.airports.row(at := day.airports.index(airport), named=True)
        counts, color, minutes = (
            banks(day, plan, at),
            SIDES["Published" if name == "Published" else "Plan"],
            stated["interval"],
        )
        starts = counts["minute"].to_numpy()
        for movement, sign, shade in (("arrivals", 1, color), ("departures", -1, PALE[color])):
            values, most = counts[movement].to_numpy(), limit or stated[f"max_{movement}"]
            notes = [f"{clock_text(start)}: {count} {movement}" for start, count in zip(starts, values, strict=True)]
            figure.add_bar(
                x=starts + minutes / 2,
                y=sign * values,
                width=minutes * 0.9,
                marker_color=shade,
                hovertext=notes,
                hoverinfo="text",
                row=row,
                col=1,
            )
            if most is not None:
                figure.add_hline(sign * most, line={"color": INK, "dash": "dash", "width": 1}, row=row, col=1)
                figure.add_annotation(
                    text=f"limit {most}",
                    x=1,
                    xref="x domain",
                    y=sign * most,
                    yshift=9 * sign,
                    showarrow=False,
                    row=row,
                    col=1,
                )
            highest, busy = max(highest, values.max(), most or 0), [*busy, *starts[values > 0].tolist()]
    step = int(max(1, np.ceil(highest / 4)))
    ticks = np.arange(-4, 5) * step
    styled(figure, height=90 + 215 * len(plans)).update_layout(barmode="overlay", showlegend=False)
    figure.update_yaxes(
        range=[-highest * 1.2 - 0.5, highest * 1.2 + 0.5],
        tickvals=ticks,
        ticktext=abs(ticks),
        title_text="departures ↓   arrivals ↑",
    )
    figure.update_xaxes(
        title_text=f"Local time at {safe(airport)}; movements per {minutes} minutes", row=len(plans), col=1
    )
    clock_axis(figure, min(busy, default=0) - 30, max(busy, default=1380) + 70)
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
