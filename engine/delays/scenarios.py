"""Each leg's own delay on each past day, with gaps filled from similar flights."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats
from ..case.problems import InputError
from ..network.day import Day
from .history import past_flights

# A gap borrows from a flight of the same day, so that bad days stay bad, and as alike as there is.
ALIKE: tuple[list[str], ...] = (["origin", "destination"], ["origin", "hour"], ["origin"], ["hour"], [])


@dataclass(frozen=True, eq=False)
class Scenarios:
    """Arrays are leg by day. Delays are minutes against the published block time."""

    dates: list[dt.date]
    arrival: Floats
    departure: Floats
    cancelled: Flags
    borrowed: Flags

    def on(self, dates: list[dt.date]) -> "Scenarios":
        keep = [self.dates.index(date) for date in dates]
        arrays = {name: getattr(self, name)[:, keep] for name in ("arrival", "departure", "cancelled", "borrowed")}
        return replace(self, dates=dates, **arrays)

    @property
    def thin_legs(self) -> int:
        """Legs that have their own history on under half of the days."""
        return int((self.borrowed.mean(axis=1) > 0.5).sum())


def scenarios_of(day: Day, seed: int = 0) -> Scenarios:
    flights = past_flights(day)
    flown = flights.filter("flown")
    if flown.is_empty():
        raise InputError("No flight in the history flew. Add days with delays.")
    dates = flown["date"].unique().sort().to_list()
    legs = day.case.schedule.select("origin", "destination").with_columns(
        leg=pl.int_range(pl.len()), hour=day.local_departure(day.original) % 1440 // 60
    )
    # A flight that was given more time in the past would have been that much later on the original block time.
    known = flights.drop_nulls("leg").select(
        "leg", "date", "own_departure", own=pl.col("own") + pl.col("block") - pl.col("usual_block"),
        cancelled=pl.col("cancelled") | pl.col("diverted"),
    )  # fmt: skip
    cells = (
        legs.join(pl.DataFrame({"date": dates}), how="cross").join(known, ["leg", "date"], "left").sort("leg", "date")
    )
    borrowed = cells["own"].is_null()
    cells = cells.with_columns(draw=np.random.default_rng(seed).random(cells.height))
    for alike in ALIKE:
        if cells["own"].null_count():
            cells = _borrow(cells, flown, ["date", *alike])
    columns = (cells["own"], cells["own_departure"], cells["cancelled"].fill_null(False), borrowed)
    own, *others = (column.to_numpy().reshape(day.size, -1) for column in columns)
    return Scenarios(dates, own - (day.published.block - day.original.block)[:, None], *others)


def _borrow(cells: pl.DataFrame, flown: pl.DataFrame, key: list[str]) -> pl.DataFrame:
    donors = flown.select(*key, lent="own", lent_departure="own_departure", pick=pl.int_range(pl.len()).over(key))
    cells = cells.join(donors.group_by(key).len(), key, "left", maintain_order="left")
    cells = cells.with_columns(pick=(pl.col("draw") * pl.col("len")).cast(pl.Int64))
    cells = cells.join(donors, [*key, "pick"], "left", maintain_order="left")
    departure = pl.when(pl.col("own").is_null()).then("lent_departure").otherwise("own_departure")
    filled = cells.with_columns(own=pl.coalesce("own", "lent"), own_departure=departure)
    return filled.drop("len", "pick", "lent", "lent_departure")
