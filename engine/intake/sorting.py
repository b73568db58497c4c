"""Which table of a case each sheet is: by the user's word, else by content, and only then by name."""

import re
from dataclasses import replace

from ..case.parsing import Sheet
from ..case.problems import InputError
from ..case.schema import TABLES, Table, plain
from ..formats.bts import missing_fields
from ..formats.bts_headers import is_bts_header
from ..formats.headers import header_named, with_trips
from ..formats.vocabulary import read_header
from .options import ImportOptions
from .timetable.columns import ALL_FIELDS, ENDS, TIMES, Columns, find_columns
from .timetable.layout import stacked
from .timetable.sample import Sample

BTS = "bts"
Tables = dict[Sheet, str | None]


def as_given(name: str) -> Table:
    """The table as a file may give it. A fleet needs only its types: the rest can be estimated."""
    table = TABLES[name]
    if name != "fleet":
        return table
    return replace(table, columns=tuple(replace(c, required=c.name == "aircraft_type") for c in table.columns))


def reshaped(sheet: Sheet, table: str) -> Sheet:
    """The sheet with a row for each leg, or with each trip's legs in one cell, as the table has them."""
    if table == "schedule":
        return stacked(sheet)
    return with_trips(sheet) if table in ("bookings", "itineraries") else sheet


def sort_sheets(sheets: list[Sheet], options: ImportOptions, needs_schedule: bool) -> Tables:
    """Each sheet's table; BTS for an on-time file; None if it is not recognized."""
    tables = _by_name_and_headers(sheets)
    settled = _settle(tables, options)
    if needs_schedule and "schedule" not in settled.values():
        _find_schedule(tables, [sheet for sheet in sheets if sheet not in settled], options)
    for sheet in sheets:
        words = re.findall("[a-z]+", _stem(sheet).lower())
        tables[sheet] = tables[sheet] or next((t for t in TABLES if t in words and t not in tables.values()), None)
    return tables


def _by_name_and_headers(sheets: list[Sheet]) -> Tables:
    """A sheet that has the columns its name promises is that table, and no other sheet is."""
    named = {sheet: name for sheet in sheets if (name := _named_table(sheet)) and _has_required(sheet, name)}
    tables: Tables = {}
    for sheet in sheets:
        if sheet in named:
            tables[sheet] = named[sheet]
        else:
            guess = BTS if is_bts_header(sheet.headers) else _by_headers(sheet) or _named_table(sheet)
            tables[sheet] = None if guess in named.values() else guess
    return tables


def _stem(sheet: Sheet) -> str:
    """The sheet's name in a workbook, else the file's without its ending."""
    inner = re.search(r"\[(.*)\]$", sheet.file)
    return inner[1] if inner else sheet.file.split(".")[0]


def _named_table(sheet: Sheet) -> str | None:
    name = plain(_stem(sheet))
    return next((table for table in TABLES if name in (table, f"{table}s", table.rstrip("s"))), None)


def _columns_found(sheet: Sheet, name: str) -> set[str]:
    headers = reshaped(sheet, name).headers
    found = {column for header in headers if (column := TABLES[name].column_for(header))}
    if name == "schedule" and len(found) < len(headers):
        found |= {field for header in headers for field in read_header(header).fields}
        found |= {"origin", "destination"} if "route" in found else set()
        found |= {"arrival"} if "duration" in found else set()
    return found


def _has_required(sheet: Sheet, name: str) -> bool:
    found = _columns_found(sheet, name)
    if name == "history" and not any("delay" in plain(header) for header in sheet.headers):
        return False
    if name == "fleet" and any(
        "origin" in read_header(h).fields for h in sheet.headers if not TABLES[name].column_for(h)
    ):
        return False
    return {column.name for column in as_given(name).columns if column.required} <= found


def _by_headers(sheet: Sheet) -> str | None:
    """The table whose required columns are all there; of several, the one that explains most headers."""
    fits = {}
    for name, table in TABLES.items():
        found = _columns_found(sheet, name) & {column.name for column in table.columns}
        # A type beside a tail is a list of aircraft, not of types.
        is_register = name == "fleet" and "tail" in _columns_found(sheet, "schedule")
        if len(found) > 1 and not is_register and _has_required(sheet, name):
            fits[name] = (len(found), sum(column.required for column in table.columns))
    return max(fits, key=lambda name: fits[name], default=None)


def _settle(tables: Tables, options: ImportOptions) -> Tables:
    """The sheet that has the headers which the user matched for a table is that table."""
    settled: Tables = {}
    for name, table in TABLES.items():
        chosen = options.columns_of(name)
        fields = ALL_FIELDS if name == "schedule" else [column.name for column in table.columns]
        if unknown := [column for column in chosen if column not in fields]:
            raise InputError(f"The {name} has no column {unknown[0]} to match. Match one of: {', '.join(fields)}.")
        if not (headers := [header for header in chosen.values() if header]):
            continue
        holding = [sheet for sheet in tables if all(header_named(reshaped(sheet, name), header) for header in headers)]
        if not holding:
            raise InputError(
                f"No table has the header{'s' * (len(headers) > 1)} {', '.join(headers)}. Check the spelling."
            )
        sheet = max(holding, key=lambda sheet: (tables[sheet] == name, tables[sheet] is None))
        tables[sheet] = settled[sheet] = name
    return settled


def _find_schedule(tables: Tables, sheets: list[Sheet], options: ImportOptions) -> None:
    """Looks at the values where the headers show no schedule, or more than one."""

    def columns(sheet: Sheet) -> Columns:
        return find_columns(sheet, Sample(sheet), options)

    claimed = [sheet for sheet in sheets if tables[sheet] == "schedule"]
    if len(claimed) > 1:
        # A cover sheet may be named Schedule.
        covers = [sheet for sheet in claimed if len(columns(sheet).lacking) == len(ENDS + TIMES)]
        tables |= dict.fromkeys(covers[: len(claimed) - 1])
    if claimed:
        return
    if on_time := [sheet for sheet in sheets if tables[sheet] == BTS]:
        # Without some of its fields, an on-time file may still be a schedule.
        if len(on_time) == 1 and missing_fields(on_time[0]):
            found = columns(on_time[0])
            tables[on_time[0]] = BTS if found.lacking or found.guessed else "schedule"
        return
    # A schedule with delays passes for a history, and one in unknown words with a type column for a fleet.
    lacking = {sheet: len(columns(sheet).lacking) for sheet in sheets if tables[sheet] in (None, "history", "fleet")}
    if possible := [sheet for sheet, count in lacking.items() if tables[sheet] is None or count == 0]:
        tables[min(possible, key=lambda sheet: (lacking[sheet], -sheet.cells.height))] = "schedule"
