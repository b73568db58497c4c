"""The business case for de-peaking: the trade-off, the steps to the net, and connection times."""

import textwrap

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...planning.depeak.curve import best_limit, point_name
from .profit import waterfall_bars
from .theme import BAD, GOOD, INK, PLAN, PUBLISHED, safe, styled

LINES = {"limit_cost": ("Cost", BAD), "savings": ("Savings", GOOD), "net": ("Net", INK)}
CONNECTION_BIN = 15


def trade_off_chart(curve: pl.DataFrame, per_interval: str, currency: str) -> go.Figure:
    """From no new limit on the left to the flattest hub on the right."""
    names, figure = [point_name(limit) for limit in curve["limit"]], go.Figure()
    for column, (name, color) in LINES.items():
        if curve[column].is_not_null().all():
            figure.add_scatter(
                x=names,
                y=curve[column].to_list(),
                name=name,
                mode="lines+markers",
                line={"color": color, "width": 3 if column == "net" else 2},
                marker={"size": 10},
                hovertemplate=f"{name}: %{{y:,.0f}} {safe(currency)}<extra></extra>",
            )
    if curve["net"].is_not_null().all():
        best = curve.row(by_predicate=pl.col("limit") == best_limit(curve), named=True)
        figure.add_scatter(
            x=[point_name(best["limit"])],
            y=[best["net"]],
            name="Best" if min(best["net"], best["net_against_published"]) > 0 else "Best, but does not pay",
            mode="markers",
            marker={"symbol": "star", "size": 22, "color": PLAN, "line": {"color": INK, "width": 1}},
            hoverinfo="name",
        )
        today = best["net"] - best["net_against_published"]
        figure.add_scatter(
            x=names,
            y=[today] * len(names),
            name="Published day",
            mode="lines",
            line={"color": PUBLISHED, "dash": "dot"},
            hoverinfo="skip",
        )
    styled(figure, f"Most arrivals, and departures, {per_interval}", f"{currency} a day", 340)
    return (
        figure.update_xaxes(type="category", ticks="outside", tickcolor="white")
        .update_yaxes(rangemode="tozero")
        .update_layout(showlegend=True)
    )


def business_case_chart(steps: pl.DataFrame, currency: str) -> go.Figure:
    """From the revenue that the limit gives up, through each priced saving, to the net."""
    costs, savings = (steps.filter(pl.col("part") == part).select("step", "gain").rows() for part in ("cost", "saving"))
    bars = [(*step, "relative") for step in costs] + [("Cost of the limit", sum(gain for _, gain in costs), "total")]
    if savings:
        bars += [(*step, "relative") for step in savings] + [("Net", steps["gain"].sum(), "total")]
    names, values, measures = zip(*bars, strict=True)
    waterfall = waterfall_bars(["<br>".join(textwrap.wrap(name, 11)) for name in names], values, measures)
    return styled(go.Figure(waterfall), y=f"{currency} a day", height=340).update_xaxes(tickangle=0)


def connection_time_chart(connections: pl.DataFrame) -> go.Figure:
    """Passengers by the length of their connection, before and after."""
    figure = go.Figure()
    for side, color in (("published", PUBLISHED), ("plan", PLAN)):
        used = connections.filter(pl.col(f"{side}_passengers") > 0)
        passengers = np.bincount(used[f"{side}_minutes"] // CONNECTION_BIN, used[f"{side}_passengers"])
        starts = np.arange(len(passengers)) * CONNECTION_BIN
        figure.add_bar(
            x=starts + CONNECTION_BIN / 2,
            y=passengers,
            name=side.capitalize(),
            marker_color=color,
            customdata=np.c_[starts, starts + CONNECTION_BIN - 1],
            hovertemplate="%{customdata[0]} to %{customdata[1]} minutes: %{y:,.0f} passengers",
        )
    return styled(figure, "Connection time (minutes)", "Passengers", 320).update_xaxes(dtick=2 * CONNECTION_BIN)
