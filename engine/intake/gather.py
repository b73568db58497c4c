"""Sorting a planner's files into the tables of a case, still as text."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl

from ..case.parsing import ROW, Sheet, parse_column
from ..case.problems import Findings, InputError
from ..case.schema import FORMAT, MOST_LEGS, SETTINGS, TABLES, plain
from ..case.values import decimal_mark
from ..formats import bts, ssim_day
from ..formats.bts_headers import is_bts
from ..formats.dated import pick_day
from ..formats.files import refuse, unpack
from ..formats.headers import ColumnsUnclear, likely_table, match_columns, named_table, renamed, says_utc
from ..formats.sheets import is_binary_table, read_sheets
from ..formats.ssim import is_ssim
from ..formats.text import as_utf8
from ..formats.writing import SSIM_FILE
from .options import ImportOptions


@dataclass
class Gathered:
    sheets: dict[str, Sheet] = field(default_factory=dict)
    settings: dict[str, object] = field(default_factory=dict)
    date: dt.date | None = None
    utc_columns: frozenset[str] = frozenset()
    zones: dict[str, str] = field(default_factory=dict)
    """Offsets that an SSIM file states, for airports without a row of their own."""
    seats: dict[str, int] = field(default_factory=dict)
    ssim: str = ""
    unclear: ColumnsUnclear | None = None
    failed: set[str] = field(default_factory=set)
    """Tables that were given but could not be read."""


def gather(files: Mapping[str, bytes], options: ImportOptions, findings: Findings) -> Gathered:
    found = Gathered()
    sheets, ssim_files = _read_all(files, findings)
    on_time = [sheet for sheet in sheets if is_bts(sheet)]
    others = [sheet for sheet in sheets if sheet not in on_time]
    headers = _sort_sheets(others, not (on_time or ssim_files), options, found, findings)
    if "case" in found.sheets:
        found.settings = _settings(found.sheets.pop("case"), findings)
    stated = found.settings.get("date")
    found.date = options.date or (stated if isinstance(stated, dt.date) else None)
    carrier = options.carrier.upper() if options.carrier else None
    has_schedule = "schedule" in found.sheets.keys() | found.failed

    for file, text in ssim_files[:1]:
        found.ssim = text
        if not has_schedule:
            day = ssim_day.read_day(file, text, found.date, carrier, findings)
            found.sheets["schedule"], found.date, found.zones, found.seats = day
        elif file != SSIM_FILE:
            findings.error(file, "There is a schedule table as well as this SSIM file.", "Leave one of them out.")
    for file, _ in ssim_files[1:]:
        findings.error(file, "This is a second SSIM file.", "Add one at a time.")
    if on_time:
        flights = bts.read_flights(on_time, carrier, findings)
        found.sheets.setdefault("history", bts.history_of(flights, on_time[0].file))
        if not has_schedule and not ssim_files:
            found.sheets["schedule"], found.date = bts.schedule_of(flights, on_time[0].file, found.date, findings)
    if has_schedule and "schedule" in found.sheets:
        found.sheets["schedule"], found.date = pick_day(found.sheets["schedule"], found.date, carrier, findings)
        found.utc_columns = frozenset(c for c in ("departure", "arrival") if options.utc or says_utc(headers[c]))
    _require_schedule(found, findings)
    return found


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


def _sort_sheets(
    sheets: list[Sheet], needs_schedule: bool, options: ImportOptions, found: Gathered, findings: Findings
) -> dict[str, str]:
    """Fills `found.sheets`, and returns the schedule's headers."""
    tables = {sheet: named_table(sheet) for sheet in sheets}
    for sheet in sheets:
        guess = likely_table(sheet)
        tables[sheet] = tables[sheet] or (guess if guess not in map(named_table, sheets) else None)
    unknown = [sheet for sheet in sheets if tables[sheet] is None]
    if needs_schedule and unknown and "schedule" not in tables.values():
        tables[max(unknown, key=lambda sheet: sheet.cells.height)] = "schedule"
    headers: dict[str, str] = {}
    for sheet, table in tables.items():
        # Without rows, markets still say something: that there is no demand.
        if table not in (None, "schedule") and sheet.cells.is_empty() and not (table == "markets" and sheet.headers):
            findings.warn(sheet.file, "This table has no rows and is not used.", "If it should have, export it again.")
        if table is None:
            remedy = f"If it is one, name it after the table: {', '.join(TABLES)}."
            findings.warn(sheet.file, "This is not recognized as a table of the case and is not used.", remedy)
        elif table in found.sheets:
            message = f"This and {found.sheets[table].file} are both a {table} table."
            findings.error(sheet.file, message, "Leave one of them out.")
        elif sheet.headers:
            try:
                matched = match_columns(sheet, TABLES[table], options.columns_of(table), findings)
            except ColumnsUnclear as error:
                found.unclear = found.unclear or error
                found.failed.add(table)
                for problem in error.problems:
                    findings.add(problem)
                continue
            found.sheets[table] = renamed(sheet, matched)
            headers = matched if table == "schedule" else headers
    return headers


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
