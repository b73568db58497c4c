"""An airport's rolling limits and stands through the day, published against plan."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from ...case.arrays import Ints
from ...case.clocks import DAY, clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...rules.airports import Windows
from ...rules.stands import minutes_watched, on_stands
from .theme import INK, SIDES, clock_axis, styled

MARGIN = 60
"""Minutes shown before the first movement and after the last."""


def rolling_chart(day: Day, plan: Plan, windows: Windows) -> go.Figure:
    starts = windows.starts % DAY
    order = np.argsort(starts)
    figure = _against_limit(day, plan, starts[order], lambda flown: windows.counts(day, flown)[order], windows.limit)
    x = f"Local time at {day.airports[windows.airport]} at which the window starts"
    return styled(figure, x, f"{windows.counted.capitalize()} in {windows.minutes[0]} minutes", 320)


def stands_chart(day: Day, plan: Plan, airport: int, stands: int) -> go.Figure:
    minutes = minutes_watched(day)
    local = day.clocks.local(airport, minutes)
    figure = _against_limit(day, plan, local, lambda flown: on_stands(day, flown, airport, minutes), stands)
    return styled(figure, f"Local time at {day.airports[airport]}", "Aircraft on the ground", 320)


def _against_limit(day: Day, plan: Plan, times: Ints, count: Callable[[Plan], Ints], limit: int) -> go.Figure:
    figure, busy = go.Figure(), []
    for (side, color), flown, width in zip(SIDES.items(), (day.published, plan), (4, 2), strict=True):
        counts = count(flown)
        # A step line needs only its two ends and the points at which it changes.
        steps = np.flatnonzero(np.diff(counts)) + 1
        points = np.r_[0, steps, len(counts) - 1]
        figure.add_scatter(
            x=times[points],
            y=counts[points],
            name=side,
            mode="lines",
            line={"color": color, "shape": "hv", "width": width},
            hovertext=[f"{clock_text(time)}: {n}" for time, n in zip(times[points], counts[points], strict=True)],
            hoverinfo="text+name",
        )
        busy += times[steps].tolist()
    figure.add_hline(limit, line={"color": INK, "dash": "dash", "width": 1}, annotation_text=f"limit {limit}")
    clock_axis(figure, min(busy, default=0) - MARGIN, max(busy, default=DAY) + MARGIN)
    return figure.update_yaxes(rangemode="tozero", tickformat="d")
