"""Passengers and fares by airport pair: a table of totals, or the tickets of BTS's DB1B Market."""

import calendar
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from ..case.parsing import ROW, Sheet, parse_column
from ..case.problems import Findings
from ..case.schema import Column, plain
from ..case.values import decimal_mark
from .files import refuse
from .traffic_files import Source, sheets_in, source_name

# Each field's usual headers. Where a file has several, the first here is taken.
HEADERS = {
    "origin": "origin orig org from originairport",
    "destination": "destination dest dst to destinationairport destairport",
    "pair": "pair market route od airportpair citypair",
    "passengers": "passengers pax paxcount totalpassengers totalpax paxperday passengersperday dailypassengers pdew",
    "fare": "fare mktfare marketfare avgfare averagefare meanfare price",
    "share": "share marketshare",
    "carrier": "opcarrier operatingcarrier rpcarrier reportingcarrier carrier uniquecarrier airline",
    "seller": "tkcarrier ticketcarrier ticketingcarrier",
    "year": "year",
    "quarter": "quarter qtr",
    "month": "month",
    "date": "date",
    "ticket": "mktid itinid",
    "bulk": "bulkfare",
}
DAILY_HEADERS = ("paxperday", "passengersperday", "dailypassengers", "pdew")
DB1B_FARES = ("mktfare", "marketfare")
SEVERAL_OPERATORS = ("99", "--")
"""DB1B's codes for a trip on several carriers' aircraft."""
COLUMNS = (
    Column("origin", "airport", "", "SEA", True),
    Column("destination", "airport", "", "LAX", True),
    Column("passengers", "number", "", "120", True),
    Column("fare", "number", ""),
    Column("share", "number", "", most=100),
    Column("year", "integer", "", least=1900, most=2200),
    Column("quarter", "integer", "", least=1, most=4),
    Column("month", "integer", "", least=1, most=12),
    Column("date", "date", ""),
    Column("bulk", "number", ""),
)
PERIOD = ["year", "quarter", "month", "date"]
KEY = ["origin", "destination", "carrier"]
A_COMMON_YEAR = 2023


@dataclass(frozen=True, eq=False)
class TrafficFile:
    name: str
    totals: pl.DataFrame
    """By KEY: `passengers`; `priced` of them paid `revenue`; `market` is all carriers' passengers, if stated."""
    days: int | None
    """What the file's own columns say that it covers."""
    months: frozenset[int]
    """The months of the year that they name, if any."""
    years: int
    """How many it names."""
    tickets: bool
    """DB1B's own rows: one ticket in ten, of every carrier."""


def read_traffic(source: Source, chosen: Mapping[str, str], findings: Findings) -> TrafficFile:
    """`chosen` is the user's matching, from field to header."""
    known = {*" ".join(HEADERS.values()).split(), *map(plain, chosen.values())}
    parts, tickets, daily = [], False, False
    for sheet in sheets_in(source, lambda header: plain(header) in known, findings):
        if sheet.cells.is_empty():
            continue
        headers = headers_of(sheet.headers, HEADERS, chosen)
        parts.append(_summed(_typed(_with_fields(sheet, headers), findings)))
        findings.stop_on_errors()
        repeats = parts[-1].height < sheet.cells.height
        tickets |= plain(headers["fare"]) in DB1B_FARES and ("ticket" in headers or repeats)
        daily |= plain(headers["passengers"]) in DAILY_HEADERS
    if not parts:
        raise refuse(source_name(source), "This traffic file has no rows.", "Download it, or export it, again.")
    rows = pl.concat(parts)
    periods = rows.select(PERIOD).unique()
    totals = rows.drop(PERIOD).group_by(KEY).sum().sort(KEY)
    days = periods.height if daily else _days_in(periods)
    months = frozenset(month for period in periods.iter_rows(named=True) for month in _months_of(period))
    return TrafficFile(source_name(source), totals, days, months, periods["year"].drop_nulls().n_unique(), tickets)


def headers_of(headers: list[str], usual: Mapping[str, str], chosen: Mapping[str, str]) -> dict[str, str]:
    """The header of each field that a table has."""
    by_name = {plain(header): header for header in reversed(headers)}
    found = {}
    for field, names in usual.items():
        candidates = [plain(chosen[field])] if field in chosen else names.split()
        if header := next((by_name[name] for name in candidates if name in by_name), None):
            found[field] = header
    return found


def require_fields(sheet: Sheet, headers: Mapping[str, str], fields: tuple[str, ...], option: str) -> None:
    if missing := next((field for field in fields if field not in headers), None):
        message = f"No column for {missing} was found among: {', '.join(sheet.headers[:20])}."
        remedy = f'Rename the header, or match it (hubshift import --column {option}.{missing}="HEADER").'
        raise refuse(sheet.file, message, remedy)


def _with_fields(sheet: Sheet, headers: dict[str, str]) -> Sheet:
    """The sheet under our names, with every field."""
    by_pair = "pair" in headers and not {"origin", "destination"} <= headers.keys()
    require_fields(sheet, headers, ("origin", "destination", "passengers", "fare")[2 * by_pair :], "traffic")
    fields = {field: pl.col(headers[field]) if field in headers else pl.lit(None, pl.String) for field in HEADERS}
    cells = sheet.cells.select(ROW, **fields)
    if by_pair:
        two_codes = r"^(\w{3,4}?)\W*(\w{3,4})$"
        ends = {"origin": 1, "destination": 2}
        cells = cells.with_columns(pl.col("pair").str.extract(two_codes, n).alias(end) for end, n in ends.items())
    flown_by_one = ~pl.col("carrier").is_in(SEVERAL_OPERATORS)
    cells = cells.with_columns(
        pl.col("quarter").str.strip_chars_start("Qq"),
        pl.col("share").str.strip_chars_end("% "),
        carrier=pl.when(flown_by_one).then("carrier").otherwise("seller").str.to_uppercase(),
    )
    return replace(sheet, cells=cells)


def _typed(sheet: Sheet, findings: Findings) -> pl.DataFrame:
    cells = sheet.cells
    amounts = pl.concat([cells["passengers"], cells["fare"]]).drop_nulls()
    mark = decimal_mark(amounts.head(10_000).unique().to_list()) or sheet.usual_mark
    columns = [_plain_numbers(cells[c.name], c, mark) for c in COLUMNS]
    typed = [
        parse_column(sheet, column, findings, mark) if numbers is None else numbers
        for column, numbers in zip(COLUMNS, columns, strict=True)
    ]
    return cells.select("carrier").with_columns(typed)


def _plain_numbers(cells: pl.Series, column: Column, mark: str | None) -> pl.Series | None:
    """Millions of fares are quickly read where every one is a plain number in range."""
    if column.kind != "number" or mark != ".":
        return None
    numbers = cells.cast(pl.Float64, strict=False)
    blanks = 0 if column.required else cells.null_count()
    return numbers if numbers.null_count() == blanks and numbers.is_between(0, column.most).all() else None


def _summed(rows: pl.DataFrame) -> pl.DataFrame:
    passengers, share = pl.col("passengers"), pl.col("share")
    # A tour operator's bulk ticket states no real fare.
    priced = pl.when(pl.col("fare").is_not_null() & (pl.col("bulk").fill_null(0) == 0)).then(passengers)
    in_percent = share.max() > 1
    rows = rows.with_columns(share=pl.when(in_percent).then(share / 100).otherwise(share))
    return rows.group_by(*KEY, *PERIOD).agg(
        passengers.sum(),
        priced=priced.sum(),
        revenue=(priced * pl.col("fare")).sum(),
        market=(passengers / share).filter(share > 0).sum(),
    )


def _months_of(period: dict[str, Any]) -> list[int]:
    if month := period["date"].month if period["date"] else period["month"]:
        return [month]
    return [3 * period["quarter"] - before for before in (2, 1, 0)] if period["quarter"] else []


def _days_in(periods: pl.DataFrame) -> int | None:
    """A year alone does not say that the whole of it is covered, and firsts of months may stand for longer."""
    if not (dates := periods["date"].drop_nulls()).is_empty():
        return None if (dates.dt.day() == 1).all() else dates.n_unique()
    days = sum(
        calendar.monthrange(period["year"] or A_COMMON_YEAR, month)[1]
        for period in periods.iter_rows(named=True)
        for month in _months_of(period)
    )
    return days or None


def period_in_name(name: str) -> str | None:
    """As in traffic-2024-q1.csv, DB1BMarket_2024_1.zip and traffic-2022.csv."""
    words = re.findall(r"db1b|q\d|[a-z]+|\d+", name.lower())
    if any(re.fullmatch("q[1-4]|quarter(ly)?|db1b", word) for word in words):
        return "quarter"
    numbers = [word for word in words if word.isdigit()]
    is_year = len(numbers) == 1 and re.fullmatch(r"(19|20)\d\d", numbers[0])
    months = {month.lower() for month in (*calendar.month_name, *calendar.month_abbr)}
    return "month" if months & set(words) else "year" if is_year else None
