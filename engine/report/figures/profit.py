"""Where a gain comes from, and how it grew."""

from collections.abc import Sequence
from itertools import accumulate

import plotly.graph_objects as go
import polars as pl

from ...results.words import money
from .theme import BAD, GOOD, NEUTRAL, PLAN, PUBLISHED, safe, styled


def waterfall_bars(names: Sequence[str], values: Sequence[float], measures: Sequence[str]) -> go.Waterfall:
    """Each measure is "relative" for a step, or "total"."""
    return go.Waterfall(
        x=names,
        y=[round(value) for value in values],  # or rounding errors would fill the chart of a change worth nothing
        measure=measures,
        text=[f"{round(value):+,}" for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="x+text",
        increasing={"marker": {"color": GOOD}},
        decreasing={"marker": {"color": BAD}},
        totals={"marker": {"color": PLAN}},
        connector={"line": {"color": NEUTRAL, "width": 1}},
    )


def waterfall(sources: pl.DataFrame, currency: str) -> go.Figure:
    values = [*sources["gain"], float(sources["gain"].sum())]
    steps = waterfall_bars([*sources["source"], "Expected gain"], values, ["relative"] * sources.height + ["total"])
    levels = [0, *accumulate(sources["gain"])]
    for_labels = 0.1 * (max(levels) - min(levels)) or 1
    figure = styled(go.Figure(steps), y=f"Change in profit ({currency})")
    return figure.update_yaxes(range=[min(levels) - for_labels, max(levels) + for_labels])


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


def running_total(packages: pl.DataFrame, currency: str, ticked: frozenset[int]) -> go.Figure:
    """The gain of the first so many packages, against the legs that they change."""
    legs, totals = packages["legs"].cum_sum().to_list(), packages["total_gain"].to_list()
    notes = [
        safe(f"Package {number}: {money(gain, currency, True)}, for a total of {money(total, currency)}")
        for number, gain, total in packages.select("package", "gain", "total_gain").iter_rows()
    ]
    figure = go.Figure()
    figure.add_scatter(
        name="Packages",
        x=[0, *legs],
        y=[0, *totals],
        mode="lines+markers",
        line={"color": PUBLISHED},
        hovertext=["The published day", *notes],
        hoverinfo="text",
    )
    if ticked:
        x, y = ([values[number - 1] for number in ticked] for values in (legs, totals))
        figure.add_scatter(
            name="Ticked", x=x, y=y, mode="markers", marker={"color": PLAN, "size": 11}, hoverinfo="skip"
        )
    return styled(figure, "Legs changed", f"Expected gain ({currency})", 300)


def gain_bars(names: Sequence[str], gains: Sequence[float], currency: str) -> go.Figure:
    bars = go.Bar(
        x=[safe(name) for name in names],
        y=list(gains),
        marker_color=[GOOD if gain >= 0 else BAD for gain in gains],
        hovertext=[safe(f"{name}: {money(gain, currency, True)}") for name, gain in zip(names, gains, strict=True)],
        hoverinfo="text",
    )
    figure = styled(go.Figure(bars), y=f"Change in profit ({currency})", height=300)
    return figure.update_xaxes(type="category", tickangle=-45)


def live_chart(trace: Sequence[Sequence[float]], seconds: float, y: str) -> go.Figure:
    curve = go.Scatter(
        x=[point[0] for point in trace],
        y=[point[1] for point in trace],
        mode="lines+markers",
        line={"color": PLAN, "shape": "hv"},
    )
    return styled(go.Figure(curve), "Seconds", y, 260).update_xaxes(range=[0, seconds]).update_yaxes(rangemode="tozero")
