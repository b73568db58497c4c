"""Every table and column, declared once. Parsing, templates and the data reference come from here."""

import re
from dataclasses import dataclass

import polars as pl

FORMAT = 2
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
    since: int = 1
    """The format that added it."""

    def says_nothing(self, cells: pl.Series) -> bool:
        """Whether a table reads the same without this column."""
        return cells.null_count() == len(cells) or (self.default is not None and cells.eq(self.default).all())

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
    since: int = 1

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
_AIRPORT = C("airport", "airport", "IATA or ICAO code", "ORD", True, aliases="station code iata")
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
        C("allowed_types", "text", "The types that may fly this leg, separated by spaces; empty allows all", since=2),
        C("shift_penalty", "number", "Block times: cost of moving the departure by a minute, in place of the run's",
          since=2),
    )),
    Table("fleet", "Aircraft types", "Taken from a built-in table of common types, as is any figure left out.",
          ("aircraft_type",), (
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
        _AIRPORT,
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
        C("stands", "integer", "The most aircraft on the ground at once", since=2),
        C("allowed_types", "text", "The types that may fly here, separated by spaces; empty allows all", since=2),
        C("country", "text", "Two-letter code, for `connect_times`; else from airportsdata", since=2),
    )),
    Table("limits", "Rolling limits on an airport's movements", "Only the limits in `airports` hold.", (), (
        _AIRPORT,
        C("movement", "choice", "What is counted", "total", True, choices=("arrivals", "departures", "total")),
        C("minutes", "duration", "Length of each window; it includes its start and not its end", "30", True,
          least=1, most=1440),
        C("limit", "integer", "The most movements in a window", "14", True),
        C("every", "duration", "Minutes from one window's start to the next; else `minutes`", "5", least=1, most=1440),
        C("from", "time", "Local start of the first window; else 00:00"),
        C("until", "time", "Windows start before this local time; else 24:00"),
    ), since=2),
    Table("connect_times", "Shortest connections that replace an airport's `min_connect`. The row that matches on "
          "most columns counts, and of those the longest", "Each airport's `min_connect` holds.", (), (
        _AIRPORT,
        C("minutes", "duration", "Shortest connection", "45", True, most=1440, aliases="mct"),
        C("kind", "choice", "Whether the arriving, then the departing, leg is domestic or international", "DI",
          choices=("dd", "di", "id", "ii")),
        C("origin", "airport", "Where the arriving leg comes from"),
        C("destination", "airport", "Where the departing leg goes"),
        C("arriving", "flight", "The arriving flight"),
        C("departing", "flight", "The departing flight"),
    ), since=2),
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
        C("share", "number", "Passengers who choose: the airline's share of the market, 0 to 1", default=0.5, most=1,
          since=2),
    )),
    Table("choice", "How passengers who choose weigh a trip", "Built-in weights for business and for other segments.",
          ("segment",), (
        C("segment", "text", "As in `markets`", "economy", True),
        C("per_minute", "number", "Dislike of each minute from first departure to last arrival", "0.004", True,
          most=0.1),
        C("per_stop", "number", "Dislike of a stop", "2.0", True, most=20),
    ), since=2),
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
    Table("stop_sell", "Connections that are not on sale; block times write it", "Every connection is on sale.", (), (
        _ORIGIN, C("flights", "text", "The arriving and the departing flight, separated by a space", "", True),
    ), since=2),
    Table("original", "The schedule that the airline really published, in a case made from a plan",
          "`schedule` is the original.", ("flight", "origin"), (
        _FLIGHT, _ORIGIN,
        C("original_departure", "time", "Local time", "08:00", True),
        C("original_arrival", "time", "Local time", "09:45", True),
        C("original_type", "text", "Type, as in `fleet`", "738", True),
        C("original_tail", "text", "The aircraft"),
    ), since=2),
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
    C("maintenance_days", "integer", "Each aircraft overnights at a maintenance station this often", default=3,
      least=1, most=14),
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
    "unlisted_tails": "the type of aircraft that the register lacks (the commonest)",
    "fleet": "seats, turn times and costs (built-in indicative figures)",
    "rotations": "aircraft rotations (the fewest aircraft that fly the day)",
    "markets": "markets and fares (gravity model)",
    "traffic": "the day's demand (an average day of the traffic file)",
    "demand": "demand still to come (standard booking curve)",
    "bookings": "bookings on hand (assigned under booking limits)",
    "delays": "delays and cancellations (typical ones, as the case has no history)",
    "block_spread": "block-time spread (stated, not fitted)",
}
