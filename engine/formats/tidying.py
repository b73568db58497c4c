"""Rows to leave out, and what people add to a table for the eye: notes, totals and merged cells."""

import re
from dataclasses import replace

import polars as pl

from ..case.parsing import ROW, Sheet
from ..case.problems import Findings
from ..case.schema import Table

TOTAL = re.compile(r"(.* )?(sub-?)?totals?\b.*|sum|summe|gesamt|eof", re.I | re.S)
LONGEST_FOOTER = 40


def only_rows(sheet: Sheet, kept: pl.Expr | pl.Series, others: str, findings: Findings) -> Sheet:
    """The rows to keep. No row goes uncounted: a warning says what the `others` are."""
    rows = sheet.cells.filter(kept)
    if count := sheet.cells.height - rows.height:
        findings.warn(sheet.file, f"Left out {count:,} row{'s' * (count > 1)}: {others}.")
    return replace(sheet, cells=rows)


def without_notes(sheet: Sheet, notes: dict[int, str], findings: Findings) -> Sheet:
    """The sheet without these rows, whose text joins its notes."""
    if not notes:
        return sheet
    for row, text in notes.items():
        findings.warn(sheet.file, "This is a note or a total, and is skipped.", "", row, value=text)
    cells = sheet.cells.filter(~pl.col(ROW).is_in(list(notes)))
    return replace(sheet, cells=cells, notes=(*sheet.notes, *notes.values()))


def footer_of(sheet: Sheet, table: Table) -> dict[int, str]:
    """The text of the last rows, as far as they are incomplete and either a total or a lone sentence."""
    required = [column.name for column in table.columns if column.required and column.name in sheet.headers]
    footer = {}
    for row in reversed(sheet.cells.tail(LONGEST_FOOTER).to_dicts()):
        texts = [row[header] for header in sheet.headers if row[header]]
        is_total = any(map(TOTAL.fullmatch, texts)) and not all(row[name] for name in required)
        is_sentence = len(texts) == 1 < len(sheet.headers) and len(texts[0].split()) > 2
        if sheet.saved or not (is_total or is_sentence):
            break
        footer[row[ROW]] = " ".join(texts)
    return dict(sorted(footer.items()))


def unmerged(sheet: Sheet, findings: Findings) -> Sheet:
    """Every row of a merged cell gets its value, as the workbook shows it."""
    if not sheet.merged:
        return sheet
    position = {row: n for n, row in enumerate(sheet.cells[ROW])}
    columns = {column.name: column.to_list() for column in sheet.cells}
    for (row, header), text in sheet.merged.items():
        if row in position:
            columns[header][position[row]] = text
            message = "This cell is merged with another, and is read as having the same value."
            findings.warn(sheet.file, message, "Unmerge it if that is wrong.", row, header, text)
    return replace(sheet, cells=pl.DataFrame(columns, sheet.cells.schema), merged={})
