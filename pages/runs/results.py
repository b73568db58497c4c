"""One run: its progress while it works, and then what it found, a section at a time."""

import streamlit as st

from engine.report.kinds import sections_of
from engine.report.notes import title
from engine.report.sections.depeak import TRADE_OFF
from engine.report.sections.packages import PACKAGES
from engine.report.sections.schedule import CHANGES
from pages.shared import live, menu, run_actions, session, ticking, trade_off, widgets
from pages.shared.result_view import show_finding, show_section

space = session.workspace()
wanted = st.query_params.get("run")
run = space.run(wanted) if wanted else next(iter(session.readable_runs()), None)
if run is None:
    widgets.heading("Results", "What a run found.")
    st.info(
        "This run is not in your workspace. It may have been deleted."
        if wanted
        else "There is no run yet. Re-optimize a case to see one here."
    )
    st.page_link(
        menu.SAVED if wanted else menu.REOPTIMIZE, label="See your saved runs" if wanted else "Go to Re-optimize"
    )
    st.stop()

key, about, status = run.folder.name, run.about, session.queue().status(run)
if not wanted:
    st.query_params["run"] = key
st.caption(
    widgets.plain(f"{about['name'] or title(run.settings)} | {about['case']} | {about['created'].replace('T', ' ')}")
)
if status.active:
    live.follow(run, about["currency"])
    st.stop()
if status.message:
    st.error(widgets.plain(status.message))
if status.state == "failed":
    run_actions.resume(run)
    st.page_link(menu.SETTINGS_OF[about["kind"]], label="Back to the settings", icon=":material/arrow_back:")
    st.stop()

result = session.result_of(run)
if space.is_stale(run):
    st.warning("Stale: the case has been edited since this run. Run it again to bring it up to date.")
show_finding(result)
if status.bounding:
    live.await_bound(run, result.summary["gain_bound"])
if about["notes"]:
    st.text(about["notes"])
if result.summary["status"] == "incomplete":
    run_actions.resume(run)

sections = {section.title: section for section in sections_of(result)}
names = [*sections, "Export", "Next steps"]
if result.kind == "reoptimize" and PACKAGES.title not in names:
    names.insert(-2, PACKAGES.title)  # an earlier release saved it without them
shown = st.segmented_control(
    "Show",
    names,
    default="Export" if "accepted" in result.summary else names[0],
    required=True,
    key=f"section-{key}",
    label_visibility="collapsed",
    persist_state="session",
)
if shown == "Export":
    run_actions.exports(run, result)
elif shown == "Next steps":
    run_actions.next_steps(run, result)
elif shown == PACKAGES.title:
    ticking.show(run, result)
elif sections[shown] is TRADE_OFF or (result.kind == "study" and "plans" in result.tables):
    trade_off.show(run, result)
else:
    if sections[shown] is CHANGES:
        run_actions.review_changes(run, result)
    show_section(result, sections[shown], key)
