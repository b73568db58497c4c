"""Sorting a planner's files into the tables of a case, still as text."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial

import polars as pl

from ..case.parsing import ROW, Sheet, parse_column, parse_table
from ..case.problems import Findings, InputError
from ..case.reference import airport_code, airport_zone
from ..case.schema import FORMAT, MOST_LEGS, SETTINGS, TABLES, plain
from ..case.values import decimal_mark
from ..formats import bts, ssim_day
from ..formats.files import refuse, unpack
from ..formats.headers import ColumnsUnclear, match_columns, renamed
from ..formats.sheets import is_binary_table, read_sheets
from ..formats.ssim import is_ssim
from ..formats.text import as_utf8
from ..formats.tidying import footer_of, unmerged, without_notes
from ..formats.writing import SSIM_FILE
from .options import ImportOptions
from .sorting import BTS, as_given, reshaped, sort_sheets
from .timetable.columns import find_columns
from .timetable.reading import read_timetable
from .timetable.sample import Sample


@dataclass
class Gathered:
    sheets: dict[str, Sheet] = field(default_factory=dict)
    settings: dict[str, object] = field(default_factory=dict)
    date: dt.date | None = None
    offsets: Mapping[str, int] = field(default_factory=dict)
    """For the schedule's time columns that are not local, their minutes east of UTC."""
    zones: dict[str, str] = field(default_factory=dict)
    """Offsets that an SSIM file states, for airports without a row of their own."""
    seats: dict[str, int] = field(default_factory=dict)
    ssim: str = ""
    unclear: ColumnsUnclear | None = None
    failed: set[str] = field(default_factory=set)
    """Tables that were given but could not be read."""

    def fail(self, error: ColumnsUnclear, findings: Findings) -> None:
        self.unclear = self.unclear or error
        self.failed.add(error.table)
        for problem in error.problems:
            findings.add(problem)


def gather(files: Mapping[str, bytes], options: ImportOptions, findings: Findings) -> Gathered:
    found = Gathered()
    sheets, ssim_files = _read_all(files, findings)
    tables = sort_sheets(sheets, options, not ssim_files)
    on_time = [sheet for sheet, table in tables.items() if table == BTS]
    given = _one_sheet_each({sheet: table for sheet, table in tables.items() if table != BTS}, findings)
    if "case" in given:
        _add_table("case", given.pop("case"), options, found, findings)
        found.settings = _settings(found.sheets.pop("case"), findings) if "case" in found.sheets else {}
    stated = found.settings.get("date")
    found.date = options.date or (stated if isinstance(stated, dt.date) else None)
    if "format" in found.settings:
        given = {table: replace(sheet, saved=sheet.file == f"{table}.csv") for table, sheet in given.items()}
    schedule = given.pop("schedule", None)
    for table, sheet in given.items():
        _add_table(table, sheet, options, found, findings)

    _add_ssim(ssim_files, schedule is not None, options, found, findings)
    if on_time:
        flights = bts.read_flights(on_time, options.carriers, options.drop_untimed, findings)
        found.sheets.setdefault("history", bts.history_of(flights, on_time[0].file))
        if schedule is None and not ssim_files:
            found.sheets["schedule"], found.date = bts.schedule_of(flights, on_time[0].file, found.date, findings)
    if schedule is not None:
        # Beside a saved case, the carriers are those to take from the history.
        carrier = None if on_time and schedule.saved else options.carrier
        _add_schedule(schedule, replace(options, date=found.date, carrier=carrier), found, findings)
    _require_schedule(found, findings)
    return found


def schedule_columns(files: Mapping[str, bytes]) -> ColumnsUnclear | None:
    """The schedule's columns as they are read unaided, for a user who wants to match them otherwise."""
    sheets, ssim_files = _read_all(files, Findings())
    for sheet, table in sort_sheets(sheets, ImportOptions(), not ssim_files).items():
        if table == "schedule":
            sheet = reshaped(sheet, table)
            return ColumnsUnclear([], sheet, table, find_columns(sheet, Sample(sheet), ImportOptions()).headers)
    return None


def _read_all(files: Mapping[str, bytes], findings: Findings) -> tuple[list[Sheet], list[tuple[str, str]]]:
    sheets, ssim_files = list[Sheet](), list[tuple[str, str]]()
    for file, data in unpack(files):
        if file.lower().endswith((".md", ".html", ".pdf", ".json", ".png", ".docx")) and len(files) + len(sheets) > 1:
            findings.warn(file, "This is not a table and is not used.")
            continue
        try:
            data = data if is_binary_table(data) else as_utf8(file, data, findings)
            if is_ssim(data):
                ssim_files.append((file, data.decode()))
            else:
                sheets += read_sheets(file, data, findings)
        except InputError as error:
            for problem in error.problems:
                findings.add(problem)
    return sheets, ssim_files


def _one_sheet_each(tables: Mapping[Sheet, str | None], findings: Findings) -> dict[str, Sheet]:
    given: dict[str, Sheet] = {}
    for sheet, table in tables.items():
        # Without rows, markets still say something: that there is no demand.
        if table not in (None, "schedule") and sheet.cells.is_empty() and not (table == "markets" and sheet.headers):
            findings.warn(sheet.file, "This table has no rows and is not used.", "If it should have, export it again.")
        if table is None:
            remedy = f"If it is one, name it after the table: {', '.join(TABLES)}."
            findings.warn(sheet.file, "This is not recognized as a table of the case and is not used.", remedy)
        elif table in given:
            remedy = "If they are parts of one, put their rows together; otherwise leave one of them out."
            findings.error(sheet.file, f"This and {given[table].file} are both a {table} table.", remedy)
        elif sheet.headers:
            given[table] = reshaped(unmerged(sheet, findings), table)
    return given


def _add_table(table: str, sheet: Sheet, options: ImportOptions, found: Gathered, findings: Findings) -> None:
    try:
        sheet = renamed(sheet, match_columns(sheet, as_given(table), options.columns_of(table), findings))
    except ColumnsUnclear as error:
        found.fail(error, findings)
    else:
        found.sheets[table] = without_notes(sheet, footer_of(sheet, TABLES[table]), findings)


def _add_ssim(
    files: list[tuple[str, str]], has_schedule: bool, options: ImportOptions, found: Gathered, findings: Findings
) -> None:
    for file, text in files[:1]:
        found.ssim = text
        if not has_schedule:
            day = ssim_day.read_day(file, text, found.date, options.carriers, findings)
            found.sheets["schedule"], found.date, found.zones, found.seats = day
        elif file != SSIM_FILE:
            findings.error(file, "There is a schedule table as well as this SSIM file.", "Leave one of them out.")
    for file, _ in files[1:]:
        findings.error(file, "This is a second SSIM file.", "Add one at a time.")


def _add_schedule(sheet: Sheet, options: ImportOptions, found: Gathered, findings: Findings) -> None:
    stated_zones = cache(partial(_stated_zones, found.sheets.get("airports")))

    def zone_of(text: str) -> str | None:
        return stated_zones().get(airport_code(text)) or airport_zone(airport_code(text))

    try:
        found.sheets["schedule"], found.date, found.offsets = read_timetable(sheet, options, zone_of, findings)
    except ColumnsUnclear as error:
        found.fail(error, findings)


def _stated_zones(airports: Sheet | None) -> dict[str, str]:
    """An early look at the airports table. What is wrong in it is reported when it is read with the others."""
    table = parse_table(airports, TABLES["airports"], dt.date.today(), Findings())
    return dict(table.select("airport", "timezone").drop_nulls().iter_rows())


def _settings(sheet: Sheet, findings: Findings) -> dict[str, object]:
    known, settings = {plain(column.name): column for column in SETTINGS}, dict[str, object]()
    cells = sheet.cells if "value" in sheet.cells.columns else sheet.cells.with_columns(value=None)
    for row, name, value in cells.select(ROW, "setting", "value").iter_rows():
        column = known.get(plain(name or ""))
        if column is None:
            remedy = f"The settings are: {', '.join(c.name for c in SETTINGS)}."
            findings.warn(sheet.file, "This is not a setting and is not used.", remedy, row, "setting", name or "")
        elif column.name in settings:
            findings.error(sheet.file, "This is set twice.", "Remove one of the rows.", row, "setting", name)
        elif value is not None:
            one = Sheet(sheet.file, pl.DataFrame({ROW: [row], column.name: [value]}))
            mark = decimal_mark([value]) or (None if "," in value else sheet.usual_mark)
            settings[column.name] = parse_column(one, column, findings, mark)[0]
    if isinstance(version := settings.get("format"), int) and version > FORMAT:
        raise refuse(sheet.file, f"This case has format {version}, from a newer Hubshift.", "Update Hubshift.")
    return {name: value for name, value in settings.items() if value is not None}


def _require_schedule(found: Gathered, findings: Findings) -> None:
    schedule = found.sheets.get("schedule")
    if schedule is None and not any(problem.severity == "error" for problem in findings.problems):
        remedy = "Add a table with the columns flight, origin, destination, departure and arrival."
        findings.error("schedule", "No schedule was found.", remedy)
    elif schedule and schedule.cells.is_empty():
        findings.error(schedule.file, "The schedule has no legs.", "Add a row for each leg under the header.")
    elif schedule and (legs := schedule.cells.height) > MOST_LEGS:
        raise refuse(
            schedule.file,
            f"{legs:,} legs is more than the limit of {MOST_LEGS:,} a day.",
            "Keep one day of one airline.",
        )
