"""Aircraft types for a schedule that has only tails, from a register."""

import polars as pl

from ..case.aircraft import iata_type
from ..case.links import Draft
from ..case.parsing import ROW, mapped
from ..formats.files import refuse
from ..formats.register import read_register, tail_key
from ..formats.traffic_files import source_name
from .gather import Gathered
from .options import ImportOptions
from .traffic import CARRIER

MOST_NAMED = 5


def types_from_register(draft: Draft, found: Gathered, options: ImportOptions) -> list[str]:
    """Fills in the schedule's missing types, and `found.seats`. Returns what it estimated."""
    if options.aircraft is None:
        return []
    _forget_generic_jet(draft, found)
    file = source_name(options.aircraft)
    legs = draft.tables["schedule"].with_columns(key=tail_key(pl.col("tail")))
    if legs["key"].null_count() == legs.height:
        raise refuse(file, "The schedule has no tails to look up in this register.", "Add a tail column to it.")
    rows = read_register(
        options.aircraft, legs["key"].drop_nulls().to_list(), options.columns_of("aircraft"), draft.findings
    )
    aircraft = _named_types(_one_row_a_tail(file, rows, draft, found))
    if aircraft.is_empty():
        message = f"None of the schedule's tails, such as {legs['tail'].drop_nulls()[0]}, is in this register."
        raise refuse(file, message, "Give this airline's register, for about the schedule's year.")
    legs = legs.join(aircraft, "key", "left", maintain_order="left")
    legs = legs.with_columns(pl.col("aircraft_type").fill_null(pl.col("listed_type")))
    # A type that the schedule names may cover several cabins; the smallest oversells nobody.
    seats = legs.drop_nulls("listed_seats").group_by("aircraft_type").agg(pl.col("listed_seats").min())
    found.seats = dict(seats.iter_rows()) | found.seats
    unlisted = legs.filter(pl.col("aircraft_type").is_null())
    legs = legs.with_columns(pl.col("aircraft_type").fill_null(_commonest().over(CARRIER)).fill_null(_commonest()))
    draft.change("schedule", legs["aircraft_type"])
    if unlisted.is_empty():
        return []
    _tell_of_unlisted(file, legs.join(unlisted, ROW, "semi"), legs.height, draft)
    return ["unlisted_tails"]


def _forget_generic_jet(draft: Draft, found: Gathered) -> None:
    """A case that was imported without a register can still be given one."""
    estimated = str(found.settings.get("estimated", "")).split()
    if "aircraft_types" in estimated:
        draft.change("schedule", pl.lit(None, pl.String).alias("aircraft_type"))
        draft.tables["fleet"] = draft.tables["fleet"].clear()
        found.settings["estimated"] = " ".join(name for name in estimated if name != "aircraft_types")


def _one_row_a_tail(file: str, rows: pl.DataFrame, draft: Draft, found: Gathered) -> pl.DataFrame:
    """That of the year nearest to the schedule's. A freighter's row says nothing about a passenger flight."""
    years_apart = (pl.col("year") - (found.date.year if found.date else pl.col("year").max())).abs().fill_null(0)
    rows = rows.filter(pl.col("seats").ne_missing(0)).filter(years_apart == years_apart.min().over("key"))
    rows = rows.unique(["key", "model", "seats"], keep="first", maintain_order=True)
    for row, model in rows.filter(~pl.col("key").is_first_distinct()).select(ROW, "model").iter_rows():
        message = "An earlier row gives this tail another model or other seats, and is used."
        draft.findings.warn(file, message, "Remove the row that is wrong.", row, "model", model)
    return rows.unique("key", keep="first", maintain_order=True)


def _named_types(rows: pl.DataFrame) -> pl.DataFrame:
    """A type is a model's code, and its seats too where the model flies with several cabins: 739/181."""
    codes = mapped(rows["model"], {model: iata_type(model) or model for model in rows["model"]}, pl.String)
    code, seats = pl.col("code"), pl.col("seats")
    rows = rows.with_columns(code=codes).with_columns(seats.fill_null(seats.min().over("code")))
    name = pl.when(seats.n_unique().over("code") > 1).then(pl.format("{}/{}", code, seats)).otherwise(code)
    return rows.select("key", listed_type=name, listed_seats=seats)


def _commonest() -> pl.Expr:
    return pl.col("aircraft_type").drop_nulls().mode().sort().first()


def _tell_of_unlisted(file: str, unlisted: pl.DataFrame, legs: int, draft: Draft) -> None:
    tails = unlisted["tail"].drop_nulls().str.replace(r"/\d+$", "").unique().sort().to_list()
    more = f" and {len(tails) - MOST_NAMED:,} more" if len(tails) > MOST_NAMED else ""
    named = f" It lacks {', '.join(tails[:MOST_NAMED])}{more}." if tails else ""
    types = " or ".join(unlisted["aircraft_type"].unique().sort())
    message = f"{unlisted.height:,} of the {legs:,} legs have no tail in this register and get the commonest type"
    draft.findings.warn(file, f"{message}, {types}.{named}", "Add their tails to it, or correct the schedule's types.")
