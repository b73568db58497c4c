"""From a schedule's UTC dates and weekdays to local ones, so that no local day is split."""

import datetime as dt
from collections.abc import Mapping

import polars as pl

from ...case.clocks import DAY, Clocks, noon_offset
from ...case.parsing import Sheet
from ...case.problems import Findings
from ...case.values import Time
from .clocking import Clocking
from .weekdays import EVERY_DAY

LATER = "#later"
"""A column of whole days to add to a leg's times, which puts a UTC time on the chosen local day."""


def local_departures(sheet: Sheet, times: Mapping[str, Time], date: dt.date, clocking: Clocking) -> pl.DataFrame:
    """For each row, `minutes` after local midnight, and `gap`: its local date less the file's, -1, 0 or 1."""
    legs = sheet.cells.select("origin", "departure").rows()
    found = {}
    for origin, text in set(legs):
        time, zone = times.get(text), clocking.zone_of(origin or "")
        found[origin, text] = _on_local_clock(time, zone, date, clocking) if time and zone else (0, 0)
    return pl.DataFrame([found[leg] for leg in legs], {"gap": pl.Int64, "minutes": pl.Int64}, orient="row")


def _on_local_clock(time: Time, zone: str, date: dt.date, clocking: Clocking) -> tuple[int, int]:
    offset = clocking.offsets.get("departure") if time.offset is None else time.offset
    if time.days or (offset is None and clocking.dates != "utc"):
        return 0, time.minutes
    if offset is None:
        return -((time.minutes - noon_offset(zone, time.date or date)) // DAY), time.minutes
    utc = time.minutes - offset
    if time.date:
        return divmod(int(Clocks([zone], time.date).local(0, utc)), DAY)
    # The offset at noon finds the day to look at; on the night when clocks change, it may be an hour out.
    gap = (utc + noon_offset(zone, date)) // DAY
    correction, minutes = divmod(int(Clocks([zone], date).local(0, utc - gap * DAY)), DAY)
    return gap + correction, minutes


def in_local_dates(
    sheet: Sheet, periods: pl.DataFrame, gaps: pl.Series, date: dt.date | None, findings: Findings
) -> tuple[pl.DataFrame, bool]:
    """The periods by local date; or as they are, and True, if the file is one UTC day that must stay whole."""
    moved = (gaps != 0).sum()
    if not moved:
        return periods, False
    dates = pl.concat([periods["first"], periods["last"].alias("first")]).unique().sort().to_list()
    if len(dates) == 1 and dates[0] and moved < len(gaps):
        message = (
            f"The file holds one UTC day, and {moved:,} of its legs leave on another local date. "
            "They are taken to fly daily, and stand at their local times on this day."
        )
        findings.warn(sheet.file, message, "For the exact day, export the UTC days before and after it too.")
        return periods, True
    if date and None not in dates:
        for utc_date in sorted(date - dt.timedelta(gap) for gap in gaps.unique()):
            if not dates[0] <= utc_date <= dates[-1]:
                message = f"Part of the local day {date} falls on {utc_date} in UTC, which the file does not cover."
                findings.warn(sheet.file, message, "Legs may be missing: export that date too.")
    return _shifted(periods, gaps), False


def _shifted(periods: pl.DataFrame, gaps: pl.Series) -> pl.DataFrame:
    def moved(days: str, gap: int) -> str:
        return "".join(sorted(EVERY_DAY[(int(day) - 1 + gap) % 7] for day in days))

    rows = list(zip(periods["days"].to_list(), gaps.to_list(), strict=True))
    days = {row: moved(*row) for row in set(rows)}
    dates = pl.col("first", "last") + pl.duration(days=pl.lit(gaps))
    return periods.with_columns(dates, days=pl.Series([days[row] for row in rows], dtype=pl.String))
