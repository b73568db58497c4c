"""Any table file, recognized by content, as sheets of text under a header."""

import io
from collections.abc import Sequence

import fastexcel
import polars as pl

from ..case.parsing import ROW, Sheet
from ..case.problems import Findings
from ..case.schema import MOST_ROWS, TABLES, plain
from .bts_headers import BTS_HEADERS
from .dated import DAY_HEADERS
from .files import refuse
from .text import HEAD_ROWS, read_delimited

_KNOWN = {name for table in TABLES.values() for c in table.columns for name in (plain(c.name), *c.aliases.split())} | {
    *BTS_HEADERS,
    *DAY_HEADERS,
}
ESCAPED = r"^'('*[=+\-@\t\r])"


def known_headers(row: Sequence[str | None]) -> int:
    return len({plain(cell) for cell in row if cell} & _KNOWN)


def is_binary_table(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1")


def read_sheets(file: str, data: bytes, findings: Findings) -> list[Sheet]:
    """The file's tables. Text must already be UTF-8."""
    if not is_binary_table(data):
        grid, separator = read_delimited(file, data, known_headers, findings)
        grid = grid.with_columns(pl.exclude(ROW).str.replace(ESCAPED, "$1"))
        return [_under_header(file, grid, None if separator == ";" else ".", findings)]
    try:
        if data[:4] == b"PAR1":
            return [_parquet(file, data)]
        book = fastexcel.read_excel(data)
        grids = {f"{file} [{name}]": _grid(book, name) for name in book.sheet_names}
    except (fastexcel.FastExcelError, pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise refuse(file, "This file is damaged or protected.", "Save it again, without a password.") from error
    return [_under_header(name, grid, ".", findings) for name, grid in grids.items() if grid.height]


def _grid(book: fastexcel.ExcelReader, name: str) -> pl.DataFrame:
    frame = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
    return frame.with_row_index(ROW, 1).cast({ROW: pl.Int64})


def _parquet(file: str, data: bytes) -> Sheet:
    scan = pl.scan_parquet(io.BytesIO(data))
    if scan.select(pl.len()).collect().item() > MOST_ROWS:
        raise refuse(file, f"This has more than the limit of {MOST_ROWS:,} rows.", "Keep fewer months or carriers.")
    schema = scan.collect_schema()
    wanted = [name for name in schema if known_headers([name])] if len(schema) > 30 else list(schema)
    frame = scan.select(wanted).collect()
    # Whole numbers stored as floats are codes and clock times: 738.0 is the type 738.
    frame = frame.with_columns(pl.selectors.float().fill_nan(None).cast(pl.String).str.strip_suffix(".0"))
    return Sheet(file, _trimmed(Sheet.of(file, frame).cells))


def _trimmed(cells: pl.DataFrame) -> pl.DataFrame:
    if cells.width == 1:
        return cells.clear()
    cells = cells.with_columns(pl.exclude(ROW).str.strip_chars().str.strip_chars("\ufeff\u200b").replace("", None))
    return cells.filter(pl.any_horizontal(pl.exclude(ROW).is_not_null()))


def _under_header(file: str, grid: pl.DataFrame, mark: str | None, findings: Findings) -> Sheet:
    grid = _trimmed(grid)
    if grid.is_empty():
        return Sheet(file, grid.select(ROW))
    head = grid.drop(ROW).head(HEAD_ROWS).rows()
    filled = [sum(cell is not None for cell in row) for row in head]
    # A header in unknown words is the first row about as full as the data.
    at = max(range(len(head)), key=lambda i: (known_headers(head[i]) * (filled[i] > max(filled) / 2), -i))
    if known_headers(head[at]) < 2:
        at = next(i for i, count in enumerate(filled) if count >= 0.75 * max(filled))
    body, names = grid.slice(at + 1), dict[str, str]()
    for source, header in zip(grid.drop(ROW).columns, head[at], strict=True):
        if header is not None:
            names[source] = header if header not in (*names.values(), ROW) else f"{header} ({len(names) + 1})"
        elif names and len(stray := body.drop_nulls(source)) > 0:
            remedy = "Name the column, or put quotation marks around values that hold the separator."
            for row, value in stray.select(ROW, source).iter_rows():
                findings.error(file, "This cell has no header above it.", remedy, row, value=value)
    repeated = pl.all_horizontal(pl.col(source).eq_missing(name) for source, name in names.items())
    return Sheet(file, body.filter(~repeated).select(ROW, *names).rename(names), mark)
