"""Where delay arises and spreads on the published day."""

import numpy as np
import polars as pl

from ..case.clocks import DAY
from ..network.day import Day
from ..network.itineraries import connections
from .history import past_flights
from .links import links
from .replay import ON_TIME, Replay

BANKS = {"Morning (to 11:00)": 11 * 60, "Midday (to 16:00)": 16 * 60, "Evening": DAY}
STEP = 10


def delay_by_hour(day: Day) -> pl.DataFrame:
    flown = past_flights(day).filter("flown").drop_nulls("hour")
    late = pl.col("own") + pl.col("inherited")
    return flown.group_by("hour").agg(
        flights=pl.len(),
        independent_minutes=pl.col("own").clip(0).mean(),
        propagated_minutes=pl.col("inherited").mean(),
        late_share=(late > ON_TIME).mean(),
    ).sort("hour")  # fmt: skip


def worst_turns(day: Day, flown: Replay) -> pl.DataFrame:
    """The published turns, and the crews' changes of aircraft, by the delay that they pass on."""
    plan, rows = day.published, []
    turns = set(plan.turns())
    for first, second, slack in links(day, plan):
        passed_on = np.maximum(np.maximum(flown.late[first], 0) - slack, 0)
        waits_for = "aircraft" if (first, second) in turns else "crew"
        names = (plan.tail[second], day.name(first), day.name(second), waits_for)
        rows.append((*names, slack, passed_on.mean(), (passed_on > 0).mean()))
    schema = {
        "tail": str,
        "inbound": str,
        "outbound": str,
        "waits_for": str,
        "slack_minutes": int,
        "minutes_passed_on_a_day": float,
        "share_of_days": float,
    }
    return pl.DataFrame(rows, schema, orient="row").sort("minutes_passed_on_a_day", descending=True)


def misconnection_curves(day: Day, flown: Replay, hub: int) -> pl.DataFrame:
    """The chance of missing a connection at a hub, by planned connection time and by bank."""
    plan = day.published
    first, second = connections(day, plan)
    first, second = (legs[day.destination[first] == hub] for legs in (first, second))
    missed = (flown.departure[second] - flown.arrival[first] < day.shortest_connection(first, second)[:, None]).mean(
        axis=1
    )
    bank = np.searchsorted(list(BANKS.values()), day.local_arrival(plan)[first] % DAY, side="right")
    minutes = (plan.departure[second] - plan.arrival[first]) // STEP * STEP + STEP // 2
    frame = pl.DataFrame(
        {"order": bank, "bank": np.array(list(BANKS))[bank], "connection_minutes": minutes, "probability": missed}
    )
    curves = frame.group_by("order", "bank", "connection_minutes").agg(
        pl.col("probability").mean(), connections=pl.len()
    )
    return curves.sort("order", "connection_minutes").drop("order")
