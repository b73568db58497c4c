"""Drawing text, tables, charts and problems."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import polars as pl
import streamlit as st

from engine.case.case import Case
from engine.case.problems import HubshiftError, InputError, Problem
from engine.case.schema import ESTIMATES
from engine.formats.writing import csv_bytes
from engine.report.sections.items import Item
from engine.report.tables import presented

from .tables import show_table

CHART = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}


def plain(text: object) -> str:
    """Streamlit reads Markdown everywhere, so anything with a user's text in it is escaped."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(text))


def heading(title: str, question: str) -> None:
    st.title(title, anchor=False)
    st.caption(question)


def chart(figure: Any, key: str, **options: Any) -> Any:
    return st.plotly_chart(figure, theme=None, config=CHART, key=key, **options)


def table(frame: pl.DataFrame, currency: str = "") -> None:
    show_table(presented(frame, currency) if currency else frame)


def show_items(items: Iterable[Item], currency: str, key: str) -> None:
    for number, item in enumerate(items):
        st.subheader(plain(item.title), anchor=False)
        if item.note and (item.in_full is None or item.in_full.height):
            st.caption(item.note)
        if not isinstance(item.content, pl.DataFrame):
            chart(item.content, f"{key}-{number}")
        elif item.content.is_empty():
            st.info(item.empty)
        else:
            table(item.content, currency)
            name = re.sub(r"\W+", "-", item.title.lower(), flags=re.ASCII).strip("-")
            st.download_button(
                "Download as CSV",
                partial(csv_bytes, item.content if item.in_full is None else item.in_full),
                f"{name}.csv",
                "text/csv",
                key=f"{key}-{number}-csv",
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )


def show_problems(problems: Sequence[Problem]) -> None:
    """As a table that wraps, so that every remedy can be read in full."""
    rows = [
        {
            "Kind": problem.severity, "File": problem.file, "Row": problem.row or "", "Column": problem.column,
            "Value": problem.value[:60], "Problem": problem.message, "Remedy": problem.remedy,
        }
        for problem in problems
    ]  # fmt: skip
    with st.container(height=380 if len(rows) > 5 else "content", border=False):
        st.table([{name: plain(value) for name, value in row.items()} for row in rows], hide_index=True)


def show_error(error: HubshiftError) -> None:
    problems = error.problems if isinstance(error, InputError) else ()
    if len(problems) > 1 or (problems and problems[0].row):
        errors = sum(problem.severity == "error" for problem in problems)
        st.error(f"The data check found {errors} error{'s' * (errors != 1)}. Nothing was changed.")
        show_problems(problems)
    else:
        st.error(plain(error))


def note_estimates(case: Case) -> None:
    if case.estimated:
        st.caption(
            "Estimated in this case, and editable on the Data page: "
            f"{'; '.join(ESTIMATES[name] for name in case.estimated)}."
        )
