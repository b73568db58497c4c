"""Fitted distributions over their observations, and promised against achieved punctuality."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...delays.fitting import Fit
from ...delays.replay import ON_TIME
from ...network.plan import Plan
from .theme import INK, NEUTRAL, PALE, SIDES, styled

BIN = 5
SHOWN = (0.001, 0.98)
"""The part of a distribution that is drawn, so that a few very late flights do not squash the rest."""


def fit_chart(fit: Fit, leg: int, plan: Plan | None = None) -> go.Figure:
    """The leg's times on the plan, or else on the published day, and where each block time makes it late."""
    shown, figure = plan or fit.day.published, go.Figure()
    blocks = {"Published": int(fit.day.published.block[leg])} | ({"Plan": int(plan.block[leg])} if plan else {})
    for (days, minutes), color in zip(fit.replayed(shown).items(), (NEUTRAL, INK), strict=False):
        if flown := minutes[leg][~np.isnan(minutes[leg])].tolist():
            figure.add_histogram(
                x=flown,
                histnorm="percent",
                xbins={"size": BIN, "start": 0},
                name=f"Replayed, {days} days ({len(flown)})",
                marker_color=color,
                opacity=0.6,
            )
    arrivals = fit.on(shown)
    first, last = (arrivals.minutes_for(share)[leg] for share in SHOWN)
    starts = np.arange(max(first // BIN * BIN, 0), max(last, max(blocks.values()) + 2 * ON_TIME), BIN)
    figure.add_scatter(
        x=starts + BIN / 2,
        y=100 * (arrivals.chance(starts + BIN - 1, leg) - arrivals.chance(starts - 1, leg)),
        mode="lines",
        name=f"Fit: {fit.family[leg]}, {fit.own_weight[leg]:.0%} own record" if fit.fitted else "Stated spread",
        line_color="#009E73",
        yhoverformat=".1f",
    )
    for side, block in blocks.items():
        figure.add_scatter(
            x=[block + ON_TIME] * 2,
            y=[0, 1],
            yaxis="y2",
            mode="lines",
            name=f"{side}: late after {block + ON_TIME}",
            line={"color": SIDES[side], "dash": "dash", "width": 3},
        )
    figure.update_layout(yaxis2={"overlaying": "y", "range": [0, 1], "visible": False})
    return styled(
        figure, "Minutes from scheduled departure to actual arrival", f"Flights per {BIN} minutes (%)"
    ).update_layout(barmode="overlay")


def promise_chart(punctuality: pl.DataFrame) -> go.Figure:
    figure = go.Figure()
    for side, color in SIDES.items():
        rows = punctuality.filter(pl.col("schedule") == side.lower())
        x = [f"{measure},<br>{days} days" for measure, days in rows.select("measure", "days").iter_rows()]
        for kind, shade in (("promised", PALE[color]), ("achieved", color)):
            shares = (100 * rows[f"{kind}_share"]).to_list()
            figure.add_bar(
                x=x, y=shares, name=f"{side}, {kind}", marker_color=shade, texttemplate="%{y:.0f}", yhoverformat=".1f"
            )
    return styled(figure, y="Share of flights (%)").update_yaxes(range=[0, 100])
