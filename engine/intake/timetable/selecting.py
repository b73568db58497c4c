"""Choosing a schedule's rows by its flags. A column that seems to decide which rows fly is never passed over."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from ...case.parsing import Sheet
from ...case.problems import Findings, InputError, Problem
from ...formats.files import refuse
from ...formats.headers import header_named
from ...formats.vocabulary import QUALIFIERS, read_header, weekday_of
from ..options import ImportOptions
from . import cells
from .columns import Columns
from .flags import CANCELED, FLIES, READERS, reasons_in
from .guessing import ASIDE, NEARLY_ALL, holds_dates
from .sample import Sample
from .weekdays import read_weekdays

EMPTY = "(empty)"
MOST_VALUES_SHOWN = 8
_DECIDING_WORDS = re.compile(r"(?i)season|scenario|ghost|activ|except|exclu|suspend|delete|fortnight|rate$|flies")
# Meanings in a header, and the fields that leave such a column nothing to decide.
_DECIDING = {
    "carrier": {"carrier"},
    "operator": {"operator"},
    "codeshare": {"operating", "codeshare", "duplicate", "operator"},
    "duplicate": {"operating", "codeshare", "duplicate"},
    "operating": {"operating", "operator", "days", "date"},
    "service": {"service"},
    "status": {"status", "cancelled"},
    "cancelled": {"status", "cancelled"},
    "effective": {"date", "last_day", "period"},
    "days": {"date", "days"},
    "frequency": {"date", "days"},
    **dict.fromkeys(("day", "week", "month", "year", "date"), frozenset({"date", "days", "last_day", "period"})),
}


class RowsUnclear(InputError):
    """Some columns seem to decide which rows fly, and are not understood. `values` lists what each holds."""

    def __init__(self, file: str, values: Mapping[str, list[str]]) -> None:
        self.values = values
        super().__init__([self._problem(file, header, texts) for header, texts in values.items()])

    @staticmethod
    def _problem(file: str, header: str, texts: list[str]) -> Problem:
        shown = ", ".join(texts[:MOST_VALUES_SHOWN]) + (" and more" if len(texts) > MOST_VALUES_SHOWN else "")
        remedy = (
            f'Name the values that fly (hubshift import --keep "{header}=VALUE,VALUE"); or say what it is '
            f'(--column date="{header}", or first_day, last_day, days, carrier); or, if every row flies whatever '
            f'it says, --ignore "{header}".'
        )
        return Problem(
            file, f"This seems to decide which rows fly, and is not understood: {shown}.", remedy, None, header
        )


def kept_rows(sheet: Sheet, keep: Mapping[str, Sequence[str]], findings: Findings) -> Sheet:
    """The rows with the values that the user named."""
    for name, wanted in keep.items():
        header = header_named(sheet, name) or name
        texts = sheet.cells[header].fill_null(EMPTY).str.to_lowercase()
        wanted = [wanted] if isinstance(wanted, str) else wanted
        if absent := [text for text in wanted if text.lower() not in texts]:
            shown = ", ".join(_values(sheet.cells[header])[:MOST_VALUES_SHOWN])
            raise refuse(sheet.file, f'No row has "{absent[0]}" under {header}.', f"Keep some of: {shown}.")
        rows = sheet.cells.filter(texts.is_in([text.lower() for text in wanted]))
        if others := sheet.cells.height - rows.height:
            findings.warn(sheet.file, f"{others:,} rows with another {header} are left out.")
        sheet = replace(sheet, cells=rows)
    return sheet


def flying_rows(sheet: Sheet, columns: Columns, sample: Sample, options: ImportOptions, findings: Findings) -> Sheet:
    """The rows that no flag rules out. The sheet still has its own headers. Raises RowsUnclear."""
    settled = {header_named(sheet, name) for name in options.keep}
    doubts = [h for h in columns.unused if h not in settled and _seems_to_decide(sheet.cells[h], columns, sample)]
    # A record of past days lists flights that were canceled on the day, but they were scheduled.
    is_record = any("actual" in read_header(h).meanings or "delay" in h.lower() for h in columns.unused)
    reasons = pl.Series([FLIES] * sheet.cells.height, dtype=pl.String)
    for name, header in columns.headers.items():
        if name in READERS and header not in settled and header != "aircraft_type":
            found = reasons_in(sheet.cells[header].alias(name))
            found = found.replace(CANCELED, FLIES) if is_record else found
            doubts += [header] if found.null_count() else []
            reasons = reasons.zip_with(reasons != FLIES, found.fill_null(FLIES))
    if doubts:
        raise RowsUnclear(sheet.file, {header: _values(sheet.cells[header]) for header in doubts})
    for reason, count in Counter(reasons.filter(reasons != FLIES)).items():
        findings.warn(sheet.file, f"Left out as {reason}: {count:,} row{'s' * (count != 1)}.")
    return replace(sheet, cells=sheet.cells.filter(reasons == FLIES))


def _values(column: pl.Series) -> list[str]:
    return column.fill_null(EMPTY).unique().sort().to_list()


def _seems_to_decide(column: pl.Series, columns: Columns, sample: Sample) -> bool:
    header = column.name
    fields, meanings = read_header(header)
    known = set(columns.headers) | ({"days"} if columns.weekdays else set())
    known |= {"date"} if "day" in known or _has_timestamps(columns, sample) else set()
    if not sample.values(header) or "arr" in meanings or ASIDE.search(header) or fields.keys() & known:
        return False
    if holds_dates(sample, header):
        return bool(_DECIDING_WORDS.search(header)) or (
            not known & {"date", "period"} and not {"first_day", "last_day"} <= known
        )
    if fields.keys() & {"date", "first_day", "last_day", "week"} and not meanings <= {
        "from",
        "to",
        "start",
        "end",
        *QUALIFIERS,
    }:
        return "date" not in known
    if column.n_unique() == 1:
        return False
    if _DECIDING_WORDS.search(header) or weekday_of(header):
        return not ("season" in header.lower() and known & {"date", "last_day", "period"})
    if any(not known & _DECIDING[meaning] for meaning in meanings & _DECIDING.keys()):
        return True
    return not meanings and (_may_be_weekdays(sample, header, known) or _may_be_carriers(sample, header, columns))


def _has_timestamps(columns: Columns, sample: Sample) -> bool:
    return sample.share(columns.headers["departure"], cells.is_date) >= NEARLY_ALL


def _may_be_weekdays(sample: Sample, header: str, known: set[str]) -> bool:
    days = read_weekdays(sample.values(header))
    in_order = all(found and (found == text or not text.isdigit()) for text, found in days.items())
    return in_order and any(len(text) > 2 for text in days) and not known & {"days", "date"}


def _may_be_carriers(sample: Sample, header: str, columns: Columns) -> bool:
    if "carrier" in columns.headers or re.search("(?i)country|ctry|state|term|gate", header):
        return False
    flights = columns.headers.get("flight")
    bare_numbers = flights is None or sample.share(flights, cells.is_number) >= NEARLY_ALL
    return bare_numbers and sample.share(header, re.compile(cells.CARRIER).fullmatch) >= NEARLY_ALL
