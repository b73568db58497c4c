"""Delimited text in any usual encoding."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

import polars as pl
from charset_normalizer import from_bytes

from ..case.parsing import ROW
from ..case.problems import Findings
from ..case.schema import MOST_ROWS
from .files import refuse

SEPARATORS = ",;\t|"
HEAD_ROWS = 40
LARGE = 4 * 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gbk", "cp949"]


def as_utf8(file: str, data: bytes, findings: Findings) -> bytes:
    data = data.removeprefix(codecs.BOM_UTF8)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        if encoding:
            data = data.decode(encoding).encode()
        elif not data.isascii():
            data = _from_code_page(file, data, findings)
    except UnicodeError:
        data = b"\0"
    if b"\0" in data.rstrip(b"\0") or data == b"\0":
        raise refuse(file, "This is not a table that Hubshift can read.", "Save it as CSV (UTF-8) or xlsx.")
    return data.rstrip(b"\0\x1a")


def _from_code_page(file: str, data: bytes, findings: Findings) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        text = data.decode(errors="replace")
        strays = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) >= 3 * strays:
            message = "The file is UTF-8 but for a stray byte here, which is shown as \ufffd."
            findings.warn(file, message, "Type that cell again.", data.count(b"\n", 0, error.start) + 1)
            return text.encode()
        # Lone accented letters are Western; only runs of them give detection something to go on.
        runs = re.search(rb"[\x80-\xff]{3}", data)
        guess = from_bytes(data[:LARGE], cp_isolation=_CODE_PAGES).best() if runs else None
        encoding = guess.encoding if guess else "cp1252"
        remedy = "If names look wrong, save the file as CSV UTF-8."
        findings.warn(file, f"The file names no encoding and was read as {encoding}.", remedy)
        return data.decode(encoding, errors="replace").encode()
    return data


def read_delimited(
    file: str,
    data: bytes,
    known: Callable[[Sequence[str | None]], int],
    wanted: Callable[[Sequence[str]], list[bool]],
    findings: Findings,
) -> tuple[pl.DataFrame, str]:
    """Every row as text cells beside ROW, and the separator.

    `known` counts the headers in a row. `wanted` says which columns under a header to read from a large file.
    """
    if data.count(b"\n") > MOST_ROWS + HEAD_ROWS:
        raise refuse(file, f"This has more than the limit of {MOST_ROWS:,} rows.", "Keep fewer months or carriers.")
    lines = data[: 2**18].decode(errors="ignore").splitlines()[:HEAD_ROWS]
    try:
        used = [sep for sep in SEPARATORS if any(sep in line for line in lines)] or [","]
        heads = {sep: [next(csv.reader([line], delimiter=sep), []) for line in lines] for sep in used}
        separator = used[0]
        if len(used) > 1:
            separator = max(used, key=lambda s: (max(map(known, heads[s])), sum(map(len, heads[s]))))
        if len(data) > LARGE and b"\n" in data[: 2**18]:
            header = max(heads[separator], key=lambda row: (known(row), len(row)))
            return _read_large(data, separator, heads[separator], header, wanted(header)), separator
        return _read_small(file, data, separator, findings), separator
    except (csv.Error, pl.exceptions.PolarsError) as error:
        remedy = "Look for a quotation mark that is never closed, or save the file again as CSV."
        raise refuse(file, "The rows cannot be told apart.", remedy) from error


def _read_small(file: str, data: bytes, separator: str, findings: Findings) -> pl.DataFrame:
    reader = csv.reader(io.StringIO(data.decode(), newline=None), delimiter=separator, skipinitialspace=True)
    rows, numbers, last = [], [], 0
    for number, row in enumerate(reader, 1):
        if reader.line_num > last + 1 and any("\n" in cell and separator in cell.split("\n", 1)[1] for cell in row):
            message = "A quotation mark opens here and takes in the rows below."
            findings.error(file, message, "Close or remove the quotation mark.", number, value=row[0])
        last = reader.line_num
        if any(row):
            rows.append(row)
            numbers.append(number)
    width = max(map(len, rows), default=0)
    if width * len(rows) > 20 * MOST_ROWS:
        raise refuse(file, f"A row has {width:,} cells.", "Remove the stray cells.")
    columns = {str(i): list(cells) for i, cells in enumerate(zip_longest(*rows))}
    return pl.DataFrame(columns, dict.fromkeys(columns, pl.String)).with_columns(pl.Series(ROW, numbers, pl.Int64))


def _read_large(
    data: bytes, separator: str, head: list[list[str]], header: list[str], wanted: list[bool]
) -> pl.DataFrame:
    """Reads the wanted columns, and one beyond the last to catch rows that are too long."""
    skip = head.index(header)
    columns = [str(i) for i, is_wanted in enumerate([*wanted, True]) if is_wanted]
    frame = pl.scan_csv(
        data,
        has_header=False,
        separator=separator,
        skip_lines=skip,
        schema={str(i): pl.String for i in range(len(header) + 1)},
        truncate_ragged_lines=True,
        missing_columns="insert",
    )
    titles = pl.DataFrame({columns[0]: [" ".join(row) for row in head[:skip]]}, {columns[0]: pl.String})
    rows = pl.concat([titles, frame.select(columns).collect()], how="diagonal")
    return rows.with_row_index(ROW, 1).cast({ROW: pl.Int64})
