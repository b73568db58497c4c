"""The tables of a block-time plan: what it promises, what a replay makes of that, and what it stops selling."""

import numpy as np
import polars as pl

from ...case.arrays import Floats, Ints
from ...delays.replay import ON_TIME
from ...network.day import Day
from ...network.itineraries import Itineraries, find_itineraries
from ...results.changes import clocks, leg_columns
from ...results.connections import PAIR, connecting_traffic
from .lengths import Blocks, Lengths
from .room import obstacles
from .service import Offer, hourly_cost

ON_TIME_MEASURE, CONNECTIONS_MEASURE = "On time", "Connections made"
PUNCTUALITY = {
    "days": str,
    "schedule": str,
    "measure": str,
    "flights": int,
    "promised_share": float,
    "achieved_share": float,
}
MOSTLY_OWN = 0.5


def punctuality_table(today: Offer, planned: Offer) -> pl.DataFrame:
    """Promised against replayed, over the same flights."""
    rows = []
    for side, offer in (("published", today), ("plan", planned)):
        promises = {
            ON_TIME_MEASURE: (offer.on_time, offer.plan.block + ON_TIME),
            CONNECTIONS_MEASURE: (offer.connections_made, offer.connection_room),
        }
        for days, minutes in offer.fit.replayed(offer.plan).items():
            for measure, (promise, limit) in promises.items():
                legs, dates = np.nonzero(~np.isnan(minutes - limit[:, None]))
                if len(legs):
                    achieved = (minutes[legs, dates] <= limit[legs]).mean()
                    rows.append((days, side, measure, len(legs), promise[legs].mean(), achieved))
    return pl.DataFrame(rows, PUNCTUALITY, orient="row").sort("days", maintain_order=True)


def block_table(today: Offer, planned: Offer) -> pl.DataFrame:
    fit, day, old, new = today.fit, today.fit.day, today.plan, planned.plan
    replayed = {
        f"replayed_{days.replace(' ', '_')}_share": _share_within(minutes, new.block + ON_TIME)
        for days, minutes in fit.replayed(new).items()
    }
    source = (
        np.where(fit.own_weight >= MOSTLY_OWN, "own", "similar legs") if fit.fitted else ["stated spread"] * day.size
    )
    table = leg_columns(day, np.arange(day.size)).with_columns(
        published_departure=clocks(day.local_departure(old)),
        plan_departure=clocks(day.local_departure(new)),
        plan_arrival=clocks(day.local_arrival(new)),
        shift_minutes=day.shift(new),
        published_block_minutes=old.block,
        plan_block_minutes=new.block,
        fastest_minutes=fit.fastest,
        published_on_time_share=today.on_time,
        plan_on_time_share=planned.on_time,
        **replayed,
        published_connections_share=today.connections_made,
        plan_connections_share=planned.connections_made,
        distribution=pl.Series(fit.family),
        fitted_on=pl.Series(list(map(str, source))),
        own_record_share=fit.own_weight,
    )
    return table.fill_nan(None)


def _share_within(minutes: Floats, limit: Ints) -> Floats:
    """Of each leg's flights; NaN for a leg with none."""
    flights = (~np.isnan(minutes)).sum(axis=1)
    return (minutes <= limit[:, None]).sum(axis=1) / np.where(flights, flights, np.nan)


def below_level(lengths: Lengths, blocks: Blocks) -> pl.DataFrame:
    """The legs that the rules keep from their level, least punctual first."""
    day, legs = lengths.day, np.flatnonzero(blocks.short)
    lacking = blocks.arrivals.minutes_for(blocks.level) - ON_TIME - blocks.plan.block
    table = leg_columns(day, legs).with_columns(
        level_share=blocks.level[legs],
        on_time_share=blocks.on_time[legs],
        minutes_short=lacking[legs],
        held_by=pl.Series(obstacles(day, lengths.room, blocks.plan, legs), dtype=pl.String),
    )
    return table.sort("on_time_share", maintain_order=True)


def _pairs(trips: Itineraries) -> pl.DataFrame:
    return pl.DataFrame({"first": trips.first, "second": trips.second}).filter(pl.col("second") >= 0).unique()


def _names(day: Day, legs: pl.Series) -> pl.Series:
    return pl.Series([day.name(leg) for leg in legs], dtype=pl.String)


def given_up(today: Offer, planned: Offer) -> pl.DataFrame:
    """The connections that carry passengers today and that the plan does not sell, closed or no longer possible."""
    day, lost = today.fit.day, connecting_traffic(today.accounts).join(_pairs(planned.trips), PAIR, "anti")
    table = lost.select(
        _names(day, lost["first"]).alias("inbound"),
        _names(day, lost["second"]).alias("outbound"),
        "passengers",
        "revenue",
    )
    return table.sort("revenue", "inbound", "outbound", descending=True)


def stop_sell(today: Offer, planned: Offer) -> pl.DataFrame:
    """Every connection that a booking system would build on the plan and that must not be sold, the case's own too."""
    day, plan, schedule = today.fit.day, planned.plan, today.fit.day.case.schedule
    closed = _pairs(find_itineraries(day, plan)).join(_pairs(planned.trips), PAIR, "anti")
    already = pl.DataFrame(dict(zip(PAIR, np.divmod(np.unique(day.stop_sell), day.size), strict=True)))
    closed = pl.concat([closed, already], how="vertical_relaxed").sort(PAIR)
    closed = closed.join(connecting_traffic(today.accounts), PAIR, "left", maintain_order="left").fill_null(0)
    first, second = (closed[name].to_numpy() for name in PAIR)
    room = plan.departure[second] - plan.departure[first] - day.shortest_connection(first, second)
    table = pl.DataFrame(
        {
            "origin": schedule["origin"].gather(first),
            "flights": schedule["flight"].gather(first) + " " + schedule["flight"].gather(second),
            "via": schedule["origin"].gather(second),
            "destination": schedule["destination"].gather(second),
            "connection_minutes": plan.departure[second] - plan.arrival[first],
            "made_share": planned.arrivals.chance(room, first),
            "passengers_today": closed["passengers"],
        }
    )
    return table.sort("passengers_today", descending=True, maintain_order=True)


def gain_sources(today: Offer, planned: Offer) -> pl.DataFrame:
    """Parts that add up to the gain in cash."""
    before, after = today.accounts.figures, planned.accounts.figures
    saved = hourly_cost(today.fit.day) * (today.plan.block - planned.plan.block) / 60
    parts = {
        "Block time added": saved[saved < 0].sum(),
        "Block time cut": saved[saved > 0].sum() - planned.paper_saving,
        "Connections": after["revenue"] - before["revenue"],
        "Passenger costs": before["passenger_cost"] - after["passenger_cost"],
    }
    return pl.DataFrame({"source": list(parts), "gain": [float(value) for value in parts.values()]})
