"""Unused columns that seem to decide which rows fly. Such a column is asked about, never passed over."""

import re
from collections.abc import Mapping

from ...case.problems import InputError, Problem
from ...case.schema import plain
from ...formats.vocabulary import read_header, weekday_of
from . import cells
from .columns import Columns
from .guessing import ASIDE, NEARLY_ALL, holds_dates, holds_times
from .sample import Sample
from .weekdays import is_marked, read_weekdays

MOST_VALUES_SHOWN = 8
WHEN = frozenset({"date", "days", "last_day", "period"})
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
    **dict.fromkeys(("days", "frequency"), frozenset({"date", "days"})),
    **dict.fromkeys(("day", "week", "month", "year", "date"), WHEN),
}
_DECIDING_HEADER = re.compile(
    r"(?i)scenario|ghost|activ|except|exclu|suspend|delete|fortnight|freq\w*.?rate|flies|^via"
)
_KIND_OF_SERVICE = re.compile(r"(?i)cargo|freight|ferry|truck|position|passenger|\bpax\b")
_DECIDING_REMARK = re.compile(
    r"(?i)\b(cancel+ed|suspended|not? op\w*|(mon|tue|wed|thu|fri|sat|sun)\w* only|"
    r"(only|except|not)( on)? (mon|tue|wed|thu|fri|sat|sun)\w*|(from|until|ends|starts) \d+ ?[a-z]{3})\b"
)


class RowsUnclear(InputError):
    """Some columns seem to decide which rows fly, and are not understood. `values` lists what each holds."""

    def __init__(self, file: str, values: Mapping[str, list[str]]) -> None:
        self.values = values
        super().__init__([_question(file, header, texts) for header, texts in values.items()])


def _question(file: str, header: str, values: list[str]) -> Problem:
    message = f"This seems to decide which rows fly, and is not understood: {some_values(values)}."
    remedy = (
        f'Name the values that fly (hubshift import --keep "{header}=VALUE,VALUE"); or say what it is '
        f'(--column date="{header}", or first_day, last_day, days, carrier); or, if every row flies whatever '
        f'it says, --ignore "{header}".'
    )
    return Problem(file, message, remedy, column=header)


def some_values(values: list[str]) -> str:
    return ", ".join(values[:MOST_VALUES_SHOWN]) + (" and more" if len(values) > MOST_VALUES_SHOWN else "")


def doubtful_columns(columns: Columns, sample: Sample, settled: set[str | None]) -> list[str]:
    """`settled` are the headers that the user has chosen rows by."""
    known = set(columns.headers) | ({"days"} if columns.weekdays else set())
    if "day" in known or sample.share(columns.headers["departure"], cells.is_date) >= NEARLY_ALL:
        known.add("date")
    week = [] if known & {"date", "days"} else _week_of_marks(columns.unused, sample)
    week = [] if settled.intersection(week) else week
    open_headers = (header for header in columns.unused if header not in settled)
    return [header for header in open_headers if header in week or _seems_to_decide(header, known, columns, sample)]


def _week_of_marks(headers: list[str], sample: Sample) -> list[str]:
    """Seven columns side by side that hold nothing but marks, whatever language their headers are in."""
    for first in range(len(headers) - 6):
        week = headers[first : first + 7]
        marks = [is_marked(text, day) for day, header in enumerate(week, 1) for text in sample.values(header)]
        if None not in marks and any(marks):
            return week
    return []


def _seems_to_decide(header: str, known: set[str], columns: Columns, sample: Sample) -> bool:
    fields, meanings = read_header(header)
    if not sample.values(header) or meanings & {"arr", "seats"} or fields.keys() & known:
        return False
    if sample.share(header, cells.is_date) >= NEARLY_ALL:
        is_settled = bool(known & {"date", "period"}) or {"first_day", "last_day"} <= known
        return holds_dates(sample, header) and (not is_settled or bool(_DECIDING_HEADER.search(header)))
    if 0 in (fields.get(name) for name in ("date", "first_day", "last_day")):
        return "date" not in known
    if not sample.varies(header):
        return False
    if _DECIDING_HEADER.search(header) or weekday_of(header) or ("season" in header.lower() and not known & WHEN):
        return True
    if any(not known & _DECIDING[meaning] for meaning in meanings & _DECIDING.keys()):
        return not ASIDE.search(header)
    if _KIND_OF_SERVICE.search(header) and "service" not in known:
        return sample.share(header, cells.is_yes_or_no) >= NEARLY_ALL
    if any(map(_DECIDING_REMARK.search, sample.words(header))):
        return not columns.is_record
    return not meanings and (_may_be_weekdays(header, known, sample) or _may_be_carriers(header, columns, sample))


def _may_be_weekdays(header: str, known: set[str], sample: Sample) -> bool:
    days = read_weekdays(sample.values(header))
    in_order = all(found and (found == text or not text.isdigit()) for text, found in days.items())
    return in_order and any(len(text) > 2 for text in days) and not known & {"days", "date"}


def _may_be_carriers(header: str, columns: Columns, sample: Sample) -> bool:
    if "carrier" in columns.headers or re.search("(?i)country|ctry|state|term|gate", header):
        return False
    flights = columns.headers.get("flight")
    bare_numbers = flights is None or sample.share(flights, cells.is_number) >= NEARLY_ALL
    return bare_numbers and sample.share(header, re.compile(cells.CARRIER).fullmatch) >= NEARLY_ALL


def second_legs(columns: Columns, sample: Sample) -> list[str]:
    """Unused columns that seem to hold another leg of each row, such as the return: a flight or route, and times."""

    def is_flight_or_route(text: str) -> bool:
        return bool(cells.is_designator(text) and not cells.is_type(text)) or cells.is_known_route(text)

    others = [header for header in columns.unused if not read_header(header).meanings & {"actual", "utc", "codeshare"}]
    if "route" in columns.headers and plain(columns.headers["route"]).endswith("1"):
        return [header for header in others if sample.share(header, cells.is_known_route) >= NEARLY_ALL]
    times = [header for header in others if holds_times(sample, header)]
    named = [
        h for h in others if "flight" in read_header(h).meanings and sample.share(h, cells.is_number) >= NEARLY_ALL
    ]
    named += [header for header in others if sample.share(header, is_flight_or_route) >= NEARLY_ALL]
    return [*named[:1], *times] if named and len(times) > 1 and not columns.is_record else []
