from functools import partial

import streamlit as st

from engine.report.comparison import comparison_headline, comparison_items, distinct_names
from engine.report.html import comparison_report
from engine.report.notes import title
from pages.shared import menu, session, widgets

widgets.heading("Compare", "Any two or more runs, side by side.")
runs = [run for run in session.readable_runs() if run.finished and run.has_plan]
if len(runs) < 2:
    st.info("Comparing needs two finished runs with a plan. Change a setting and run again.")
    st.page_link(menu.REOPTIMIZE, label="Go to Re-optimize")
    st.stop()

chosen = st.multiselect("Runs", runs, runs[:2], format_func=session.run_name)
if len(chosen) < 2:
    st.info("Choose at least two runs.")
    st.stop()

given = [(run.about["name"] or title(run.settings), session.result_of(run)) for run in chosen]
named = distinct_names(given)
st.subheader(widgets.plain(comparison_headline(named)), anchor=False)
for run, (name, result) in zip(chosen, named, strict=True):
    if session.workspace().is_stale(run):
        st.warning(widgets.plain(f"{name} is stale: its case has been edited since."))
    if result.estimates:
        st.caption(widgets.plain(f"{name} rests on estimates: {'; '.join(result.estimates)}."))
with st.container(horizontal=True, vertical_alignment="bottom"):
    airport = st.selectbox("Airport", named[0][1].case.airports_by_traffic, width=220)
    st.download_button("Report (HTML)", partial(comparison_report, given), "comparison.html", on_click="ignore")
widgets.show_items(comparison_items(named, airport), "", "compare")
