"""Which column each header stands for. A schedule, which comes in far more layouts, has `intake.timetable`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from ..case.parsing import ROW, Sheet
from ..case.problems import Findings, InputError, Problem
from ..case.schema import Table, plain
from ..case.values import MISSING
from .vocabulary import unnumbered

MOST_HEADERS_SHOWN = 20
_RENAME = "Rename the header, or match it"
_LEG = re.compile(r"(?:leg|flight|flt|segment|seg)+(?:no|num|number)?([1-9])(?:flight|flt)?(?:no|num|number)?")


class ColumnsUnclear(InputError):
    """Required columns were not recognized; `guess` maps the table's columns to the headers that were."""

    def __init__(self, problems: list[Problem], sheet: Sheet, table: str, guess: dict[str, str]) -> None:
        super().__init__(problems)
        self.sheet, self.table, self.guess = sheet, table, guess

    @property
    def lacking(self) -> list[str]:
        """The columns that are still to be matched."""
        return [p.column for p in self.problems if p.file == self.sheet.file and p.remedy.startswith(_RENAME)]


def unclear(sheet: Sheet, table: str, faults: Mapping[str, str], guess: dict[str, str]) -> ColumnsUnclear:
    """The question about the columns that `faults` has a message for."""
    prefix = "" if table == "schedule" else f"{table}."
    remedy = _RENAME + ' (hubshift import --column {}="HEADER").'
    problems = [Problem(sheet.file, fault, remedy.format(prefix + name), column=name) for name, fault in faults.items()]
    return ColumnsUnclear(problems, sheet, table, guess)


def not_found(sheet: Sheet, column: str) -> str:
    return f"No column for {column} was found among: {listed(sheet.headers)}."


def ambiguous(headers: Sequence[str], column: str) -> str:
    return f"This is ambiguous: {' and '.join(headers)} could each be {column}."


def listed(headers: Sequence[str]) -> str:
    more = len(headers) - MOST_HEADERS_SHOWN
    return ", ".join(headers[:MOST_HEADERS_SHOWN]) + (f" and {more} more" if more > 0 else "")


def header_named(sheet: Sheet, name: str) -> str | None:
    """The header that a user means, whatever its letter case and punctuation."""
    return name if name in sheet.headers else next((h for h in sheet.headers if plain(h) == plain(name) != ""), None)


def match_columns(sheet: Sheet, table: Table, chosen: Mapping[str, str], findings: Findings) -> dict[str, str]:
    """Each recognized column's header. `chosen` is the user's matching, from column to header."""
    matched = {column: header for column, name in chosen.items() if (header := header_named(sheet, name))}
    candidates: dict[str, list[str]] = {}
    for header in sheet.headers:
        column = table.column_for(unnumbered(header))
        if column and column not in chosen and header not in matched.values():
            candidates.setdefault(column, []).append(header)
    faults = {}
    for column, headers in candidates.items():
        best = [header for header in headers if plain(unnumbered(header)) == plain(column)] or headers
        if len(best) == 1:
            matched[column] = best[0]
        else:
            faults[column] = ambiguous(best, column)
    absent = (c.name for c in table.columns if c.required and c.name not in matched and c.name not in candidates)
    faults |= {column: not_found(sheet, column) for column in absent}
    if faults:
        raise unclear(sheet, table.name, faults, matched)
    warn_of_unused(sheet.file, [header for header in sheet.headers if header not in matched.values()], findings)
    return matched


def warn_of_unused(file: str, headers: Sequence[str], findings: Findings) -> None:
    if headers:
        findings.warn(file, f"Columns not used: {listed(headers)}.", "Rename any that should be.")


def renamed(sheet: Sheet, matched: Mapping[str, str]) -> Sheet:
    cells = sheet.cells.select(ROW).with_columns(sheet.cells[header].alias(c) for c, header in matched.items())
    return replace(sheet, cells=cells)


def with_trips(sheet: Sheet) -> Sheet:
    """Columns such as Leg 1 and Leg 2 become one column of flights."""
    legs = sorted((found[1], header) for header in sheet.headers if (found := _LEG.fullmatch(plain(header))))
    if [number for number, _ in legs[:2]] != ["1", "2"] or header_named(sheet, "flights"):
        return sheet
    headers = [header for _, header in legs]
    flown = [pl.when(~pl.col(h).str.to_lowercase().is_in([*MISSING, "0"])).then(h) for h in headers]
    flights = pl.concat_str(flown, separator=" ", ignore_nulls=True).replace("", None)
    return replace(sheet, cells=sheet.cells.with_columns(flights=flights).drop(headers))
