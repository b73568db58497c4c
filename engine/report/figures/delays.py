"""Delay by hour, by day and by connection time."""

import datetime as dt

import plotly.graph_objects as go
import polars as pl

from ...results.words import label
from .theme import INK, SERIES, SIDES, safe, styled


def hourly_chart(hours: pl.DataFrame) -> go.Figure:
    figure = go.Figure()
    for name, color in (("independent", SERIES[3]), ("propagated", SERIES[4])):
        figure.add_bar(
            x=hours["hour"].to_list(),
            y=hours[f"{name}_minutes"].to_list(),
            name=label(name),
            marker_color=color,
            yhoverformat=".1f",
        )
    styled(figure, "Hour of scheduled departure, local", "Mean delay per flight (minutes)")
    return figure.update_layout(barmode="stack").update_xaxes(dtick=1)


def misconnection_chart(curves: pl.DataFrame) -> go.Figure:
    figure = go.Figure()
    for number, ((bank,), rows) in enumerate(curves.group_by("bank", maintain_order=True)):
        x, y = rows["connection_minutes"].to_list(), (100 * rows["probability"]).to_list()
        figure.add_scatter(
            x=x, y=y, name=safe(bank), mode="lines+markers", line_color=SERIES[number], yhoverformat=".1f"
        )
    return styled(figure, "Planned connection time (minutes)", "Chance of missing it (%)").update_layout(
        showlegend=True
    )


def daily_chart(days: pl.DataFrame, measure: str, y: str, with_plan: bool = True) -> go.Figure:
    figure = go.Figure()
    for side, color in list(SIDES.items())[: 1 + with_plan]:
        figure.add_bar(
            x=days["date"].to_list(),
            y=days[f"{side.lower()}_{measure}"].to_list(),
            name=side,
            marker_color=color,
            yhoverformat=",.0f",
        )
    if (unseen := days.filter(pl.col("days") == "held out")["date"]).len():
        edge = f"{unseen[0] - dt.timedelta(1)} 12:00"
        figure.add_shape(type="line", x0=edge, x1=edge, y0=0, y1=1, yref="paper", line={"color": INK, "dash": "dash"})
        for text, anchor in (("← fitted ", "right"), (" held out →", "left")):
            figure.add_annotation(
                text=text, x=edge, y=1, yref="paper", xanchor=anchor, yanchor="bottom", showarrow=False
            )
    return styled(figure, "Day", y).update_layout(showlegend=True).update_xaxes(tickformat="%d %b")
