"""A run under way: its place in line, its best result so far, and the Stop button."""

import streamlit as st

from engine.planning.settings import RouteSettings
from engine.report.figures.profit import live_chart
from engine.report.notes import progress_value
from engine.runs.store import Run

from . import session
from .widgets import chart, plain


@st.fragment(run_every=0.5)
def follow(run: Run, currency: str) -> None:
    """Redraws the whole page once the run has ended."""
    status = session.queue().status(run)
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
