"""A register of aircraft, such as BTS Schedule B-43: each tail's model and seats."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from ..case.parsing import ROW, Sheet, parse_column
from ..case.problems import Findings
from ..case.schema import Column, plain
from .files import refuse
from .traffic import headers_of, require_fields
from .traffic_files import Source, sheets_in, source_name

# Where a file has several, the first here is taken: B-43's AIRCRAFT_TYPE is a number of BTS's own.
HEADERS = {
    "tail": "tail tailnumber tailnum tailno registration reg acreg nnumber",
    "model": "model aircraftmodel aircrafttype actype type equipment",
    "seats": "seats numberofseats noseats seatcount capacity",
    "year": "year",
}
NUMBERS = (Column("seats", "integer", "", most=1000), Column("year", "integer", ""))


def tail_key(tails: pl.Expr) -> pl.Expr:
    """One spelling for N-123AS, 123AS, and N123AS/2, which is a later part of that aircraft's day."""
    bare = tails.str.to_uppercase().str.replace(r"/\d+$", "").str.replace_all(r"[\W_]", "")
    return bare.str.replace(r"^N(\d)", "$1")


def read_register(source: Source, tails: list[str], chosen: Mapping[str, str], findings: Findings) -> pl.DataFrame:
    """The rows of these tails, by `tail_key`: ROW, `key`, `model`, `seats` and `year`."""
    known = {*" ".join(HEADERS.values()).split(), *map(plain, chosen.values())}
    sheets = [sheet for sheet in sheets_in(source, lambda name: plain(name) in known, findings) if sheet.cells.height]
    if not sheets:
        raise refuse(source_name(source), "This register has no rows.", "Download it, or export it, again.")
    return pl.concat(_rows(sheet, tails, chosen, findings) for sheet in sheets)


def _rows(sheet: Sheet, tails: list[str], chosen: Mapping[str, str], findings: Findings) -> pl.DataFrame:
    headers = headers_of(sheet.headers, HEADERS, chosen)
    require_fields(sheet, headers, ("tail", "model"), "aircraft")
    fields = {field: pl.col(headers[field]) if field in headers else pl.lit(None, pl.String) for field in HEADERS}
    cells = sheet.cells.select(ROW, **fields).with_columns(key=tail_key(pl.col("tail")))
    flown = replace(sheet, cells=cells.filter(pl.col("key").is_in(tails)).drop_nulls("model"))
    return flown.cells.select(ROW, "key", "model").with_columns(parse_column(flown, c, findings) for c in NUMBERS)
