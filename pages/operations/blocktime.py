"""Block times: today's punctuality, and the form that asks for better."""

import math
from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.delays.history import span_text
from engine.planning.blocktime.blocks import levels_of
from engine.planning.blocktime.service import Offer
from engine.planning.blocktime.tables import block_table
from engine.planning.settings import BlocktimeSettings, StudySettings
from engine.report.figures.blocktimes import fit_chart
from engine.report.glossary import TERMS
from engine.report.sections.items import Item
from engine.solve.watch import in_background
from pages.shared import inputs, session, widgets
from pages.shared.inputs import kept

GOALS = ("Most profit for given service levels", "Best service levels for a given profit")
WORST_LEGS = 20
SURFACE_STEPS = (-0.1, -0.05, 0, 0.05)
"""The trade-off surface is drawn at these distances from today's punctuality."""


@st.cache_resource(max_entries=8, show_spinner="Fitting block times")
def published_offer(fingerprint: str, hold_out: float, spread: float, _case: Case) -> Offer:
    settings = BlocktimeSettings(hold_out=hold_out, spread=spread)
    return in_background(lambda: levels_of(_case, settings).today).result()


def whole_percent(share: float) -> int:
    return min(max(math.floor(100 * share), 1), 99)


widgets.heading("Block times", f"Buy punctuality and safe connections at the lowest cost. {TERMS['Block time']}")
case = session.open_case()
goal, form = st.columns(2, gap="large")

with form:
    left, right = st.columns(2)
    window = left.number_input(
        "Window (± minutes)", 0, 240, 30, 5, help="The furthest that a departure may move.", **kept("block-window")
    )
    penalty = right.number_input(
        widgets.plain(f"Penalty ({case.currency} a minute moved)"),
        0,
        None,
        20,
        help="It steers the plan and is no part of profit.",
        **kept("penalty"),
    )
    with left:
        hold_out = inputs.hold_out("block") if case.history.height else 0.0
        spread = (
            15
            if case.history.height
            else st.number_input(
                "Spread (minutes)", 1, 240, 15, help="Standard deviation of the time to arrival.", **kept("spread")
            )
        )
    with right:
        seconds = inputs.time_limit("block", case, 15)
    with st.expander("Cuts, budget and booking limits"):
        cut_blocks = st.checkbox(
            "Also cut block times down to the level",
            help="Legs above the level lose punctuality. None is cut below the fastest flight on its route.",
            **kept("cut"),
        )
        every_leg = st.checkbox(
            "Every leg must reach the level",
            help="Otherwise the legs that the rules hold back are named, as long as the day as a whole reaches it.",
            **kept("every-leg"),
        )
        budget = st.number_input(
            widgets.plain(f"Budget for block time ({case.currency})"),
            0,
            None,
            None,
            placeholder="No limit",
            **kept("budget"),
        )
        shares = {
            segment: st.number_input(
                widgets.plain(f"Seats for {segment}, at most (%)"), 0, 100, 100, **kept(f"share-{segment}")
            )
            / 100
            for segment in case.markets["segment"].unique().sort().head(12)
        }
        st.caption("A leg or a market can have levels of its own, and a leg its own penalty, on the Data page.")

today = published_offer(case.fingerprint, hold_out, spread, case)
fit, figures = today.fit, today.figures

with goal:
    for_profit = st.radio("Goal", GOALS, **kept("block-goal")) == GOALS[0]
    left, right = st.columns(2)
    if for_profit:
        start = "It starts at today's mean, and holds for each leg."
        usual_on_time, usual_made = (whole_percent(figures[name]) for name in ("mean_on_time", "mean_connections"))
        on_time = left.number_input(
            "On time (%)", 1, 99, usual_on_time, help=f"{TERMS['Flight service level']} {start}", **kept("on-time")
        )
        made = right.number_input(
            "Connections made (%)", 0, 99, usual_made, help=f"{TERMS['Network service level']} {start}", **kept("made")
        )
        asked: dict[str, Any] = {"on_time": on_time / 100, "connections": made / 100}
    else:
        keep = left.number_input("Today's profit to keep (%)", 0, 200, 100, **kept("keep"))
        weight = right.number_input(
            "Weight of on time (%)", 0, 100, 50, 10, help="The rest goes to connections made.", **kept("weight")
        )
        asked = {"keep_profit": keep / 100, "weight": weight / 100}
    left, right = st.columns(2)
    protect_crew = left.checkbox("Protect crew connections", disabled=case.crew.is_empty(), **kept("block-crew"))
    protect_bookings = right.checkbox("Protect booked trips", disabled=case.bookings.is_empty(), **kept("block-booked"))
    buttons = st.container(horizontal=True)

if buttons.button("Run", type="primary", width=160):
    settings = BlocktimeSettings(
        window=window, penalty=penalty, budget=budget, spread=spread, hold_out=hold_out, time_limit=seconds,
        cut_blocks=cut_blocks, every_leg=every_leg, protect_crew=protect_crew, protect_bookings=protect_bookings,
        booking_limits=tuple((segment, share) for segment, share in shares.items() if share < 1), **asked,
    )  # fmt: skip
    session.show_run(session.submit([case], settings))
if buttons.button("Draw the trade-off surface", help="Profit against both levels, over 16 runs."):
    points = tuple(whole_percent(figures["mean_on_time"] + step) / 100 for step in SURFACE_STEPS)
    surface = StudySettings(
        study="service", points=points, window=window, cut_blocks=cut_blocks, time_limit=4 * seconds
    )
    session.show_run(session.submit([case], surface))

st.subheader(
    f"Today {figures['mean_on_time']:.1%} of flights are on time (the worst leg: {figures['lowest_on_time']:.0%}), and "
    f"{figures['mean_connections']:.1%} make their tightest connection (the "
    f"worst: {figures['lowest_connections']:.0%}).",
    anchor=False,
)
if fit.fitted:
    st.caption(
        f"Fitted on {span_text(fit.fitted)}; held out: {span_text(fit.held_out)}. {fit.left_out:,} "
        "canceled or diverted flights are left out."
    )
else:
    st.warning("The case has no history, so these figures are estimated from the spread stated above.")
worst = block_table(today, today).with_row_index("leg").sort("published_on_time_share")
leg = st.selectbox("Leg, least punctual first", worst["leg"].to_list(), format_func=fit.day.name, width=300)
widgets.chart(fit_chart(fit, leg), "fit")
columns = (
    "flight",
    "origin",
    "destination",
    "published_block_minutes",
    "published_on_time_share",
    "published_connections_share",
    "distribution",
    "fitted_on",
)
widgets.show_items([Item("The least punctual legs", worst.select(columns).head(WORST_LEGS))], case.currency, "worst")
