"""What can be done with a finished run: export it, build on it, or lock and reject its changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.case.problems import InputError
from engine.planning.adopting import as_case
from engine.planning.result import Result
from engine.planning.settings import ReoptimizeSettings
from engine.planning.simulate import settings_for_plan
from engine.report.html import html_report
from engine.report.messages import asm_messages, assumptions, scr_messages, ssim_file
from engine.report.workbook import workbook
from engine.runs.bounds import lacks_bound
from engine.runs.store import Run
from engine.runs.workspace import export_run

from . import menu, session
from .widgets import plain


def _row(about: str) -> DeltaGenerator:
    control, words = st.columns([1, 2], vertical_alignment="center")
    words.caption(about)
    return control


def exports(run: Run, result: Result) -> None:
    files: dict[str, tuple[Callable[[], str | bytes], str, str]] = {
        "Report (HTML)": (partial(html_report, result), "report.html", "One file that opens offline and prints."),
        "Workbook (xlsx)": (
            partial(workbook, result),
            "run.xlsx",
            "The summary and every table, formatted for reading.",
        ),
        "Whole run (zip)": (
            partial(export_run, run),
            "run.zip",
            "Inputs, settings and result, to open on another Saved runs page.",
        ),
    }
    if result.plan:
        files["Schedule (CSV)"] = (
            (run.folder / "schedule.csv").read_bytes,
            "schedule.csv",
            "The plan, with a tail on every leg.",
        )
    for label, (data, name, about) in files.items():
        _download(label, data, name, about)
    if result.plan:
        try:
            _messages(result, run.folder.name)
        except InputError as error:
            st.info(plain(error))


def _download(label: str, data: str | Callable[[], str | bytes], name: str, about: str) -> None:
    _row(about).download_button(label, data, name, on_click="ignore", width="stretch")


def _messages(result: Result, key: str) -> None:
    ssim, asm = ssim_file(result), asm_messages(result)
    _download(
        "Schedule (SSIM)", ssim, "plan.ssim", "SSIM-compatible. If the case came from SSIM, only this date differs."
    )
    if not asm:
        return
    _download("Messages (ASM)", asm, "changes.asm", "Every new time (TIM) and type (EQT) since the original schedule.")
    control, choice = st.columns([1, 2], vertical_alignment="center")
    airports = choice.multiselect(
        "Airports to ask for slots at",
        result.case.airports_by_traffic,
        placeholder="Choose the airports to ask for slots at",
        label_visibility="collapsed",
        key=f"slots-{key}",
    )
    scr = scr_messages(result, airports) if airports else ""
    control.download_button(
        "Slot requests (SCR)", scr, "slots.scr", on_click="ignore", width="stretch", disabled=not scr
    )
    if airports and not scr:
        st.caption("No time or aircraft changes at these airports, so there is nothing to ask for.")
    if note := assumptions(result):
        st.caption(note)


def _offer(label: str, about: str) -> bool:
    return _row(about).button(label, width="stretch")


def next_steps(run: Run, result: Result) -> None:
    plan, case_id = [result.flown], run.about.get("case_id", "")
    open_ended = result.summary["status"] in ("best found", "stopped", "manual")
    if open_ended and _offer("Continue the search", "Search on from this plan, with the same settings."):
        again = replace(result.settings, seed=result.settings.seed + 1)
        session.show_run(session.submit([result.case], again, plan, case_id))
    unbounded = lacks_bound(run) and not session.queue().status(run).bounding
    if unbounded and _offer("Work out the bound", "The most that any plan could gain. It can take a few minutes."):
        session.queue().work_out_bound(run)
        st.rerun()
    if result.plan:
        _offer_as_case(result)
    replayable = result.plan and result.case.history.height and result.kind != "simulate"
    if replayable and _offer("Replay over past days", "Fly it through past days, beside the published day."):
        session.show_run(session.submit([result.case], settings_for_plan(result), plan, case_id))
    with st.form(f"about-{run.folder.name}"):
        name, notes = (
            st.text_input("Name", run.about["name"], max_chars=120),
            st.text_area("Notes", run.about["notes"], max_chars=5000),
        )
        if st.form_submit_button("Save name and notes"):
            run.describe(name=name, notes=notes)
            st.rerun()


def _offer_as_case(result: Result) -> None:
    chained = _offer(
        "Use as the published schedule",
        "A new case for any other tool to work on. Rules, notices and messages still answer to the original schedule.",
    )
    afresh = _offer(
        "Start afresh from this plan",
        "The same, for a plan that the airline has really published: it becomes the original.",
    )
    if chained or afresh:
        session.workspace().keep_case(as_case(result, published=afresh))
        st.switch_page(menu.REOPTIMIZE if result.kind == "depeak" else menu.DATA)


def resume(run: Run) -> None:
    """After a failure, or a study that ran out of time."""
    if run.about["kind"] == "study":
        if st.button("Resume the study", type="primary"):
            session.queue().submit(run)
            st.rerun()
    elif run.has_plan:
        st.info("The last plan that it saved is intact.")
        with st.container(horizontal=True):
            if st.button("Continue from that plan", type="primary"):
                cases = run.cases()
                session.show_run(
                    session.submit(
                        cases, run.settings, session.plan_if_it_fits(run, cases[0]), run.about.get("case_id", "")
                    )
                )
            st.download_button(
                "Download that plan", (run.folder / "schedule.csv").read_bytes, "schedule.csv", on_click="ignore"
            )


def review_changes(run: Run, result: Result) -> None:
    settings, changes = result.settings, result.tables["changes"]
    if not isinstance(settings, ReoptimizeSettings) or changes.is_empty():
        return
    rows = {f"{row['flight']} {row['origin']}-{row['destination']}": row for row in changes.iter_rows(named=True)}
    with st.expander("Lock or reject changes, and re-optimize around them"):
        left, right = st.columns(2)
        locked = left.multiselect("Lock as planned", rows, key=f"lock-{run.folder.name}")
        rejected = right.multiselect(
            "Reject: keep as published", [name for name in rows if name not in locked], key=f"reject-{run.folder.name}"
        )
        if st.button("Re-optimize around these", disabled=not (locked or rejected)):
            pins = {pin[:2]: pin for pin in settings.pinned}
            for name in (*locked, *rejected):
                row = rows[name]
                held = (row["shift_minutes"], row["plan_type"]) if name in locked else (0, row["published_type"])
                pins[row["flight"], row["origin"]] = (row["flight"], row["origin"], *held)
            session.show_run(
                session.submit(
                    [result.case],
                    replace(settings, pinned=tuple(pins.values())),
                    [result.flown],
                    run.about.get("case_id", ""),
                )
            )
