"""From a day's rows to legs: airports, names, seats and durations, each leg once."""

from collections.abc import Callable
from dataclasses import replace
from string import ascii_uppercase

import polars as pl

from ...case.aircraft import layout_seats
from ...case.parsing import ROW, Sheet, mapped
from ...case.problems import Findings
from ...case.values import ERROR_CELLS, MISSING
from ...formats.carriers import OPERATOR
from ...formats.tidying import TOTAL
from . import cells
from .columns import ENDS, OWN_COLUMNS, Columns
from .durations import read_durations
from .weekdays import NAMES


def _each(column: pl.Series, read: Callable[[str], str | None]) -> pl.Series:
    return mapped(column, {text: read(text) for text in column.drop_nulls().unique()}, pl.String)


def notes_in(sheet: Sheet, columns: Columns, findings: Findings) -> dict[int, str]:
    """The text of rows that are no legs: without a pair of airports, and either a total or without flight and time."""
    headers = columns.headers
    if "route" in headers:
        has_airports = _each(
            sheet.cells[headers["route"]], lambda text: text if cells.route_in(text) else None
        ).is_not_null()
    else:
        origin, destination = (sheet.cells[headers[end]].str.contains(r"^\w{3,4}$|\b[A-Z]{3,4}\b") for end in ENDS)
        has_airports = (origin & destination).fill_null(False)
    notes = {}
    for row in sheet.cells.filter(~has_airports).iter_rows(named=True):
        texts = [row[header] for header in sheet.headers if row[header]]
        flight, departure = (row.get(headers.get(name, "")) or "" for name in ("flight", "departure"))
        is_leg = cells.is_designator(flight) or cells.is_number(flight) or cells.is_time(departure)
        if any(map(TOTAL.fullmatch, texts)) or not (is_leg or set(texts) & set(ERROR_CELLS)):
            notes[row[ROW]] = " ".join(texts)
    last_leg = max(sheet.cells.filter(has_airports)[ROW].tail(1), default=0)
    for number, text in notes.items():
        if (
            number < last_leg
            and is_day_heading(text)
            and not columns.weekdays
            and not {"date", "days"} & headers.keys()
        ):
            remedy = "Give every row its date or days in a column, or keep one day's rows."
            findings.error(sheet.file, "This heading seems to say when the rows below fly.", remedy, number, value=text)
    return notes


def is_day_heading(text: str) -> bool:
    return text.lower().rstrip("s:") in NAMES or cells.is_date(text)


def with_airports(sheet: Sheet) -> Sheet:
    """Bare codes under origin and destination. A route that cannot be split stays whole, to be reported."""
    rows = sheet.cells
    if "route" in rows:
        routes = {text: cells.route_in(text) or (text, None) for text in rows["route"].drop_nulls().unique()}
        for n, end in enumerate(ENDS):
            codes = mapped(rows["route"], {text: route[n] for text, route in routes.items()}, pl.String)
            rows = rows if end in rows else rows.with_columns(codes.alias(end))
    return replace(sheet, cells=rows.with_columns(_each(rows[end], cells.airport_in) for end in ENDS))


def seats_from_cabins(sheet: Sheet, headers: list[str]) -> pl.Series:
    seats = pl.sum_horizontal(pl.col(header).cast(pl.Float64, strict=False) for header in headers)
    return sheet.cells.select(seats=seats.cast(pl.Int64).cast(pl.String))["seats"]


def with_figures(sheet: Sheet, columns: Columns, findings: Findings) -> Sheet:
    """Seats and durations as whole numbers, and codes without the .0 that a notebook gives them."""
    rows = sheet.cells
    names = [name for name in ("flight", "aircraft_type", "seats") if name in rows]
    rows = rows.with_columns(pl.col(names).str.replace(r"^(\d+)\.0$", "$1"))
    blank = [text for text in MISSING if text != "na"]  # NA is also a name, and a prefix of registrations
    names = [name for name in ("aircraft_type", "tail") if name in rows]
    rows = rows.with_columns(pl.when(~pl.col(n).str.to_lowercase().is_in(blank)).then(n).alias(n) for n in names)
    if given := [name for name in ("seats", "layout") if name in rows]:
        seats = [_each(rows[name], lambda text: str(layout_seats(text) or "") or None) for name in given]
        rows = rows.with_columns(seats=pl.coalesce(seats))
        for row, text in sheet.cells.filter(rows["seats"].is_null()).drop_nulls(given[0]).select(ROW, given[0]).rows():
            findings.warn(
                sheet.file, "This is no number of seats.", "The type's usual seats are used.", row, "seats", text
            )
    if "duration" in rows:
        minutes = read_durations(rows["duration"].drop_nulls().unique().to_list(), columns.headers["duration"])
        durations = mapped(rows["duration"], minutes, pl.Int64)
        for row, text in (
            rows.filter(durations.is_null()).select(ROW, "duration").rows() if "arrival" not in rows else ()
        ):
            findings.error(sheet.file, "This is ambiguous, or no duration.", "Write 80 or 1:20.", row, "duration", text)
        rows = rows.with_columns(durations)
    return replace(sheet, cells=rows)


def each_leg_once(sheet: Sheet, findings: Findings) -> Sheet:
    """Vendors repeat a leg for each routing that it is part of."""
    same = [name for name in sheet.headers if name in {*OWN_COLUMNS, "carrier", "suffix", "seats", "duration"}]
    rows = sheet.cells.unique(same, keep="first", maintain_order=True)
    if copies := sheet.cells.height - rows.height:
        findings.warn(sheet.file, f"{copies:,} rows repeat an earlier leg and are counted once.")
    return replace(sheet, cells=rows)


def with_names(sheet: Sheet, findings: Findings) -> Sheet:
    """Every flight under its carrier's code, its number and any suffix."""
    rows, flight = sheet.cells, pl.col("flight")
    if "flight" not in rows:
        rows = rows.with_columns(flight=pl.int_range(1, pl.len() + 1).cast(pl.String))
        findings.warn(sheet.file, "There are no flight numbers, so the legs are numbered in the file's order.")
    if "carrier" in rows:
        is_bare = flight.str.contains(r"^\d+[A-Z]?$") & pl.col("carrier").str.contains(r"^\w{2,3}$")
        rows = rows.with_columns(flight=pl.when(is_bare).then(pl.col("carrier") + flight).otherwise(flight))
    if "suffix" in rows:
        rows = rows.with_columns(flight + pl.col("suffix").str.extract("^([A-Z])$").fill_null(""))
    if "owner" in rows:
        owners = [rows[name] for name in ("owner", OPERATOR) if name in rows]
        rows = rows.with_columns(pl.coalesce(owners).str.to_uppercase().alias(OPERATOR))
    return _named_apart(replace(sheet, cells=rows), findings) if "carrier" in rows else replace(sheet, cells=rows)


def _named_apart(sheet: Sheet, findings: Findings) -> Sheet:
    """A flight number that leaves one airport for two places gets a letter. For one place, it stays an error."""
    key = ["flight", "origin"]
    to_other_places = pl.col("destination").n_unique().over(key) == pl.len().over(key)
    use = sheet.cells.select(pl.when(to_other_places).then(pl.int_range(pl.len()).over(key))).to_series()
    letters = mapped(use, dict(enumerate(ascii_uppercase[1:], 1)), pl.String)
    rows = sheet.cells.with_columns(pl.col("flight") + letters.fill_null(""))
    for row, flight in rows.filter(letters.is_not_null()).select(ROW, "flight").iter_rows():
        message = "This flight number already leaves this airport, so it gets a letter."
        findings.warn(sheet.file, message, "", row, "flight", flight)
    return replace(sheet, cells=rows)
