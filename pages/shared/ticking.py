"""A re-optimization's packages as a list to tick, and the plan that those ticked make."""

from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl
import streamlit as st

from engine.case.problems import NoPlanError
from engine.formats.writing import csv_bytes
from engine.planning.packages.accepting import accept, fully_split
from engine.planning.result import Result
from engine.report.sections.packages import EXPLANATION, NO_PACKAGES, total_item
from engine.results.packages import is_split
from engine.results.words import counted, money, numbered
from engine.runs.store import Run

from . import session
from .widgets import plain, show_items

ON_A_PAGE = 10
WIDTHS = (1, 9, 1.5, 0.8, 1.5, 1.2)


def show(run: Run, result: Result) -> None:
    table, key = result.tables.get("packages"), run.folder.name
    if table is None or not is_split(table):
        _offer_to_split(run, result)
    if table is None:
        return
    if table.is_empty():
        st.info(NO_PACKAGES)
        return
    ticked: set[int] = st.session_state.setdefault(f"ticked-{key}", set())
    _controls(run, result, ticked)
    _list(table, result.case.currency, ticked, key)
    if table.height > 1:
        show_items([total_item(result, frozenset(ticked))], result.case.currency, f"{key}-total")


def _offer_to_split(run: Run, result: Result) -> None:
    has_some = "packages" in result.tables
    if not has_some:
        st.info("This run was saved without packages: the groups of changes that can be filed one at a time.")
    if st.button("Split the last package" if has_some else "Work out the packages", type="primary"):
        with st.spinner("Splitting the plan into packages"):
            split = fully_split(result)
            run.save_result(replace(split, summary=run.summary))  # the bound may have arrived meanwhile
        st.session_state.pop(f"ticked-{run.folder.name}", None)
        st.rerun()


def _controls(run: Run, result: Result, ticked: set[int]) -> None:
    table, key = result.tables["packages"], run.folder.name

    def tick_the_first() -> None:
        st.session_state[f"ticked-{key}"] = set(range(1, (st.session_state[f"first-{key}"] or 0) + 1))

    row = st.container(horizontal=True, vertical_alignment="center")
    row.markdown("Tick the first", width="content")
    row.number_input(
        "Tick the first", 0, table.height, 0, key=f"first-{key}", on_change=tick_the_first, width=130,
        label_visibility="collapsed",
    )  # fmt: skip
    accepting = row.button("Accept those ticked", type="primary", disabled=not ticked)
    row.caption(plain(_ticked_text(table, ticked, result.case.currency)), help=EXPLANATION)
    if accepting:
        try:
            with st.spinner("Checking and pricing the plan"):
                accepted = accept(result, packages=ticked)
        except NoPlanError as error:
            st.error(plain(error))
            return
        name = numbered("Package", accepted.summary["accepted"])
        session.show_run(session.keep_result(accepted, name, run.about.get("case_id", "")))


def _ticked_text(table: pl.DataFrame, ticked: set[int], currency: str) -> str:
    if not ticked:
        return "Tick the packages to file. They become a checked, priced plan to export."
    rows = table.filter(pl.col("package").is_in(ticked))
    gain, legs = money(float(rows["gain"].sum()), currency, True), counted(float(rows["legs"].sum()), "leg")
    text = f"{counted(rows.height, 'package')}, {legs}: {'' if max(ticked) == len(ticked) else 'about '}{gain}."
    lacking = sorted({int(number) for needs in rows["needs"] for number in needs.split()} - ticked)
    return f"{text} Accepting adds what they need: {numbered('package', lacking)}." if lacking else text


def _list(table: pl.DataFrame, currency: str, ticked: set[int], key: str) -> None:
    listing, foot = st.container(border=True, gap="xsmall"), st.container(horizontal=True, vertical_alignment="center")
    pages = -(-table.height // ON_A_PAGE)
    page = foot.pagination(pages, key=f"packages-page-{key}") if pages > 1 else 1
    foot.download_button(
        "Download as CSV", partial(csv_bytes, table), "packages.csv", "text/csv", type="tertiary",
        icon=":material/download:", on_click="ignore",
    )  # fmt: skip
    headings = ("Package", "What and why", f"Gain ({currency})", "Legs", "Passengers to tell", "Needs")
    for column, heading in zip(listing.columns(WIDTHS, vertical_alignment="bottom"), headings, strict=True):
        column.caption(plain(heading))
    for package in table.slice((page - 1) * ON_A_PAGE, ON_A_PAGE).iter_rows(named=True):
        with listing:
            _row(package, ticked, key)


def _row(package: dict[str, Any], ticked: set[int], key: str) -> None:
    number, (box, *cells) = package["package"], st.columns(WIDTHS)
    # The set is the truth: it outlasts the boxes, which Streamlit forgets on another page of the list.
    st.session_state[f"tick-{key}-{number}"] = number in ticked
    box.checkbox(
        str(number), key=f"tick-{key}-{number}", on_change=ticked.symmetric_difference_update, args=({number},)
    )
    texts = (
        package["description"],
        money(package["gain"], "", True),
        package["legs"],
        f"{package['passengers_to_tell']:,.0f}",
        package["needs"].replace(" ", ", "),
    )
    for cell, text in zip(cells, texts, strict=True):
        cell.markdown(plain(text))
