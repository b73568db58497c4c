import streamlit as st

from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.settings import ReoptimizeSettings
from engine.planning.whatif import Trial, WhatIf
from engine.report.figures.gantt import gantt_chart
from engine.report.figures.network import LegFilter
from engine.report.glossary import TERMS
from engine.results.changes import clocks
from engine.results.words import counted, money
from pages.shared import session, widgets

MOST_FAULTS = 8

widgets.heading(
    "What-if", "Move a flight or swap two aircraft yourself, and see the profit and any broken rule at once."
)
case = session.open_case()
day = day_of(case)
left, right = st.columns([3, 1])
runs = [run for run in session.plans_for_open_case("reoptimize") if run.about["fingerprint"] == case.fingerprint]
base = left.selectbox(
    "Start from", [None, *runs], format_func=lambda run: session.run_name(run) if run else "The published day"
)
settings = base.settings if base else ReoptimizeSettings()
assert isinstance(settings, ReoptimizeSettings)
dbd = right.number_input("Days before departure", 0, 999, settings.dbd, help=TERMS["DBD"], disabled=base is not None)

identity = (case.fingerprint, base, dbd)
if st.session_state.get("what-if", (None,))[0] != identity:
    with st.spinner("Pricing the starting point"):
        settings = settings if base else ReoptimizeSettings(dbd=dbd)
        fresh = WhatIf(sales_at(day, settings.dbd, settings.forecast), settings)
        st.session_state["what-if"] = (
            identity,
            fresh,
            [fresh.trial(session.result_of(base).flown if base else day.published, "")],
        )
desk: WhatIf = st.session_state["what-if"][1]
trials: list[Trial] = st.session_state["what-if"][2]

names = [f"{day.name(leg)} {time}" for leg, time in enumerate(clocks(day.local_departure(day.published)))]
first, move, swap = st.columns([3, 3, 5], vertical_alignment="bottom")
leg = first.selectbox("Leg", range(day.size), format_func=names.__getitem__, key=session.case_key("what-if-leg"))
with move.container(horizontal=True, vertical_alignment="bottom"):
    minutes = st.number_input("Minutes later", -240, 240, 10, 5, help="Negative is earlier.", width=140)
    if st.button("Move"):
        trials.append(desk.move(trials[-1].plan, leg, minutes))
with swap.container(horizontal=True, vertical_alignment="bottom"):
    plan = day.published
    nearby = sorted(
        (n for n in range(day.size) if day.origin[n] == day.origin[leg] and n != leg),
        key=lambda n: abs(plan.departure[n] - plan.departure[leg]),
    )
    other = st.selectbox(
        "Other leg from there",
        nearby,
        format_func=lambda n: f"{names[n]}, {day.types[plan.aircraft_type[n]]}",
        width=260,
    )
    if st.button("Swap aircraft", disabled=other is None) and other is not None:
        trials.append(desk.swap(trials[-1].plan, leg, other))

now = trials[-1]
with st.container(horizontal=True, vertical_alignment="center", gap="large"):
    last = round(now.gain - trials[-2].gain) if len(trials) > 1 else 0
    step = f"{last:+,} with the last step" if last else None
    st.metric(
        "Expected gain over the published day",
        widgets.plain(money(now.gain, case.currency, True)),
        step,
        help=TERMS["Expected gain"],
        width="content",
    )
    if st.button("Undo", disabled=len(trials) < 2):
        trials.pop()
        st.rerun()
    if st.button("Save as a run", disabled=len(trials) < 2 or bool(now.faults)):
        session.show_run(session.keep_result(desk.result(now), "What-if", session.workspace().open_case))
if now.faults:
    listed = "".join(f"\n- {widgets.plain(fault.text)}" for fault in now.faults[:MOST_FAULTS])
    st.error(f"This plan cannot be flown as it is: {counted(len(now.faults), 'broken rule')}.{listed}")
else:
    st.success("No rule is broken.")
if len(trials) > 1:
    st.caption(widgets.plain(" ".join(f"{n}. {trial.what}." for n, trial in enumerate(trials[1:], 1))))
    widgets.chart(gantt_chart(day, now.plan, LegFilter(changed_only=True)), "what-if-rotations")
widgets.note_estimates(case)
