"""Generated inputs of any size."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import airportsdata
import polars as pl

from engine.case.case import Case
from engine.formats.writing import clock_column
from engine.samples.generator import generate, sample_case, with_history
from engine.samples.specs import SPECS

HUBS = ("STL", "ORD", "DFW", "ATL", "DEN", "MSP", "DTW", "CLT", "IAH", "BNA")
LEGS_A_HUB = 970
SPOKES_A_HUB = 30
"""A larger airline serves more airports: each further hub brings so many."""


def airline(legs: int, hubs: int, history: bool = False) -> Case:
    """The single-hub sample's kind of airline, with about so many legs over so many hubs."""
    base, scale = SPECS["single-hub"], legs / hubs / LEGS_A_HUB
    fleets = tuple(replace(fleet, aircraft=(round(fleet.aircraft[0] * scale),) * hubs) for fleet in base.fleets)
    known = base.spokes.split()
    smaller = sorted(
        code
        for code, airport in airportsdata.load("IATA").items()
        if airport["country"] == "US"
        and 25 < airport["lat"] < 49
        and "Regional" in airport["name"]
        and code not in known
    )
    spokes = " ".join(code for code in known + smaller[: SPOKES_A_HUB * (hubs - 1)] if code not in HUBS[:hubs])
    spec = replace(base, name=f"generated-{legs}", hubs=HUBS[:hubs], spokes=spokes, fleets=fleets)
    return with_history(generate(spec), spec) if history else generate(spec)


def write_bts(path: Path, rows: int) -> dt.date:
    """One carrier's flights with the 110 columns of a full BTS download. Returns the first day."""
    history = sample_case("single-hub").history
    span = history["date"].n_unique()
    copies = (
        history.with_columns(pl.col("date") + pl.duration(days=span * n)) for n in range(-(-rows // history.height))
    )
    flights = pl.concat(copies).head(rows)
    fields = flights.select(
        FlightDate="date",
        Reporting_Airline=pl.lit("NL"),
        Tail_Number="tail",
        Flight_Number_Reporting_Airline=pl.col("flight").str.slice(2),
        Origin="origin",
        Dest="destination",
        CRSDepTime=clock_column(flights["scheduled_departure"] % 1440).str.replace(":", ""),
        CRSArrTime=clock_column(flights["scheduled_arrival"] % 1440).str.replace(":", ""),
        DepDelay="departure_delay",
        ArrDelay="arrival_delay",
        Cancelled=pl.col("cancelled").cast(pl.Float64),
        Diverted=0.0,
    )
    fields.with_columns(**{f"Other{n}": pl.lit("12478" if n % 2 else None, pl.String) for n in range(98)}).write_csv(
        path
    )
    return flights["date"][0]
