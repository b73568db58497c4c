"""The rows of one local day, out of a schedule that may cover many and may be in UTC."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import polars as pl

from ...case.clocks import DAY, Clocks, noon_offset
from ...case.parsing import Sheet, mapped
from ...case.problems import ChoiceNeeded, Findings
from ...case.values import Time, date_order, without_date
from .cells import time_in
from .periods import FIELDS, periods_of
from .weekdays import EVERY_DAY

LATER = "#later"
"""A column of whole days to add to a leg's times, which puts a UTC time on the chosen local day."""
DAY_OPENS, DAY_CLOSES = dt.timedelta(hours=-3), dt.timedelta(hours=30)
"""A file of a single operating day may reach from 21:00 the evening before to 06:00 the morning after."""
MOST_DAYS_OFFERED = 730


@dataclass(frozen=True)
class Clocking:
    """Which clocks a schedule is written in."""

    offsets: Mapping[str, int]
    """For the time columns that are not local, their minutes east of UTC."""
    dates: str | None
    """`local` or `utc` if the date's header says so; else dates follow the departure times."""
    zone_of: Callable[[str], str | None]


def pick_day(
    sheet: Sheet, date: dt.date | None, clocking: Clocking, findings: Findings
) -> tuple[Sheet, dt.date | None]:
    """The rows flown on the date, and the date if the sheet itself settles it."""
    times = _departures(sheet)
    in_utc = clocking.offsets or clocking.dates == "utc" or any(time.offset is not None for time in times.values())
    stamps = {text: time.date for text, time in times.items() if time.date}
    if not (in_utc or stamps or FIELDS & set(sheet.cells.columns)):
        return sheet, date
    periods = periods_of(sheet, date, findings)
    findings.stop_on_errors()
    stamped = mapped(sheet.cells["departure"], stamps, pl.Date)
    if stamps and _are_placeholders(stamped, periods):
        sheet, stamps = _without_dates(sheet), {}
        times = _departures(sheet)
    near = date or min(stamps.values(), default=None) or _first_date(periods) or dt.date.today()
    gaps = _date_gaps(sheet, times, near, clocking) if in_utc else pl.Series([0] * sheet.cells.height, dtype=pl.Int64)
    is_dated = periods["first"].is_not_null().all() and periods["first"].equals(periods["last"], check_names=False)
    by_stamps = bool(stamps) and (in_utc or not is_dated)
    if by_stamps:
        periods = _stamped_periods(periods, stamped, is_dated)
    written_in_utc = in_utc and (clocking.dates != "utc" or bool(clocking.offsets) or by_stamps)
    later = -gaps if written_in_utc and not stamps else gaps * 0

    if in_utc and (by_stamps or clocking.dates != "local"):
        if _is_one_utc_day(periods, gaps):
            _warn_of_wrapping(sheet, gaps, findings)
            later = -gaps if written_in_utc else later
        else:
            _warn_of_edges(sheet, periods, gaps, date, findings)
            periods = _in_local_dates(periods, gaps)
    if by_stamps:
        periods = _as_one_day(sheet, periods, times, date, near, clocking)
    return _rows_on(replace(sheet, cells=sheet.cells.with_columns(later.alias(LATER))), periods, date, findings)


def _departures(sheet: Sheet) -> dict[str, Time]:
    """Those that cannot be read are reported later, with the other cells."""
    texts = sheet.cells["departure"].drop_nulls().unique().to_list()
    order = date_order(texts)
    return {text: time for text in texts if (time := time_in(text, order))}


def _first_date(periods: pl.DataFrame) -> dt.date | None:
    return min(periods["first"].drop_nulls().unique(), default=None)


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


def _date_gaps(sheet: Sheet, times: dict[str, Time], date: dt.date, clocking: Clocking) -> pl.Series:
    """For each row, its local date of departure less the date on the clock that the file goes by: -1, 0 or 1."""
    legs = sheet.cells.select("origin", "departure").rows()
    gaps = dict.fromkeys(legs, 0)
    for origin, text in gaps:
        zone, time = clocking.zone_of(origin or ""), times.get(text)
        if zone is None or time is None or time.days:
            continue
        offset = clocking.offsets.get("departure") if time.offset is None else time.offset
        if offset is not None:
            gap = (time.minutes - offset + noon_offset(zone, date)) // DAY
            # On the night when clocks change, the offset at noon may be an hour out.
            gaps[origin, text] = gap + int(Clocks([zone], date).local(0, time.minutes - offset - gap * DAY)) // DAY
        elif clocking.dates == "utc":
            gaps[origin, text] = -((time.minutes - noon_offset(zone, date)) // DAY)
    return pl.Series([gaps[leg] for leg in legs], dtype=pl.Int64)


def _stamped_periods(periods: pl.DataFrame, stamped: pl.Series, is_dated: bool) -> pl.DataFrame:
    """A timestamp dates its row, within the row's period. It outranks a date whose clock is not known."""
    if is_dated:
        return periods.with_columns(first=stamped.fill_null(periods["first"]), last=stamped.fill_null(periods["last"]))
    return periods.with_columns(first=pl.max_horizontal("first", stamped), last=pl.min_horizontal("last", stamped))


def _is_one_utc_day(periods: pl.DataFrame, gaps: pl.Series) -> bool:
    dates = pl.concat([periods["first"], periods["last"].alias("first")])
    return not dates.null_count() and dates.n_unique() == 1 and bool((gaps == 0).any())


def _warn_of_wrapping(sheet: Sheet, gaps: pl.Series, findings: Findings) -> None:
    if moved := (gaps != 0).sum():
        message = (
            f"The file holds one UTC day, of which {moved:,} legs leave on another local date. "
            "They are taken to fly daily, and stand at their local times on this day."
        )
        findings.warn(sheet.file, message, "For the exact day, export the UTC days before and after it too.")


def _warn_of_edges(
    sheet: Sheet, periods: pl.DataFrame, gaps: pl.Series, date: dt.date | None, findings: Findings
) -> None:
    if date is None or periods["first"].null_count() or periods["last"].null_count():
        return
    first, last = min(periods["first"].unique()), max(periods["last"].unique())
    for utc_date in sorted(date - dt.timedelta(gap) for gap in gaps.unique()):
        if not first <= utc_date <= last:
            message = f"Part of the local day {date} falls on {utc_date} in UTC, which the file does not cover."
            findings.warn(sheet.file, message, "Legs may be missing: export that date too.")


def _in_local_dates(periods: pl.DataFrame, gaps: pl.Series) -> pl.DataFrame:
    def moved(days: str, gap: int) -> str:
        return "".join(sorted(EVERY_DAY[(int(day) - 1 + gap) % 7] for day in days))

    rows = list(zip(periods["days"].to_list(), gaps.to_list(), strict=True))
    days = {row: moved(*row) for row in set(rows)}
    dates = pl.col("first", "last") + pl.duration(days=pl.lit(gaps))
    return periods.with_columns(dates, days=pl.Series([days[row] for row in rows], dtype=pl.String))


def _as_one_day(
    sheet: Sheet, periods: pl.DataFrame, times: dict[str, Time], date: dt.date | None, near: dt.date, clocking: Clocking
) -> pl.DataFrame:
    """Timestamps of one operating day that runs past midnight all count as its main date."""
    names = [name for name in ("carrier", "flight", "origin") if name in sheet.cells]
    if periods["first"].n_unique() == 1 or ("flight" in names and sheet.cells.select(names).is_duplicated().any()):
        return periods
    main = max(sorted(counts := Counter(periods["first"].drop_nulls())), key=counts.__getitem__)
    for (origin, text), day in zip(sheet.cells.select("origin", "departure").rows(), periods["first"], strict=True):
        if (time := times.get(text)) and day:
            offset = clocking.offsets.get("departure") if time.offset is None else time.offset
            zone = clocking.zone_of(origin or "")
            minutes = time.minutes if offset is None or not zone else time.minutes - offset + noon_offset(zone, near)
            if not DAY_OPENS <= day - main + dt.timedelta(minutes=minutes % DAY) < DAY_CLOSES:
                return periods
    return periods.with_columns(first=main, last=main) if date in (None, main) else periods


def _rows_on(
    sheet: Sheet, periods: pl.DataFrame, date: dt.date | None, findings: Findings
) -> tuple[Sheet, dt.date | None]:
    first, last, days = periods["first"], periods["last"], periods["days"]
    known = sorted({*first.drop_nulls().unique(), *last.drop_nulls().unique()})
    if not known and (days == EVERY_DAY).all():
        return sheet, date
    if date is None and len(known) == 1:
        date = known[0]
    offered = _days_offered(periods, known)
    if date is None:
        raise ChoiceNeeded(sheet.file, "date", offered, "This schedule covers several days.")
    in_period = (first <= date).fill_null(True) & (last >= date).fill_null(True)
    rows = sheet.cells.filter(in_period & days.str.contains(str(date.isoweekday())))
    if rows.is_empty():
        raise ChoiceNeeded(sheet.file, "date", offered, f"Nothing flies on {date}.")
    if others := sheet.cells.height - rows.height:
        findings.warn(sheet.file, f"{others:,} rows do not fly on {date} and are left out.")
    return replace(sheet, cells=rows), date


def _days_offered(periods: pl.DataFrame, known: list[dt.date]) -> list[dt.date]:
    """None where any date might do."""
    if periods["first"].equals(periods["last"], check_names=False):
        return known
    length = (known[-1] - known[0]).days + 1
    if periods["last"].null_count() or length > MOST_DAYS_OFFERED:
        return []
    return [known[0] + dt.timedelta(days) for days in range(length)]
