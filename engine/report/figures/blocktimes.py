"""Fitted distributions over their observations, and promised against achieved punctuality."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...delays.distributions import FAMILIES
from ...delays.fitting import Fit
from ...delays.replay import ON_TIME
from .theme import INK, NEUTRAL, PALE, SIDES, styled

BIN = 5


def fit_chart(fit: Fit, leg: int, blocks: dict[str, int]) -> go.Figure:
    """`blocks` has the leg's block time under Published, and Plan if there is one."""
    one, seen = fit.distributions[leg], fit.observed.filter(pl.col("leg") == leg)
    figure = go.Figure()
    for days, color in (("fitted", NEUTRAL), ("held out", INK)):
        if minutes := seen.filter(pl.col("days") == days)["minutes"].to_list():
            figure.add_histogram(
                x=minutes,
                histnorm="percent",
                xbins={"size": BIN, "start": 0},
                name=f"Observed, {days} days ({len(minutes)})",
                marker_color=color,
                opacity=0.6,
            )
    x = np.linspace(one.floor, max(float(one.quantile(0.98)), max(blocks.values()) + 2 * ON_TIME), 200)
    chance = 100 * (one.chance(x + BIN / 2) - one.chance(x - BIN / 2))
    figure.add_scatter(
        x=x,
        y=chance,
        name=f"Fit: {FAMILIES[int(one.family)]} ({fit.pool[leg]} data)" if fit.fitted else "Stated spread",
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
