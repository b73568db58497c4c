"""The made-up dates that spreadsheets, databases and notebooks put before a bare clock time."""

import re

import polars as pl

from ..case.parsing import ROW, mapped

# Each date's family, and its day in it: a spreadsheet writes 25:00 as 01:00 on its second day.
PLACEHOLDERS = {
    "1899-12-30": (1900, 0), "1899-12-31": (1900, 1), "1900-01-01": (1900, 2), "1900-01-02": (1900, 3),
    "12/30/1899": (1900, 0), "30/12/1899": (1900, 0), "30.12.1899": (1900, 0),
    "1/0/1900": (1900, 1), "00/01/1900": (1900, 1), "00.01.1900": (1900, 1),
    "1/1/1900": (1900, 2), "01/01/1900": (1900, 2), "01.01.1900": (1900, 2),
    "1904-01-01": (1904, 0), "1904-01-02": (1904, 1), "1904-01-03": (1904, 2),
    "1970-01-01": (1970, 0), "1970-01-02": (1970, 1), "0001-01-01": (1, 0),
}  # fmt: skip
_STAMP = rf"^({'|'.join(map(re.escape, PLACEHOLDERS))})[T ]+(\d.*)$"
_HEAD_BYTES = 2**16


def may_hold_placeholders(text: bytes) -> bool:
    head = text[:_HEAD_BYTES]
    return any(date.encode() in head for date in PLACEHOLDERS)


def without_placeholders(cells: pl.DataFrame) -> pl.DataFrame:
    """Bare clock times. The table's earliest placeholder is no day at all, and the next one is +1."""
    stamps = {}
    for column in cells.drop(ROW):
        if texts := column.filter(column.str.contains(_STAMP)).unique().to_list():
            stamps[column.name] = {text: found.groups() for text in texts if (found := re.match(_STAMP, text))}
    used = {PLACEHOLDERS[date] for parts in stamps.values() for date, _ in parts.values()}

    def bare(date: str, clock: str) -> str:
        family, day = PLACEHOLDERS[date]
        later = day - min(first for kin, first in used if kin == family)
        return clock + (f"+{later}" if later else "")

    for name, parts in stamps.items():
        clocks = mapped(cells[name], {text: bare(*both) for text, both in parts.items()}, pl.String)
        cells = cells.with_columns(clocks.fill_null(cells[name]))
    return cells
