"""Choose a study and its few settings, and start it."""

from typing import Any

import streamlit as st

from engine.network.plan import Plan
from engine.planning.settings import StudySettings
from engine.report.glossary import TERMS
from engine.samples.generator import week_of
from engine.samples.specs import SPECS
from engine.studies.catalog import STUDIES
from pages.shared import inputs, session, widgets
from pages.shared.inputs import kept

widgets.heading("Studies", "Many runs at once, summed up in a chart, a table and a sentence.")
case = session.open_case()
choice, form = st.columns(2, gap="large")
kind = choice.radio("Study", STUDIES, format_func=lambda name: STUDIES[name].title, **kept("study"))
study, more, starts = STUDIES[kind], dict[str, Any](), list[Plan]()

with form:
    st.subheader(study.question, anchor=False)
    whole_week = case.generated in SPECS and st.checkbox(
        "Use all seven days of the generated sample", kind == "week", **kept(f"week-{kind}")
    )
    space = session.workspace()
    others = {key: label for key, label in space.case_labels().items() if key != space.open_case}
    added = (
        st.multiselect("More days, from your other cases", others, format_func=others.__getitem__)
        if others and not whole_week
        else []
    )
    left, right = st.columns(2)
    with left:
        seconds = inputs.time_limit("study", case, 60, 300)
    if study.points:
        typed = right.text_input(
            study.points, placeholder="The study's own", help="Separated by commas.", **kept(f"points-{kind}")
        )
        more["points"] = inputs.numbers(typed, "5, 10, 20")
    left, right = st.columns(2)
    if study.reads_history:
        more["window"] = left.number_input("Window (± minutes)", 0, 240, 60, 5, disabled=kind.endswith("-window"))
        if kind in ("penalty", "block-window"):
            more["on_time"] = right.number_input("On time (%)", 1, 99, 70, help=TERMS["Flight service level"]) / 100
            more["connections"] = (
                right.number_input("Connections made (%)", 0, 99, 70, help=TERMS["Network service level"]) / 100
            )
        more["cut_blocks"] = st.checkbox("Also cut block times down to the level")
    elif kind == "limits":
        more["hubs"] = tuple(left.multiselect("Hubs", case.airports_by_traffic, case.hubs[:1]))
    else:
        if kind not in ("dbd", "sequence"):
            more["dbd"] = left.number_input("Days before departure", 0, 999, 21, help=TERMS["DBD"])
        if kind != "forecasts":
            with right:
                more["forecast"] = inputs.forecast("study", case)
    if not study.reads_history and kind not in ("forecasts", "choice"):
        # De-peaking is judged on passengers who choose, as on its own page.
        usual = "choice" if kind == "limits" else "mix"
        more["passengers"] = inputs.passengers(f"study-{usual}", usual)
    if kind == "dbd":
        more["by_mechanism"] = st.checkbox("Also re-timing alone and re-fleeting alone")
    if kind == "risk":
        plans = [None, *session.plans_for_open_case("reoptimize")]
        if run := st.selectbox(
            "Plan to test", plans, format_func=lambda run: session.run_name(run) if run else "A new re-optimization"
        ):
            starts, more["dbd"] = session.plan_if_it_fits(run, case), run.about["settings"]["dbd"]
    # A visitor to a room must not be able to point the server at other machines.
    if not session.in_room():
        more["scheduler"] = (
            st.text_input("Dask scheduler", placeholder="This machine", help="An address such as tcp://host:8786.")
            or None
        )
    if st.button("Run the study", type="primary"):
        days = [case, *map(session.case_named, added)]
        if whole_week:
            days = week_of(case if study.reads_history else case.without("history"))
        session.show_run(
            session.submit(
                days, StudySettings(study=kind, time_limit=seconds, **more), starts, "" if whole_week else None
            )
        )
