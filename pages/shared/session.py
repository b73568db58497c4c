"""Whose workspace this is, which case is open, and starting runs. All of it survives a reload."""

import os
import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn
from weakref import WeakValueDictionary

import streamlit as st

from engine.case.case import Case
from engine.case.problems import HubshiftError, InputError
from engine.intake.loading import load_case
from engine.network.day import day_of
from engine.network.plan import Plan
from engine.planning.result import Result
from engine.planning.settings import Settings
from engine.report.notes import title
from engine.runs.queue import Queue
from engine.runs.store import Run
from engine.runs.workspace import VISITOR_DAYS, Workspace, forget_old_visitors, home
from engine.samples.generator import sample_case

from . import menu

COOKIE = "hubshift_visitor"
MOST_IN_LINE = 2


def in_room() -> bool:
    return bool(os.environ.get("HUBSHIFT_ROOM"))


@st.cache_resource(show_spinner=False)
def queue() -> Queue:
    forget_old_visitors()
    return Queue()


def _token() -> str:
    if COOKIE not in st.session_state:
        given = str(st.context.cookies.get(COOKIE, ""))
        st.session_state[COOKIE] = given if re.fullmatch("[0-9a-f]{32}", given) else secrets.token_hex(16)
    return st.session_state[COOKIE]


def remember_visitor() -> None:
    """The key to a workspace is in a cookie, not the URL, so that a shared link or a projector gives nothing away."""
    cookie = f"{COOKIE}={_token()}; path=/; max-age={VISITOR_DAYS * 86_400}; SameSite=Strict"
    st.html(
        f"<script>document.cookie = '{cookie}' + (location.protocol == 'https:' ? '; Secure' : '')</script>",
        unsafe_allow_javascript=True,
    )


def workspace() -> Workspace:
    return Workspace.of_visitor(_token()) if in_room() else Workspace(home() / "workspace")


@st.cache_resource(max_entries=24, show_spinner="Opening the case")
def _case(folder: Path) -> Case:
    return load_case(folder)


def case_named(case_id: str) -> Case:
    return _case(workspace().case_folder(case_id))


@st.cache_resource(max_entries=24, show_spinner="Generating the sample")
def sample(name: str, weekday: str = "tue", history: bool = True) -> Case:
    return sample_case(name, weekday, history)


def open_case() -> Case:
    """The open case. Without one, the page offers a way in and ends."""
    if case_id := workspace().open_case:
        queue().warm_up(workspace().case_folder(case_id))
        return case_named(case_id)
    st.info("No case is open yet. Try the sample, or upload your own schedule on the Start page.")
    with st.container(horizontal=True):
        if st.button("Open the workshop sample", type="primary"):
            workspace().keep_case(sample("workshop"))
            st.rerun()
        st.page_link(menu.START, label="Go to the Start page")
    st.stop()


def save_edit(case: Case) -> NoReturn:
    workspace().keep_case(case, workspace().open_case)
    st.rerun()


def case_key(name: str) -> str:
    """A widget's key, so that its choice is kept for each case apart."""
    return f"{name}-{workspace().open_case}"


@st.cache_resource(show_spinner=False)
def _submitted() -> WeakValueDictionary[Path, Case]:
    """The case of each run started here, while it is in memory anyway. Reading it again would delay the result."""
    return WeakValueDictionary()


@st.cache_resource(max_entries=24, show_spinner="Opening the result")
def _result(folder: Path, written: int) -> Result:
    return Run(folder).result(_submitted().get(folder))


def result_of(run: Run) -> Result:
    return _result(run.folder, (run.folder / "summary.json").stat().st_mtime_ns)


def readable_runs() -> list[Run]:
    runs = []
    for run in workspace().runs():
        with suppress(HubshiftError):
            run_name(run)
            runs.append(run)
    return runs


def run_name(run: Run) -> str:
    about = run.about
    return f"{about['name'] or title(run.settings)} ({about['case']}, {about['created'][5:19].replace('T', ' ')})"


def plans_for_open_case(*kinds: str) -> list[Run]:
    """Finished runs of the open case, newest first."""
    case_id = workspace().open_case
    return [
        run
        for run in readable_runs()
        if run.finished and run.about["kind"] in kinds and run.about.get("case_id") == case_id
    ]


def plan_if_it_fits(run: Run, case: Case) -> list[Plan]:
    try:
        return [run.plan_on(day_of(case))]
    except InputError:
        return []


def submit(cases: Sequence[Case], settings: Settings, starts: Sequence[Plan] = (), case_id: str | None = None) -> Run:
    """Saves the run's inputs and puts it in line. `case_id` defaults to the open case."""
    space = workspace()
    if in_room() and sum(queue().status(run).active for run in space.runs()) >= MOST_IN_LINE:
        raise InputError(f"You have {MOST_IN_LINE} runs under way already. Wait for one, or stop it.")
    run = space.new_run(cases, settings, starts, case_id=space.open_case if case_id is None else case_id)
    _submitted()[run.folder] = cases[0]
    queue().submit(run)
    return run


def keep_result(result: Result, name: str, case_id: str | None) -> Run:
    """Saves a result that needed no worker."""
    run = workspace().new_run([result.case], result.settings, name=name, case_id=case_id)
    run.save_result(result)
    return run


def show_run(run: Run) -> NoReturn:
    st.switch_page(menu.RESULTS, query_params={"run": run.folder.name})
