"""Whether a schedule's times are local: by the user's word, its headers, or a title or note."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...case.clocks import offset_minutes
from ...case.parsing import Sheet
from ...case.problems import Findings
from ...formats.files import refuse
from .columns import TIMES, Columns
from .sample import Sample

_UTC = re.compile(r"(?i)(?<![a-z])(?:UTC|GMT|Zulu|Z[- ]times?)(?![a-z])(?: ?([+-]\d\d?(?::?\d\d)?))?")
_LOCAL = re.compile(r"(?i)\b(local|LT)\b")
# "Printed 14:05 UTC" and "not UTC" say nothing about the flights' times.
_BESIDE_THE_POINT = re.compile(r"(?i)(\d:\d\d(:\d\d)?( ?[ap]m)? ?\(?|\b(not|rather than) (in )?)(UTC|GMT|local)")
# Nor does "local = UTC-3".
_CONVERSION = re.compile(r"(?i)(local( time)?|LT) ?(=|is) ?(UTC|GMT) ?[+-] ?\d+")


@dataclass(frozen=True)
class Clocking:
    """Which clocks a schedule is written in."""

    offsets: Mapping[str, int]
    """For the time columns that are not local, their minutes east of UTC."""
    dates: str | None
    """`local` or `utc` if the date's header says so; else dates follow the departure times."""
    zone_of: Callable[[str], str | None]


def clocking_of(
    sheet: Sheet, columns: Columns, sample: Sample, utc: bool, zone_of: Callable[[str], str | None], findings: Findings
) -> Clocking:
    times = [name for name in TIMES if name in columns.headers]
    local = [name for name in times if columns.says(name, "local")]
    if utc and len(local) == len(times):
        message = f"The header {columns.headers[local[0]]} says that the times are local, not UTC."
        raise refuse(sheet.file, message, "Do not ask for UTC, or correct the header.")
    offsets = {name: 0 for name in times if name not in local and (utc or columns.says(name, "utc"))}
    if not offsets and not local and (offset := _noted_offset(sheet, columns, sample, findings)) is not None:
        offsets = dict.fromkeys(times, offset)
    dated = [name for name in ("date", "first_day", "days") if name in columns.headers]
    dates = next((clock for name in dated for clock in ("local", "utc") if columns.says(name, clock)), None)
    return Clocking(offsets, dates, zone_of)


def _noted_offset(sheet: Sheet, columns: Columns, sample: Sample, findings: Findings) -> int | None:
    """By a title, a footer, the sheet's name, or a column that says UTC on every row."""
    notes = [*sheet.notes, *re.findall(r"\[(.*)\]$", sheet.file)]
    for header in columns.unused:
        named = [text for text in sample.values(header) if text.upper() in ("UTC", "GMT")]
        if named and all(len(text) < 6 for text in sample.values(header)):
            if len(sample.values(header)) > 1:
                remedy = f'Write a Z after each time in UTC, and remove the column or --ignore "{header}".'
                raise refuse(sheet.file, f"By {header}, only some of the rows are in UTC.", remedy)
            notes += named
    said = {note: _BESIDE_THE_POINT.sub("", _CONVERSION.sub("", note)) for note in notes}
    for note, text in said.items():
        if not (found := _UTC.search(text)):
            continue
        if any(map(_LOCAL.search, said.values())):
            message = f'The notes speak of both local time and UTC ("{note[:80]}"). The times are read as local.'
            findings.warn(sheet.file, message, "If they are UTC, say so (--utc).")
            return None
        remedy = "If they are local, remove that note, or put LT in their headers."
        findings.warn(sheet.file, f'The times are read as {found[0]}, since the file says "{note[:80]}".', remedy)
        return offset_minutes(found[1]) if found[1] else 0
    return None
