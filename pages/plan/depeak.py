import streamlit as st

from engine.network.day import day_of
from engine.planning.depeak import hub_rows, peak
from engine.planning.settings import DepeakSettings, StudySettings
from engine.report.figures.banks import bank_chart
from engine.report.glossary import TERMS
from pages.shared import inputs, session, widgets
from pages.shared.inputs import kept

widgets.heading("De-peak a hub", TERMS["De-peaking"])
case = session.open_case()
day, airports = day_of(case), case.airports_by_traffic
form, picture = st.columns([2, 3], gap="large")

with form:
    hubs = st.multiselect("Hubs", airports, (case.hubs or airports)[:1], **kept("hubs"))
    if not hubs:
        st.info("Choose at least one hub.")
        st.stop()
    tallest = peak(day, day.published, hub_rows(day, hubs))
    explained = "The most arrivals, and the most departures, in one interval."
    limit = st.number_input(
        f"Limit per interval (today: {tallest})", 1, None, -(-tallest * 3 // 5), help=explained, **kept(f"limit-{hubs}")
    )
    shifts = inputs.shifts("depeak", 30, 10)
    left, right = st.columns(2)
    with left:
        change_cost = inputs.change_cost("depeak", case)
    with right:
        seconds = inputs.time_limit("depeak", case)
    refleet = st.toggle("Let aircraft types swap too", help=TERMS["Re-fleeting"], **kept("depeak-refleet"))
    with st.container(horizontal=True):
        if st.button("De-peak", type="primary"):
            settings = DepeakSettings(
                hubs=tuple(hubs),
                limit=limit,
                shifts=shifts,
                refleet=refleet,
                change_cost=change_cost,
                time_limit=seconds,
            )
            session.show_run(session.submit([case], settings))
        if st.button(
            "Draw the trade-off curve", help="Profit against the limit: five limits in turn, each with the time limit."
        ):
            study = StudySettings(
                study="limits",
                hubs=tuple(hubs),
                shifts=shifts,
                change_cost=change_cost,
                run_seconds=seconds,
                time_limit=5 * seconds + 10,
            )
            session.show_run(session.submit([case], study))

with picture:
    for hub in hubs:
        widgets.chart(bank_chart({"Published": (day, day.published)}, hub, limit), f"banks-{hub}")
    st.caption(TERMS["Bank"])
widgets.note_estimates(case)
