"""Choosing a schedule's rows by the user's word and by its flags."""

from collections.abc import Mapping, Sequence

import polars as pl

from ...case.parsing import Sheet
from ...case.problems import Findings
from ...formats.files import refuse
from ...formats.headers import header_named
from ...formats.tidying import only_rows
from ..options import ImportOptions
from .columns import Columns
from .doubts import RowsUnclear, doubtful_columns, second_legs, some_values
from .flags import CANCELED, CODESHARES, FLIES, READERS, reasons_in
from .sample import Sample

EMPTY = "(empty)"


def kept_rows(sheet: Sheet, keep: Mapping[str, Sequence[str]], findings: Findings) -> Sheet:
    """The rows with the values that the user named."""
    for name, wanted in keep.items():
        header = header_named(sheet, name) or name
        texts = sheet.cells[header].fill_null(EMPTY).str.to_lowercase()
        wanted = [wanted] if isinstance(wanted, str) else wanted
        if absent := [text for text in wanted if text.lower() not in texts]:
            remedy = f"Keep some of: {some_values(_values(sheet.cells[header]))}."
            raise refuse(sheet.file, f'No row has "{absent[0]}" under {header}.', remedy)
        sheet = only_rows(sheet, texts.is_in([text.lower() for text in wanted]), f"another {header}", findings)
    return sheet


def flying_rows(sheet: Sheet, columns: Columns, sample: Sample, options: ImportOptions, findings: Findings) -> Sheet:
    """The rows that no flag rules out. The sheet still has its own headers. Raises RowsUnclear."""
    if others := second_legs(columns, sample):
        remedy = f'Give each leg a row of its own. If these are no legs, remove them or use --ignore "{others[0]}".'
        raise refuse(sheet.file, f"Each row seems to hold a second leg, under {', '.join(others)}.", remedy)
    settled = {header_named(sheet, name) for name in options.keep}
    doubts = doubtful_columns(columns, sample, settled)
    by_partner = _flown_by_chosen_partner(sheet, columns, options.carriers)
    reasons = pl.Series([FLIES] * sheet.cells.height, dtype=pl.String)
    for name, header in columns.headers.items():
        # Under Hubshift's own header, a type is whatever the fleet table says it is.
        if name in READERS and header not in settled and header != "aircraft_type":
            found = reasons_in(sheet.cells[header].alias(name))
            found = found.replace(CANCELED, FLIES) if columns.is_record else found
            found = found.set((found == CODESHARES).fill_null(False) & by_partner, FLIES)
            doubts += [header] if found.null_count() else []
            reasons = reasons.zip_with(reasons != FLIES, found.fill_null(FLIES))
    if doubts:
        raise RowsUnclear(sheet.file, {header: _values(sheet.cells[header]) for header in doubts})
    for reason in sorted(set(reasons.unique()) - {FLIES}):
        sheet, reasons = only_rows(sheet, reasons != reason, reason, findings), reasons.filter(reasons != reason)
    return sheet


def _flown_by_chosen_partner(sheet: Sheet, columns: Columns, carriers: Sequence[str]) -> pl.Series:
    """Some vendors mark a regional partner's flight as a codeshare, although no other row has it."""
    if not {"carrier", "operator"} <= columns.headers.keys():
        return pl.Series([False] * sheet.cells.height, dtype=pl.Boolean)
    seller, operator = (sheet.cells[columns.headers[name]].str.to_uppercase() for name in ("carrier", "operator"))
    return (operator.is_in(list(carriers)) & (operator != seller)).fill_null(False)


def _values(column: pl.Series) -> list[str]:
    return column.fill_null(EMPTY).unique().sort().to_list()
