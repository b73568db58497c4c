"""Asking which column of an upload is which, and which of its rows fly."""

from dataclasses import replace

import streamlit as st

from engine.case.parsing import ROW
from engine.case.schema import TABLES
from engine.formats.headers import ColumnsUnclear
from engine.intake.options import ImportOptions
from engine.intake.timetable.doubts import some_values
from engine.results.words import label

from .widgets import plain, table

NOT_THERE = "(not in the file)"
KEEP, IGNORE = "Only some of its values fly", "Every row flies, whatever it says"
# What a schedule's file may have beyond the table's own columns.
WHEN_AND_WHO = {
    "date": "The date of the flight",
    "first_day": "The first date of a period",
    "last_day": "The last date of a period",
    "days": "The days of the week",
    "carrier": "The airline's code",
}
INSTEAD = {"route": "Both airports in one cell", "duration": "The block time, in place of the arrival"}


def match_columns(question: ColumnsUnclear, identity: str) -> dict[str, str]:
    """The user's matching, as `ImportOptions.columns` takes it. A box left empty leaves the column to the reader."""
    sheet, chosen = question.sheet, {}
    st.markdown(plain(f"Which column of {sheet.file} is which? Its first rows:"))
    table(sheet.cells.drop(ROW).head(3))
    columns = TABLES[question.table].columns
    wanted = {c.name: c.meaning for c in columns if c.required or c.example or c.name in question.lacking}
    if question.table == "schedule":
        wanted |= INSTEAD | WHEN_AND_WHO
    wanted |= {name: "" for name in question.lacking if name not in wanted}
    required = {column.name for column in columns if column.required}
    headers = [*sheet.headers, NOT_THERE]
    with st.container(horizontal=True):
        for name, meaning in wanted.items():
            header = st.selectbox(
                label(name) + " (required)" * (name in required),
                headers,
                headers.index(question.guess[name]) if name in question.guess else None,
                help=meaning or None,
                placeholder="Choose" if name in question.lacking else "",
                width=168,
                key=f"column-{identity}-{question.table}-{name}",
            )
            if header is not None:
                chosen[f"{question.table}.{name}"] = "" if header == NOT_THERE else header
    return chosen


def settle_rows(header: str, values: list[str], options: ImportOptions, identity: str) -> ImportOptions:
    """The options with the user's word on a column that seems to decide which rows fly."""
    shown = some_values(values)
    fields = {meaning: name for name, meaning in WHEN_AND_WHO.items()}
    with st.container(horizontal=True, vertical_alignment="bottom", border=True):
        st.markdown(plain(f"The column {header} seems to decide which rows fly. It holds {shown}."), width=300)
        answer = st.selectbox("What is it?", [KEEP, IGNORE, *fields], None, width=280, key=f"rows-{identity}-{header}")
        if answer == KEEP:
            kept = st.multiselect("Values that fly", values, width=260, key=f"keep-{identity}-{header}")
            return replace(options, keep={**options.keep, header: kept}) if kept else options
    if answer == IGNORE:
        return replace(options, ignore=(*options.ignore, header))
    return replace(options, columns={**options.columns, f"schedule.{fields[answer]}": header}) if answer else options
