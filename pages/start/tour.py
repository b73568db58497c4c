"""A short tour of the ideas, each with a run on the workshop sample."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.network.day import day_of
from engine.planning.depeak.savings import example_rates
from engine.planning.result import Result
from engine.planning.settings import DepeakSettings, ReoptimizeSettings, Settings, StudySettings
from engine.planning.settings.depeak import CURVE
from engine.report.figures.banks import bank_chart
from engine.report.figures.bookings import booking_curve
from engine.report.glossary import TERMS
from engine.report.sections.items import Section, first_view
from engine.report.sections.schedule import CONNECTIONS
from engine.report.sections.study import FINDING
from engine.report.verdict import recommendation
from engine.results.words import money
from engine.rules.airports import peak
from engine.runs.store import Run
from pages.shared import live, menu, session, trade_off, widgets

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


def try_it(label: str, settings: Settings, show: Callable[[Run, Result], None]) -> bool:
    """A button that becomes its run, and then its result. Returns whether that is shown."""
    same = (run for run in session.readable_runs() if run.settings == settings)
    run = next((run for run in same if run.about["fingerprint"] == case.fingerprint), None)
    if run and session.queue().status(run).active:
        live.follow(run, case.currency)
    elif run and run.finished:
        result = session.result_of(run)
        st.success(widgets.plain(result.headline))
        show(run, result)
        return True
    elif st.button(label, type="primary"):
        session.submit([case], settings, case_id="")
        st.rerun()
    return False


def show_start_of(section: Section, items: int, run: Run, result: Result) -> None:
    widgets.show_items(section.items(result, first_view(result))[:items], case.currency, f"tour-{step}")


def show_trade_off(run: Run, result: Result) -> None:
    st.markdown(
        "Move the slider and watch the banks melt. Each step down gives up connections and frees gates, staff and "
        f"runway time; the star is where the difference is best. {widgets.plain(recommendation(result))}"
    )
    trade_off.show(run, result, with_table=False)


if step == 0:
    st.markdown(
        f"{TERMS['Bank']} Below, arrivals at {hub} point up and departures down. "
        "Count the waves. They make connections "
        "short, but gates and staff must be sized for the tallest bar and stand idle in between."
    )
    widgets.chart(bank_chart({"Published": (day, day.published)}, hub), "tour-banks")
elif step == 1:
    rows = [day.airports.index(hub)]
    rates = example_rates(day, rows)
    gate, team, queue = (money(rates[f"{name}_cost"], case.currency) for name in ("gate", "team", "queue"))
    st.markdown(
        f"{TERMS['De-peaking']} The price is longer connections, which send some passengers to rivals. Today {hub} has "
        f"up to {peak(day, day.published, rows)} arrivals or departures in 10 minutes. Suppose that a gate costs "
        f"{gate} a day, a ground team {team}, and a minute in the runway queue {queue}. How flat should the hub be?"
    )
    curve = DepeakSettings(hubs=(hub,), limit=CURVE, passengers="choice", time_limit=15, **rates)
    try_it("Draw the trade-off", curve, show_trade_off)
elif step == 2:
    st.markdown(
        "Three weeks before departure the airline knows which markets are strong "
        "that day. Moving flights by a few minutes "
        f"can open connections for them, while everyone booked keeps theirs. {TERMS['Type I']} {TERMS['Type II']}"
    )
    try_it("Re-optimize at 21 days", ReoptimizeSettings(time_limit=30), partial(show_start_of, CONNECTIONS, 2))
else:
    st.markdown(
        f"**DBD.** {TERMS['DBD']} {TERMS['Expected gain']} {TERMS['Realized gain']} Where do the two meet best?"
    )
    if not try_it(
        "Try four DBD points",
        StudySettings(study="dbd", points=(79, 35, 14, 3), run_seconds=6, time_limit=22),
        partial(show_start_of, FINDING, 1),
    ):
        widgets.chart(booking_curve(case, 21), "tour-curve")

if step + 1 < len(STEPS):
    st.button(f"Next: {STEPS[step + 1][3:]}", on_click=st.session_state.update, kwargs={"tour": STEPS[step + 1]})
elif st.button("Open the workshop sample and explore"):
    session.workspace().keep_case(session.sample("workshop"))
    st.switch_page(menu.OVERVIEW)
