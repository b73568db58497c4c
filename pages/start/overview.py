"""The open case at a glance: where it flies, what it earns, and whom it misses."""

from dataclasses import replace

import streamlit as st

from engine.case.case import Case
from engine.network.day import day_of
from engine.passengers.pricing import Accounts, price
from engine.passengers.sales import estimated_inputs, sales_at
from engine.planning.settings import ReoptimizeSettings
from engine.report import overview
from engine.report.figures.matrix import bank_name, liveliest, pair_table
from engine.report.glossary import TERMS
from engine.report.sections.items import Item
from engine.results.transfers import arrival_banks
from pages.shared import inputs, menu, session, widgets

USUAL = ReoptimizeSettings()


@st.cache_resource(max_entries=8, show_spinner="Pricing the published day")
def published_accounts(fingerprint: str, _case: Case) -> Accounts:
    day = day_of(_case)
    return price(sales_at(day, USUAL.dbd), day.published)


def chosen_airport() -> str:
    """Hubs come first."""
    airports = list(dict.fromkeys([*case.hubs, *case.airports_by_traffic]))
    return picks.selectbox("Airport", airports, width=110, label_visibility="collapsed", **inputs.kept("overview-at"))


def connections() -> list[Item]:
    day, plan, airport = accounts.sales.day, accounts.plan, chosen_airport()
    banks = arrival_banks(day, plan, day.airports.index(airport))
    if not banks:
        st.info(widgets.plain(f"Nothing arrives at {airport}."))
        return []
    names = [bank_name(day, plan, bank) for bank in banks]
    first = bank_name(day, plan, liveliest(banks, pair_table(day, plan, airport, overview.pair_passengers(accounts))))
    number = picks.selectbox(
        "Arrivals", range(len(banks)), names.index(first), names.__getitem__, width=260, label_visibility="collapsed"
    )
    return overview.connection_items(accounts, airport, banks[number])


SECTIONS = {
    "Map": lambda: overview.map_items(accounts),
    "Banks": lambda: overview.bank_items(accounts, chosen_airport()),
    "Connections": connections,
    "Routes": lambda: overview.route_items(accounts),
    "Legs": lambda: overview.leg_items(accounts),
    "Spill": lambda: overview.spill_items(accounts),
}

top = st.container(horizontal=True, vertical_alignment="center")
top.title("Overview", anchor=False)
case = session.open_case()
if top.button("Re-optimize now", type="primary", help="With the usual settings. The Re-optimize page has them all."):
    session.show_run(session.submit([case], replace(USUAL, time_limit=inputs.usual_seconds(case))))
top.page_link(menu.WHAT_IF, label="Move flights yourself")

accounts: Accounts = published_accounts(case.fingerprint, case)
with st.container(horizontal=True, gap="large"):
    for name, value in overview.overview_figures(accounts).items():
        st.metric(name, widgets.plain(value), help=TERMS.get(name), width="content")
widgets.note_estimates(replace(case, estimated=(*case.estimated, *estimated_inputs(day_of(case)))))

picks = st.container(horizontal=True, vertical_alignment="center")
shown = picks.segmented_control(
    "Show", SECTIONS, default="Map", required=True, label_visibility="collapsed", **inputs.kept("overview")
)
widgets.show_items(SECTIONS[shown](), case.currency, f"overview-{shown}")
st.caption(
    widgets.plain(
        f"{case.name} as published, {case.date:%A} {case.date}: the bookings on hand {USUAL.dbd} days before "
        "departure, and the demand still expected then."
    )
)
