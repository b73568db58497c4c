"""The Data page: the open case's tables, to check, edit or replace."""

import polars as pl
import streamlit as st

from engine.case.schema import STORED, TABLES
from engine.formats.files import zip_bytes
from engine.formats.writing import case_files, readable, settings_table
from engine.intake.editing import ESTIMATES_IN, as_own, with_load_factor, with_table, with_upload
from engine.models.attraction import weights
from engine.network.day import day_of
from engine.network.plan import differs
from engine.planning.adopting import declared_published
from engine.report.glossary import TERMS
from engine.results.words import counted, label
from pages.shared import session, widgets

MOST_EDITED = 25_000
EXPLANATIONS = {
    "markets": f"{TERMS['Market']} Its share, half unless you say otherwise, matters only to passengers who choose.",
    "choice": "The built-in weights are the example values of the PassengerSim project. At 0.004 a minute, a trip "
    "that is an hour longer draws a fifth fewer passengers; at 2.0, a stop leaves a seventh of them.",
}

widgets.heading("Data", "Check and edit the open case. Every change is checked like an upload before it is kept.")
case = session.open_case()
st.markdown(
    widgets.plain(
        f"{case.name}: {counted(case.schedule.height, 'leg')} on {case.date:%A} "
        f"{case.date}, amounts in {case.currency}."
    )
)
widgets.note_estimates(case)
with st.expander(f"Data check: no errors, {counted(len(case.warnings), 'warning')}"):
    if case.warnings:
        widgets.show_problems(case.warnings)
    else:
        st.caption("The published day breaks no rule.")

if case.original.height:
    day = day_of(case)
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        st.markdown(
            f"This case was made from a plan, and {counted(differs(day.original, day.published).sum(), 'leg')} differ "
            "from the airline's original schedule. Rules, passenger notices and messages answer to the original.",
            width="stretch",
        )
        if st.button("Declare this schedule published", help="Forget the original, and start afresh from this one."):
            session.save_edit(declared_published(case))

tables = [name for name in (*STORED, "case") if name != "original" or case.original.height]
name = st.pills(
    "Table", tables, default="schedule", required=True, format_func=label, key="table", persist_state="session"
)
table, version = TABLES[name], session.workspace().case_folder(session.workspace().open_case or "").name
if name == "case":
    frame = settings_table(case)
elif name == "choice":
    frame = weights(case)
else:
    frame = readable(name, case.tables[name].head(MOST_EDITED + 1), every_column=True)
without = f"Without it: {table.when_missing}" if frame.is_empty() else ""
st.caption(f"{table.meaning}. {without} {EXPLANATIONS.get(name, '')}")
estimated = bool(set(ESTIMATES_IN.get(name, ())) & set(case.estimated))

if name == "markets" and estimated:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        percent = st.number_input(
            "Load factor (%)", 5, 98, round(100 * case.load_factor), help=TERMS["Load factor"], width=180
        )
        if st.button("Estimate the markets again"):
            session.save_edit(with_load_factor(case, percent / 100))

if frame.height > MOST_EDITED:
    widgets.table(frame.head(1000))
    st.caption(
        f"The first 1,000 of {case.tables[name].height:,} rows. A table this long is changed by replacing it below."
    )
else:
    helps = {column.name: st.column_config.Column(help=column.meaning) for column in table.columns}
    edited = st.data_editor(
        frame,
        num_rows="dynamic",
        hide_index=True,
        column_config=helps,
        placeholder="",
        height=320,
        key=f"edit-{version}-{name}",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        save = st.button("Save changes", type="primary")
        own = estimated and st.checkbox("These are my own figures now, not estimates")
    if save:
        edited = pl.DataFrame(edited).with_columns(pl.selectors.float().fill_nan(None))
        session.save_edit(with_table(as_own(case, name) if own else case, name, edited))

with st.expander("Add or replace a table from a file"):
    kinds = [*STORED, "itineraries"]
    kind = st.selectbox("Table to replace", kinds, kinds.index(name) if name in kinds else 0, width=260)
    st.caption(
        f"{TABLES[kind].meaning}. Columns: {widgets.plain(', '.join(column.name for column in TABLES[kind].columns))}."
    )
    file = st.file_uploader("File", key=f"replace-{version}")
    if file and st.button(f"Use this file as {kind}"):
        session.save_edit(with_upload(case, kind, {file.name: file.getvalue()}))

with st.container(horizontal=True):
    st.download_button("Download the case (zip)", lambda: zip_bytes(case_files(case)), "case.zip", on_click="ignore")
    with st.popover("Delete the case"):
        if st.button("Yes, delete it; its saved runs stay"):
            session.workspace().delete_case(session.workspace().open_case or "")
            st.rerun()
