"""Airports and aircraft that the files leave out."""

from collections.abc import Mapping

import polars as pl

from ..case.aircraft import GENERIC_TYPE, indicative_type
from ..case.links import Draft
from ..case.parsing import ROW, mapped
from ..case.reference import airport_record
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
    known = {code: record["tz"] for code in unzoned if (record := airport_record(code)) and record["tz"]}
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


def complete_fleet(draft: Draft, seats: Mapping[str, int]) -> list[str]:
    """Gives every leg a type, and every type a fleet row. Returns what it estimated."""
    fleet, estimated = draft.tables["fleet"], []
    kind, tail = pl.col("aircraft_type"), pl.col("tail")
    of_tail = pl.when(tail.is_not_null()).then(kind.drop_nulls().first().over("tail"))
    draft.change("schedule", kind.fill_null(of_tail))
    types = draft.tables["schedule"]["aircraft_type"]
    if types.null_count() and fleet.height == 1:
        draft.change("schedule", kind.fill_null(pl.lit(fleet["aircraft_type"][0])))
    elif types.null_count() and fleet.height:
        remedy = f"Give one of the types in {draft.files['fleet']}."
        draft.flag("schedule", kind.is_null(), "aircraft_type", "This leg has no aircraft type.", remedy)
    elif types.null_count():
        if types.null_count() < len(types):
            message = f"This leg has no aircraft type and gets the generic {GENERIC_TYPE}."
            draft.flag("schedule", kind.is_null(), "flight", message, "Fill in the type.", warn=True)
        draft.change("schedule", kind.fill_null(GENERIC_TYPE))
        estimated.append("aircraft_types")
    if fleet.is_empty() and len(types):
        rows = []
        names = draft.tables["schedule"]["aircraft_type"].unique(maintain_order=True)
        for name in {name.casefold(): name for name in reversed(names)}.values():
            row, known = indicative_type(name, seats.get(name))
            rows.append(row)
            if not known and name != GENERIC_TYPE:
                message = f"The type {name} is not in the built-in table; {row['seats']} seats are assumed."
                draft.findings.warn(draft.files["schedule"], message, "Correct it in the fleet table.")
        frame = TABLES["fleet"].complete(pl.DataFrame(rows, infer_schema_length=None).sort("aircraft_type"))
        draft.tables["fleet"] = frame.with_columns(pl.lit(None, pl.Int64).alias(ROW))
        estimated.append("fleet")
    return estimated
