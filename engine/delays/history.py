"""Past flights, with each delay split into what was inherited and what was the flight's own."""

import datetime as dt

import numpy as np
import polars as pl

from ..case.clocks import DAY, Clocks
from ..case.problems import InputError
from ..case.reference import airport_record
from ..case.zones import zones_on_any_date
from ..network.day import Day
from .links import crews_of

KEY = ["flight", "origin"]


def split_days(dates: list[dt.date], hold_out: float) -> tuple[list[dt.date], list[dt.date]]:
    """The earlier days to fit on, and the later ones to report on."""
    held = min(round(len(dates) * hold_out), max(len(dates) - 1, 0))
    return dates[: len(dates) - held], dates[len(dates) - held :]


def span_text(dates: list[dt.date]) -> str:
    return f"{dates[0]} to {dates[-1]}" if len(dates) > 1 else str(dates[0]) if dates else "none"


def past_flights(day: Day) -> pl.DataFrame:
    """`history` with `leg` (null if not in the schedule), `block`, `hour`, and the parts of each delay.

    Algorithm 1 of the thesis: a flight inherits what its aircraft's last arrival delay leaves after
    the slack in the turn, or what its crew brings off another aircraft if that is more. `own` and
    `own_departure` are the rest. Given independent delays stay as given.

    Where history has no times or tails of its own, it was flown against the airline's original schedule.
    """
    case = day.case
    if case.history.is_empty():
        raise InputError("This needs past days, and the case has no history table. Add one, or import a BTS file.")
    original = day.original
    schedule = day.schedule_of(original)
    planned = schedule.select(*KEY, to="destination", leaves="departure", lands="arrival").with_columns(
        leg=pl.int_range(pl.len()), usual_tail=pl.Series(original.tail), usual_block=original.block,
        turn=day.min_turn[original.aircraft_type],
    )  # fmt: skip
    elsewhere = pl.col("destination") != pl.col("to")
    flights = case.history.join(planned, KEY, "left").with_columns(
        pl.when(~elsewhere.fill_null(False)).then(pl.col("leg", "to", "leaves", "lands", "usual_block")).name.keep()
    )
    flights = flights.with_columns(
        pl.col("destination").fill_null(pl.col("to")),
        # Without any tails in the history, the original rotations stand in for them.
        pl.col("tail") if case.history["tail"].is_not_null().any() else pl.col("usual_tail").alias("tail"),
        timed=pl.col("scheduled_departure").is_not_null() & pl.col("scheduled_arrival").is_not_null(),
        leaves=pl.col("scheduled_departure").fill_null(pl.col("leaves")),
        lands=pl.col("scheduled_arrival").fill_null(pl.col("lands")),
        turn=pl.col("turn").fill_null(int(np.median(day.min_turn))),
        flown=~pl.col("cancelled")
        & ~pl.col("diverted")
        & pl.coalesce("independent_delay", "arrival_delay").is_not_null(),
    )
    return _split(day, _with_offsets(day, flights))


def _with_offsets(day: Day, flights: pl.DataFrame) -> pl.DataFrame:
    zones = zones_on_any_date(day.case)
    codes = pl.concat([flights["origin"], flights["destination"]]).drop_nulls().unique().to_list()
    zones = {code: zone for code in codes if (zone := zones.get(code) or (airport_record(code) or {}).get("tz"))}
    each, dates = np.arange(len(zones)), flights["date"].unique().to_list()
    noon = [Clocks(list(zones.values()), date).offset(each, DAY // 2) for date in dates]
    offsets = pl.DataFrame(
        {
            "date": [date for date in dates for _ in zones],
            "airport": list(zones) * len(dates),
            "offset": np.concatenate(noon),
        },
        {"date": pl.Date, "airport": pl.String, "offset": pl.Int64},
    )
    for end in ("origin", "destination"):
        flights = flights.join(offsets.rename({"airport": end, "offset": f"{end}_offset"}), ["date", end], "left")
    utc = pl.col("leaves") - pl.col("origin_offset").fill_null(0)
    block = (pl.col("lands") - pl.col("destination_offset") - utc) % DAY
    return flights.with_columns(
        utc=utc, hour=pl.col("leaves") % DAY // 60, block=pl.when("timed").then(block).fill_null(pl.col("usual_block"))
    )


def _split(day: Day, flights: pl.DataFrame) -> pl.DataFrame:
    flights = flights.sort("date", "tail", "cancelled", "utc", *KEY)

    def before(name: str) -> pl.Expr:
        return pl.col(name).shift()

    follows = (before("date") == pl.col("date")) & (before("tail") == pl.col("tail"))
    follows &= (before("destination") == pl.col("origin")) & before("flown") & ~pl.col("cancelled")
    slack = (pl.col("utc") - before("utc") - before("block") - before("turn")).clip(0)
    flights = flights.with_columns(
        by_aircraft=pl.when(follows).then(before("arrival_delay") - slack),
        aircraft_from=pl.when(follows).then(before("leg")),
    )
    flights = flights.join(_brought_by_crews(day, flights), ["date", "leg"], "left")
    inherited = pl.max_horizontal("by_aircraft", "by_crew", 0)
    own = pl.coalesce("independent_delay", pl.col("arrival_delay") - inherited)
    flights = flights.with_columns(inherited=inherited, own=pl.when("flown").then(own))
    # Without departure delays, a late flight is taken to have left that late.
    own_departure = pl.coalesce(pl.col("departure_delay") - pl.col("inherited"), pl.col("own").clip(0))
    return flights.with_columns(own_departure=own_departure).sort("date", *KEY)


def _brought_by_crews(day: Day, flights: pl.DataFrame) -> pl.DataFrame:
    """By `date` and `leg`. History has no crews, so past days are taken to have had the case's pairings."""
    crews = pl.DataFrame(
        [(crew.first, crew.second, crew.minutes) for crew in crews_of(day)],
        {"first": pl.Int64, "leg": pl.Int64, "minutes": pl.Int64},
        orient="row",
    )
    inbound = flights.filter("flown").select(
        "date", first="leg", landed=pl.col("utc") + pl.col("block"), late="arrival_delay"
    )
    outbound = flights.filter(~pl.col("cancelled")).select("date", "leg", "utc", "aircraft_from")
    gap = pl.col("utc") - pl.col("landed")
    changes = crews.join(inbound, "first").join(outbound, ["date", "leg"])
    changes = changes.filter(pl.col("aircraft_from").ne_missing(pl.col("first")), gap >= 0)
    slack = (gap - pl.col("minutes")).clip(0)
    return changes.group_by("date", "leg").agg(by_crew=(pl.col("late") - slack).max())
