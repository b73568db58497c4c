from functools import partial

import streamlit as st

from engine.case.problems import HubshiftError
from engine.runs.store import Run
from engine.runs.workspace import export_run
from pages.shared import menu, session, widgets

SHOWN = 25

widgets.heading("Saved runs", "Every run is kept with its inputs and settings.")
space = session.workspace()
with st.expander("Open a run that was exported elsewhere"):
    if (file := st.file_uploader("The run's zip file")) and st.button("Add it to my runs"):
        session.show_run(space.import_run(file.name, file.getvalue()))


def show(run: Run) -> None:
    key, status = run.folder.name, session.queue().status(run)
    words, buttons = st.container(border=True).columns([3, 2], vertical_alignment="center")
    actions = buttons.container(horizontal=True, horizontal_alignment="right")
    try:
        marks = " :orange-badge[stale]" * space.is_stale(run) + f" :gray-badge[{status.state}]" * (
            status.state != "finished"
        )
        words.markdown(f"**{widgets.plain(session.run_name(run))}**{marks}")
        words.caption(
            widgets.plain(f"{run.summary['headline'] if run.finished else status.message} {run.about['notes']}")
        )
    except HubshiftError as error:
        words.error(widgets.plain(error))
    else:
        if actions.button("Open", key=f"open-{key}"):
            session.show_run(run)
        actions.download_button(
            "Export",
            partial(export_run, run),
            "run.zip",
            key=f"export-{key}",
            on_click="ignore",
            disabled=not run.finished,
        )
    if actions.popover("Delete", disabled=status.active).button("Yes, delete this run", key=f"delete-{key}"):
        space.delete_run(run)
        st.rerun()


runs = space.runs()
if not runs:
    st.info("There is no run yet.")
    st.page_link(menu.REOPTIMIZE, label="Go to Re-optimize")
elif len(runs) > 1:
    st.page_link(menu.COMPARE, label="Compare runs side by side", icon=":material/compare_arrows:")
page = st.number_input("Page", 1, -(-len(runs) // SHOWN), width=160) if len(runs) > SHOWN else 1
for saved in runs[(page - 1) * SHOWN : page * SHOWN]:
    show(saved)
