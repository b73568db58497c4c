"""The sidebar: the open case, runs under way, and the menu."""

import streamlit as st

from engine.report.notes import title

from . import menu, session
from .widgets import plain


def sidebar() -> None:
    with st.sidebar:
        st.header("Hubshift")
        space = session.workspace()
        cases, current = space.cases(), space.open_case
        if cases:
            names = space.case_labels()
            key = f"open-{current}-{names.get(current or '')}"  # a new label needs a new widget
            st.selectbox(
                "Open case",
                list(names),
                list(names).index(current) if current else None,
                format_func=names.__getitem__,
                key=key,
                on_change=lambda: space.switch_to(st.session_state[key]),
            )
            if current:
                st.caption(plain(f"{cases[current]['name']}: {cases[current]['legs']:,} legs"))
        else:
            st.caption("No case is open.")
        for run in space.runs():
            if session.queue().status(run).active:
                st.page_link(
                    menu.RESULTS,
                    label="Follow the run",
                    help=plain(title(run.settings)),
                    icon=":material/hourglass_top:",
                    query_params={"run": run.folder.name},
                )
        menu.links()
        if session.in_room():
            st.caption(
                f"Your private workspace, kept for this browser: {space.used_bytes() / 2**20:.0f} "
                f"of {space.most_bytes / 2**20:g} MB used."
            )
            session.remember_visitor()
