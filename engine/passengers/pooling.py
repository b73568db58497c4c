"""Demand given by itinerary, pooled into markets."""

import polars as pl

from ..case.links import LegFinder, with_windows
from ..case.schema import TABLES


def pool_itineraries(schedule: pl.DataFrame, itineraries: pl.DataFrame) -> pl.DataFrame:
    """One market for the trips that share airports, first departure, stops and segment, at their mean fare."""
    finder, legs, rows = LegFinder(schedule), schedule.select("origin", "destination", "departure").rows(), []
    for origin, flights, *sales in itineraries.select("origin", "flights", "segment", "passengers", "fare").iter_rows():
        path = finder.path(origin, flights) or []
        rows.append((legs[path[0]][0], legs[path[-1]][1], legs[path[0]][2], len(path) - 1, *sales))
    key = ["origin", "destination", "preferred", "max_stops", "segment"]
    trips = pl.DataFrame(rows, [*key, "passengers", "fare"], orient="row")
    passengers = pl.col("passengers")
    fare = ((pl.col("fare") * passengers).sum() / passengers.sum()).fill_nan(pl.col("fare").mean())
    markets = trips.group_by(key, maintain_order=True).agg(passengers.sum(), fare=fare)
    named = markets.with_columns(market="M" + pl.int_range(1, pl.len() + 1).cast(pl.String))
    return with_windows(TABLES["markets"].complete(named))
