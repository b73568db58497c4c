"""What a schedule's cell holds, judged by its text alone."""

import calendar
import datetime as dt
import re
from collections.abc import Callable
from contextlib import suppress

from ...case.aircraft import model_of
from ...case.reference import is_airport
from ...case.values import MONTHS, YES_NO, Time, Unreadable, read_date, read_time

Test = Callable[[str], object]

_CODE = "[A-Za-z]{3,4}"
_ROUTE = re.compile(rf"({_CODE})(?:\s*[-–—/>→_,:]+\s*|\s+to\s+|\s+)({_CODE})|([A-Z]{{3}})([A-Z]{{3}})")
_NAMED_AIRPORT = re.compile(r".*\(([A-Z]{3,4})(?: ?/ ?[A-Z]{3,4})?\)|([A-Z]{3,4})\s*(?: [-–] |\().*[a-z].*")
_OPEN_END = re.compile(r"(?i)00xxx00|0+|9{6,}|open|ufn|tfn|indef\w*|00:00:00(\+\d)?|.*\b(9999|2999|4712)\b.*")
CARRIER = "[A-Z][A-Z0-9]|[0-9][A-Z]"

is_code = re.compile("[A-Za-z][A-Za-z0-9]{2,3}").fullmatch
is_carrier = re.compile(rf"(?i)({CARRIER}|[A-Z]{{3}})\*?").fullmatch
is_designator = re.compile(rf"(?i)({CARRIER}|[A-Z]{{3}})[ -]?\d{{1,4}}[A-Z]?").fullmatch
is_number = re.compile(r"\d{1,4}(\.0)?").fullmatch
is_registration = re.compile(r"N\d[0-9A-Z]{1,4}|[A-Z0-9]{1,2}-[A-Z]{3,4}|(B-|JA|HL|RA-)\d[0-9A-Z]{2,4}").fullmatch


def airport_in(text: str) -> str:
    """The code in `Toronto (YYZ)` or `YYZ - Toronto`; any other text as it is."""
    found = _NAMED_AIRPORT.fullmatch(text)
    return found[1] or found[2] if found else text


def is_known_airport(text: str) -> bool:
    return is_airport(airport_in(text).upper())


def route_in(text: str) -> tuple[str, ...] | None:
    found = _ROUTE.fullmatch(text)
    return tuple(code for code in found.groups() if code) if found else None


def is_known_route(text: str) -> bool:
    route = route_in(text)
    return route is not None and all(map(is_known_airport, route))


def is_yes_or_no(text: str) -> bool:
    return text.lower() in YES_NO


def is_type(text: str) -> bool:
    """Of bare numbers, only an Airbus's or a Boeing's code counts: 175 is more likely seats or minutes."""
    text = text.removesuffix(".0")
    return model_of(text) is not None and (not text.isdigit() or bool(re.fullmatch(r"[37]\d\d", text)))


def time_in(text: str, order: str | None = "day") -> Time | None:
    with suppress(Unreadable):
        return read_time(text, order)
    return None


def is_time(text: str) -> bool:
    """A date that a spreadsheet shows with a time of midnight is not one, and a 0 or 1 is more likely a flag."""
    time = time_in(text)
    return time is not None and len(text) > 2 and not (time.date and time.minutes == 0)


def date_in(text: str, order: str) -> dt.date | None:
    with suppress(Unreadable):
        return read_date(text, order)
    return None


def is_date(text: str) -> bool:
    return date_in(text, "day") is not None


def is_open_end(text: str) -> bool:
    return bool(_OPEN_END.fullmatch(text))


def period_in(text: str) -> tuple[str, str] | None:
    """Both ends of a period such as 01JUN26-30JUN26."""
    for gap in re.finditer(r"\s*(?:[-–—/]|\bto\b|\s)\s*", text):
        ends = text[: gap.start()], text[gap.end() :]
        if is_date(ends[0]) and (is_date(ends[1]) or is_open_end(ends[1])):
            return ends
    return None


def month_number(text: str) -> int | None:
    if re.fullmatch(r"(0?[1-9]|1[0-2])(\.0)?", text):
        return int(float(text))
    return next((n for n, name in enumerate(MONTHS, 1) if len(text) > 2 and name.startswith(text.lower())), None)


def month_in(text: str) -> tuple[dt.date, dt.date] | None:
    """The first and last day of a month such as Jun 2026, Jun-26, 2026-06 or 202606."""
    if found := re.fullmatch(r"((?:19|20)\d\d)[-/ ]?(\d\d)", text):
        year, name = found.groups()
    elif found := re.fullmatch(r"([A-Za-z]{3,9}|\d\d?(?=[-/.]\d{4}))[-/. ]*((?:19|20)?\d\d)", text):
        name, year = found.groups()
    else:
        return None
    month = month_number(name)
    return month_around(dt.date(int(year if len(year) == 4 else f"20{year}"), month, 1)) if month else None


def month_around(date: dt.date) -> tuple[dt.date, dt.date]:
    return date.replace(day=1), date.replace(day=calendar.monthrange(date.year, date.month)[1])
