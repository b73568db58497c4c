"""The rows of one local day, out of a schedule that may cover many and may be in UTC."""

import datetime as dt
from collections import Counter
from dataclasses import replace

import polars as pl

from ...case.clocks import DAY
from ...case.parsing import Sheet, mapped
from ...case.problems import ChoiceNeeded, Findings
from ...case.values import Time, date_order, without_date
from ...formats.tidying import only_rows
from .cells import time_in
from .clocking import Clocking
from .local_dates import LATER, in_local_dates, local_departures
from .periods import FIELDS, periods_of
from .weekdays import EVERY_DAY

DAY_OPENS, DAY_CLOSES = -3 * 60, 30 * 60
"""A file of a single operating day may reach from 21:00 the evening before to 06:00 the morning after."""
MOST_DAYS_OFFERED = 730


def pick_day(
    sheet: Sheet, date: dt.date | None, clocking: Clocking, findings: Findings
) -> tuple[Sheet, dt.date | None]:
    """The rows flown on the date, and the date if the sheet itself settles it."""
    times = _departures(sheet)
    in_utc = bool(clocking.offsets) or any(time.offset is not None for time in times.values())
    stamped = mapped(sheet.cells["departure"], {text: time.date for text, time in times.items()}, pl.Date)
    has_stamps = stamped.is_not_null().any()
    if not (in_utc or has_stamps or FIELDS & set(sheet.cells.columns)):
        return sheet, date
    periods = periods_of(sheet, date, findings)
    findings.stop_on_errors()
    if has_stamps and _are_placeholders(stamped, periods):
        return pick_day(_without_dates(sheet), date, clocking, findings)

    # Local timestamps leave the say to a date column, which may name the operating day.
    is_dated = not periods["first"].null_count() and periods["first"].equals(periods["last"], check_names=False)
    by_stamps = has_stamps and (in_utc or not is_dated)
    if by_stamps:
        periods = _stamped_periods(periods, stamped, is_dated)
    if not (in_utc or by_stamps or clocking.dates == "utc"):
        return _rows_on(sheet, periods, date, findings)

    near = date or min(periods["first"].drop_nulls().unique(), default=None) or dt.date.today()
    departures = local_departures(sheet, times, near, clocking)
    dates_are_local = not by_stamps and clocking.dates == "local"
    is_wrapped = False
    if not dates_are_local:
        periods, is_wrapped = in_local_dates(sheet, periods, departures["gap"], date, findings)
    if by_stamps:
        periods = _as_one_day(sheet, periods, departures["minutes"], date)
    # A timestamp says its own day; a bare UTC time is moved onto the local one.
    if in_utc and (is_wrapped or not by_stamps):
        sheet = replace(sheet, cells=sheet.cells.with_columns((-departures["gap"]).alias(LATER)))
    return _rows_on(sheet, periods, date, findings)


def _departures(sheet: Sheet) -> dict[str, Time]:
    """Those that cannot be read are reported later, with the other cells."""
    texts = sheet.cells["departure"].drop_nulls().unique().to_list()
    order = date_order(texts)
    return {text: time for text in texts if (time := time_in(text, order))}


def _are_placeholders(stamped: pl.Series, periods: pl.DataFrame) -> bool:
    """Other columns say when the rows fly, and the times all carry one date, or their period's first."""
    has_period = periods["first"].is_not_null().any() or periods["last"].is_not_null().any()
    has_pattern = periods["days"].str.len_chars().is_between(2, 6).any()
    is_period_start = stamped.equals(periods["first"], check_names=False) and (periods["last"] > stamped).any()
    return bool((has_period or has_pattern) and (stamped.drop_nulls().n_unique() == 1 or is_period_start))


def _without_dates(sheet: Sheet) -> Sheet:
    columns = (sheet.cells[name] for name in ("departure", "arrival") if name in sheet.cells)
    bare = [mapped(c, {text: without_date(text) for text in c.drop_nulls().unique()}, pl.String) for c in columns]
    return replace(sheet, cells=sheet.cells.with_columns(bare))


def _stamped_periods(periods: pl.DataFrame, stamped: pl.Series, is_dated: bool) -> pl.DataFrame:
    """A timestamp dates its row, within the row's period. It outranks a date whose clock is not known."""
    if is_dated:
        return periods.with_columns(first=stamped.fill_null(periods["first"]), last=stamped.fill_null(periods["last"]))
    return periods.with_columns(first=pl.max_horizontal("first", stamped), last=pl.min_horizontal("last", stamped))


def _as_one_day(sheet: Sheet, periods: pl.DataFrame, minutes: pl.Series, date: dt.date | None) -> pl.DataFrame:
    """Timestamps of one operating day that runs past midnight all count as its main date."""
    if "flight" in sheet.cells:
        names = [name for name in ("carrier", "flight", "origin") if name in sheet.cells]
        if sheet.cells.select(names).is_duplicated().any():
            return periods
    counts = Counter(periods["first"].drop_nulls())
    main = max(sorted(counts), key=counts.__getitem__)
    since_midnight = (periods["first"] - main).dt.total_days() * DAY + minutes
    is_one_day = since_midnight.is_between(DAY_OPENS, DAY_CLOSES, closed="left").all()
    return periods.with_columns(first=main, last=main) if is_one_day and date in (None, main) else periods


def _rows_on(
    sheet: Sheet, periods: pl.DataFrame, date: dt.date | None, findings: Findings
) -> tuple[Sheet, dt.date | None]:
    first, last, days = periods["first"], periods["last"], periods["days"]
    known = sorted({*first.drop_nulls().unique(), *last.drop_nulls().unique()})
    if not known and (days == EVERY_DAY).all():
        return sheet, date
    if date is None and len(known) == 1:
        date = known[0]
    if date is None:
        raise ChoiceNeeded(sheet.file, "date", _days_offered(periods, known), "This schedule covers several days.")
    in_period = (first <= date).fill_null(True) & (last >= date).fill_null(True)
    flies = in_period & days.str.contains(str(date.isoweekday()))
    if not flies.any():
        raise ChoiceNeeded(sheet.file, "date", _days_offered(periods, known), f"Nothing flies on {date}.")
    return only_rows(sheet, flies, f"not flown on {date}", findings), date


def _days_offered(periods: pl.DataFrame, known: list[dt.date]) -> list[dt.date]:
    """None where any date might do."""
    if periods["first"].equals(periods["last"], check_names=False):
        return known
    length = (known[-1] - known[0]).days + 1
    if periods["last"].null_count() or length > MOST_DAYS_OFFERED:
        return []
    return [known[0] + dt.timedelta(days) for days in range(length)]
