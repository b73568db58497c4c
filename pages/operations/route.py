import streamlit as st

from engine.delays.history import span_text, split_days
from engine.planning.settings import RouteSettings
from engine.report.glossary import TERMS
from engine.results.words import listed
from pages.shared import inputs, session, widgets
from pages.shared.inputs import kept

GOALS = {
    "delay": ("Least propagated delay", f"Re-routes aircraft and re-times. {TERMS['Propagated delay']}"),
    "misconnects": (
        "Fewest misconnected passengers",
        "Re-routes and re-times, moving slack to where passengers miss their connections.",
    ),
    "recovery": ("Fewest connections without a way on", f"Re-times only. {TERMS['Recovery option']}"),
}

widgets.heading(
    "Robust routing", "Put the slack where delays need it, with the same aircraft and every passenger connection kept."
)
case = session.open_case()
goal, form = st.columns(2, gap="large")
objective = goal.radio(
    "Goal",
    GOALS,
    format_func=lambda name: GOALS[name][0],
    captions=[about for _, about in GOALS.values()],
    **kept("goal"),
)
if objective != "recovery":
    inputs.require_history(case)

with form:
    shifts = inputs.shifts("route", 10, 5)
    left, right = st.columns(2)
    with left:
        hold_out = inputs.hold_out("route")
    with right:
        seconds = inputs.time_limit("route", case, 15)
    stations = case.airports.filter("maintenance")["airport"].to_list()
    every = st.number_input("Maintenance at least every (days)", 1, 14, 3, disabled=not stations, **kept("maintenance"))
    st.caption(
        widgets.plain(f"Stations: {listed(stations)}.")
        if stations
        else "No airport is marked as a maintenance station on the Data page."
    )
    if case.history.height:
        fitted, held = split_days(case.history["date"].unique().sort().to_list(), hold_out)
        st.caption(f"Fits on {span_text(fitted)}. Held out to report on: {span_text(held)}.")
    if st.button("Run", type="primary", width=160):
        settings = RouteSettings(
            objective=objective, shifts=shifts, maintenance_days=every, hold_out=hold_out, time_limit=seconds
        )
        session.show_run(session.submit([case], settings))
widgets.note_estimates(case)
