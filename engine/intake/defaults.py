"""Airports that the files leave out."""

from collections.abc import Mapping

import polars as pl

from ..case.links import Draft
from ..case.parsing import mapped
from ..case.reference import airport_zone
from ..case.schema import TABLES

HUB_SHARE = 0.06
HUB_DEPARTURES = 8


def complete_airports(draft: Draft, stated_zones: Mapping[str, str]) -> list[str]:
    """Adds a row, a zone and a hub flag for every airport flown to. Returns what it estimated."""
    schedule, given = draft.tables["schedule"], draft.tables["airports"]
    flown = pl.concat([schedule["origin"], schedule["destination"]]).drop_nulls().unique().sort()
    added = TABLES["airports"].complete(
        pl.DataFrame({"airport": flown.filter(~flown.is_in(given["airport"].to_list()))})
    )
    if added.height:
        message = f"No leg flies here, and {added['airport'][0]} has no row and gets the defaults."
        unflown = ~pl.col("airport").is_in(flown.to_list())
        draft.flag(
            "airports",
            unflown & (unflown.cum_sum() <= 3),
            "airport",
            message,
            "Correct the code if it is a slip.",
            warn=True,
        )
    airports = pl.concat([given, added], how="diagonal")
    unzoned = airports.filter(pl.col("timezone").is_null())["airport"].drop_nulls()
    known = {code: zone for code in unzoned if (zone := airport_zone(code))}
    zones = mapped(airports["airport"], known | dict(stated_zones), pl.String)
    airports = airports.with_columns(pl.col("timezone").fill_null(zones))
    estimated = ["timezones"] if known.keys() - stated_zones.keys() else []

    unknown = airports.filter(pl.col("timezone").is_null())["airport"].drop_nulls().to_list()
    remedy = "Correct the code, or give its timezone in an airports table."
    for end in ("origin", "destination"):
        first = pl.col(end).is_in(unknown) & pl.col(end).is_first_distinct()
        draft.flag("schedule", first, end, "No time zone is known for this airport.", remedy)

    if airports["hub"].null_count() == airports.height and schedule.height:
        departures = schedule["origin"].drop_nulls().value_counts().sort("count", "origin", descending=True)
        busy = departures.filter(pl.col("count") >= max(HUB_DEPARTURES, HUB_SHARE * schedule.height))
        hubs = (busy if busy.height else departures.head(1))["origin"].to_list()
        airports = airports.with_columns(hub=pl.col("airport").is_in(hubs))
        estimated.append("hubs")
    unused = pl.col("timezone").is_null() & ~pl.col("airport").is_in(flown.to_list())
    draft.tables["airports"] = airports.with_columns(
        pl.col("hub").fill_null(False), timezone=pl.when(unused).then(pl.lit("+00:00")).otherwise("timezone")
    )
    return estimated
