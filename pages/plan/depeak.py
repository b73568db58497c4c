"""De-peak a hub: the trade-off from today's peak to a rolling hub, or the plan for one limit."""

from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.network.day import day_of
from engine.planning.depeak.question import hub_rows
from engine.planning.depeak.savings import example_rates
from engine.planning.settings import DepeakSettings
from engine.planning.settings.depeak import CURVE, LOWEST, usual_step
from engine.report.figures.banks import bank_chart
from engine.report.glossary import TERMS
from engine.rules.airports import peak
from pages.shared import inputs, session, trade_off, widgets
from pages.shared.inputs import kept

CURVE_TIMES = 3
"""A curve gets this many times the time limit of one plan."""
RATES = {
    "gate_cost": ("A gate, a day", "Rent, or what a gate that you give up would earn."),
    "team_cost": ("A ground team, a day", "One team at work at the peak, over all its shifts."),
    "aircraft_cost": ("An aircraft, a day", "For types without a daily cost in the fleet table."),
    "queue_cost": ("A minute in a queue", "Crew and fuel, while a flight waits for the runway."),
    "runway_capacity": ("Runway, flights an hour", "Your arrivals an hour at the hub, and as many departures."),
    "bad_weather_capacity": ("Runway in bad weather", "The same, on a day with bad weather."),
}
RATE_COLUMNS = 4


def ask_rates(case: Case, hubs: list[int]) -> dict[str, Any]:
    """Empty for a case of the user's own, unless they ask for the examples."""
    st.subheader(widgets.plain(f"What it costs to run the hub ({case.currency})"), anchor=False)
    examples = st.toggle("Start from example rates", bool(case.generated), **kept("depeak-examples"))
    warning = " **The examples are invented: put in your own.**" if examples else ""
    st.caption(f"A saving is priced, and sought, only where it has a rate.{warning}")
    usual = example_rates(day_of(case), hubs) if examples else {}
    places, rates = iter([*st.columns(RATE_COLUMNS), *st.columns(RATE_COLUMNS)]), {}
    for name, (label, explained) in RATES.items():
        example = usual.get(name)
        # An empty field can be cleared again, so the example is put in as if it had been typed.
        key = kept(f"{name}-{example}")
        st.session_state.setdefault(key["key"], example and float(example))
        rates[name] = next(places).number_input(
            label, 0.0, 1e9, None, 1.0, "%g", help=explained, placeholder="Not given", **key
        )
    bad_days = next(places).number_input("Bad-weather days (%)", 0, 100, 10, **kept("depeak-bad-days"))
    return rates | {"bad_weather_share": None if rates["bad_weather_capacity"] is None else bad_days / 100}


def ask_freedom(case: Case, interval: int | None) -> dict[str, Any]:
    st.subheader("What may change", anchor=False)
    left, right = st.columns(2, gap="large")
    with left:
        step = usual_step(interval)
        asked: dict[str, Any] = {"shifts": inputs.shifts(f"depeak-{step}", 30, step)}
        money, seconds = st.columns(2)
        with money:
            asked["change_cost"] = inputs.change_cost("depeak", case)
        with seconds:
            asked["time_limit"] = inputs.time_limit("depeak", case)
    with right:
        asked["passengers"] = inputs.passengers("depeak", default="choice")
        asked["refleet"] = st.toggle("Let aircraft types swap too", help=TERMS["Re-fleeting"], **kept("depeak-refleet"))
        listed = "If not, the result lists those that break."
        asked["protect_crew"] = st.toggle(
            "Keep every crew connection", help=listed, disabled=case.crew.is_empty(), **kept("depeak-crew")
        )
        asked["protect_bookings"] = st.toggle(
            "Keep every booked trip", help=listed, disabled=case.bookings.is_empty(), **kept("depeak-bookings")
        )
    return asked


widgets.heading("De-peak a hub", TERMS["De-peaking"])
case = session.open_case()
day, airports = day_of(case), case.airports_by_traffic
curves = (run for run in session.readable_runs() if getattr(run.settings, "limit", None) == CURVE)
if latest := next((run for run in curves if run.about["fingerprint"] == case.fingerprint), None):
    trade_off.follow(latest, case.currency)
    st.divider()

form, picture = st.columns([2, 3], gap="large")
with form:
    hubs = st.multiselect("Hubs", airports, (case.hubs or airports)[:1], **kept("hubs"))
    if not hubs:
        st.info("Choose at least one hub.")
        st.stop()
    rows = hub_rows(day, hubs)
    drawing = st.button("Draw the trade-off curve", type="primary")
    st.caption(
        f"Cost, savings and net, from today's peak to a rolling hub. It takes {CURVE_TIMES} times as long as one plan."
    )
    left, right = st.columns(2)
    interval = right.number_input(
        "Counted in (minutes)",
        1,
        60,
        None,
        placeholder="The hub's own",
        help="American Airlines held Chicago to one arrival and one departure in each minute.",
        **kept("depeak-interval"),
    )
    limit = left.number_input(
        f"Or one limit (today: {peak(day, day.published, rows, interval)})",
        min_value=1,
        value=None,
        placeholder="The lowest",
        help="The most arrivals, and the most departures, in one interval.",
        **kept(f"limit-{hubs}"),
    )
    one_plan = st.button("De-peak")
with picture:
    for hub in hubs:
        widgets.chart(bank_chart({"Published": (day, day.published)}, hub, limit, interval), f"banks-{hub}")
    st.caption(TERMS["Bank"])

asked = {"hubs": hubs, "interval": interval, **ask_rates(case, rows), **ask_freedom(case, interval)}
widgets.note_estimates(case)
with form:
    if one_plan:
        session.show_run(session.submit([case], DepeakSettings(limit=limit or LOWEST, **asked)))
    if drawing:
        asked["time_limit"] *= CURVE_TIMES
        session.submit([case], DepeakSettings(limit=CURVE, **asked))
        st.rerun()
