"""One look for every chart. The colors are Okabe and Ito's, which colorblind readers can tell apart."""

import html
from typing import Any

import plotly.graph_objects as go

from ...case.clocks import clock_text

PUBLISHED, PLAN, NEUTRAL, INK = "#0072B2", "#E69F00", "#A9B1BA", "#1F2933"
PALE = {PUBLISHED: "#7FB8D8", PLAN: "#F2CF7F"}
GOOD, BAD = "#009E73", "#D55E00"
SERIES = ("#009E73", "#CC79A7", "#1F2933", "#56B4E9", "#D55E00", "#8C7A00", "#7A8590")
SIDES = {"Published": PUBLISHED, "Plan": PLAN}


def safe(text: object) -> str:
    """Plotly reads tags in any text, so users' names are escaped."""
    return html.escape(str(text), quote=False)


def color_for(name: str, number: int) -> str:
    return SIDES.get(name.split(" ")[0].capitalize(), SERIES[number % len(SERIES)])


def styled(figure: Any, x: str = "", y: str = "", height: int = 380) -> go.Figure:
    figure.update_layout(
        template="none",
        height=height,
        font={"family": "Source Sans, system-ui, sans-serif", "size": 13, "color": INK},
        margin={"l": 70, "r": 20, "t": 40, "b": 50},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        paper_bgcolor="white",
        plot_bgcolor="white",
    )
    figure.update_xaxes(automargin=True, gridcolor="#EEF1F4", zeroline=False)
    figure.update_yaxes(
        automargin=True, gridcolor="#EEF1F4", zerolinecolor=NEUTRAL, exponentformat="none", separatethousands=True
    )
    if x:
        figure.update_layout(xaxis_title=safe(x))
    if y:
        figure.update_layout(yaxis_title={"text": safe(y), "standoff": 12})
    return figure


def clock_axis(figure: Any, start: int, end: int) -> None:
    step = 60 if end - start <= 720 else 120
    ticks = list(range(-(-start // step) * step, end + 1, step))
    figure.update_xaxes(range=[start, end], tickvals=ticks, ticktext=[clock_text(tick) for tick in ticks])
