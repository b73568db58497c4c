"""Which table a sheet is, and which column each header stands for."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ..case.parsing import ROW, Sheet
from ..case.problems import Findings, InputError, Problem
from ..case.schema import TABLES, Table, plain
from .dated import DAY_HEADERS


class ColumnsUnclear(InputError):
    """Required columns were not recognized; `guess` maps the table's columns to the headers that were."""

    def __init__(self, problems: list[Problem], sheet: Sheet, table: str, guess: dict[str, str]) -> None:
        super().__init__(problems)
        self.sheet, self.table, self.guess = sheet, table, guess


def stem(sheet: Sheet) -> str:
    """The sheet's name in a workbook, else the file's without its ending."""
    inner = re.search(r"\[(.*)\]$", sheet.file)
    return inner[1] if inner else sheet.file.split(".")[0]


def named_table(sheet: Sheet) -> str | None:
    name = plain(stem(sheet))
    return next((table for table in TABLES if name in (table, f"{table}s", table.rstrip("s"))), None)


def likely_table(sheet: Sheet) -> str | None:
    """The table whose required columns are all there; of several, the one that explains most headers."""
    fits = {}
    for table in TABLES.values():
        found = {table.column_for(header) for header in sheet.headers} - {None}
        needed = {column.name for column in table.columns if column.required}
        if needed <= found and len(found) > 1:
            fits[table.name] = (len(found), len(needed))
    if "history" in fits and "schedule" in fits and not any("delay" in plain(h) for h in sheet.headers):
        return "schedule"
    words = re.findall("[a-z]+", stem(sheet).lower())
    return max(fits, key=lambda name: fits[name], default=next((t for t in TABLES if t in words), None))


def _column_for(table: Table, header: str) -> str | None:
    if table.name != "schedule":
        return table.column_for(header)
    unzoned = re.sub("(utc|gmt|zulu|local|lt)$", "", plain(header))
    timed = table.column_for(unzoned) if table.column_for(unzoned) in ("departure", "arrival") else None
    return table.column_for(header) or timed or DAY_HEADERS.get(plain(header))


def match_columns(sheet: Sheet, table: Table, chosen: Mapping[str, str], findings: Findings) -> dict[str, str]:
    """Each recognized column's header. `chosen` is the user's matching, from column to header."""
    spelled = {plain(header): header for header in sheet.headers}
    matched = {column: spelled[plain(header)] for column, header in chosen.items() if plain(header) in spelled}
    candidates: dict[str, list[str]] = {}
    for header in sheet.headers:
        column = _column_for(table, re.sub(r" \(\d+\)$", "", header))
        if column and column not in matched and header not in matched.values():
            candidates.setdefault(column, []).append(header)
    faults = []
    for column, headers in candidates.items():
        exact = [header for header in headers if plain(re.sub(r" \(\d+\)$", "", header)) == plain(column)]
        local = [header for header in headers if not says_utc(header)]
        best = exact or local or headers
        if len(best) == 1:
            matched[column] = best[0]
        else:
            faults.append((column, f"This is ambiguous: {' and '.join(best)} could each be {column}."))
    listed = ", ".join(sheet.headers[:20])
    absent = (c.name for c in table.columns if c.required and c.name not in matched and c.name not in candidates)
    faults += [(column, f"No column for {column} was found among: {listed}.") for column in absent]
    if faults:
        remedy = 'Rename the header, or match it (hubshift import --column {}="HEADER").'
        problems = [Problem(sheet.file, message, remedy.format(column), column=column) for column, message in faults]
        raise ColumnsUnclear(problems, sheet, table.name, matched)
    if unused := [header for header in sheet.headers if header not in matched.values()]:
        findings.warn(sheet.file, f"Columns not used: {', '.join(unused[:20])}.", "Rename any that should be.")
    return matched


def says_utc(header: str) -> bool:
    return plain(header).endswith(("utc", "gmt", "zulu"))


def renamed(sheet: Sheet, matched: Mapping[str, str]) -> Sheet:
    cells = sheet.cells.select(ROW).with_columns(sheet.cells[header].alias(c) for c, header in matched.items())
    return replace(sheet, cells=cells)
