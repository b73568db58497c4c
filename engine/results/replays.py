"""The published day and a plan on past days, side by side."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np
import polars as pl

from ..case.arrays import Floats
from ..delays.links import aircraft_changes, crews_of
from ..delays.passengers import Travelers
from ..delays.rebooking import KINDS, NOBODY, passenger_delays
from ..delays.replay import replay
from ..delays.scenarios import Scenarios
from ..network.day import Day
from ..network.plan import Plan
from ..rules.connections import connection_time
from .measures import side_by_side

Daily = dict[str, Floats]
"""Figures by name, with a value for each day."""

REPLAY_MEASURES = {
    "on_time": ("On time", "%"),
    "propagated_delay": ("Propagated delay", "minutes a day"),
    "misconnected": ("Misconnected passengers", "a day"),
    "cancelled": ("Passengers on canceled legs", "a day"),
    "rebooked": ("Rebooked the same day", "a day"),
    "overnight": ("Overnight stays", "a day"),
    "passenger_delay": ("Passenger delay", "minutes a day"),
}


class CrewFigures(TypedDict, total=False):
    """With crews: their connections, and on how many of them they change aircraft."""

    crew_connections: int
    published_aircraft_changes: int
    plan_aircraft_changes: int


class BorrowingFigures(TypedDict, total=False):
    legs_borrowing: int
    legs_with_little_history: int


def daily_figures(travelers: Travelers, plan: Plan, days: Scenarios) -> Daily:
    """Each of REPLAY_MEASURES, and the calculator's other figures."""
    flown = replay(travelers.day, plan, days)
    figures = {"on_time": flown.on_time, "propagated_delay": flown.inherited.sum(axis=0)}
    return figures | passenger_delays(travelers, plan, flown)


def replay_tables(days: Scenarios, before: Daily, after: Daily, parts: Mapping[str, slice]) -> dict[str, pl.DataFrame]:
    """`parts` names stretches of the days, in order."""
    measures, kinds, labels = [], [], []
    for label, part in parts.items():
        if dates := days.dates[part]:
            published, plan = (_means(figures, part) for figures in (before, after))
            measures.append(side_by_side(REPLAY_MEASURES, published, plan, days=label))
            kinds += _delay_by_kind(published, plan, label)
            labels += [label] * len(dates)
    sides = {"published": before, "plan": after}
    by_day = {f"{side}_{name}": figures[name] for name in REPLAY_MEASURES for side, figures in sides.items()}
    columns: dict[str, type] = {"days": str, "passengers": str}
    columns |= {f"{side}_{name}": float for name in ("a_day", "mean_delay") for side in sides}
    return {
        "replay": pl.concat(measures),
        "days": pl.DataFrame({"date": days.dates, "days": labels} | by_day),
        "passenger_delay": pl.DataFrame(kinds, columns, orient="row"),
    }


def _means(figures: Daily, part: slice) -> dict[str, float]:
    return {name: float(np.mean(values[part])) for name, values in figures.items()}


def _delay_by_kind(published: dict[str, float], plan: dict[str, float], label: str) -> list[tuple]:
    rows = []
    for kind, title in KINDS.items():
        counts = [side[f"{kind}_passengers"] for side in (published, plan)]
        minutes = [side[f"{kind}_minutes"] for side in (published, plan)]
        means = [late / count if count > NOBODY else None for late, count in zip(minutes, counts, strict=True)]
        if max(counts) > NOBODY:
            rows.append((label, title, *counts, *means))
    return rows


def borrowing(days: Scenarios) -> BorrowingFigures:
    return {"legs_borrowing": int(days.borrowed.any(axis=1).sum()), "legs_with_little_history": days.thin_legs}


def crew_figures(day: Day, plan: Plan) -> CrewFigures:
    if not crews_of(day):
        return {}
    return {
        "crew_connections": len(crews_of(day)),
        "published_aircraft_changes": len(aircraft_changes(day, day.published)),
        "plan_aircraft_changes": len(aircraft_changes(day, plan)),
    }


def crew_tables(day: Day, plan: Plan) -> dict[str, pl.DataFrame]:
    """With crews: where the plan has them change aircraft, the new changes and the tightest first."""
    if not crews_of(day):
        return {}
    published = set(aircraft_changes(day, day.published))
    rows = [
        (
            crew.pairing,
            day.name(crew.first),
            plan.tail[crew.first],
            day.name(crew.second),
            plan.tail[crew.second],
            connection_time(plan, crew) - crew.minutes,
            crew not in published,
        )
        for crew in aircraft_changes(day, plan)
    ]
    columns = dict.fromkeys(("pairing", "inbound", "from_tail", "outbound", "to_tail"), pl.String)
    table = pl.DataFrame(rows, {**columns, "slack_minutes": pl.Int64, "new": pl.Boolean}, orient="row")
    return {"crew_changes": table.sort(~pl.col("new"), "slack_minutes", "pairing")}
