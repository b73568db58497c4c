"""The steps from a schedule table, in whatever layout, to the legs of one day."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from ...case.parsing import ROW, Sheet
from ...case.problems import Findings
from ...case.schema import MOST_LEGS
from ...formats.files import refuse
from ...formats.headers import header_named, listed, renamed, warn_of_unused
from ...formats.untimed import timed_rows
from ..options import ImportOptions
from . import legs
from .airlines import of_carriers, without_codeshares
from .clocking import clocking_of
from .columns import OWN_COLUMNS, Columns, match_schedule
from .layout import only_legs
from .one_day import pick_day
from .periods import days_from_columns
from .sample import Sample
from .selecting import flying_rows, kept_rows

FEWEST_REPEATS, SHARE_OF_REPEATS = 3, 0.2
"""So many repeated legs are no slips."""


class Timetable(NamedTuple):
    sheet: Sheet
    """Under the schedule's own column names. It may also have `seats`, `duration`, OPERATOR and LATER."""
    date: dt.date | None
    offsets: Mapping[str, int]


def read_timetable(
    sheet: Sheet, options: ImportOptions, zone_of: Callable[[str], str | None], findings: Findings
) -> Timetable:
    """Raises ColumnsUnclear, RowsUnclear or ChoiceNeeded where the user must say more."""
    if absent := [name for name in (*options.keep, *options.ignore) if not header_named(sheet, name)]:
        raise refuse(sheet.file, f'There is no column "{absent[0]}".', f"Name one of: {', '.join(sheet.headers)}.")
    is_plain = OWN_COLUMNS.issuperset(sheet.headers)
    sample = Sample(sheet)
    columns = match_schedule(sheet, sample, options)
    _tell_of_columns(sheet, columns, options, findings)
    sheet = sheet if sheet.saved else only_legs(sheet, columns, findings)
    clocking = clocking_of(sheet, columns, sample, options.utc, zone_of, findings)

    sheet = kept_rows(sheet, options.keep, findings)
    sheet = sheet if is_plain else flying_rows(sheet, columns, sample, options, findings)
    sheet = of_carriers(_under_own_names(sheet, columns, findings), options.carriers, findings)
    if sheet.cells.is_empty():
        return Timetable(sheet, options.date, {})
    sheet, date = pick_day(sheet, options.date, clocking, findings)
    # A day of too many rows is refused as it stands.
    if not sheet.saved and sheet.cells.height <= MOST_LEGS:
        sheet = _as_legs(sheet if is_plain else legs.with_clean_codes(sheet), columns, options.drop_untimed, findings)
    return Timetable(sheet, date, clocking.offsets)


def _as_legs(sheet: Sheet, columns: Columns, drop_untimed: bool, findings: Findings) -> Sheet:
    times = ["departure", "arrival" if "arrival" in sheet.cells else "duration"]
    sheet = legs.with_seats(timed_rows(sheet, times, drop_untimed, findings), findings)
    if "duration" in sheet.cells:
        sheet = legs.with_durations(sheet, columns.headers["duration"], findings)
    sheet = legs.each_leg_once(without_codeshares(sheet, findings), findings)
    sheet = legs.with_names(sheet, findings)
    _refuse_several_days(sheet, columns)
    return sheet


def _refuse_several_days(sheet: Sheet, columns: Columns) -> None:
    """The advice for one repeated leg, to rename it, would here put several days' flights on one."""
    again = sheet.cells.drop_nulls("flight").filter(~pl.struct("flight", "origin").is_first_distinct())
    if again.height >= max(FEWEST_REPEATS, SHARE_OF_REPEATS * sheet.cells.height):
        message = (
            f"{again.height:,} flights leave the same airport more than once, such as {again['flight'][0]} in row "
            f"{again[ROW][0]}. The file seems to hold several days or versions."
        )
        remedy = "Keep one day's rows, or say which column tells them apart (hubshift import --keep HEADER=VALUE)."
        raise refuse(sheet.file, message, remedy + (f" Not used: {listed(columns.unused)}." if columns.unused else ""))


def _tell_of_columns(sheet: Sheet, columns: Columns, options: ImportOptions, findings: Findings) -> None:
    if columns.guessed:
        readings = ", ".join(f"{columns.headers[name]} as {name}" for name in columns.guessed)
        remedy = 'If that is wrong, match the columns (hubshift import --column departure="HEADER").'
        findings.warn(sheet.file, f"Known by their values: {readings}.", remedy)
    if columns.says("departure", "actual"):
        message = f"No scheduled times were found, so {columns.headers['departure']} is used."
        findings.warn(sheet.file, message, "Add the scheduled times if you have them.")
    kept = {header_named(sheet, name) for name in options.keep}
    warn_of_unused(sheet.file, [header for header in columns.unused if header not in kept], findings)


def _under_own_names(sheet: Sheet, columns: Columns, findings: Findings) -> Sheet:
    made = []
    if columns.weekdays and "days" not in columns.headers:
        made.append(days_from_columns(sheet, columns.weekdays, findings))
    if columns.cabins:
        made.append(legs.seats_from_cabins(sheet, columns.cabins))
    sheet = renamed(sheet, columns.headers)
    sheet = replace(sheet, cells=sheet.cells.with_columns(made))
    return sheet if sheet.saved else legs.with_airports(sheet)
