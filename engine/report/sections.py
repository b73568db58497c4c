"""What each kind of result shows. The dashboard and the HTML report both draw these."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from ..delays.fitting import fit_legs
from ..planning.result import Result
from ..planning.settings import BlocktimeSettings
from .brief import brief_block_times, brief_changes, brief_connections, brief_notices
from .figures import banks, blocktimes, delays, profit
from .figures.gantt import gantt_chart
from .figures.network import LegFilter, network_chart
from .figures.studies import study_chart
from .glossary import TERMS

READABLE_LEGS = 150


@dataclass(frozen=True, eq=False)
class Item:
    """A figure or a table. `empty` is said in place of a table without rows; `in_full` is what downloads."""

    title: str
    content: Any
    note: str = ""
    empty: str = "None."
    in_full: pl.DataFrame | None = None


@dataclass(frozen=True)
class View:
    """What the reader has picked."""

    airport: str
    legs: LegFilter = field(default_factory=LegFilter)
    leg: int = 0


@dataclass(frozen=True)
class Section:
    """`control` names the part of the view that it heeds: airport, legs or leg."""

    title: str
    items: Callable[[Result, View], list[Item]]
    control: str = ""


def first_view(result: Result) -> View:
    """The main hub; and on a large network, the type with most changes."""
    day, plan = result.day, result.flown
    airport = (result.summary.get("hubs") or result.case.hubs or result.case.airports_by_traffic)[0]
    busiest = np.bincount(plan.aircraft_type, day.changed(plan) + 0.001).argmax()
    return View(airport, LegFilter((day.types[busiest],) if day.size > READABLE_LEGS else ()))


def _brief(title: str, table: pl.DataFrame, brief: Callable[[pl.DataFrame], pl.DataFrame], empty: str = "") -> Item:
    return Item(title, brief(table), "An arrow goes from published to plan.", empty, table)


def _banks(result: Result, view: View) -> list[Item]:
    day, summary = result.day, result.summary
    limit = summary["limit"] if view.airport in summary.get("hubs", ()) else None
    plans = {"Published": day.published, "Plan": result.flown}
    chart = banks.bank_chart({name: (day, plan) for name, plan in plans.items()}, view.airport, limit)
    items = [Item(f"Banks at {view.airport}", chart, TERMS["Bank"])]
    if "hubs" in result.tables:
        table = result.tables["hubs"].filter(pl.col("airport").is_in([view.airport, "All"]))
        items.append(Item(f"What changes at {view.airport}", table, TERMS["Gates needed"]))
        items.append(Item(f"Aircraft on the ground at {view.airport}", banks.ground_chart(day, plans, view.airport)))
    return items


def _connections(result: Result, view: View) -> list[Item]:
    tables = result.tables
    return [
        Item("New connections", tables["new_connections"], f"{TERMS['Type I']} {TERMS['Type II']}"),
        Item(
            "Connections won, lost and kept",
            tables["connection_groups"],
            "Passengers still to come, on the forecast. Booked trips are all kept.",
        ),
        _brief("Each connection", tables["connections"], brief_connections, "Nobody connects in either plan."),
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
    return items


def _changes(result: Result, view: View) -> list[Item]:
    tables = result.tables
    items = (
        [_brief("Changes", tables["changes"], brief_changes, "No leg changes its time or type.")]
        if "changes" in tables
        else []
    )
    if "search" in tables and tables["search"].height > 1:
        note = "The best plans met on the way. The study of re-timed legs solves each limit in full."
        items.append(
            Item(
                "Gain against the number of legs changed",
                profit.gain_against_changes(tables["search"], result.case.currency),
                note,
            )
        )
    if "broken_pairings" in tables and result.case.crew.height:
        items.append(Item("Crew pairings that break", tables["broken_pairings"], empty="Every crew connection holds."))
    if "passenger_notices" in tables:
        items.append(
            _brief(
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
    return [Item(title, chart, TERMS["Time-space network"], "No leg matches the filters.")]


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


def _replay(result: Result, view: View) -> list[Item]:
    with_plan, days = result.summary.get("has_plan", True), result.tables["days"]
    titles = {
        "fitted": "On the fitted days",
        "held out": "On held-out days, which the fit never saw",
        "replayed": "Over the days replayed",
    }
    items = [
        Item(titles[label], rows.drop("days", *(() if with_plan else ("plan", "change"))), TERMS["Propagated delay"])
        for (label,), rows in result.tables["replay"].group_by("days", maintain_order=True)
    ]
    charts = {
        "propagated_delay": ("Propagated delay by day", "Minutes"),
        "misconnected": ("Misconnected passengers by day", "Passengers"),
    }
    return [
        *(Item(title, delays.daily_chart(days, name, unit, with_plan)) for name, (title, unit) in charts.items()),
        *items,
    ]


def _recovery(result: Result, view: View) -> list[Item]:
    return [
        Item(
            "Connections without a recovery option",
            result.tables["no_recovery"],
            TERMS["Recovery option"],
            "Every connection has one.",
        )
    ]


def _maintenance(result: Result, view: View) -> list[Item]:
    note = (
        "As the day repeats, an aircraft flies these day routes in turn. An "
        "overdue route does not reach a station in time."
    )
    return [
        Item("Multi-day rotations", result.tables["rotations"], note, "No airport is marked as a maintenance station.")
    ]


def _service(result: Result, view: View) -> list[Item]:
    tables = result.tables
    items = [
        Item(
            "Service levels, as fitted",
            tables["service_levels"],
            f"{TERMS['Flight service level']} {TERMS['Network service level']}",
        )
    ]
    if tables["punctuality"].height:
        note = "The promise is the fit's mean over the same flights. The fit never saw the held-out days."
        items.append(Item("Promised against achieved", blocktimes.promise_chart(tables["punctuality"]), note))
    worst = tables["block_times"].sort("published_on_time_share").head(15)
    return [
        *items,
        _brief("The published day's least punctual legs", worst, brief_block_times),
        Item(
            "Connections given up", tables["connections_given_up"], empty="Every connection sold today is still sold."
        ),
    ]


def _block_times(result: Result, view: View) -> list[Item]:
    settings, day = result.settings, result.day
    assert isinstance(settings, BlocktimeSettings)
    blocks = {"Published": int(day.published.block[view.leg]), "Plan": int(result.flown.block[view.leg])}
    chart = blocktimes.fit_chart(fit_legs(day, settings.hold_out, settings.spread), view.leg, blocks)
    return [
        Item(f"The fit for {day.name(view.leg)}", chart),
        _brief("New block times", result.tables["block_times"], brief_block_times),
    ]


def _study(result: Result, view: View) -> list[Item]:
    tables, currency = result.tables, result.case.currency
    charts = [
        Item(chart["title"], study_chart(chart, tables[chart["table"]], currency)) for chart in result.summary["charts"]
    ]
    titles = {"study": "The figures", "legs_retimed": "Legs that were re-timed"}
    return [*charts, *(Item(title, tables[name]) for name, title in titles.items() if name in tables)]


BANKS, NETWORK = Section("Banks", _banks, "airport"), Section("Network", _network, "legs")
ROTATIONS, PROFIT, CHANGES = (
    Section("Rotations", _rotations, "legs"),
    Section("Profit", _profit),
    Section("Changes", _changes),
)
REPLAY = Section("Delay", _replay)
SCHEDULE = (BANKS, Section("Connections", _connections), PROFIT, CHANGES, NETWORK, ROTATIONS)
SECTIONS = {
    "reoptimize": SCHEDULE,
    "depeak": SCHEDULE,
    "route": (
        REPLAY,
        ROTATIONS,
        Section("Recovery", _recovery),
        Section("Maintenance", _maintenance),
        PROFIT,
        CHANGES,
        BANKS,
    ),
    "simulate": (REPLAY,),
    "blocktime": (
        Section("Service", _service),
        Section("Block times", _block_times, "leg"),
        PROFIT,
        Section("Who is affected", _changes),
        BANKS,
    ),
    "study": (Section("Finding", _study),),
}


def sections_of(result: Result) -> list[Section]:
    return [section for section in SECTIONS[result.kind] if section is not REPLAY or "replay" in result.tables]
