"""When each row of a schedule flies: from which date to which, and on which days of the week."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace

import polars as pl

from ...case.parsing import ROW, Sheet, mapped, parse_column
from ...case.problems import ChoiceNeeded, Findings
from ...case.schema import Column
from ...case.values import date_order
from . import cells
from .weekdays import EVERY_DAY, counts_from_zero, is_marked, read_weekdays

DATED = ("date", "week", "first_day", "last_day")
FIELDS = {*DATED, "period", "year", "month", "day", "days"}
Span = tuple[pl.Series, pl.Series]


def days_from_columns(sheet: Sheet, headers: dict[int, str], findings: Findings) -> pl.Series:
    """One column of days out of a column for each weekday. A row without any mark gets `none`."""
    marks = []
    for day, header in sorted(headers.items()):
        column = sheet.cells[header]
        flown = {text: is_marked(text, day) for text in column.drop_nulls().unique()}
        unread = column.is_in([text for text, flies in flown.items() if flies is None])
        for row, text in sheet.cells.filter(unread).select(ROW, header).iter_rows():
            findings.error(sheet.file, "This is neither yes nor no.", "Write Y, or leave it empty.", row, header, text)
        marks.append(mapped(column, {text: str(day) for text, flies in flown.items() if flies}, pl.String))
    return pl.select(days=pl.concat_str(marks, ignore_nulls=True).replace("", "none"))["days"]


def periods_of(sheet: Sheet, chosen: dt.date | None, findings: Findings) -> pl.DataFrame:
    """For each row, `first` and `last` (null if open) and `days`. Every column that has a say is applied."""
    sheet = _with_whole_dates(sheet, chosen)
    present = [name for name in DATED if name in sheet.cells]
    # Any of the columns may be the one that shows the order of day and month.
    order = date_order(text for name in present for text in sheet.cells[name].drop_nulls().unique())
    order = order or _order_by_choice(sheet, chosen, findings)
    days = _weekdays(sheet, findings)
    firsts, lasts = ([pl.Series([None] * sheet.cells.height, dtype=pl.Date)] for _ in range(2))
    for name in present:
        first, last = _span(sheet, name, order, findings)
        if name == "date" and first.equals(last):
            (first, last), days = _read_with_weekdays(sheet, first, days, findings)
        firsts += [first] * (name != "last_day")
        lasts += [last] * (name != "first_day")
    if "days" in sheet.cells and (days != EVERY_DAY).any():
        _check_zero(sheet, findings)
    periods = pl.select(first=pl.max_horizontal(firsts), last=pl.min_horizontal(lasts), days=days)
    if {"first_day", "last_day"} <= set(present) and "date" not in present:
        for row in sheet.cells.filter(periods["first"] > periods["last"])[ROW]:
            findings.error(sheet.file, "The period ends before it starts.", "Correct its dates.", row, "last_day")
    return periods


def _order_by_choice(sheet: Sheet, chosen: dt.date | None, findings: Findings) -> str | None:
    """Among dates such as 06/07/2026, the one order in which the chosen date is in the file."""
    if chosen is None or "date" not in sheet.cells:
        return None
    texts = sheet.cells["date"].drop_nulls().unique().to_list()
    orders = [order for order in ("day", "month") if any(cells.date_in(text, order) == chosen for text in texts)]
    if len(orders) != 1:
        return None
    findings.warn(sheet.file, f"Dates are read with the {orders[0]} first, since only then is {chosen} among them.")
    return orders[0]


def _with_whole_dates(sheet: Sheet, chosen: dt.date | None) -> Sheet:
    """A period in one cell becomes two columns, and year, month and day become one."""
    rows = sheet.cells
    if "period" in rows:
        ends = {text: cells.period_in(text) or (text, text) for text in rows["period"].drop_nulls().unique()}
        for end, name in enumerate(("first_day", "last_day")):
            rows = rows.with_columns(
                mapped(rows["period"], {t: e[end] for t, e in ends.items()}, pl.String).alias(name)
            )
    if "month" in rows and "date" not in rows:
        if "year" not in rows and chosen is None:
            raise ChoiceNeeded(sheet.file, "date", [], "The schedule gives months without a year.")
        year = pl.col("year").str.strip_suffix(".0") if "year" in rows else pl.lit(str(chosen and chosen.year))
        months = {text: f"{cells.month_number(text) or text:0>2}" for text in rows["month"].drop_nulls().unique()}
        day = [pl.col("day").str.strip_suffix(".0")] if "day" in rows else []
        rows = rows.with_columns(
            date=pl.concat_str(year, mapped(rows["month"], months, pl.String), *day, separator="-")
        )
    elif "year" in rows and not set(DATED) & set(rows.columns):
        year = pl.col("year").str.strip_suffix(".0")
        rows = rows.with_columns(first_day=year + "-01-01", last_day=year + "-12-31")
    return replace(sheet, cells=rows)


def _span(sheet: Sheet, name: str, order: str | None, findings: Findings) -> Span:
    column = sheet.cells[name]
    texts = column.drop_nulls().unique().to_list()
    months = {text: month for text in texts if (month := cells.month_in(text))}
    if name == "date" and months and len(months) == len(texts) and not column.null_count():
        return _both_ends(column, months.__getitem__)
    is_end = name in ("first_day", "last_day")
    if is_end:
        open_ends = column.is_in([text for text in texts if cells.is_open_end(text)]).fill_null(False)
        sheet = replace(sheet, cells=sheet.cells.with_columns(column.set(open_ends, None)))
    dates = parse_column(sheet, Column(name, "date", "", "2026-06-16", not is_end), findings, order=order)
    return _both_ends(dates, _week_from) if name == "week" else (dates, dates)


def _both_ends(column: pl.Series, span: Callable[..., tuple[dt.date, dt.date]]) -> Span:
    spans = {value: span(value) for value in column.drop_nulls().unique()}
    first, last = (mapped(column, {value: ends[end] for value, ends in spans.items()}, pl.Date) for end in (0, 1))
    return first, last


def _week_from(date: dt.date) -> tuple[dt.date, dt.date]:
    return date, date + dt.timedelta(6)


def _read_with_weekdays(sheet: Sheet, dates: pl.Series, days: pl.Series, findings: Findings) -> tuple[Span, pl.Series]:
    """A date beside days of the week is the flight's own, or else it names the month or week of an extract."""
    pairs = pl.DataFrame({"date": dates, "days": days}).drop_nulls().unique().rows()
    if "days" not in sheet.cells or not pairs:
        return (dates, dates), days
    distinct = {date for date, _ in pairs}
    is_one_weekday = (
        sheet.cells["days"].str.contains(r"^(\d(\.0)?|[A-Za-z]+)$").all() and days.str.len_chars().eq(1).all()
    )
    if is_one_weekday and len(distinct) == len(pairs):
        # The weekday only repeats the date, however it is numbered.
        return (dates, dates), pl.Series([EVERY_DAY] * len(days))
    if all(str(date.isoweekday()) in pattern for date, pattern in pairs):
        return (dates, dates), days
    if all(date.day == 1 for date in distinct):
        findings.warn(sheet.file, "Each date is read as its whole month, since the rows have days of operation.")
        return _both_ends(dates, cells.month_around), days
    if len({date.weekday() for date in distinct}) == 1:
        findings.warn(sheet.file, "Each date is read as the start of a week, since the rows have days of operation.")
        return _both_ends(dates, _week_from), days
    return (dates, dates), days


def _weekdays(sheet: Sheet, findings: Findings) -> pl.Series:
    if "days" not in sheet.cells:
        return pl.Series([EVERY_DAY] * sheet.cells.height, dtype=pl.String)
    column = sheet.cells["days"]
    found = read_weekdays(column.drop_nulls().unique().to_list())
    days = mapped(column, {text: days for text, days in found.items() if days} | {"none": ""}, pl.String)
    remedy = "Write digits with Monday as 1 (1.3.5..), names (Mon Wed Fri) or Daily."
    for row, text in sheet.cells.filter(days.is_null()).select(ROW, "days").iter_rows():
        findings.error(sheet.file, "These are not days of operation.", remedy, row, "days", text or "")
    return days


def _check_zero(sheet: Sheet, findings: Findings) -> None:
    texts = sheet.cells["days"].drop_nulls().unique().to_list()
    if not counts_from_zero(texts):
        return
    remedy = "Write the days with Monday as 1 and Sunday as 7, or as names."
    if all(len(text) == 1 for text in texts):
        findings.error(sheet.file, "This is ambiguous: day 0 may be Sunday or Monday.", remedy, column="days")
    else:
        findings.warn(sheet.file, "Day 0 is read as Sunday, and 1 as Monday.", f"If that is wrong: {remedy.lower()}")
