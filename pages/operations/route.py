"""Ask for routes and times that hold up against the delays of past days."""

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
    "recovery": (
        "Fewest overnight stays",
        "Re-times only, so that passengers make their last connection or catch another flight with seats.",
    ),
}

widgets.heading("Robust routing", "Put the slack where delays need it, with the same aircraft.")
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

with goal:
    has_crews = case.crew.height > 0
    protect_bookings = st.checkbox("Keep every passenger connection", True, **kept("route-bookings"))
    can_rebuild = has_crews and objective != "recovery"
    rebuild_crew = can_rebuild and st.session_state.get(kept("route-rebuild")["key"], False)
    protect_crew = st.checkbox(
        "Keep every crew connection", True, disabled=not has_crews or rebuild_crew, **kept("route-crew")
    )
    st.checkbox(
        "Crew pairings will be rebuilt after routing",
        help="Aircraft are then routed without regard to today's crews. The result gives both figures.",
        disabled=not can_rebuild,
        **kept("route-rebuild"),
    )

with form:
    shifts = inputs.shifts("route", 10, 5)
    left, right = st.columns(2)
    with left:
        hold_out = inputs.hold_out("route")
    with right:
        seconds = inputs.time_limit("route", case, 15)
    usual = RouteSettings(objective=objective)
    fitted, held = split_days(case.history["date"].unique().sort().to_list(), hold_out)
    left, right = st.columns(2)
    change_cost = left.number_input(
        f"Change cost ({usual.change_unit})",
        0.0,
        1000.0,
        None,
        0.25,
        placeholder=f"{usual.charge(len(fitted)):g}",
        help="What each re-timed leg, new turn and crew parted from its aircraft must save. More gives fewer changes.",
        **kept(f"route-change-{objective}"),
    )
    stations = case.airports.filter("maintenance")["airport"].to_list()
    every = right.number_input(
        "Maintenance every (days)", 1, 14, case.maintenance_days, disabled=not stations, **kept("maintenance")
    )
    about = f"Maintenance at {listed(stations)}." if stations else "The Data page marks no maintenance station."
    if case.history.height:
        fit = f"Fits on {span_text(fitted)}. Held out: {span_text(held)}."
    else:
        fit = "The case has no history, so typical delays and cancellations are assumed."
    st.caption(f"{fit}  \n{widgets.plain(about)}")
    if st.button("Run", type="primary", width=160):
        settings = RouteSettings(
            objective=objective,
            shifts=shifts,
            maintenance_days=every,
            hold_out=hold_out,
            protect_crew=protect_crew,
            protect_bookings=protect_bookings,
            change_cost=change_cost,
            rebuild_crew=rebuild_crew,
            time_limit=seconds,
        )
        session.show_run(session.submit([case], settings))
widgets.note_estimates(case)
