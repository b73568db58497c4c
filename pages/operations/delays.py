"""Where delay arises in the case's history, and how it spreads on the published day."""

import streamlit as st

from engine.delays.history import span_text
from engine.delays.patterns import delay_by_hour, misconnection_curves, worst_turns
from engine.delays.replay import replay
from engine.delays.scenarios import scenarios_of
from engine.network.day import day_of
from engine.report.figures.delays import hourly_chart, misconnection_chart
from engine.report.glossary import TERMS
from engine.report.sections.items import Item
from engine.results.words import counted
from pages.shared import inputs, session, widgets

widgets.heading("Delay history", TERMS["Propagated delay"])
case = session.open_case()
inputs.require_history(case)
day = day_of(case)
days, hours = scenarios_of(day), delay_by_hour(day)
flown = replay(day, day.published, days)

flights = max(hours["flights"].to_numpy().sum(), 1)
late = (hours["late_share"] * hours["flights"]).to_numpy().sum() / flights
st.subheader(
    f"Over {counted(len(days.dates), 'day')}, {late:.0%} of flights were more than 15 minutes late. "
    f"The published day passes on {flown.propagated_delay:,.0f} minutes of delay a day.",
    anchor=False,
)
st.caption(
    f"{'Generated history' if case.generated else 'History'}, {span_text(days.dates)}. "
    f"{counted(days.borrowed.any(axis=1).sum(), 'leg')} borrow some days from the same route, airport or hour; "
    f"{days.thin_legs} of them have little or no history of their own."
)
widgets.show_items([Item("Delay by hour of day", hourly_chart(hours))], case.currency, "hours")
hub = st.selectbox("Hub", case.airports_by_traffic, width=220)
curves = misconnection_curves(day, flown, day.airports.index(hub))
items = [
    Item(
        f"Missing a connection at {hub}, by bank",
        misconnection_chart(curves) if curves.height else curves,
        TERMS["Bank"],
        "No flights connect here.",
    ),
    Item("The turns that pass on the most", worst_turns(day, flown).head(50), empty="No aircraft flies two legs."),
]
widgets.show_items(items, case.currency, "delays")
