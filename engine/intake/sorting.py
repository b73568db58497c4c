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
from .timetable.columns import ALL_FIELDS, Columns, find_columns
from .timetable.sample import Sample

BTS = "bts"
TRIP_TABLES = ("bookings", "itineraries")


def as_given(name: str) -> Table:
    """The table as a file may give it. A fleet needs only its types: the rest can be estimated."""
    table = TABLES[name]
    if name != "fleet":
        return table
    return replace(table, columns=tuple(replace(c, required=c.name == "aircraft_type") for c in table.columns))


def sort_sheets(sheets: list[Sheet], options: ImportOptions, needs_schedule: bool) -> dict[Sheet, str | None]:
    """Each sheet's table; BTS for an on-time file; None if it is not recognized."""
    named = {sheet: name for sheet in sheets if (name := _named_table(sheet)) and _has_required(sheet, name)}
    tables: dict[Sheet, str | None] = {}
    for sheet in sheets:
        if sheet not in named and is_bts_header(sheet.headers):
            tables[sheet] = BTS
        else:
            guess = named.get(sheet) or _by_headers(sheet) or _named_table(sheet)
            tables[sheet] = guess if sheet in named or guess not in named.values() else None
    settled = _settle(tables, options)
    for sheet in sheets:
        # Without some of its fields, an on-time file may still be a schedule.
        if tables[sheet] == BTS and needs_schedule and "schedule" not in tables.values() and missing_fields(sheet):
            columns = _as_schedule(sheet, options)
            tables[sheet] = BTS if columns.lacking or columns.guessed else "schedule"
    if needs_schedule and not {"schedule", BTS} & set(tables.values()):
        others = [sheet for sheet in sheets if sheet not in settled and tables[sheet] in (None, "history", "fleet")]
        if schedule := _likeliest_schedule(others, tables, options):
            tables[schedule] = "schedule"
    for sheet in sheets:
        words = re.findall("[a-z]+", _stem(sheet).lower())
        tables[sheet] = tables[sheet] or next((t for t in TABLES if t in words and t not in tables.values()), None)
    return tables


def _stem(sheet: Sheet) -> str:
    """The sheet's name in a workbook, else the file's without its ending."""
    inner = re.search(r"\[(.*)\]$", sheet.file)
    return inner[1] if inner else sheet.file.split(".")[0]


def _named_table(sheet: Sheet) -> str | None:
    name = plain(_stem(sheet))
    return next((table for table in TABLES if name in (table, f"{table}s", table.rstrip("s"))), None)


def _columns_found(sheet: Sheet, name: str) -> set[str]:
    headers = (with_trips(sheet) if name in TRIP_TABLES else sheet).headers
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


def _settle(tables: dict[Sheet, str | None], options: ImportOptions) -> list[Sheet]:
    """The sheet that has the headers which the user matched for a table is that table."""
    settled = []
    for name, table in TABLES.items():
        chosen = options.columns_of(name)
        fields = ALL_FIELDS if name == "schedule" else [column.name for column in table.columns]
        if unknown := [column for column in chosen if column not in fields]:
            raise InputError(f"The {name} has no column {unknown[0]} to match. Match one of: {', '.join(fields)}.")
        if not (headers := [header for header in chosen.values() if header]):
            continue
        holding = [sheet for sheet in tables if all(header_named(sheet, header) for header in headers)]
        if not holding:
            raise InputError(
                f"No table has the header{'s' * (len(headers) > 1)} {', '.join(headers)}. Check the spelling."
            )
        settled.append(max(holding, key=lambda sheet: (tables[sheet] == name, tables[sheet] is None)))
        tables[settled[-1]] = name
    return settled


def _as_schedule(sheet: Sheet, options: ImportOptions) -> Columns:
    return find_columns(sheet, Sample(sheet), options)


def _likeliest_schedule(sheets: list[Sheet], tables: dict[Sheet, str | None], options: ImportOptions) -> Sheet | None:
    """One whose values show airports and times, whatever its name; else the longest that is nothing else."""
    lacking = {sheet: len(_as_schedule(sheet, options).lacking) for sheet in sheets if sheet.headers}
    possible = [sheet for sheet in sheets if tables[sheet] is None or lacking.get(sheet) == 0]
    return min(possible, key=lambda sheet: (lacking.get(sheet, len(ALL_FIELDS)), -sheet.cells.height), default=None)
