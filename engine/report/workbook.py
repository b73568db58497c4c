"""Workbooks, formatted for reading."""

import io
from collections.abc import Mapping

import polars as pl
import xlsxwriter

from ..formats.writing import readable
from ..planning.result import Result
from ..results.words import label
from .notes import assumptions, caveats, headline_figures, quality
from .tables import presented

WIDEST = 90
MOST_ROWS = 1_000_000


def workbook(result: Result) -> bytes:
    """A run as an xlsx file. Its sheet `schedule` can be imported again."""
    facts = [
        ("Finding", result.headline),
        *headline_figures(result),
        *(("Note", note) for note in (quality(result), *caveats(result)) if note),
        *assumptions(result).items(),
    ]
    sheets = {"Summary": pl.DataFrame(facts, ["Item", "Detail"], orient="row")}
    if result.plan:
        sheets["schedule"] = readable("schedule", result.schedule)
    for name, table in result.tables.items():
        if name != "plans":
            # The prefix keeps a result from being taken for a table of a case.
            sheets[f"Result {label(name).lower()}"[:31]] = presented(table, result.case.currency)
    return sheets_bytes(sheets)


def sheets_bytes(sheets: Mapping[str, pl.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    with xlsxwriter.Workbook(buffer, options) as book:
        header = book.add_format(
            {"bold": True, "bg_color": "#0072B2", "font_color": "white", "text_wrap": True, "valign": "top"}
        )
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for number, column in enumerate(table.head(MOST_ROWS)):
                longest = column.cast(pl.String).str.len_chars().fill_null(0).to_numpy().max(initial=0)
                form = book.add_format(
                    {"num_format": _number_format(column), "text_wrap": bool(longest > WIDEST), "valign": "top"}
                )
                sheet.set_column(number, number, min(max(longest + 3, min(len(column.name), 18) + 3), WIDEST), form)
                sheet.write_string(0, number, column.name, header)
                write = sheet.write_string if column.dtype == pl.String else sheet.write
                for row, value in enumerate(column, 1):
                    if value is not None and value != "":
                        write(row, number, value, form)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, table.height, table.width - 1)
    return buffer.getvalue()


def _number_format(column: pl.Series) -> str:
    if column.dtype.is_float() and not (column == column.round()).all():
        return "#,##0.0"
    return "#,##0" if column.dtype.is_numeric() else "yyyy-mm-dd" if column.dtype == pl.Date else "@"
