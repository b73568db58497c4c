"""The booking curve, with the chosen DBD point."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...case.case import Case
from ...passengers.curves import booked_shares
from .theme import INK, NEUTRAL, PUBLISHED, styled

FURTHEST = 120


def booked_by(case: Case, days: np.ndarray) -> np.ndarray:
    """The share of passengers booked by so many days before departure, on the standard curves."""
    passengers = case.markets["passengers"].to_numpy()
    return np.array([passengers @ booked_shares(case.markets, day) for day in days]) / max(passengers.sum(), 1e-9)


def booking_curve(case: Case, dbd: int) -> go.Figure:
    days = np.arange(max(FURTHEST, dbd) + 1)
    hover = "%{x} days before: %{y:.0f}% booked<extra></extra>"
    figure = go.Figure(
        go.Scatter(
            x=days,
            y=100 * booked_by(case, days),
            name="Standard curve",
            mode="lines+markers",
            line={"color": NEUTRAL},
            marker={"size": 7, "opacity": 0},
            hovertemplate=hover,
        )
    )
    if case.bookings.height and (whole := case.markets["passengers"].sum()):
        sold = (
            case.bookings.group_by("days_before").agg(pl.col("passengers").sum()).sort("days_before", descending=True)
        )
        share = 100 * sold["passengers"].cum_sum() / whole
        figure.add_scatter(
            x=sold["days_before"].to_list(),
            y=share.to_list(),
            name="This case's bookings",
            mode="markers",
            marker={"color": PUBLISHED, "size": 9},
            hovertemplate=hover,
        )
    figure.add_vline(
        dbd, line={"color": INK, "dash": "dash"}, annotation_text=f"{dbd} days ", annotation_position="top left"
    )
    styled(figure, "Days before departure", "Booked (%)", 270).update_layout(
        showlegend=True, hovermode="x", dragmode=False
    )
    return figure.update_xaxes(range=[days[-1], -1]).update_yaxes(range=[0, 105])
