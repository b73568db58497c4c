"""Any table file, recognized by content, as sheets of text under a header."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace

import fastexcel
import polars as pl

from ..case.clocks import clock_text
from ..case.parsing import ROW, Sheet, mapped
from ..case.problems import Findings
from ..case.schema import MOST_ROWS, TABLES, plain
from .bts_headers import BTS_HEADERS, BTS_TIMES, is_bts_header
from .files import refuse
from .placeholders import may_hold_placeholders, without_placeholders
from .text import HEAD_ROWS, read_delimited
from .vocabulary import read_header, weekday_of
from .workbooks import Grid, read_grids

_KNOWN = {name for table in TABLES.values() for c in table.columns for name in (plain(c.name), *c.aliases.split())}
_KNOWN |= BTS_HEADERS
ESCAPED = r"^'('*[=+\-@\t\r])"
_CLOCK_TIME = re.compile(r"(.*[ T])?\d\d?:\d\d|\d{3,4}$")
Row = Sequence[str | None]


def _is_known(header: str) -> bool:
    return plain(header) in _KNOWN or (header[0].isalpha() and bool(read_header(header).fields))


def known_headers(row: Row) -> int:
    return len({plain(cell) for cell in row if cell and _is_known(cell)})


def _worth_reading(headers: Sequence[str]) -> list[bool]:
    """A full BTS download has over a hundred columns. In any other table, an unknown column may matter."""
    only_known = is_bts_header(headers) and any(plain(header) in BTS_TIMES for header in headers)
    return [not only_known or plain(header) in BTS_HEADERS for header in headers]


def is_binary_table(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")


def read_sheets(file: str, data: bytes, findings: Findings) -> list[Sheet]:
    """The file's tables. Text must already be UTF-8."""
    if not is_binary_table(data):
        cells, separator = read_delimited(file, data, known_headers, _worth_reading, findings)
        if b"'" in data:
            cells = cells.with_columns(pl.exclude(ROW).str.replace(ESCAPED, "$1"))
        sheet = _under_header(file, Grid(cells, {}), None if separator == ";" else ".", findings)
        return [_with_bare_times(sheet) if may_hold_placeholders(data) else sheet]
    try:
        if data[:4] == b"PAR1":
            return [_with_bare_times(_parquet(file, data))]
        grids = read_grids(data)
    except (fastexcel.FastExcelError, pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise refuse(file, "This file is damaged or protected.", "Save it again, without a password.") from error
    return [_with_bare_times(_under_header(f"{file} [{name}]", grid, ".", findings)) for name, grid in grids.items()]


def _with_bare_times(sheet: Sheet) -> Sheet:
    return replace(sheet, cells=without_placeholders(sheet.cells))


def _parquet(file: str, data: bytes) -> Sheet:
    scan = pl.scan_parquet(io.BytesIO(data))
    if scan.select(pl.len()).collect().item() > MOST_ROWS:
        raise refuse(file, f"This has more than the limit of {MOST_ROWS:,} rows.", "Keep fewer months or carriers.")
    names = scan.collect_schema().names()
    frame = scan.select(pl.nth([n for n, wanted in enumerate(_worth_reading(names)) if wanted])).collect()
    return Sheet(file, _trimmed(Sheet.of(file, pl.DataFrame([_as_text(column) for column in frame])).cells))


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_float():
        # Whole numbers stored as floats are codes and clock times: 738.0 is the type 738.
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if column.dtype == pl.Duration:
        minutes = column.dt.total_minutes()
        return mapped(minutes, {value: clock_text(value) for value in minutes.drop_nulls().unique()}, pl.String)
    if column.dtype.is_nested():
        items = (" ".join(map(str, cell)) if cell else None for cell in column.to_list())
        return pl.Series(column.name, items, pl.String)
    return column.cast(pl.String)


def _trimmed(cells: pl.DataFrame) -> pl.DataFrame:
    if cells.width == 1:
        return cells.clear()
    cells = cells.with_columns(pl.exclude(ROW).str.strip_chars().str.strip_chars("\ufeff\u200b").replace("", None))
    return cells.filter(pl.any_horizontal(pl.exclude(ROW).is_not_null()))


def _under_header(file: str, grid: Grid, mark: str | None, findings: Findings) -> Sheet:
    cells = _trimmed(grid.cells)
    if cells.is_empty():
        return Sheet(file, cells.select(ROW))
    head = cells.drop(ROW).head(HEAD_ROWS).rows()
    first, last, headers = _find_header(head)
    body, names = cells.slice(last + 1), dict[str, str]()
    for source, header in zip(cells.drop(ROW).columns, headers, strict=True):
        if header is not None:
            names[source] = header if header not in (*names.values(), ROW) else f"{header} ({len(names) + 1})"
        elif names:
            _refuse_strays(file, body, source, findings)
    if first <= last:
        repeated = (pl.col(source).eq_missing(pl.lit(cells[last, source])) for source in names)
        body = body.filter(~pl.all_horizontal(repeated))
    body = body.select(ROW, *names).rename(names)
    titles = tuple(" ".join(filter(None, row)) for row in head[:first])
    merged = {(row, names[source]): text for (row, source), text in grid.merged.items() if source in names}
    return Sheet(file, body, mark, titles, merged)


def _find_header(head: Sequence[Row]) -> tuple[int, int, Row]:
    """The header's first and last row, and its names. A table that starts with a leg has no header: 0 rows."""
    filled = [sum(cell is not None for cell in row) for row in head]
    known = []
    for row, count in zip(head, filled, strict=True):
        known.append(known_headers(row) if count > max(filled) / 2 else 0)
        if known[-1] == max(filled):
            return len(known) - 1, len(known) - 1, row
    at = known.index(max(known))
    # Airport and Time may stand under Departure and again under Arrival.
    for upper in range(min(at + 2, len(head) - 1)):
        if min(filled[upper : upper + 2]) > 1:
            joined = _joined(head[upper], head[upper + 1])
            if known_headers(joined) > max(known[at], known_headers(head[upper]), 2):
                return upper, upper + 1, joined
    if known[at] < 2:
        # A header in unknown words is the first row about as full as the data.
        at = next(row for row, count in enumerate(filled) if count >= 0.75 * max(filled))
        if sum(bool(_CLOCK_TIME.match(cell or "")) for cell in head[at]) > 1:
            return at, at - 1, [f"Column {number}" for number, _ in enumerate(head[at], 1)]
    return at, at, head[at]


def _joined(upper: Row, lower: Row) -> Row:
    """Two rows as one header; nothing unless some name needs both."""
    groups = pl.Series(upper, dtype=pl.String).forward_fill()
    both = [f"{group} {name}" if group and name else None for group, name in zip(groups, lower, strict=True)]
    both = [
        pair
        if pair and name and len(name) > 1 and not name[0].isdigit() and not weekday_of(name) and _is_known(pair)
        else None
        for pair, name in zip(both, lower, strict=True)
    ]
    if sum(pair is not None for pair in both) < 2:
        return ()
    return [pair or name or group for pair, name, group in zip(both, lower, upper, strict=True)]


def _refuse_strays(file: str, body: pl.DataFrame, source: str, findings: Findings) -> None:
    if body[source].null_count() == body.height:
        return
    # The commas of a sentence that stands apart from the table are no strays.
    apart = (pl.col(ROW).diff() > 1).fill_null(False).cum_max()
    sentence = pl.coalesce(pl.exclude(ROW)).str.contains(r"\S\s+\S+\s+\S")
    remedy = "Name the column, or put quotation marks around values that hold the separator."
    for row, value in body.filter(~(apart & sentence)).drop_nulls(source).select(ROW, source).iter_rows():
        findings.error(file, "This cell has no header above it.", remedy, row, value=value)
