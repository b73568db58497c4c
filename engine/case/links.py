"""Checks across rows and tables: keys, references and itineraries."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import polars as pl

from .clocks import DAY
from .parsing import ROW, mapped
from .problems import Findings
from .schema import TABLES


@dataclass
class Draft:
    """Typed tables on their way to a case, each with ROW and the file it came from."""

    tables: dict[str, pl.DataFrame]
    files: dict[str, str]
    findings: Findings

    def flag(self, table: str, rows: pl.Expr, column: str, message: str, remedy: str, warn: bool = False) -> None:
        report = self.findings.warn if warn else self.findings.error
        for row, value in self.tables[table].filter(rows).select(ROW, column).iter_rows():
            report(self.files[table], message, remedy, row, column, "" if value is None else value)

    def change(self, table: str, *columns: pl.Expr | pl.Series) -> None:
        self.tables[table] = self.tables[table].with_columns(columns)

    def respell(self, table: str, column: str, names: pl.Series) -> None:
        """Match references whatever their letter case."""
        exact = set(names.drop_nulls())
        spelling = {name.casefold(): name for name in sorted(exact)}
        cells = self.tables[table][column]
        found = {t: t if t in exact else spelling.get(t.casefold(), t) for t in cells.drop_nulls().unique()}
        self.change(table, mapped(cells, found, pl.String))

    def unify(self, table: str, column: str) -> None:
        """Names that differ only in letter case are one, spelled as it first appears."""
        cells, first = self.tables[table][column], dict[str, str]()
        names = {
            name: first.setdefault(name.casefold(), name) for name in cells.drop_nulls().unique(maintain_order=True)
        }
        if len(first) < len(names):
            self.change(table, mapped(cells, names, pl.String))

    def require(self, table: str, column: str, other: str) -> None:
        names = self.tables[other][column]
        self.respell(table, column, names)
        unknown = ~pl.col(column).is_in(names.drop_nulls().to_list())
        self.flag(table, unknown, column, f"This is not in {self.files[other]}.", "Add it there, or correct it.")


class LegFinder:
    """Follows flight numbers from an airport through the schedule."""

    def __init__(self, schedule: pl.DataFrame) -> None:
        self._legs = schedule.select("flight", "origin", "destination").rows()
        self._by_flight: dict[str, dict[str, int]] = defaultdict(dict)
        for index, (flight, origin, _) in enumerate(self._legs):
            self._by_flight[_key(flight or "")][origin] = index
        self.path = cache(self._path)  # a trip is booked on many rows

    def _path(self, origin: str | None, flights: str) -> list[int] | None:
        path, pending = [], ""
        for word in flights.split():
            legs = self._by_flight.get(pending := pending + _key(word))
            if legs is None:
                continue  # a flight number may itself hold a space
            at = next(iter(legs)) if origin is None and len(legs) == 1 else origin
            if at not in legs:
                return None
            path.append(legs[at])
            origin, pending = self._legs[path[-1]][2], ""
        return None if pending else path


def _key(flight: str) -> str:
    return flight.casefold().replace(" ", "")


def check_links(draft: Draft) -> None:
    for table, column in (("schedule", "flight"), ("schedule", "tail"), ("fleet", "family"), ("crew", "pairing")):
        draft.unify(table, column)
    _check_keys(draft)
    same = pl.col("origin") == pl.col("destination")
    for table in ("schedule", "markets"):
        draft.flag(table, same, "destination", "This is also the origin.", "Correct it or remove the row.")
    crossed = pl.col("min_connect") > pl.col("max_connect")
    draft.flag("airports", crossed, "min_connect", "This is above max_connect.", "Correct one of them.")
    _check_windows(draft)
    _check_market_airports(draft)
    if draft.tables["fleet"].height:
        draft.require("schedule", "aircraft_type", "fleet")
    draft.require("demand", "market", "markets")
    for table in ("crew", "history"):
        draft.respell(table, "flight", draft.tables["schedule"]["flight"])
    _check_trips(draft)
    _check_demand(draft)
    _check_allowed_types(draft)
    _check_rule_tables(draft)
    _check_original(draft)


def _check_keys(draft: Draft) -> None:
    for name, frame in draft.tables.items():
        key = TABLES[name].key
        if key and frame.height:
            repeated = ~pl.struct(key).is_first_distinct() & pl.all_horizontal(pl.col(key).is_not_null())
            message = f"An earlier row has the same {' and '.join(key)}."
            column = "flight" if "flight" in key else key[0]
            draft.flag(name, repeated, column, message, "Remove one of the rows, or rename it.")


def with_windows(markets: pl.DataFrame) -> pl.DataFrame:
    """A missing end of a market's window comes from its preferred time."""
    half = pl.when(pl.col("segment") == "business").then(60).otherwise(180)
    return markets.with_columns(
        pl.col("earliest").fill_null(pl.col("preferred") - half),
        pl.col("latest").fill_null(pl.col("preferred") + half),
    )


def _check_windows(draft: Draft) -> None:
    segment = pl.col("segment").str.to_lowercase()
    draft.tables["markets"] = with_windows(draft.tables["markets"].with_columns(segment))
    draft.change("itineraries", segment)
    draft.change("choice", segment)
    for column in ("earliest", "latest"):
        remedy = "Give earliest and latest, or preferred."
        draft.flag("markets", pl.col(column).is_null(), "market", f"The window has no {column} time.", remedy)
    backwards = pl.col("latest") < pl.col("earliest")
    remedy = "Swap the times, or write a time after midnight as 01:00+1."
    draft.flag("markets", backwards, "market", "The window ends before it starts.", remedy)
    draft.change("airports", pl.col("opens") % DAY, pl.col("closes") % DAY)


def _check_market_airports(draft: Draft) -> None:
    for end, verb in (("origin", "leaves"), ("destination", "lands at")):
        message = f"No leg {verb} this airport, so such markets carry nobody."
        unserved = ~pl.col(end).is_in(draft.tables["schedule"][end].drop_nulls().to_list())
        first = unserved & pl.col(end).is_first_distinct()
        draft.flag("markets", first, end, message, "Correct the code if it is a slip.", warn=True)


def _check_trips(draft: Draft) -> None:
    finder = LegFinder(draft.tables["schedule"])
    for table in ("bookings", "itineraries", "crew", "stop_sell"):
        column = "flight" if table == "crew" else "flights"
        frame = draft.tables[table].drop_nulls(column)
        for row, origin, flights in frame.select(ROW, "origin", column).iter_rows():
            path = finder.path(origin, flights)
            if not path:
                message = f"The schedule has no such trip{f' from {origin}' if origin else ''}."
                remedy = "Check the origin and the flight numbers, in the order flown."
                draft.findings.error(draft.files[table], message, remedy, row, column, flights)
            elif table == "itineraries" and len(path) > 2:
                remedy = "Markets have at most one stop: split the trip or remove the row."
                draft.findings.error(draft.files[table], "This has two stops or more.", remedy, row, column, flights)
            elif table == "stop_sell" and len(path) != 2:
                remedy = "Give two flights: the arriving and the departing one."
                draft.findings.error(draft.files[table], "This is not one connection.", remedy, row, column, flights)


def _check_demand(draft: Draft) -> None:
    demand, history = draft.tables["demand"], draft.tables["history"]
    if demand.height:
        listed = demand.group_by("market").len().filter(pl.col("len") == demand["days_before"].n_unique())
        message = f"{draft.files['demand']} lacks this market on some of its days, so it counts as 0 there."
        absent = ~pl.col("market").is_in(listed["market"].to_list())
        draft.flag("markets", absent, "market", message, "Add the rows if passengers are expected.", warn=True)
    if 0 < demand["actual"].null_count() < demand.height:
        remedy = "Fill in actual on every row to see the realized gain."
        draft.flag("demand", pl.col("actual").is_null(), "actual", "This is empty.", remedy, warn=True)
    delays = history.select("independent_delay", "arrival_delay")
    if history.height and all(column.null_count() == history.height for column in delays):
        remedy = "Add the column independent_delay or arrival_delay."
        draft.findings.error(draft.files["history"], "No row gives a delay.", remedy)


def type_names(text: str, types: Sequence[str]) -> list[str] | None:
    """The fleet's types in a list such as "73G 738", or None if it has anything else. A name may hold spaces."""
    spelling = {_key(name): name for name in types}
    words, names = [word for word in re.split(r"[\s,;]+", text) if word], []
    while words:
        longest = next((n for n in range(len(words), 0, -1) if _key("".join(words[:n])) in spelling), 0)
        if not longest:
            return None
        names.append(spelling[_key("".join(words[:longest]))])
        words = words[longest:]
    return names


def _check_allowed_types(draft: Draft) -> None:
    types = draft.tables["fleet"]["aircraft_type"].drop_nulls().to_list()
    remedy = f"List types of the fleet, separated by spaces: {' '.join(types[:12])}."
    for table in ("schedule", "airports"):
        lists = draft.tables[table]["allowed_types"].drop_nulls().unique()
        if wrong := [text for text in lists if type_names(text, types) is None]:
            message = f"This names a type that is not in {draft.files['fleet']}."
            draft.flag(table, pl.col("allowed_types").is_in(wrong), "allowed_types", message, remedy)


def _check_rule_tables(draft: Draft) -> None:
    """A row that can never apply is likely a slip, and would leave the planner thinking that a rule is kept."""
    schedule = draft.tables["schedule"]
    flown = pl.concat([schedule["origin"], schedule["destination"]]).drop_nulls().unique().to_list()
    known = {
        ("limits", "airport"): flown,
        ("connect_times", "airport"): flown,
        ("connect_times", "origin"): flown,
        ("connect_times", "destination"): flown,
        ("connect_times", "arriving"): schedule["flight"].drop_nulls().to_list(),
        ("connect_times", "departing"): schedule["flight"].drop_nulls().to_list(),
    }
    for (table, column), names in known.items():
        if draft.tables[table].height:
            draft.respell(table, column, pl.Series(names, dtype=pl.String))
            message = "The schedule does not have this, so the row never applies."
            draft.flag(table, ~pl.col(column).is_in(names), column, message, "Correct it if it is a slip.", warn=True)


def _check_original(draft: Draft) -> None:
    if draft.tables["original"].is_empty():
        return
    schedule, types = draft.tables["schedule"], draft.tables["fleet"]["aircraft_type"]
    draft.respell("original", "flight", schedule["flight"])
    draft.respell("original", "original_type", types)
    unknown = ~pl.col("original_type").is_in(types.drop_nulls().to_list())
    remedy = "Add it there, or declare the plan published."
    draft.flag("original", unknown, "original_type", f"This is not in {draft.files['fleet']}.", remedy)
    gone = ~pl.struct("flight", "origin").is_in(schedule.select(pl.struct("flight", "origin")).to_series().implode())
    remedy = "If the schedule is a new one, declare it published."
    draft.flag("original", gone, "flight", "The schedule no longer has this leg.", remedy, warn=True)
