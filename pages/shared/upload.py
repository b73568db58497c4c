"""Uploading a case: the questions that a file raises, and the data check."""

import datetime as dt
from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.case.parsing import ROW
from engine.case.problems import ChoiceNeeded, InputError
from engine.case.schema import TABLES
from engine.formats.headers import ColumnsUnclear
from engine.intake.loading import read_case
from engine.intake.options import ImportOptions
from engine.report.glossary import TERMS
from engine.results.words import label

from .widgets import plain, show_error, table

NOT_THERE = "(not in the file)"


def checked_upload(files: list[Any]) -> Case | None:
    """The case, once every question is answered and nothing is wrong."""
    identity = "-".join(file.file_id for file in files)
    state = st.session_state.setdefault("upload", {})
    if state.get("identity") != identity:
        state.clear()
        state |= {"identity": identity, "asked": {}}
    if twice := [name for name in {file.name for file in files} if sum(file.name == name for file in files) > 1]:
        st.error(plain(f"{twice[0]} is here twice. Remove the one that you do not want."))
        return None
    options = _options(state["asked"], identity)
    if state.get("options") != options:
        with st.spinner("Reading and checking"):
            try:
                outcome: Case | InputError = read_case(
                    {file.name: file.getvalue() for file in files}, options, files[0].name.split(".")[0]
                )
            except InputError as error:
                outcome = error
        state |= {"options": options, "outcome": outcome}
    outcome = state["outcome"]
    if isinstance(outcome, Case):
        return outcome
    question = (
        outcome.option
        if isinstance(outcome, ChoiceNeeded)
        else outcome.table
        if isinstance(outcome, ColumnsUnclear)
        else None
    )
    if question and question not in state["asked"]:
        state["asked"][question] = outcome
        st.rerun()
    if isinstance(outcome, ChoiceNeeded):
        st.info(plain(f"{outcome.problems[0].message} Choose the {outcome.option} above."))
    elif isinstance(outcome, ColumnsUnclear):
        st.info("Match each required column to go on.")
    else:
        show_error(outcome)
    return None


def _options(asked: dict[str, InputError], identity: str) -> ImportOptions:
    date, carrier, columns = None, None, dict[str, str]()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if isinstance(choice := asked.get("carrier"), ChoiceNeeded):
            carrier = st.selectbox("Carrier", choice.choices, None, width=160, key=f"carrier-{identity}")
        if isinstance(choice := asked.get("date"), ChoiceNeeded) and choice.choices:
            days = [dt.date.fromisoformat(text) for text in choice.choices]
            date = st.selectbox(
                "Day", days, None, format_func=lambda day: f"{day} {day:%a}", width=200, key=f"date-{identity}"
            )
        elif "date" in asked:
            date = st.date_input("Day", None, width=200, key=f"date-{identity}")
        explained = f"{TERMS['Load factor']} Without markets in the files, they are estimated to reach it."
        percent = st.number_input("Load factor, if estimated (%)", 5, 98, 80, help=explained, width=220)
        utc = st.checkbox("Schedule times are UTC")
    for question in asked.values():
        if isinstance(question, ColumnsUnclear):
            columns |= _match_columns(question, identity)
    return ImportOptions(date, carrier, utc, None if percent == 80 else percent / 100, columns)


def _match_columns(question: ColumnsUnclear, identity: str) -> dict[str, str]:
    sheet, chosen = question.sheet, {}
    st.markdown(plain(f"Which column of {sheet.file} is which? Its first rows:"))
    table(sheet.cells.drop(ROW).head(4))
    wanted = [column for column in TABLES[question.table].columns if column.required or column.example]
    places, headers = st.columns(4), [NOT_THERE, *sheet.headers]
    for number, column in enumerate(wanted):
        header = places[number % 4].selectbox(
            label(column.name) + " (required)" * column.required,
            headers,
            headers.index(question.guess.get(column.name, NOT_THERE)),
            help=column.meaning,
            key=f"column-{identity}-{question.table}-{column.name}",
        )
        if header != NOT_THERE:
            chosen[f"{question.table}.{column.name}"] = header
    return chosen
