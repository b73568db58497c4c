"""The sections that any changed schedule has."""

import polars as pl

from ...planning.result import Result
from ..brief import brief_changes, brief_connections, brief_gains, brief_notices
from ..figures import profit
from ..figures.gantt import gantt_chart
from ..figures.matrix import bank_name, matrix_chart
from ..figures.network import network_chart
from ..focus import banks_at, liveliest_bank, pair_passengers
from ..glossary import TERMS
from .items import Item, Section, View, brief_item

MOST_GAINING, MOST_LOSING = 14, 8
ROUTE_NOTE = "Both ways together. A connecting fare is shared by block time. The routes add up to the expected gain."
MARKET_NOTE = (
    "From where passengers start to where they end: the fares still to come, less the cost of each passenger. "
    "The cost of flying belongs to routes, not markets."
)


def _matrix(result: Result, view: View) -> list[Item]:
    if not (banks := banks_at(result, view.airport)):
        return []
    bank = banks[liveliest_bank(result, view.airport) if view.bank is None else view.bank]
    chart = matrix_chart(result.day, result.flown, view.airport, pair_passengers(result), bank)
    title = f"Connections at {view.airport}: {bank_name(result.day, result.flown, bank)}"
    return [Item(title, chart, "Each cell is an arrival and a departure. A mark shows the passengers still to come.")]


def _connections(result: Result, view: View) -> list[Item]:
    tables = result.tables
    return [
        *_matrix(result, view),
        Item("New connections", tables["new_connections"], f"{TERMS['Type I']} {TERMS['Type II']}"),
        Item(
            "Connections won, lost and kept",
            tables["connection_groups"],
            "Passengers still to come, on the forecast.",
        ),
        brief_item("Each connection", tables["connections"], brief_connections, "Nobody connects in either plan."),
    ]


def _profit(result: Result, view: View) -> list[Item]:
    tables, currency, items = result.tables, result.case.currency, []
    if "gain_sources" in tables:
        items.append(Item("Where the expected gain comes from", profit.waterfall(tables["gain_sources"], currency)))
    for (demand,), rows in tables["profit"].group_by("demand", maintain_order=True):
        note = f"{TERMS[f'{demand.capitalize()} gain']} {TERMS['Spill']}"
        items.append(
            Item(f"{demand.capitalize()} profit: published (static) against plan (dynamic)", rows.drop("demand"), note)
        )
    return items + _gains(result, "route", ROUTE_NOTE) + _gains(result, "market", MARKET_NOTE)


def _gains(result: Result, name: str, note: str) -> list[Item]:
    """Nothing for a result that was saved without them."""
    table = result.tables.get(f"{name}_gains")
    if table is None or (brief := brief_gains(table, name)).is_empty():
        return []
    ends = pl.concat([brief.head(MOST_GAINING), brief.slice(MOST_GAINING).tail(MOST_LOSING)])
    chart = profit.gain_bars(ends[name].to_list(), ends["gain"].to_list(), result.case.currency)
    return [
        Item(f"{name.capitalize()}s that gain and lose most", chart, note),
        Item(
            f"Expected profit by {name}", brief, "Those that change. An arrow goes from published to plan.", "", table
        ),
    ]


def _changes(result: Result, view: View) -> list[Item]:
    tables = result.tables
    items = (
        [brief_item("Changes", tables["changes"], brief_changes, "No leg changes its time or type.")]
        if "changes" in tables
        else []
    )
    if "search" in tables and tables["search"].height > 1 and "packages" not in tables:
        note = "The best plans met on the way. The study of re-timed legs solves each limit in full."
        items.append(
            Item(
                "Gain against the number of legs changed",
                profit.gain_against_changes(tables["search"], result.case.currency),
                note,
            )
        )
    if "broken_pairings" in tables and tables["broken_pairings"].height:
        items.append(Item("Crew pairings that break", tables["broken_pairings"]))
    if "passenger_notices" in tables:
        items.append(
            brief_item(
                "Booked passengers to be told",
                tables["passenger_notices"],
                brief_notices,
                "No booked trip changes its times.",
            )
        )
    return items


def _network(result: Result, view: View) -> list[Item]:
    shown = int(view.legs.legs(result.day, result.flown).sum())
    title = f"Time-space network: {shown:,} of {result.day.size:,} legs"
    chart = network_chart(result.day, result.flown, view.legs) if shown else pl.DataFrame()
    note = f"{TERMS['Time-space network']} A dashed line is where a re-timed leg was published."
    return [Item(title, chart, note, "No leg matches the filters.")]


def _rotations(result: Result, view: View) -> list[Item]:
    items = [Item("Rotations, before and after", gantt_chart(result.day, result.flown, view.legs), TERMS["Rotation"])]
    if "routes" in result.tables:
        items.append(
            Item(
                "Routes that change",
                result.tables["routes"].filter("changed").drop("changed"),
                empty="Every aircraft keeps its route.",
            )
        )
    return items


CONNECTIONS = Section("Connections", _connections, "bank")
PROFIT = Section("Profit", _profit)
CHANGES = Section("Changes", _changes)
NETWORK = Section("Network", _network, "focus")
ROTATIONS = Section("Rotations", _rotations, "legs")
