"""Legs without times, which real extracts often have a few of."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ..case.parsing import ROW, Sheet
from ..case.problems import MOST_NAMED, Findings
from ..case.values import MISSING
from .tidying import only_rows

NO_TIME = [*MISSING, "tba", "tbd", "tbc", "--", "--:--", "?"]
LEAVE_OUT = "Fill it in, or go on without the rows that have no times (hubshift import --drop-untimed)."


def timed_rows(sheet: Sheet, columns: Sequence[str], drop: bool, findings: Findings) -> Sheet:
    """The rows that have all these times. Each of the others is an error, unless the user lets them go."""
    lacks = {name: sheet.cells[name].str.to_lowercase().is_in(NO_TIME).fill_null(True) for name in columns}
    untimed = pl.select(pl.any_horizontal(*lacks.values())).to_series()
    if not untimed.any():
        return sheet
    rows = sheet.cells.filter(untimed)
    if drop:
        shown = ", ".join(map(str, rows[ROW].head(MOST_NAMED))) + (" and others" if rows.height > MOST_NAMED else "")
        return only_rows(sheet, ~untimed, f"legs without times (row {shown})", findings)
    for row in rows.iter_rows(named=True):
        name = next(name for name in columns if (row[name] or "-").lower() in NO_TIME)
        findings.error(sheet.file, "This leg has no time.", LEAVE_OUT, row[ROW], name, row[name] or "")
    return replace(sheet, cells=sheet.cells.filter(~untimed))
