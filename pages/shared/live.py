"""A run under way: its place in line, its best result so far, and the Stop button."""

import time

import streamlit as st

from engine.planning.settings import RouteSettings
from engine.report.figures.profit import live_chart
from engine.report.notes import progress_value
from engine.runs.queue import Status
from engine.runs.store import Run

from . import session
from .widgets import chart, plain

REDRAW_EVERY, LOOK_EVERY = 0.5, 0.03
FIRST_SECONDS = 10
"""In a run's first seconds someone is watching for its first gain."""


def _fresh_status(run: Run) -> Status:
    """Before the first gain, a redraw waits for it a little: it then shows at once, and not at the next redraw."""
    until = time.monotonic() + 0.8 * REDRAW_EVERY
    while True:
        status = session.queue().status(run)
        awaited = not status.progress.get("value") and status.progress.get("seconds", 0) < FIRST_SECONDS
        if status.state != "running" or not awaited or time.monotonic() > until:
            return status
        time.sleep(LOOK_EVERY)


@st.fragment(run_every=REDRAW_EVERY)
def follow(run: Run, currency: str) -> None:
    """Redraws the whole page once the run has ended."""
    status = _fresh_status(run)
    if not status.active:
        st.rerun()
    settings, progress = run.settings, status.progress
    if status.state == "waiting":
        st.info(f"Waiting for a free solver: you are number {status.place} in line. You can leave this page.")
    elif status.state == "stopping":
        st.info("Stopped. Pricing and saving the best plan.")
    else:
        seconds = progress.get("seconds", 0)
        done = progress.get("share", min(seconds / settings.time_limit, 1.0))
        st.progress(
            done,
            plain(f"{progress.get('stage', 'Starting')}: {seconds:.0f} of at most {settings.time_limit:.0f} seconds"),
        )
    if status.state != "stopping":
        label = "Leave the line" if status.state == "waiting" else "Stop and keep the best"
        st.button(label, key="stop", on_click=session.queue().stop, args=(run,))
    if "value" in progress:
        routing = isinstance(settings, RouteSettings)
        st.metric(
            "Best so far" if routing else "Expected gain so far",
            plain(progress_value(progress["value"], settings, currency)),
        )
        chart(
            live_chart(
                progress["trace"], settings.time_limit, "Improvement" if routing else f"Expected gain ({currency})"
            ),
            "live",
        )


@st.fragment(run_every=2)
def await_bound(run: Run, shown: float | None) -> None:
    """Redraws the whole page once there is a better bound than the one shown."""
    if not session.queue().status(run).bounding or run.summary["gain_bound"] != shown:
        st.rerun()
    news = "That bound is being worked out now" if shown is None else "A tighter bound is being worked out now"
    st.caption(f":material/hourglass_top: {news}, and will appear here by itself.")
