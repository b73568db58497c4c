"""Choosing a schedule's rows by carrier, and saying whose aircraft fly them."""

from dataclasses import replace

import polars as pl

from ...case.parsing import Sheet
from ...case.problems import Findings
from ...formats.carriers import OPERATOR, chosen_carriers
from ...formats.headers import listed
from ...formats.tidying import only_rows
from .cells import CARRIER
from .flags import CODESHARES

_PREFIX = rf"^([A-Z]{{3}}|{CARRIER})[ -]?\d{{1,4}}[A-Z]?$"


def flight_codes(flights: pl.Series) -> pl.Series:
    """The airline code that each flight's name starts with."""
    return flights.str.to_uppercase().str.extract(_PREFIX)


def of_carriers(sheet: Sheet, wanted: tuple[str, ...], findings: Findings) -> Sheet:
    """The rows that the wanted carriers operate, with OPERATOR, and with `carrier` as the code they are sold under."""
    cells = _with_codes(sheet.cells, bool(wanted))
    if OPERATOR not in cells.columns or cells[OPERATOR].null_count() == cells.height:
        return sheet
    seller, operator = pl.col("carrier"), pl.col(OPERATOR)
    sellers, operators = (set(cells[name].drop_nulls()) for name in ("carrier", OPERATOR))
    # A seller may be named beside its partners although it flies nothing itself.
    chosen = chosen_carriers(sheet.file, operators | (sellers & set(wanted)), wanted)
    # A regional airline flies for several majors: only what the chosen ones sell belongs to this day.
    sold = seller.is_in(chosen) if sellers & set(chosen) else pl.lit(True)
    if partners := sorted(set(cells.filter(seller.is_in(chosen))[OPERATOR].drop_nulls()) - set(chosen)):
        message = f"Flights sold as {', '.join(chosen)} but flown by {listed(partners)} are left out."
        findings.warn(sheet.file, message, "To plan a regional partner's flights too, add it to the carriers.")
    is_chosen = (operator.is_in(chosen) & sold).fill_null(True)
    return only_rows(replace(sheet, cells=cells), is_chosen, "other carriers", findings)


def _with_codes(cells: pl.DataFrame, by_flight: bool) -> pl.DataFrame:
    """Without a column for it, the carrier is read from the flights' names, but only to serve a choice."""
    codes = {
        name: cells[name].str.to_uppercase().str.strip_suffix("*") for name in ("carrier", OPERATOR) if name in cells
    }
    if (codes or by_flight) and "flight" in cells:
        codes["flight"] = flight_codes(cells["flight"])
    if not codes:
        return cells

    def first_of(*names: str) -> pl.Expr:
        return pl.coalesce(codes[name] for name in names if name in codes)

    return cells.with_columns(
        first_of("carrier", "flight", OPERATOR).alias("carrier"),
        first_of(OPERATOR, "carrier", "flight").alias(OPERATOR),
    )


def without_codeshares(sheet: Sheet, findings: Findings) -> Sheet:
    """One aircraft's leg that is sold under several codes counts once, under its operator's own if it has that."""
    cells = sheet.cells
    if OPERATOR not in cells or cells[OPERATOR].equals(cells["carrier"], check_names=False):
        return sheet
    leg = [OPERATOR, "origin", "destination", "departure"]
    seller = pl.col("carrier")
    own = seller.filter(seller == pl.col(OPERATOR)).first().fill_null(seller.first()).over(leg)
    return only_rows(sheet, seller.eq_missing(own), CODESHARES, findings)
