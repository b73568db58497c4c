"""Where a gain comes from, and how it grew."""

from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from .theme import BAD, GOOD, NEUTRAL, PLAN, safe, styled


def waterfall(sources: pl.DataFrame, currency: str) -> go.Figure:
    values = [*sources["gain"], float(sources["gain"].sum())]
    steps = go.Waterfall(
        x=[*sources["source"], "Expected gain"],
        y=values,
        measure=["relative"] * sources.height + ["total"],
        text=[f"{round(value):+,}" for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="x+text",
        increasing={"marker": {"color": GOOD}},
        decreasing={"marker": {"color": BAD}},
        totals={"marker": {"color": PLAN}},
        connector={"line": {"color": NEUTRAL, "width": 1}},
    )
    return styled(go.Figure(steps), y=f"Change in profit ({currency})")


def gain_against_changes(search: pl.DataFrame, currency: str) -> go.Figure:
    """The best plan that the search met with at most so many legs changed."""
    best = search.sort("legs_changed", "gain").filter(pl.col("gain") == pl.col("gain").cum_max())
    hover = f"%{{x}} legs: %{{y:,.0f}} {safe(currency)}<extra></extra>"
    curve = go.Scatter(
        x=best["legs_changed"].to_list(),
        y=best["gain"].to_list(),
        mode="lines+markers",
        line={"color": PLAN, "shape": "hv"},
        hovertemplate=hover,
    )
    return styled(go.Figure(curve), "Legs changed", f"Expected gain ({currency})", 320)


def live_chart(trace: Sequence[Sequence[float]], seconds: float, y: str) -> go.Figure:
    curve = go.Scatter(
        x=[point[0] for point in trace],
        y=[point[1] for point in trace],
        mode="lines+markers",
        line={"color": PLAN, "shape": "hv"},
    )
    return styled(go.Figure(curve), "Seconds", y, 260).update_xaxes(range=[0, seconds]).update_yaxes(rangemode="tozero")
