"""From a day's rows to legs: airports, names, seats and durations, each leg once."""

from collections.abc import Callable
from dataclasses import replace
from string import ascii_uppercase

import polars as pl

from ...case.aircraft import layout_seats
from ...case.parsing import ROW, Sheet, mapped
from ...case.problems import Findings
from ...case.values import MISSING
from ...formats.carriers import OPERATOR
from ...formats.tidying import only_rows
from ..plausible import usual_block
from . import cells
from .columns import ENDS, OWN_COLUMNS
from .durations import read_durations


def _each(column: pl.Series, read: Callable[[str], str | None]) -> pl.Series:
    return mapped(column, {text: read(text) for text in column.drop_nulls().unique()}, pl.String)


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


def with_clean_codes(sheet: Sheet) -> Sheet:
    """Codes without the .0 that a notebook gives them, and its words for an empty cell as empty cells."""
    blank = list(MISSING - {"na", "#n/a"})  # NA is also a name, and #N/A gets a warning
    numbers = [sheet.cells[name] for name in ("flight", "aircraft_type", "seats") if name in sheet.cells]
    rows = sheet.cells.with_columns(column.str.replace(r"^(\d+)\.0$", "$1") for column in numbers)
    optional = [rows[name] for name in ("aircraft_type", "tail", "seats") if name in rows]
    emptied = (column.set(column.str.to_lowercase().is_in(blank).fill_null(False), None) for column in optional)
    return replace(sheet, cells=rows.with_columns(emptied))


def with_seats(sheet: Sheet, findings: Findings) -> Sheet:
    """`seats` as whole numbers, from a count or a cabin layout."""
    given = [name for name in ("seats", "layout") if name in sheet.cells]
    if not given:
        return sheet
    counts = [_each(sheet.cells[name], lambda text: str(layout_seats(text) or "") or None) for name in given]
    seats = pl.select(seats=pl.coalesce(counts))["seats"]
    for row, text in sheet.cells.filter(seats.is_null()).select(ROW, given[0]).drop_nulls().iter_rows():
        findings.warn(sheet.file, "This is no number of seats.", "The type's usual seats are used.", row, "seats", text)
    return replace(sheet, cells=sheet.cells.with_columns(seats))


def with_durations(sheet: Sheet, header: str, findings: Findings) -> Sheet:
    """`duration` in minutes. Beside an arrival it is only a check, so a cell that cannot be read does no harm."""
    legs = sheet.cells.drop_nulls("duration").select("duration", *ENDS).unique("duration", keep="first").rows()
    usual = {text: usual_block(origin or "", destination or "") for text, origin, destination in legs}
    durations = mapped(sheet.cells["duration"], read_durations(usual, header), pl.Int64)
    if "arrival" not in sheet.cells:
        for row, text in sheet.cells.filter(durations.is_null()).select(ROW, "duration").iter_rows():
            findings.error(sheet.file, "This is ambiguous, or no duration.", "Write 80 or 1:20.", row, "duration", text)
    return replace(sheet, cells=sheet.cells.with_columns(durations))


def each_leg_once(sheet: Sheet, findings: Findings) -> Sheet:
    """Vendors repeat a leg for each routing that it is part of."""
    same = [name for name in sheet.headers if name in {*OWN_COLUMNS, "carrier", "suffix", "seats", "duration"}]
    return only_rows(
        sheet, pl.struct(same).is_first_distinct(), "repeats of an earlier leg, which counts once", findings
    )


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
