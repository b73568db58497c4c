"""Uploading a case: the questions that a file raises, and the data check."""

import datetime as dt
from dataclasses import replace
from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.case.problems import ChoiceNeeded, InputError
from engine.formats.headers import ColumnsUnclear
from engine.formats.untimed import LEAVE_OUT
from engine.intake.gather import schedule_columns
from engine.intake.loading import read_case
from engine.intake.options import ImportOptions
from engine.intake.timetable.doubts import RowsUnclear
from engine.report.glossary import TERMS

from .public_data import public_data
from .upload_questions import match_columns, settle_rows
from .widgets import plain, show_error

USUAL_LOAD_FACTOR = 80
Asked = dict[str, InputError]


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
    contents = {file.name: file.getvalue() for file in files}
    options = _options(state["asked"], identity, contents)
    if state.get("options") != options:
        with st.spinner("Reading and checking"):
            try:
                outcome: Case | InputError = read_case(contents, options, files[0].name.split(".")[0])
            except InputError as error:
                outcome = error
        state |= {"options": options, "outcome": outcome}
    outcome = state["outcome"]
    if isinstance(outcome, Case):
        return outcome
    if _is_new_question(outcome, state["asked"]):
        st.rerun()
    if isinstance(outcome, ChoiceNeeded):
        st.info(plain(f"{outcome.problems[0].message} Choose the {outcome.option.replace('-', ' ')} above."))
    elif isinstance(outcome, ColumnsUnclear):
        st.info(plain(f"Match the {' and '.join(outcome.lacking).replace('_', ' ')} above to go on."))
    elif not isinstance(outcome, RowsUnclear):
        show_error(outcome)
    return None


def _is_new_question(error: InputError, asked: Asked) -> bool:
    """Notes what the error asks, so that the page offers the answers from now on."""
    before = dict(asked)
    if isinstance(error, ChoiceNeeded):
        # Another carrier may fly on other days.
        if getattr(asked.get(error.option), "choices", None) != error.choices:
            asked[error.option] = error
    elif isinstance(error, ColumnsUnclear):
        asked.setdefault(f"columns of {error.table}", error)
    elif isinstance(error, RowsUnclear):
        asked |= {f"rows by {header}": error for header in error.values if f"rows by {header}" not in asked}
    elif any(problem.remedy == LEAVE_OUT for problem in error.problems):
        asked.setdefault("untimed", error)
    return asked != before


def _options(asked: Asked, identity: str, contents: dict[str, bytes]) -> ImportOptions:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        carriers, date = _carriers(asked, identity), _date(asked, identity)
        explained = f"{TERMS['Load factor']} Without markets in the files, they are estimated to reach it."
        percent = st.number_input("Load factor, if estimated (%)", 5, 98, USUAL_LOAD_FACTOR, help=explained, width=220)
        utc = st.checkbox("Schedule times are UTC")
        if "columns of schedule" not in asked and st.button("Match the columns myself", icon=":material/table:"):
            asked["columns of schedule"] = schedule_columns(contents) or InputError("")
    options = ImportOptions(
        date, ",".join(carriers) or None, utc, None if percent == USUAL_LOAD_FACTOR else percent / 100
    )
    for name, question in asked.items():
        if isinstance(question, ColumnsUnclear):
            options = replace(options, columns={**options.columns, **match_columns(question, identity)})
        elif isinstance(question, RowsUnclear):
            header = name.removeprefix("rows by ")
            options = settle_rows(header, question.values[header], options, identity)
        elif name == "columns of schedule":
            st.caption("These files have no schedule table whose columns could be matched.")
    about_traffic = any(name.startswith("traffic-") for name in asked)
    options = replace(options, **public_data(identity, asked=about_traffic))
    if "untimed" in asked:
        options = replace(
            options, drop_untimed=st.toggle("Leave out the rows without times", key=f"untimed-{identity}")
        )
    return options


def _carriers(asked: Asked, identity: str) -> list[str]:
    if not isinstance(choice := asked.get("carrier"), ChoiceNeeded):
        return []
    explained = "An airline, and any regional partners that fly its hub. Their aircraft never mix."
    return st.multiselect("Carriers", choice.choices, help=explained, width=260, key=f"carrier-{identity}")


def _date(asked: Asked, identity: str) -> dt.date | None:
    if not isinstance(choice := asked.get("date"), ChoiceNeeded):
        return None
    if not choice.choices:
        return st.date_input("Day", None, dt.date(1990, 1, 1), dt.date(2069, 12, 31), width=200, key=f"day-{identity}")
    days = [dt.date.fromisoformat(text) for text in choice.choices]
    return st.selectbox("Day", days, None, format_func=lambda day: f"{day} {day:%a}", width=200, key=f"date-{identity}")
