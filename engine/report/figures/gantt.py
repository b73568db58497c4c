"""Each aircraft's day, published above plan."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from ...network.day import Day
from ...network.plan import Plan
from .network import LegFilter, leg_note, main_clock
from .theme import INK, PALE, PLAN, PUBLISHED, clock_axis, safe, styled

MOST_AIRCRAFT = 60


def gantt_chart(day: Day, plan: Plan, shown: LegFilter) -> go.Figure:
    published, (clock, offset) = day.published, main_clock(day)
    changed = day.changed(plan) | (np.array(plan.tail) != np.array(published.tail))
    keep = replace(shown, changed_only=False).legs(day, plan) & (changed | (not shown.changed_only))
    wanted = sorted({plan.tail[leg] for leg in np.flatnonzero(keep)}, key=lambda tail: (len(tail), tail))
    row = {tail: n for n, tail in enumerate(wanted[:MOST_AIRCRAFT])}
    figure = go.Figure()
    layers = (
        ("Published", published, np.ones(day.size, dtype=bool), PALE[PUBLISHED], -0.21),
        ("Plan, the same", plan, ~changed, PALE[PLAN], 0.21),
        ("Plan, changed", plan, changed, PLAN, 0.21),
    )
    for name, flown, among, color, lane in layers:
        legs = [leg for leg in np.flatnonzero(among).tolist() if flown.tail[leg] in row]
        figure.add_bar(
            name=name,
            orientation="h",
            width=0.4,
            base=flown.departure[legs] + offset,
            x=flown.block[legs],
            y=[row[flown.tail[leg]] + lane for leg in legs],
            marker={"color": color, "line": {"color": INK, "width": int(color == PLAN)}},
            text=[safe(day.airports[day.destination[leg]]) for leg in legs],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            constraintext="none",
            textfont={"size": 10, "color": INK},
            hovertext=[leg_note(day, flown, leg) for leg in legs],
            hoverinfo="text",
        )
    more = f"; the first {MOST_AIRCRAFT} of {len(wanted)} aircraft" if len(wanted) > MOST_AIRCRAFT else ""
    styled(
        figure, f"Time at {clock}; bars name the destination{more}", "Aircraft", max(260, 110 + 36 * len(row))
    ).update_layout(barmode="overlay")
    figure.update_xaxes(side="top").update_layout(margin_t=70, legend={"y": 0, "yanchor": "top"})
    whole_day = (int(plan.departure.min() + offset - 30), int(plan.arrival.max() + offset + 30))
    clock_axis(figure, *((60 * shown.hours[0], 60 * shown.hours[1]) if shown.hours else whole_day))
    return figure.update_yaxes(
        tickvals=list(row.values()),
        ticktext=list(map(safe, row)),
        range=[len(row) - 0.4, -0.6],
        zeroline=False,
        showgrid=False,
    )
