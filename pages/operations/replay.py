"""Replay the published day, and a saved plan, through past days."""

import streamlit as st

from engine.network.day import day_of
from engine.planning.result import replay_settings
from engine.planning.simulate import settings_for_plan
from pages.shared import inputs, session, widgets

widgets.heading(
    "Replay", "Fly the published day, and any saved plan beside it, through the delays and cancellations of past days."
)
case = session.open_case()
inputs.require_history(case)
plans = [*session.plans_for_open_case("reoptimize", "depeak", "route", "blocktime"), None]
run = st.selectbox(
    "Plan", plans, format_func=lambda run: session.run_name(run) if run else "None: the published day alone"
)
st.caption(
    "Passengers who miss a connection or whose flight is canceled are rebooked, "
    "first come first served, onto free seats; "
    "the rest stay overnight. Every day of history is replayed, including any that a plan was fitted on."
)
if st.button("Replay", type="primary", width=160):
    starts = [run.plan_on(day_of(case))] if run else []
    if run and run.finished:
        settings = settings_for_plan(run.result(case))
    else:
        settings = replay_settings(run.settings if run else None)
    session.show_run(session.submit([case], settings, starts))
