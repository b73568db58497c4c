"""The first page: open a sample, or upload files and answer what they leave open."""

from dataclasses import replace

import streamlit as st

from engine.formats.files import zip_bytes
from engine.formats.writing import csv_bytes, templates
from engine.report.workbook import sheets_bytes
from engine.results.words import counted
from engine.samples.specs import SPECS
from pages.shared import menu, session, widgets
from pages.shared.public_data import tell_of_traffic
from pages.shared.upload import checked_upload

# A longer table of warnings is slow to draw; `hubshift check --each-warning` has no limit.
MOST_LISTED = 1000

widgets.heading(
    "Hubshift",
    "Re-time flights by minutes and swap aircraft once demand is known, keep "
    "every booked trip, and see what that earns.",
)

st.subheader("Try a sample", anchor=False)
for column, spec in zip(st.columns(len(SPECS), border=True), SPECS.values(), strict=True):
    if column.button(f"Open {spec.name}", type="primary" if spec.name == "workshop" else "secondary", width="stretch"):
        session.workspace().keep_case(session.sample(spec.name))
        st.switch_page(menu.OVERVIEW)
    column.caption(spec.about)
with st.container(horizontal=True, vertical_alignment="center"):
    st.caption("The samples are generated: an invented airline at real airports.", width="content")
    st.page_link(menu.TOUR, label="New to this? Take the short tour", icon=":material/school:")

st.subheader("Or open your own files", anchor=False)
files = st.file_uploader(
    "A schedule alone is enough: CSV, workbook, Parquet, zip, SSIM or a US BTS "
    "on-time file. What is missing is estimated.",
    accept_multiple_files=True,
)
if files and (case := checked_upload(files)):
    st.success(
        f"{counted(case.schedule.height, 'leg')} on {case.date}, with no errors and "
        f"{counted(len(case.warnings), 'warning')}."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name of the case", case.name, max_chars=80, width=300)
        if st.button("Open this case", type="primary"):
            session.workspace().keep_case(replace(case, name=name.strip() or case.name))
            st.switch_page(menu.OVERVIEW)
    tell_of_traffic(case)
    widgets.note_estimates(case)
    if any(warning.alike for warning in case.warnings) and st.toggle("List like warnings one by one"):
        widgets.show_problems([each for warning in case.warnings for each in warning.alike or [warning]][:MOST_LISTED])
    elif case.warnings:
        widgets.show_problems(case.warnings)

with st.container(horizontal=True):
    st.download_button(
        "Templates (workbook)", lambda: sheets_bytes(templates()), "hubshift-template.xlsx", on_click="ignore"
    )
    as_csv = {f"{name}.csv": csv_bytes(frame) for name, frame in templates().items()}
    st.download_button("Templates (CSV files)", zip_bytes(as_csv), "hubshift-templates.zip", on_click="ignore")
