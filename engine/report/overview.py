"""What the overview of a case shows, section by section, from the published day's accounts."""

import polars as pl

from ..case.arrays import Ints
from ..passengers.pricing import Accounts
from ..results.earnings import largest_spills, leg_profit, route_profit
from ..results.transfers import NEAR, Pairs, connecting_passengers, missed_demand, near_misses
from ..results.words import listed, money
from .figures.banks import bank_chart
from .figures.matrix import matrix_chart
from .figures.places import Places, places
from .figures.route_map import MOST_BARS, route_bars, route_map
from .glossary import TERMS
from .sections.items import Item

SHARING = "A connecting fare is shared between its legs by block time, so a feeder can lose here and still pay."
PASSENGERS = pl.selectors.by_name("booked", "passengers", "spill", "unserved_passengers", require_all=False)


def overview_figures(accounts: Accounts) -> dict[str, str]:
    day, figures = accounts.sales.day, accounts.figures
    return {
        "Legs": f"{day.size:,}",
        "Aircraft": f"{len(accounts.plan.rotations()):,}",
        "Passengers": f"{figures['passengers']:,.0f}",
        "Load factor": f"{figures['load_factor']:.0%}",
        "Spill": f"{figures['spill']:,.0f}",
        "Expected profit": money(figures["profit"], day.case.currency),
    }


def map_items(accounts: Accounts) -> list[Item]:
    where = places(day := accounts.sales.day)
    return [Item("Route map", route_map(day, where, route_profit(accounts)), _map_note(where))]


def _map_note(where: Places) -> str:
    if len(where.guessed) == len(where.at):
        return "A diagram by flying time: these codes do not fit real airports."
    if where.guessed:
        return f"No coordinates for {listed(where.guessed)}: hollow, and placed by flying time in no true direction."
    return ""


def bank_items(accounts: Accounts, airport: str) -> list[Item]:
    chart = bank_chart({"Published": (accounts.sales.day, accounts.plan)}, airport)
    return [Item(f"Banks at {airport}", chart, TERMS["Bank"])]


def pair_passengers(accounts: Accounts) -> Pairs:
    """Who takes each connection, and who would take each near miss."""
    missed = {(first, second): demand for first, second, demand, _ in missed_demand(accounts).iter_rows()}
    return connecting_passengers(accounts) | missed


def connection_items(accounts: Accounts, airport: str, bank: Ints) -> list[Item]:
    day = accounts.sales.day
    return [
        Item(
            f"Arrivals against departures at {airport}",
            matrix_chart(day, accounts.plan, airport, pair_passengers(accounts), bank),
            f"A near miss would connect if one leg moved by up to {NEAR} minutes. Marks grow with the passengers "
            "on a connection, or with the unserved demand for a near miss. Drag across the chart to zoom in.",
        ),
        Item(
            "Near misses with unserved demand, all day",
            _whole(near_misses(accounts, day.airports.index(airport))),
            "Two near misses can count the same passengers, and both legs need free seats. What-if prices the move.",
            "No near miss here has unserved demand.",
        ),
    ]


def route_items(accounts: Accounts) -> list[Item]:
    routes = route_profit(accounts)
    title = "The routes that earn most and least" if routes.height > MOST_BARS else "Profit by route"
    return [
        Item(title, route_bars(routes, accounts.sales.day.case.currency), "Both ways together, with the load factor."),
        Item("Load and profit by route", _in_reading_order(routes, "from", "to", "legs"), SHARING),
    ]


def leg_items(accounts: Accounts) -> list[Item]:
    legs = leg_profit(accounts).sort("profit", descending=True, maintain_order=True).rename({"aircraft_type": "type"})
    table = _in_reading_order(legs, "flight", "origin", "destination", "departure", "type")
    return [Item("Load and profit by leg", table, f"Click a heading to sort. {SHARING}")]


def spill_items(accounts: Accounts) -> list[Item]:
    return [Item("The largest spills", _whole(largest_spills(accounts)), TERMS["Spill"], "All demand is carried.")]


def _in_reading_order(table: pl.DataFrame, *names: str) -> pl.DataFrame:
    return _whole(table.select(*names, "seats", "passengers", "load_share", "spill", "revenue", "profit"))


def _whole(table: pl.DataFrame) -> pl.DataFrame:
    return table.with_columns(PASSENGERS.round().cast(pl.Int64))
