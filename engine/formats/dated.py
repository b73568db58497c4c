"""One day out of a schedule that has dates, or periods and days of operation."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import replace

import polars as pl

from ..case.parsing import ROW, Sheet, mapped, parse_column
from ..case.problems import ChoiceNeeded, Findings
from ..case.schema import Column
from ..case.values import Unreadable, date_order, read_time

_NAMES = {
    "date": "date flightdate fltdate depdate departuredate operatingdate",
    "first_day": "firstday effective effectivefrom effectivedate effdate eff validfrom startdate periodfrom "
    "fromdate start datefrom periodstart",
    "last_day": "lastday discontinue discontinued discontinuedate discdate disc effectiveto validto enddate "
    "periodto todate end until dateto periodend validuntil",
    "days": "days dow daysofoperation daysofweek frequency freq opdays weekdays dayofweek doop",
    "carrier": "carrier airline al airlinecode",
}
DAY_HEADERS = {header: column for column, names in _NAMES.items() for header in names.split()}
WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
LONGEST_DAY = dt.timedelta(hours=30)


def pick_day(
    sheet: Sheet, date: dt.date | None, carrier: str | None, findings: Findings
) -> tuple[Sheet, dt.date | None]:
    """The rows flown on the date, and the date if the sheet itself settles it."""
    sheet = _of_carrier(sheet, carrier, findings)
    columns = sheet.cells.columns
    if "date" in columns:
        first = last = parse_column(sheet, Column("date", "date", "", "2026-06-16", True), findings)
    elif "first_day" in columns or "last_day" in columns:
        first, last = (_optional_dates(sheet, name, findings) for name in ("first_day", "last_day"))
    else:
        first, last = _stamped_dates(sheet, date)
    weekdays = _weekdays(sheet, findings)
    findings.stop_on_errors()
    known = pl.concat([first.rename("day"), last.rename("day")]).drop_nulls().unique().sort().to_list()
    if date is None and len(known) == 1:
        date = known[0]
    if not known and weekdays.str.len_chars().eq(7).all():
        return sheet, date
    offered = known if first is last or not known else _days_between(known[0], known[-1])
    if date is None:
        raise ChoiceNeeded(sheet.file, "date", offered, "This schedule covers several days.")
    flown = (first <= date).fill_null(True) & (last >= date).fill_null(True)
    cells = sheet.cells.filter(flown & weekdays.str.contains(str(date.isoweekday())))
    if cells.is_empty():
        raise ChoiceNeeded(sheet.file, "date", offered, f"Nothing flies on {date}.")
    if others := sheet.cells.height - cells.height:
        findings.warn(sheet.file, f"{others:,} rows do not fly on {date} and are left out.")
    return replace(sheet, cells=cells), date


def _days_between(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days) for days in range(min((last - first).days, 730) + 1)]


def _of_carrier(sheet: Sheet, carrier: str | None, findings: Findings) -> Sheet:
    """Bare flight numbers get their carrier's code, and other carriers' rows go."""
    if "carrier" not in sheet.cells.columns:
        return sheet
    code, flight = pl.col("carrier").str.to_uppercase(), pl.col("flight")
    cells = sheet.cells
    if carrier:
        cells = cells.filter(code.fill_null(carrier) == carrier)
        if cells.is_empty():
            codes = sheet.cells.select(code.drop_nulls().unique().sort())["carrier"]
            raise ChoiceNeeded(sheet.file, "carrier", codes, f"No row is for {carrier}.")
        if others := sheet.cells.height - cells.height:
            findings.warn(sheet.file, f"{others:,} rows of other carriers are left out.")
    named = pl.when(flight.str.contains(r"^\d+$") & code.str.contains(r"^\w{2,3}$")).then(code + flight)
    return replace(sheet, cells=cells.with_columns(flight=named.otherwise(flight)))


def _optional_dates(sheet: Sheet, name: str, findings: Findings) -> pl.Series:
    if name not in sheet.cells.columns:
        return pl.Series([None] * sheet.cells.height, dtype=pl.Date)
    # Either end of the periods may be the one that shows the order of day and month.
    ends = [
        sheet.cells.select(ROW, pl.col(end).alias(name))
        for end in ("first_day", "last_day")
        if end in sheet.cells.columns
    ]
    order = date_order(pl.concat(ends)[name].drop_nulls().unique())
    return parse_column(sheet, Column(name, "date", ""), findings, order=order)


def _stamped_dates(sheet: Sheet, date: dt.date | None) -> tuple[pl.Series, pl.Series]:
    """Dates inside the departure times. One day that runs past midnight counts as its first date."""
    texts = sheet.cells["departure"].drop_nulls().unique().to_list()
    order, stamps = date_order(texts), {}
    for text in texts:
        with suppress(Unreadable):  # reported when the times are read
            if (time := read_time(text, order)).date:
                stamps[text] = dt.datetime.combine(time.date, dt.time()) + dt.timedelta(minutes=time.minutes)
    dates = {text: stamp.date() for text, stamp in stamps.items()}
    repeated = sheet.cells.select("flight", "origin").is_duplicated().any()
    if stamps and not repeated and max(stamps.values()) - min(stamps.values()) <= LONGEST_DAY:
        busiest = max(sorted(set(dates.values())), key=list(dates.values()).count)
        dates = dict.fromkeys(dates, busiest) if date in (None, busiest) else dates
    series = mapped(sheet.cells["departure"], dates, pl.Date)
    return series, series


def _weekdays(sheet: Sheet, findings: Findings) -> pl.Series:
    """Each row's days as digits, Monday being 1."""
    if "days" not in sheet.cells.columns:
        return pl.Series(["1234567"] * sheet.cells.height, dtype=pl.String)
    found = {text: _days(text) for text in sheet.cells["days"].drop_nulls().unique()}
    for row, text in sheet.cells.select(ROW, "days").iter_rows():
        if not found.get(text):
            remedy = "Write digits with Monday as 1 (1.3.5..), names (Mon Wed Fri) or Daily."
            findings.error(sheet.file, "These are not days of operation.", remedy, row, "days", text or "")
    return mapped(sheet.cells["days"], found, pl.String)


def _days(text: str) -> str:
    text = text.lower()
    if text in ("daily", "d", "all"):
        return "1234567"
    if re.fullmatch("[01]{7}|[yn]{7}|[m._-][t._-][w._-][t._-][f._-][s._-][s._-]", text):
        return "".join(str(day) for day, mark in enumerate(text, 1) if mark not in "0n._-")
    for day, name in enumerate(WEEKDAYS, 1):
        text = re.sub(rf"\b{name}[a-z]*", str(day), text)
    if span := re.fullmatch(r"([1-7]) ?- ?([1-7])", text):
        return "".join(map(str, range(int(span[1]), int(span[2]) + 1)))
    if not re.fullmatch(r"x?[0-7 ._,/-]+", text):
        return ""
    return "".join(day for day in "1234567" if (day in text) != text.startswith("x"))
