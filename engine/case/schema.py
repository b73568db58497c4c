"""Every table and column, declared once. Parsing, templates and the data reference come from here."""

import re
from dataclasses import dataclass

import polars as pl

FORMAT = 1
MOST_LEGS = 20_000
MOST_ROWS = 5_000_000
MOST_BYTES = 500 * 2**20

DTYPES: dict[str, type[pl.DataType]] = {
    "integer": pl.Int64,
    "duration": pl.Int64,
    "number": pl.Float64,
    "time": pl.Int64,
    "yes/no": pl.Boolean,
    "date": pl.Date,
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    meaning: str
    example: str = ""
    required: bool = False
    default: object = None
    least: float = 0
    most: float = 1e9
    choices: tuple[str, ...] = ()
    aliases: str = ""

    @property
    def dtype(self) -> type[pl.DataType]:
        return DTYPES.get(self.kind, pl.String)


@dataclass(frozen=True)
class Table:
    name: str
    meaning: str
    when_missing: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]

    def complete(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The frame with every column in order, and defaults in the blanks."""
        values = []
        for column in self.columns:
            value = (pl.col(column.name) if column.name in frame.columns else pl.lit(None)).cast(column.dtype)
            values.append((value if column.default is None else value.fill_null(column.default)).alias(column.name))
        return frame.with_columns(values).select(column.name for column in self.columns)

    def column_for(self, header: str) -> str | None:
        """The column that a header stands for, by its name or a usual alias."""
        wanted = plain(header)
        exact = (column.name for column in self.columns if plain(column.name) == wanted)
        alias = (column.name for column in self.columns if wanted in column.aliases.split())
        return next(exact, None) or next(alias, None)


def plain(header: str) -> str:
    """A header without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", header.casefold())


C = Column
_FLIGHT = C(
    "flight", "flight", "Flight number", "HS101", True,
    aliases="flt fltno flightno flightnumber flightnum fltnum fltnr flightnr flightid flightdesignator",
)  # fmt: skip
_ORIGIN = C(
    "origin", "airport", "Departure airport, IATA or ICAO", "BOS", True,
    aliases="orig org from depairport departureairport depstn depstation departurestation adep originairport depapt",
)  # fmt: skip
_TO = "dest dst des to arrairport arrivalairport arrstn arrstation arrivalstation ades destinationairport arrapt"
_DESTINATION = C("destination", "airport", "Arrival airport", "ORD", True, aliases=_TO)
_TYPE = "equip equipment eqp eqpt eqt actype aircraft type acft subfleet fleet fleettype"
_TAIL = C("tail", "text", "The aircraft", "N101HS", aliases="reg registration tailno tailnumber tailnum acreg")
_FARE = C("fare", "number", "Revenue per passenger", "180", True, aliases="avgfare averagefare price")
_FLIGHTS = C("flights", "text", "Flight numbers in order, separated by spaces", "HS101", True, aliases="itinerary")
_PAX = "pax paxcount demand"
_LEVELS = (
    C("on_time_level", "number", "Block times: on-time level in place of the run's, 0 to 0.999", most=0.999),
    C("connection_level", "number", "Block times: connection level in place of the run's", most=0.999),
)

# fmt: off
TABLES = {table.name: table for table in (
    Table("case", "Settings of the case, one a row", "Today's date and USD.", ("setting",), (
        C("setting", "text", "One of the settings below", "date", True),
        C("value", "text", "Its value", "2026-06-16"),
    )),
    Table("schedule", "The published legs of one day", "Required.", ("flight", "origin"), (
        _FLIGHT, _ORIGIN, _DESTINATION,
        C("departure", "time", "Local departure time", "08:00", True,
          aliases="std dep deptime departuretime scheduleddeparture scheddep departs stdlocal stdlt deplocal"),
        C("arrival", "time", "Local arrival time", "09:45", True,
          aliases="sta arr arrtime arrivaltime scheduledarrival schedarr arrives stalocal stalt arrlocal"),
        C("aircraft_type", "text", "Type, as in `fleet`", "738", aliases=_TYPE),
        _TAIL,
        C("locked", "choice", "What may not change", choices=("time", "type", "both")),
        C("earliest_shift", "integer", "Furthest move earlier, minutes, such as -10", least=-720, most=0),
        C("latest_shift", "integer", "Furthest move later, minutes", most=720),
        C("cost_per_passenger", "number", "Cost of each passenger on this leg", default=0.0),
        *_LEVELS,
    )),
    Table("fleet", "Aircraft types", "Taken from a built-in table of common types.", ("aircraft_type",), (
        C("aircraft_type", "text", "Type", "738", True, aliases=_TYPE),
        C("family", "text", "Types of one family may swap", "737", True, aliases="fleetfamily"),
        C("seats", "integer", "Seats", "166", True, most=1000, aliases="capacity"),
        C("min_turn", "duration", "Minutes from arrival until ready", "40", True, most=1440,
          aliases="turn turntime minturntime mtt"),
        C("cost_per_departure", "number", "Cost of each leg", "1100", True),
        C("cost_per_block_hour", "number", "Cost of each block hour", "4300", True),
        C("max_block", "duration", "Range, as the longest block time in minutes", least=1, most=2880),
        C("cost_per_day", "number", "Cost of each aircraft that flies that day", default=0.0),
    )),
    Table("airports", "Airports", "Zones from airportsdata, hubs from traffic, no limits.", ("airport",), (
        C("airport", "airport", "IATA or ICAO code", "ORD", True, aliases="station code iata"),
        C("timezone", "zone", "IANA name or +HH:MM", "America/Chicago", aliases="tz zone utcoffset"),
        C("hub", "yes/no", "Shown first in charts", "yes"),
        C("min_connect", "duration", "Shortest connection, minutes", default=25, most=1440, aliases="mct"),
        C("max_connect", "duration", "Longest connection sold, minutes", default=180, most=1440),
        C("interval", "duration", "Minutes in which movements are counted", default=10, least=1, most=1440),
        C("max_arrivals", "integer", "Limit per interval"),
        C("max_departures", "integer", "Limit per interval"),
        C("opens", "time", "Local time from which it can be used"),
        C("closes", "time", "Local time until which it can be used"),
        C("maintenance", "yes/no", "Aircraft can be checked here overnight", default=False),
    )),
    Table("markets", "Who wants to fly where and when", "Estimated by a gravity model.", ("market",), (
        C("market", "text", "Name", "M1", True), _ORIGIN, _DESTINATION,
        C("earliest", "time", "Start of the departure window; or give `preferred`", "06:00"),
        C("latest", "time", "End of the departure window", "10:00"),
        C("max_stops", "integer", "0 or 1", "1", True, most=1, aliases="stops"),
        C("segment", "text", "business, economy or your own", "economy", True, aliases="cabin class"),
        _FARE,
        C("passengers", "number", "The average day's whole demand", "120", True, aliases=_PAX),
        C("preferred", "time", "Gives a window of ±60 minutes for business, ±180 for others"),
        *_LEVELS,
    )),
    Table("demand", "Passengers still to come", "A booking curve splits `markets.passengers`.",
          ("market", "days_before"), (
        C("market", "text", "As in `markets`", "M1", True),
        C("days_before", "integer", "Days before departure", "21", True, most=999, aliases="dbd"),
        C("forecast", "number", "As forecast on that day", "60", True),
        C("spread", "number", "Standard deviation of the forecast", "12"),
        C("actual", "number", "As it turned out", "66"),
    )),
    Table("bookings", "Trips sold", "The demand so far is assigned under booking limits.", (), (
        _ORIGIN, _FLIGHTS,
        C("passengers", "number", "Passengers", "58", True, aliases=_PAX), _FARE,
        C("days_before", "integer", "When booked", "30", True, most=999, aliases="dbd"),
    )),
    Table("crew", "Legs of each crew pairing", "Crews are not considered.", ("pairing", "flight", "origin"), (
        C("pairing", "text", "Name", "P1", True), _FLIGHT, _ORIGIN,
        C("min_connect", "duration", "Minutes the crew needs before this leg; else the airport's", most=1440),
    )),
    Table("history", "Past days of each leg", "Needed for routing and replay; block times take a stated spread.",
          ("date", "flight", "origin"), (
        C("date", "date", "Local date of departure", "2026-05-01", True), _FLIGHT, _ORIGIN,
        C("independent_delay", "number", "Minutes late, apart from delay inherited", least=-1440, most=6000),
        C("destination", "airport", "Arrival airport", "ORD", aliases=_TO), _TAIL,
        C("scheduled_departure", "time", "Local time", "08:00", aliases="std"),
        C("scheduled_arrival", "time", "Local time", "09:45", aliases="sta"),
        C("departure_delay", "number", "Minutes; early is negative", "4", least=-1440, most=6000),
        C("arrival_delay", "number", "Minutes; early is negative", "-3", least=-1440, most=6000),
        C("cancelled", "yes/no", "Did not fly", "no", default=False, aliases="canceled"),
        C("diverted", "yes/no", "Landed elsewhere", "no", default=False),
    )),
    Table("itineraries", "Whole demand by itinerary, pooled into `markets` on reading", "Not needed.", (), (
        C("origin", "airport", "First airport; needed where the flight has several legs", "BOS",
          aliases=_ORIGIN.aliases),
        _FLIGHTS, C("passengers", "number", "Passengers", "120", True, aliases=_PAX), _FARE,
        C("segment", "text", "business, economy or your own", default="economy", aliases="cabin class"),
    )),
)}

SETTINGS = (
    C("name", "text", "Name of the case"),
    C("date", "date", "The operating day"),
    C("currency", "text", "Shown with every amount", default="USD"),
    C("format", "integer", "Version of this format", default=FORMAT),
    C("fuel_per_passenger_hour", "number", "Cost of one passenger for one block hour", default=0.0),
    C("load_factor", "number", "What estimated markets are scaled to", default=0.8, least=0.05, most=0.98),
    C("estimated", "text", "Inputs that Hubshift estimated, separated by spaces", default=""),
    C("generated", "text", "The sample that this case was generated as", default=""),
)
# fmt: on

STORED = tuple(name for name in TABLES if name not in ("case", "itineraries"))

ESTIMATES = {
    "date": "the date (today's)",
    "timezones": "time zones (from airportsdata)",
    "hubs": "hubs (from traffic)",
    "aircraft_types": "aircraft types (one generic jet)",
    "fleet": "seats, turn times and costs (built-in indicative figures)",
    "rotations": "aircraft rotations (the fewest aircraft that fly the day)",
    "markets": "markets and fares (gravity model)",
    "demand": "demand still to come (standard booking curve)",
    "bookings": "bookings on hand (assigned under booking limits)",
    "block_spread": "block-time spread (stated, not fitted)",
}
