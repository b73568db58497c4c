"""US BTS on-time files: one day becomes the schedule, and all days the history."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence

import polars as pl

from ..case.clocks import DAY, Clocks, clock_text
from ..case.parsing import ROW, Sheet, mapped, parse_column
from ..case.problems import ChoiceNeeded, Findings, InputError, Problem
from ..case.reference import airport_zone
from ..case.schema import Column
from ..case.values import date_order
from .bts_headers import bts_columns
from .carriers import OPERATOR, chosen_carriers
from .tidying import only_rows
from .untimed import timed_rows
from .writing import clock_column

NEEDED = {
    "carrier": "OP_UNIQUE_CARRIER",
    "number": "OP_CARRIER_FL_NUM",
    "origin": "ORIGIN",
    "destination": "DEST",
    "scheduled_departure": "CRS_DEP_TIME",
    "scheduled_arrival": "CRS_ARR_TIME",
}
COLUMNS = (
    Column("date", "date", "", "2024-09-04", True),
    Column("number", "integer", "", "123", True),
    *(Column(name, "airport", "", "SEA", True) for name in ("origin", "destination")),
    *(Column(name, "time", "", "0705", True) for name in ("scheduled_departure", "scheduled_arrival")),
    *(Column(name, "time", "") for name in ("left", "landed")),
    *(
        Column(name, "number", "", least=-2880)
        for name in ("departure_delay", "arrival_delay", "departure_clipped", "arrival_clipped", "block")
    ),
    *(Column(name, "yes/no", "") for name in ("cancelled", "diverted")),
)


def read_flights(sheets: list[Sheet], wanted: Sequence[str], drop_untimed: bool, findings: Findings) -> pl.DataFrame:
    """The wanted carriers' flights on all days, typed, with signed delays and a unique name on each day."""
    file, sheets = sheets[0].file, [_standard(sheet) for sheet in sheets]
    carriers = sorted({code for sheet in sheets for code in sheet.cells["carrier"].drop_nulls().unique()})
    if not carriers:
        raise InputError([Problem(file, "This file has no flights.", "Download it again with some rows.")])
    chosen = chosen_carriers(file, carriers, wanted)
    flights = pl.concat(_typed(sheet, chosen, drop_untimed, findings) for sheet in sheets)
    findings.stop_on_errors()
    flights = flights.with_columns(
        pl.col("cancelled", "diverted").fill_null(False),
        flight=pl.col("carrier") + pl.col("number").cast(pl.String),
        departure_delay=_signed_delay("departure", "left"),
        arrival_delay=_signed_delay("arrival", "landed"),
    )
    return _named_apart(flights, file, findings)


def missing_fields(sheet: Sheet) -> list[str]:
    headers = bts_columns(sheet)
    is_dated = "date" in headers or {"year", "month", "day"} <= headers.keys()
    return ([] if is_dated else ["FL_DATE"]) + [name for field, name in NEEDED.items() if field not in headers]


def _standard(sheet: Sheet) -> Sheet:
    headers = bts_columns(sheet)
    if missing := missing_fields(sheet):
        what = " (the scheduled arrival time)" if missing == ["CRS_ARR_TIME"] else ""
        message = f"This BTS file lacks {', '.join(missing)}{what}."
        raise InputError([Problem(sheet.file, message, "Download it again with those fields ticked.")])
    cells = sheet.cells.select(ROW, *(pl.col(header).alias(field) for field, header in headers.items()))
    if "date" not in headers:
        cells = cells.with_columns(date=pl.concat_str("year", "month", "day", separator="-"))
    absent = [name for name in ("tail", *(column.name for column in COLUMNS)) if name not in cells.columns]
    blanks = (pl.lit(None, pl.String).alias(name) for name in absent)
    return Sheet(sheet.file, cells.with_columns(pl.col("carrier").str.to_uppercase(), *blanks))


def _typed(sheet: Sheet, carriers: tuple[str, ...], drop_untimed: bool, findings: Findings) -> pl.DataFrame:
    carrier = pl.col("carrier").fill_null(carriers[0])
    cells = only_rows(sheet, carrier.is_in(carriers), "other carriers", findings).cells.with_columns(carrier)
    order = date_order(cells["date"].drop_nulls().unique()) or "month"
    own = timed_rows(Sheet(sheet.file, cells), ("scheduled_departure", "scheduled_arrival"), drop_untimed, findings)
    tail = pl.when(~pl.col("tail").is_in(["NA", "0", "000000", "UNKNOW"])).then("tail")
    typed = [parse_column(own, column, findings, order=order) for column in COLUMNS]
    return own.cells.select(ROW, "carrier", tail).with_columns(typed)


def _signed_delay(end: str, actual: str) -> pl.Expr:
    """As given; else from the clocks, which also see early flights but cannot count days or clock changes."""
    clipped = pl.col(f"{end}_clipped")
    by_clock = (pl.col(actual) - pl.col(f"scheduled_{end}") + 180) % DAY - 180
    early = pl.when(clipped == 0).then(pl.min_horizontal(by_clock, 0))
    return pl.coalesce(f"{end}_delay", early, clipped, by_clock).cast(pl.Float64)


def _named_apart(flights: pl.DataFrame, file: str, findings: Findings) -> pl.DataFrame:
    """The second use of a flight number from one airport on one day becomes AS12B, the third AS12C."""
    key = ["date", "flight", "origin"]
    distinct = flights.unique([*key, "destination", "scheduled_departure"], keep="first", maintain_order=True)
    if copies := flights.height - distinct.height:
        findings.warn(file, f"{copies:,} rows repeat an earlier flight and are counted once.")
    repeated = pl.struct(key).is_duplicated()
    again = distinct.filter(repeated).sort("scheduled_departure").with_columns(use=pl.int_range(pl.len()).over(key))
    if again.is_empty():
        return distinct
    findings.warn(
        file,
        f"{(again['use'] > 0).sum():,} flights reuse a number from one airport on one day; they "
        f"get a letter, as in {again['flight'][0]}B.",
    )
    letters = mapped(
        again["use"], {n: chr(65 + n) if n < 26 else f"-{n}" for n in again["use"].unique() if n}, pl.String
    )
    again = again.with_columns(pl.col("flight") + letters.fill_null("")).drop("use")
    return pl.concat([distinct.filter(~repeated), again]).sort(ROW)


def history_of(flights: pl.DataFrame, file: str) -> Sheet:
    columns = (
        "date",
        "flight",
        "origin",
        "destination",
        "tail",
        "departure_delay",
        "arrival_delay",
        "cancelled",
        "diverted",
    )
    times = (clock_column(flights[name]) for name in ("scheduled_departure", "scheduled_arrival"))
    history = flights.select(ROW, *columns).with_columns(times)
    # Without any delay the file is still a schedule.
    return Sheet.of(file, history if history["arrival_delay"].is_not_null().any() else history.clear())


def schedule_of(flights: pl.DataFrame, file: str, date: dt.date | None, findings: Findings) -> tuple[Sheet, dt.date]:
    dates = flights["date"].unique().sort().to_list()
    date = date or (dates[0] if len(dates) == 1 else None)
    if date is None or date not in dates:
        raise ChoiceNeeded(file, "date", dates, f"No flight is on {date}." if date else "The file covers several days.")
    day = flights.filter(pl.col("date") == date)
    numeric = day.filter(pl.col("origin").str.contains(r"^\d+$") | pl.col("destination").str.contains(r"^\d+$"))
    for row, origin in numeric.select(ROW, "origin").iter_rows():
        remedy = "Download the file with the ORIGIN and DEST codes, or choose a day that has them."
        findings.error(
            file, "The airport code is missing: this is a numeric BTS airport id.", remedy, row, "origin", origin
        )
    findings.stop_on_errors()
    if cancelled := day["cancelled"].sum():
        findings.warn(file, f"{cancelled} flights canceled on {date} are kept, since they were scheduled.")
    if absent := sorted(set(flights["carrier"].unique()) - set(day["carrier"])):
        findings.warn(file, f"{', '.join(absent)} has no flight on {date}.")
    day = _in_utc(day, date)
    _warn_of_blocks(day, file, findings)
    cells = day.select(ROW, "flight", "origin", "destination", pl.col("carrier").alias(OPERATOR)).with_columns(
        departure=clock_column(day["scheduled_departure"]),
        arrival=pl.Series([clock_text(minutes % DAY) for minutes in day["scheduled_arrival"]]),
        tail=_joined_tails(day, file, findings),
    )
    return Sheet.of(file, cells), date


def _in_utc(day: pl.DataFrame, date: dt.date) -> pl.DataFrame:
    """Unknown airports count as UTC here; the case's own check reports them."""
    codes = sorted({*day["origin"], *day["destination"]})
    clocks = Clocks([airport_zone(code) or "+00:00" for code in codes], date)
    origin, destination = (day[end].cast(pl.Enum(codes)).to_physical().to_numpy() for end in ("origin", "destination"))
    leaves = clocks.utc(origin, day["scheduled_departure"].to_numpy())
    lands = clocks.utc(destination, clocks.first_after(destination, day["scheduled_arrival"].to_numpy(), leaves))
    return day.with_columns(leaves=leaves, lands=lands)


def _warn_of_blocks(day: pl.DataFrame, file: str, findings: Findings) -> None:
    odd = day.with_columns(by_clock=pl.col("lands") - pl.col("leaves")).filter(pl.col("by_clock") != pl.col("block"))
    for row, flight, by_clock, block in odd.select(ROW, "flight", "by_clock", "block").iter_rows():
        message = f"The clock times give {by_clock} minutes and the file says {block:.0f}."
        findings.warn(file, message, "The clock times are used.", row, "block time", flight)


def _joined_tails(day: pl.DataFrame, file: str, findings: Findings) -> pl.Series:
    """Where a tail's legs do not join up (a ferry, a diversion, a flight abroad), the rest is another aircraft."""
    pieces: dict[str, list[tuple[str, int]]] = {}
    tails: list[str | None] = [None] * day.height
    legs = day.with_row_index().drop_nulls("tail").sort("leaves")
    for index, tail, origin, destination, leaves, lands in legs.select(
        "index", "tail", "origin", "destination", "leaves", "lands"
    ).iter_rows():
        ends = pieces.setdefault(tail, [])
        joined = [n for n, (airport, time) in enumerate(ends) if airport == origin and time <= leaves]
        piece = joined[-1] if joined else len(ends)
        ends[piece : piece + 1] = [(destination, lands)]
        tails[index] = f"{tail}/{piece + 1}" if piece else tail
    if broken := sorted(tail for tail, ends in pieces.items() if len(ends) > 1):
        findings.warn(
            file,
            f"The legs of {len(broken)} tails do not join up; each further part counts "
            f"as an aircraft, such as {broken[0]}/2.",
        )
    if blank := Counter(tails)[None]:
        findings.warn(file, f"{blank} flights have no tail and are put on aircraft when rotations are built.")
    return pl.Series(tails, dtype=pl.String)
