"""A workbook's sheets as grids of text, with what a plain read would leave blank: error cells and merged cells."""

import io
import re
import struct
import zipfile
from contextlib import suppress
from typing import NamedTuple
from xml.etree import ElementTree

import fastexcel
import polars as pl

from ..case.parsing import ROW
from ..case.values import ERROR_CELLS
from .files import ARCHIVE_ERRORS, column_number

# In an xls file: the record that starts a sheet, and the one that lists its merged cells.
XLS_SHEET = b"\x09\x08\x10\x00\x00\x06\x10\x00"
XLS_MERGED = re.compile(rb"\xe5\x00(?=(.{4}))", re.S)


class Merge(NamedTuple):
    """Merged cells. Rows and columns count from 0, and both ends are included."""

    top: int
    bottom: int
    left: int
    right: int


class Grid(NamedTuple):
    cells: pl.DataFrame
    merged: dict[tuple[int, str], str]
    """By row and column, what the blank parts of merged cells show."""


def read_grids(data: bytes) -> dict[str, Grid]:
    book, sources = fastexcel.read_excel(data), _sheet_sources(data)
    xls_parts = [] if data[:2] == b"PK" else data.split(XLS_SHEET)[1:]
    grids = {}
    for number, name in enumerate(book.sheet_names):
        sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
        cells = sheet.to_polars()
        if cells.is_empty():
            continue
        # Asking for error cells loads PyArrow, so an xlsx sheet is searched for them first.
        if name not in sources or re.search(rb"""\bt=["']e["']""", sources[name]):
            cells = _with_errors(cells, sheet)
        merges = _xls_merges(xls_parts[number]) if number < len(xls_parts) else _xlsx_merges(sources.get(name, b""))
        merged = _shown(cells, merges, sheet.selected_columns[0].absolute_index)
        grids[name] = Grid(cells.with_row_index(ROW, 1).cast({ROW: pl.Int64}), merged)
    return grids


def _with_errors(cells: pl.DataFrame, sheet: fastexcel.ExcelSheet) -> pl.DataFrame:
    _, found = sheet.to_arrow_with_errors()
    columns = {}
    for error in found.errors if found else ():
        row, column = error.offset_position
        kind = re.search(r"Error\((\w+)\)", error.detail)
        shown = next((text for text in ERROR_CELLS if kind and re.sub(r"\W", "", text) == kind[1].upper()), "#VALUE!")
        if column not in columns:
            columns[column] = cells[:, column].to_list()
        columns[column][row] = shown
    return cells.with_columns(pl.Series(cells.columns[column], texts, pl.String) for column, texts in columns.items())


def _sheet_sources(data: bytes) -> dict[str, bytes]:
    """Each sheet's XML, by name; nothing for other formats than xlsx."""
    with suppress(KeyError, ElementTree.ParseError, *ARCHIVE_ERRORS):
        archive = zipfile.ZipFile(io.BytesIO(data))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.attrib["Id"]: "xl/" + link.attrib["Target"].removeprefix("/xl/") for link in links}
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        return {
            sheet.attrib["name"]: archive.read(paths[link])
            for sheet in sheets
            for attribute, link in sheet.attrib.items()
            if attribute.endswith("}id")
        }
    return {}


def _xlsx_merges(source: bytes) -> list[Merge]:
    ranges = re.findall(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""", source)
    return [
        Merge(int(top) - 1, int(bottom) - 1, column_number(left) - 1, column_number(right) - 1)
        for left, top, right, bottom in ranges
    ]


def _xls_merges(part: bytes) -> list[Merge]:
    """The record holds its size, a count, and eight bytes for each range."""
    merges = []
    for found in XLS_MERGED.finditer(part):
        size, count = struct.unpack("<HH", found[1])
        ranges = part[found.end() + 4 :][: 8 * count]
        if size == 2 + len(ranges) and len(ranges) == 8 * count:
            merges += [Merge(*corners) for corners in struct.iter_unpack("<4H", ranges)]
    return merges


def _shown(cells: pl.DataFrame, merges: list[Merge], first_column: int) -> dict[tuple[int, str], str]:
    shown: dict[tuple[int, str], str] = {}
    for top, bottom, left, right in merges:
        columns = cells.columns[left - first_column : right - first_column + 1] if left >= first_column else []
        if not columns or top >= cells.height or (text := cells[top, columns[0]]) is None:
            continue
        for row in range(top, min(bottom + 1, cells.height)):
            shown |= {(row + 1, column): text.strip() for column in columns if cells[row, column] is None}
    return shown
