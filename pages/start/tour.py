import streamlit as st

from engine.network.day import day_of
from engine.planning.depeak import hub_rows, peak
from engine.planning.result import Result
from engine.planning.settings import DepeakSettings, ReoptimizeSettings, Settings, StudySettings
from engine.report.figures.banks import bank_chart
from engine.report.figures.bookings import booking_curve
from engine.report.glossary import TERMS
from engine.report.kinds import KINDS
from engine.report.sections.items import first_view
from pages.shared import live, menu, session, widgets

STEPS = ("1. Banks", "2. De-peaking", "3. New connections", "4. When to decide")

widgets.heading("A short tour", "Four ideas, on the workshop sample: an invented airline with one hub.")
case = session.sample("workshop", history=False)
day, hub = day_of(case), case.hubs[0]
step = STEPS.index(
    st.segmented_control(
        "Step",
        STEPS,
        default=STEPS[0],
        required=True,
        key="tour",
        label_visibility="collapsed",
        persist_state="session",
    )
)


def try_it(label: str, settings: Settings, section: int, items: int = 1) -> Result | None:
    """A button that becomes its run, and then one section of the result."""
    run = next(
        (
            run
            for run in session.readable_runs()
            if run.settings == settings and run.about["fingerprint"] == case.fingerprint
        ),
        None,
    )
    status = run and session.queue().status(run)
    if run and status and status.active:
        live.follow(run, case.currency)
    elif run and run.finished:
        result = session.result_of(run)
        st.success(widgets.plain(result.headline))
        widgets.show_items(
            KINDS[result.kind].sections[section].items(result, first_view(result))[:items],
            case.currency,
            f"tour-{step}",
        )
        return result
    elif st.button(label, type="primary"):
        session.submit([case], settings, case_id="")
        st.rerun()
    return None


if step == 0:
    st.markdown(
        f"{TERMS['Bank']} Below, arrivals at {hub} point up and departures down. "
        "Count the waves. They make connections "
        "short, but gates and staff must be sized for the tallest bar and stand idle in between."
    )
    widgets.chart(bank_chart({"Published": (day, day.published)}, hub), "tour-banks")
elif step == 1:
    tallest = peak(day, day.published, hub_rows(day, [hub]))
    st.markdown(
        f"{TERMS['De-peaking']} Today {hub} has up to {tallest} arrivals or departures in 10 minutes. "
        "Can it do with half, and no extra aircraft?"
    )
    try_it("De-peak the hub", DepeakSettings(hubs=(hub,), limit=-(-tallest // 2), time_limit=30), 0)
elif step == 2:
    st.markdown(
        "Three weeks before departure the airline knows which markets are strong "
        "that day. Moving flights by a few minutes "
        f"can open connections for them, while everyone booked keeps theirs. {TERMS['Type I']} {TERMS['Type II']}"
    )
    try_it("Re-optimize at 21 days", ReoptimizeSettings(time_limit=30), 1, 2)
else:
    st.markdown(
        f"**DBD.** {TERMS['DBD']} {TERMS['Expected gain']} {TERMS['Realized gain']} Where do the two meet best?"
    )
    if not try_it(
        "Try four DBD points", StudySettings(study="dbd", points=(79, 35, 14, 3), run_seconds=6, time_limit=22), 0
    ):
        widgets.chart(booking_curve(case, 21), "tour-curve")

if step + 1 < len(STEPS):
    st.button(f"Next: {STEPS[step + 1][3:]}", on_click=st.session_state.update, kwargs={"tour": STEPS[step + 1]})
elif st.button("Open the workshop sample and explore"):
    session.workspace().keep_case(session.sample("workshop"))
    st.switch_page(menu.REOPTIMIZE)
