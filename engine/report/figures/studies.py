"""The charts that studies describe."""

from typing import Any

import plotly.graph_objects as go
import polars as pl

from ...results.words import label
from ..tables import heading, is_share
from .theme import INK, NEUTRAL, PLAN, color_for, safe, styled

MOST_DOTS = 3000


def study_chart(chart: dict[str, Any], table: pl.DataFrame, currency: str) -> go.Figure:
    kind, x, ys, by = chart["kind"], chart["x"], chart["y"], chart["by"]
    table = table.with_columns(pl.col(name) * 100 for name in table.columns if is_share(name))
    x_title = heading(x, currency)
    if kind == "histogram":
        figure = go.Figure(
            go.Histogram(x=table[x].to_list(), marker={"color": PLAN, "line": {"color": "white", "width": 1}})
        )
        figure.add_vline(0, line={"color": INK, "dash": "dash"}, annotation_text=" break-even")
        return styled(figure, x_title, "Draws").update_xaxes(tickformat=",")
    if kind == "surface":
        cells = table.group_by(x, by).agg(pl.col(ys[0]).mean())
        heat = go.Heatmap(
            x=cells[x].to_list(),
            y=cells[by].to_list(),
            z=cells[ys[0]].to_list(),
            colorscale="Cividis",
            texttemplate="%{z:,.0f}",
            colorbar={"title": {"text": safe(heading(ys[0], currency)), "side": "right"}, "tickformat": ","},
            hoverongaps=False,
            xgap=2,
            ygap=2,
        )
        figure = styled(go.Figure(heat), x_title, heading(by, currency))
        return figure.update_xaxes(tickvals=cells[x].unique().to_list(), showgrid=False).update_yaxes(
            tickvals=cells[by].unique().to_list(), showgrid=False
        )
    figure = go.Figure()
    groups = (
        [(str(key), rows, ys[0]) for (key,), rows in table.group_by(by, maintain_order=True)]
        if by
        else [(label(y), table, y) for y in ys]
    )
    for number, (name, rows, y) in enumerate(groups):
        rows = (
            rows.gather_every(rows.height // MOST_DOTS + 1)
            if kind == "scatter"
            else rows.group_by(x, maintain_order=True).agg(pl.col(y).mean())
        )
        places = [safe(value) if isinstance(value, str) else value for value in rows[x]]
        trace = {
            "x": places,
            "y": rows[y].to_list(),
            "name": safe(name),
            "marker_color": color_for(name, number),
            "yhoverformat": ",.1f",
        }
        if kind == "bar":
            figure.add_bar(**trace).update_xaxes(type="category")
        else:
            figure.add_scatter(
                **trace,
                mode="markers" if kind == "scatter" else "lines+markers",
                marker_size=4 if kind == "scatter" else 11,
                opacity=0.5 if kind == "scatter" else 1,
            )
    if kind == "scatter":
        top = table[x].max()
        figure.add_scatter(
            x=[0, top], y=[0, top], mode="lines", name="A perfect forecast", line={"color": NEUTRAL, "dash": "dash"}
        )
    elif kind == "line":
        figure.update_xaxes(tickvals=table[x].unique().to_list(), autorange="reversed" if x == "dbd" else True)
    figure.update_yaxes(rangemode="normal" if "profit" in ys[0] else "tozero")
    shared = ys[0] if len(ys) == 1 else ys[0].split("_")[-1]
    return styled(figure, x_title, heading(shared, currency)).update_layout(showlegend=len(figure.data) > 1)
