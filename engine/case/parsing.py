"""From a table of text to typed columns, noting every cell that cannot be read."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from .clocks import DAY, offset_minutes, offset_text, zone_names
from .problems import Findings
from .reference import airport_code
from .schema import Column, Table
from .values import (
    ERROR_CELLS,
    MISSING,
    YES_NO,
    Unreadable,
    both_readings,
    date_order,
    decimal_mark,
    read_date,
    read_number,
    read_time,
)

ROW = "#row"
FEW_ROWS = 2000
"""Below this, plain Python is quicker than starting a Polars query."""
TEXT_KINDS = ("text", "flight", "airport")
NUMBER_KINDS = ("number", "integer", "duration")
LEAST_BELIEVABLE = {"fare": 10, "cost_per_departure": 20, "cost_per_block_hour": 100, "cost_per_day": 100}
"""No airline has amounts below these, so an hourly cost of 4,200 is not 4.2."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table as found in a file: text columns, and the file's row numbers under ROW."""

    file: str
    cells: pl.DataFrame
    usual_mark: str | None = "."
    """The decimal mark to assume when no number shows it; None where the file leaves that open."""
    notes: tuple[str, ...] = ()
    """Titles and footers."""
    merged: Mapping[tuple[int, str], str] = field(default_factory=dict)
    """By row and header, what the blank parts of a workbook's merged cells show."""
    saved: bool = False
    """Hubshift wrote it, so nothing in it is to be guessed."""

    @classmethod
    def of(cls, file: str, frame: pl.DataFrame) -> "Sheet":
        cells = frame if ROW in frame.columns else frame.with_row_index(ROW, 2)
        return cls(file, cells.with_columns(pl.exclude(ROW).cast(pl.String), pl.col(ROW).cast(pl.Int64)))

    @property
    def headers(self) -> list[str]:
        return [name for name in self.cells.columns if name != ROW]


def parse_table(sheet: Sheet | None, table: Table, date: dt.date, findings: Findings) -> pl.DataFrame:
    """Typed columns beside ROW. A cell that cannot be read is reported and left empty."""
    if sheet is None:
        return pl.DataFrame(schema={column.name: column.dtype for column in table.columns} | {ROW: pl.Int64})
    cells = sheet.cells
    present = [column for column in table.columns if column.name in cells.columns]
    mark = _mark_of(sheet, [column for column in present if column.kind in NUMBER_KINDS])
    typed = [parse_column(sheet, column, findings, mark, date) for column in present]
    return table.complete(cells.select(ROW).with_columns(typed)).with_columns(cells[ROW])


def _mark_of(sheet: Sheet, columns: list[Column]) -> str | None:
    """The decimal mark that the numbers show, or the only one under which they are believable."""
    numbers = [(column, text) for column in columns for text in _distinct(sheet.cells[column.name])]
    if shown := decimal_mark(text for _, text in numbers):
        return shown
    if sheet.usual_mark and not any("," in text for _, text in numbers):
        return sheet.usual_mark
    marks = {".", ","}
    for column, text in numbers:
        marks -= {mark for mark, value in both_readings(text).items() if not _is_believable(value, column)}
    return marks.pop() if len(marks) == 1 else None


def _is_believable(value: float, column: Column) -> bool:
    least = LEAST_BELIEVABLE.get(column.name, column.least)
    return least <= value <= column.most and (column.kind == "number" or value.is_integer())


def parse_column(
    sheet: Sheet,
    column: Column,
    findings: Findings,
    mark: str | None = ".",
    date: dt.date | None = None,
    order: str | None = None,
) -> pl.Series:
    cells = sheet.cells[column.name]
    texts = _distinct(cells)
    read = _reader(column, mark, date, order or (date_order(texts) if column.kind in ("date", "time") else None))
    values: dict[str, Any] = {}
    faults: dict[str, Unreadable] = {}
    if column.kind == "time" and all(re.fullmatch(r"[01]?\d|2[0-4]", text) for text in texts):
        # Among times such as 705, a 6 is 00:06. In a column of such numbers alone it may be 06:00.
        hours = Unreadable("This is ambiguous: an hour, or minutes after midnight.", "Write times as 06:00.")
        faults = {text: hours for text in texts if int(text)}
    broken = set() if sheet.saved and column.kind in TEXT_KINDS else set(ERROR_CELLS).intersection(texts)
    if "#N/A" in broken and not column.required and column.kind != "choice":
        cells = _without_not_available(sheet, column, findings)
        texts, broken = _distinct(cells), broken - {"#N/A"}
    faults |= dict.fromkeys(
        broken, Unreadable("This is a spreadsheet's error.", "Repair the formula, or type a value.")
    )
    for text in texts:
        if text in broken:
            continue
        if column.kind not in TEXT_KINDS and text.lower() in MISSING and not column.required:
            continue
        try:
            values[text] = read(text)
        except Unreadable as fault:
            faults[text] = fault
    if faults or (column.required and cells.null_count()):
        wrong = cells.is_in(list(faults)).fill_null(column.required)
        empty = Unreadable("This is empty.", f"Fill it in, for example {column.example}.")
        for row, text in sheet.cells.filter(wrong).select(ROW, column.name).iter_rows():
            found = faults.get(text, empty)
            findings.error(sheet.file, found.message, found.remedy, row, column.name, text or "")
    return cells if column.kind == "text" else mapped(cells, values, column.dtype)


def _without_not_available(sheet: Sheet, column: Column, findings: Findings) -> pl.Series:
    """Some programs write #N/A for an empty cell, but a failed look-up gives it too."""
    for row in sheet.cells.filter(pl.col(column.name) == "#N/A")[ROW]:
        findings.warn(sheet.file, "This is read as empty.", "Repair it if it is a formula.", row, column.name, "#N/A")
    return sheet.cells[column.name].replace("#N/A", None)


def mapped(cells: pl.Series, values: dict[Any, Any], dtype: Any) -> pl.Series:
    """Each cell's entry in `values`, or null."""
    if not values or len(cells) < FEW_ROWS:
        return pl.Series(cells.name, [values.get(cell) for cell in cells], dtype)
    new = pl.Series(list(values.values()), dtype=dtype)
    return cells.replace_strict(pl.Series(list(values)), new, default=None, return_dtype=dtype)


def _distinct(cells: pl.Series) -> list[str]:
    distinct = dict.fromkeys(cells.to_list()) if len(cells) < FEW_ROWS else cells.unique()
    return [text for text in distinct if text is not None]


def _reader(column: Column, mark: str | None, date: dt.date | None, order: str | None) -> Callable[[str], Any]:
    if column.kind in NUMBER_KINDS:
        return lambda text: _amount(text, column, mark)
    readers: dict[str, Callable[[str], Any]] = {
        "text": str,
        "date": lambda text: read_date(text, order),
        "time": lambda text: _minutes(text, order, date),
        "flight": flight_name,
        "airport": airport_code,
        "zone": _zone,
        "yes/no": _yes_no,
        "choice": lambda text: _choice(text, column.choices),
    }
    return readers[column.kind]


def flight_name(text: str) -> str:
    """XX 123 becomes XX123, because bookings separate flights by spaces."""
    return re.sub(r"^(\w{2,3})\s+(\d+\w?)$", r"\1\2", text)


def _amount(text: str, column: Column, mark: str | None) -> float | int:
    as_clock = column.kind == "duration" and ":" in text
    value = read_time(text).minutes if as_clock else read_number(text, mark)
    if not column.least <= value <= column.most:
        raise Unreadable("This is out of range.", f"Give a number from {column.least:g} to {column.most:,.10g}.")
    if column.kind == "number":
        return value + 0.0  # never a negative zero, which would not survive saving
    if value != int(value):
        raise Unreadable("This is not a whole number.", "Round it.")
    return int(value)


def _minutes(text: str, order: str | None, date: dt.date | None) -> int:
    time = read_time(text, order)
    days = (time.days or 0) + ((time.date - date).days if time.date and date else 0)
    if not -2 <= days <= 3:
        raise Unreadable(f"This is not on or near the case's date, {date}.", "Correct the date or leave it out.")
    return time.minutes + DAY * days


def _zone(text: str) -> str:
    offset = offset_minutes(text.replace("−", "-"))
    if offset is not None:
        return offset_text(offset)
    if text.casefold() not in zone_names():
        raise Unreadable("This is not a time zone.", "Write a name such as Europe/Paris, or +01:00.")
    return zone_names()[text.casefold()]


def _yes_no(text: str) -> bool:
    if text.lower() not in YES_NO:
        raise Unreadable("This is neither yes nor no.", "Write yes or no.")
    return YES_NO[text.lower()]


def _choice(text: str, choices: tuple[str, ...]) -> str | None:
    if YES_NO.get(text.lower()) is False:
        return None
    if text.lower() not in choices:
        raise Unreadable("This is not one of the choices.", f"Write {', '.join(choices)}, or leave it empty.")
    return text.lower()
